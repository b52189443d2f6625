//! Methods, and the tables that hold them.

use std::rc::Rc;

use super::Class;
use crate::args::Args;
use crate::function::Body;
use crate::raw::Value;
use crate::stack;
use crate::thrown::Result;

/// The code of a method, which the subclasses that inherit it share.
#[derive(Clone)]
pub(super) enum Code {
    /// The common case. Calling through an `Rc` must first work out where its contents start.
    Static(&'static Body),
    Capturing(Rc<Body>),
    /// The `get` accessor of the field in this slot.
    Getter(usize),
}

impl Code {
    #[inline]
    pub fn new<F: Fn(&Value, Args) -> Result<Value> + 'static>(body: F) -> Self {
        if size_of::<F>() == 0 {
            Code::Static(Box::leak(Box::new(body)))
        } else {
            Code::Capturing(Rc::new(body))
        }
    }

    #[inline(always)]
    pub fn run(&self, receiver: &Value, args: Args) -> Result<Value> {
        match self {
            Code::Static(body) => body(receiver, args),
            _ => self.run_other(receiver, args),
        }
    }

    #[inline(never)]
    fn run_other(&self, receiver: &Value, args: Args) -> Result<Value> {
        match self {
            Code::Static(body) => body(receiver, args),
            Code::Capturing(body) => body(receiver, args),
            Code::Getter(slot) => args.exactly().map(|[]| receiver.field(*slot).get()),
        }
    }
}

pub struct Method {
    body: Code,
    /// The id of the class or trait that defines it.
    pub(super) owner: u64,
    /// The method of the same name that this one overrides.
    pub(super) overridden: Option<Rc<Method>>,
}

impl Method {
    #[inline(always)]
    pub fn run(&self, receiver: &Value, args: Args) -> Result<Value> {
        stack::check()?;
        self.body.run(receiver, args)
    }

    /// The slot of the field that it gives, if it is a `get` accessor.
    pub(crate) fn gets(&self) -> Option<usize> {
        if let Code::Getter(slot) = self.body { Some(slot) } else { None }
    }

    /// What `super()` reaches from the method that `owner` has in this chain of overrides.
    #[inline]
    pub(crate) fn after(&self, owner: &Class) -> Option<&Method> {
        let chain = std::iter::successors(Some(self), |method| method.overridden.as_deref());
        // A trait may be composed twice along one chain. Taking the last ends the recursion.
        chain.filter(|method| method.owner == owner.id).last()?.overridden.as_deref()
    }
}

/// Methods, indexed by the number of their interned name.
#[derive(Clone, Default)]
pub(super) struct MethodTable(Vec<Option<Rc<Method>>>);

impl MethodTable {
    #[inline(always)]
    pub fn get(&self, id: u32) -> Option<&Rc<Method>> {
        self.0.get(id as usize)?.as_ref()
    }

    /// Adds a method, over any of the same name.
    pub fn add(&mut self, id: u32, owner: u64, body: Code) {
        let index = id as usize;
        if self.0.len() <= index {
            self.0.resize(index + 1, None);
        }
        let overridden = self.0[index].take();
        self.0[index] = Some(Rc::new(Method { body, owner, overridden }));
    }

    /// Adds every method of `other`.
    pub fn compose(&mut self, other: &MethodTable) {
        for (id, method) in (0..).zip(&other.0) {
            if let Some(method) = method {
                self.add(id, method.owner, method.body.clone());
            }
        }
    }
}
