//! Methods, and the tables that hold them.

use std::any::Any;
use std::rc::Rc;

use super::Class;
use crate::args::Args;
use crate::entry::Entry;
use crate::function::{Body, Function, Holding};
use crate::raw::Value;
use crate::thrown::{Result, Thrown};
use crate::trace::{Opaque, Trace, Tracer};
use crate::{stack, symbol, traced};

/// The entry of a compiled method that captures variables. It is given their row too.
type EnclosedEntry = fn(&Value, &Value, Args) -> Result<Value>;

/// The code of a method, which the subclasses that inherit it share.
#[derive(Clone)]
pub struct Code(pub(super) Source);

#[derive(Clone)]
pub(super) enum Source {
    Compiled(Entry),
    Enclosed(EnclosedEntry, Value),
    /// The entry of a method of the library, which does not name it in a wrong call.
    Library(Entry),
    Native(Rc<dyn Body>),
    /// The same, if `object{name}` calls it too.
    Property(Rc<dyn Body>),
    /// A `__demolish__` that only does early what dropping the native data does.
    OnRequest(Entry),
    /// The `get` accessor of the field in this slot.
    Getter(usize),
}

impl Code {
    /// A compiled method.
    pub fn of(entry: Entry) -> Self {
        Self(Source::Compiled(entry))
    }

    /// A compiled method of a local class, with its row of captures.
    pub fn enclosing<const N: usize>(entry: EnclosedEntry, captures: [Value; N]) -> Self {
        Self(Source::Enclosed(entry, Function::capturing(|_, _| Ok(Value::NULL), captures)))
    }

    pub(crate) fn library(entry: Entry) -> Self {
        Self(Source::Library(entry))
    }

    pub(super) fn new(body: impl Fn(&Value, Args) -> Result<Value> + 'static) -> Self {
        Self::holding((), move |(), receiver, args| body(receiver, args))
    }

    pub(super) fn property(body: impl Fn(&Value, Args) -> Result<Value> + 'static) -> Self {
        let code = move |(): &(), receiver: &Value, args: Args| body(receiver, args);
        Self(Source::Property(Rc::new(Holding((), Opaque(code)))))
    }

    /// A method whose `code` is handed `data`, the receiver and the arguments.
    pub fn holding<T: Trace>(
        data: T,
        code: impl Fn(&T, &Value, Args) -> Result<Value> + 'static,
    ) -> Self {
        Self::native(Holding(data, Opaque(code)))
    }

    /// A method with this body.
    pub fn native(body: impl Body) -> Self {
        Self(Source::Native(Rc::new(body)))
    }

    #[inline(always)]
    pub(super) fn run(&self, receiver: &Value, args: Args) -> Result<Value> {
        match &self.0 {
            Source::Compiled(entry) | Source::Library(entry) | Source::OnRequest(entry) => {
                entry(receiver, args)
            }
            Source::Enclosed(entry, captures) => entry(receiver, captures, args),
            Source::Native(body) | Source::Property(body) => body.call(receiver, args),
            Source::Getter(slot) => args.exactly().map(|[]| receiver.field(*slot).get()),
        }
    }
}

impl Trace for Code {
    fn trace(&self, tracer: &mut Tracer) {
        match &self.0 {
            Source::Enclosed(_, captures) => captures.trace(tracer),
            Source::Native(body) | Source::Property(body) => {
                tracer.shared(Rc::clone(body) as Rc<dyn Trace>)
            }
            Source::Compiled(_) | Source::Library(_) | Source::OnRequest(_) | Source::Getter(_) => {
            }
        }
    }
}

traced! { Method { body, overridden } MethodTable { 0 } }

/// A method of a class or trait.
pub struct Method {
    body: Code,
    /// The number of its name.
    name: u32,
    /// The id of the class or trait that defines it.
    pub(super) owner: u64,
    /// The method of the same name that this one overrides.
    pub(super) overridden: Option<Rc<Method>>,
}

impl Method {
    /// Calls it on `receiver`. Throws if the stack is nearly full.
    #[inline(always)]
    pub fn run(&self, receiver: &Value, args: Args) -> Result<Value> {
        stack::check()?;
        match &self.body.0 {
            Source::Compiled(entry) => entry(receiver, args),
            _ => self.run_other(receiver, args),
        }
    }

    #[inline(never)]
    fn run_other(&self, receiver: &Value, args: Args) -> Result<Value> {
        self.body.run(receiver, args).map_err(|thrown| self.left_by(thrown))
    }

    #[cold]
    #[inline(never)]
    fn left_by(&self, thrown: Thrown) -> Thrown {
        match thrown.is_wrong_call() {
            true => thrown.in_call_of(&symbol::names_where(|id| id == self.name).concat()),
            false => thrown,
        }
    }

    /// Its [`Code::native`] body, if that is a `T`.
    #[inline(always)]
    pub fn body<T: Body>(&self) -> Option<&T> {
        let Source::Native(body) = &self.body.0 else { return None };
        (&**body as &dyn Any).downcast_ref()
    }

    pub(crate) fn is_property(&self) -> bool {
        matches!(self.body.0, Source::Property(_))
    }

    pub(super) fn is_on_request(&self) -> bool {
        matches!(self.body.0, Source::OnRequest(_))
    }

    /// The slot of the field that it gives, if it is a `get` accessor.
    #[inline(always)]
    pub fn gets(&self) -> Option<usize> {
        if let Source::Getter(slot) = self.body.0 { Some(slot) } else { None }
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
        self.0[index] = Some(Rc::new(Method { body, name: id, owner, overridden }));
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
