//! Methods, and the tables that hold them.

use std::rc::Rc;

use super::Class;
use crate::args::Args;
use crate::function::Body;
use crate::raw::Value;
use crate::stack;
use crate::thrown::Result;

pub struct Method {
    pub(super) body: Rc<Body>,
    /// The id of the class or trait that defines it.
    pub(super) owner: u64,
    /// The method of the same name that this one overrides.
    pub(super) overridden: Option<Rc<Method>>,
}

impl Method {
    #[inline]
    pub fn run(&self, receiver: &Value, args: Args) -> Result<Value> {
        stack::check()?;
        (self.body)(receiver, args)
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
    pub fn add(&mut self, id: u32, owner: u64, body: Rc<Body>) {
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
                self.add(id, method.owner, Rc::clone(&method.body));
            }
        }
    }
}
