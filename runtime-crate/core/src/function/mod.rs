//! Functions as values.

mod definition;

use std::any::Any;
use std::cell::RefCell;

pub use definition::Definition;
pub(crate) use definition::forget_all;

use crate::args::Args;
use crate::entry::{Entry, Param};
use crate::raw::{Str, Value, Var};
use crate::text;
use crate::thrown::{Result, Thrown};
use crate::trace::{Opaque, Trace, Tracer};

/// Rust code that can be called. A method's first argument is its receiver, and a function's is
/// the function itself, which lets it recurse without holding a reference to itself.
pub trait Body: Trace {
    /// Runs it.
    fn call(&self, first: &Value, args: Args) -> Result<Value>;
}

/// Data, and the code that it is handed to.
pub(crate) struct Holding<T, F>(pub T, pub Opaque<F>);

impl<T: Trace, F: Fn(&T, &Value, Args) -> Result<Value> + 'static> Body for Holding<T, F> {
    fn call(&self, first: &Value, args: Args) -> Result<Value> {
        (self.1.0)(&self.0, first, args)
    }
}

impl<T: Trace, F: 'static> Trace for Holding<T, F> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        self.1.trace(tracer);
    }

    fn release(&self) {
        self.0.release();
    }
}

struct BoundMethod {
    receiver: Option<Value>,
    name: Str,
}

crate::traced! { BoundMethod { receiver } }

impl Body for BoundMethod {
    fn call(&self, _: &Value, args: Args) -> Result<Value> {
        match &self.receiver {
            Some(receiver) => receiver.call_named(self.name.as_str(), args),
            None => Err(Thrown::new("attempted to call an unbound method value")),
        }
    }
}

/// Code, and the values that it has captured.
pub struct Function {
    pub(crate) entry: Entry,
    captures: Box<[Value]>,
    /// The Rust closure that `entry` runs, if it is not compiled from a script.
    native: Option<Box<dyn Body>>,
    origin: Origin,
}

enum Origin {
    /// With its blueprint, or null.
    Closure(Var<Value>),
    Static(&'static Definition),
    /// `function name;`, whose body arrives later.
    Predeclared(Var<Value>),
    Method(Str),
    /// An iterator, which also answers `.next()`.
    Iterator,
    /// A closure that comes with something for its language to know it by.
    Labelled(Value),
}

impl Origin {
    const fn closure() -> Origin {
        Origin::Closure(Var::new(Value::NULL))
    }
}

impl Trace for Function {
    fn trace(&self, tracer: &mut Tracer) {
        self.captures.trace(tracer);
        self.native.iter().for_each(|body| body.trace(tracer));
        match &self.origin {
            Origin::Closure(held) | Origin::Predeclared(held) => held.trace(tracer),
            Origin::Labelled(label) => label.trace(tracer),
            _ => {}
        }
    }

    fn release(&self) {
        self.native.iter().for_each(|body| body.release());
        if let Origin::Closure(held) | Origin::Predeclared(held) = &self.origin {
            held.release();
        }
    }
}

impl Function {
    /// A compiled closure, with its row of captures.
    #[inline]
    pub fn capturing<const N: usize>(entry: Entry, captures: [Value; N]) -> Value {
        Self::compiled(entry, captures.into(), Origin::closure())
    }

    #[inline(never)]
    fn compiled(entry: Entry, captures: Box<[Value]>, origin: Origin) -> Value {
        Function { entry, captures, native: None, origin }.into()
    }

    fn native<T: Trace>(
        origin: Origin,
        data: T,
        code: impl Fn(&T, &Value, Args) -> Result<Value> + 'static,
    ) -> Value {
        Self::of_body(origin, Box::new(Holding(data, Opaque(code))))
    }

    fn of_body(origin: Origin, body: Box<dyn Body>) -> Value {
        let entry: Entry = |this, args| {
            let body = this.as_function().and_then(|function| function.native.as_deref());
            body.expect("a function is called with itself").call(this, args)
        };
        Function { entry, captures: Box::new([]), native: Some(body), origin }.into()
    }

    /// A function with this body.
    pub fn of(body: impl Body) -> Value {
        Self::of_body(Origin::closure(), Box::new(body))
    }

    /// What it was made [`of`](Self::of), if that is a `T`.
    #[inline(always)]
    pub fn body<T: Body>(&self) -> Option<&T> {
        (self.native.as_deref()? as &dyn Any).downcast_ref()
    }

    /// A function whose body is a Rust closure. No cycle through what that captures can be freed,
    /// so one that needs values should be made by [`holding`](Self::holding).
    pub fn closure(body: impl Fn(Args) -> Result<Value> + 'static) -> Value {
        Self::holding((), move |(), _, args| body(args))
    }

    /// A function whose `code` is handed `data`, the function itself, and the arguments.
    pub fn holding<T: Trace>(
        data: T,
        code: impl Fn(&T, &Value, Args) -> Result<Value> + 'static,
    ) -> Value {
        Self::native(Origin::closure(), data, code)
    }

    /// The same, for one that [`label`](Self::label) tells apart.
    pub fn labelled<T: Trace>(
        label: Value,
        data: T,
        code: impl Fn(&T, &Value, Args) -> Result<Value> + 'static,
    ) -> Value {
        Self::native(Origin::Labelled(label), data, code)
    }

    /// The label, if [`labelled`](Self::labelled) made it.
    pub fn label(&self) -> Option<&Value> {
        if let Origin::Labelled(label) = &self.origin { Some(label) } else { None }
    }

    /// A function that gives one item per call, and then throws `ExhaustedException`.
    pub fn iterator(items: impl Iterator<Item = Value> + Trace) -> Value {
        Self::fallible_iterator(RefCell::new(Some(items)), |items| {
            Ok(items.borrow_mut().as_mut().and_then(Iterator::next))
        })
    }

    /// The same, where getting the `next` item from some `state` may throw.
    pub fn fallible_iterator<T: Trace>(
        state: T,
        next: impl Fn(&T) -> Result<Option<Value>> + 'static,
    ) -> Value {
        Self::native(Origin::Iterator, state, move |state, _, args| {
            let [] = args.exactly()?;
            next(state)?.ok_or_else(|| {
                Thrown::of_class(&crate::builtin::EXHAUSTED_EXCEPTION, "iterator exhausted")
            })
        })
    }

    /// What `\target` makes. With no argument it reads; with one it writes, weakly if a second
    /// one is true.
    pub fn reference(get: Value, set: Value) -> Value {
        Self::holding((get, set), |(get, set), _, args| match args.with_optional()? {
            ([], [None, _]) => get.invoke(&[]),
            ([], [Some(value), weak]) => {
                let is_weak = weak.map_or(Ok(false), Value::is_true)?;
                set.invoke(&[&if is_weak { value.weak() } else { value.clone() }])?;
                Ok(value.clone())
            }
        })
    }

    /// What `function name;` declares. It throws until it is [`define`](Self::define)d.
    pub fn predeclared(name: &'static str) -> Value {
        Self::native(Origin::Predeclared(Var::new(Value::NULL)), (), move |(), this, args| {
            match Self::definition(this).map(Var::get).filter(|function| !function.is_null()) {
                Some(function) => function.apply(args),
                None => Err(Thrown::new(format!("Function '{name}' has no body"))),
            }
        })
    }

    fn definition(predeclared: &Value) -> Option<&Var<Value>> {
        match &predeclared.as_function()?.origin {
            Origin::Predeclared(definition) => Some(definition),
            _ => None,
        }
    }

    /// Gives a predeclared function its body.
    pub fn define(predeclared: &Value, function: Value) {
        if let Some(definition) = Self::definition(predeclared).filter(|it| it.get().is_null()) {
            definition.set(function);
        }
    }

    /// `receiver{name}` for a method. Without a receiver, it can only be named in `x.(method)()`.
    pub fn method(receiver: Option<Value>, name: Str) -> Value {
        Self::of_body(Origin::Method(name.clone()), Box::new(BoundMethod { receiver, name }))
    }

    /// The name of the method, if it is one.
    pub fn method_name(&self) -> Option<&Str> {
        if let Origin::Method(name) = &self.origin { Some(name) } else { None }
    }

    /// Whether it is a method, for which `typeof` gives `Method`.
    pub fn is_method(&self) -> bool {
        self.method_name().is_some()
    }

    /// The object that a method is bound to.
    pub fn receiver(&self) -> Option<&Value> {
        self.body::<BoundMethod>()?.receiver.as_ref()
    }

    /// The entry and the captures of a closure that is compiled from a script.
    pub(crate) fn as_compiled(&self) -> Option<(Entry, &[Value])> {
        self.native.is_none().then_some((self.entry, &self.captures))
    }

    pub(crate) fn of_parts(entry: Entry, captures: Box<[Value]>) -> Value {
        Self::compiled(entry, captures, Origin::closure())
    }

    /// Visits the place for its blueprint, if it has one.
    pub(crate) fn with_blueprint<R>(&self, visit: impl FnOnce(&Var<Value>) -> R) -> Option<R> {
        match &self.origin {
            Origin::Closure(blueprint) => Some(visit(blueprint)),
            Origin::Predeclared(definition) => match &definition.get().as_function()?.origin {
                Origin::Closure(blueprint) => Some(visit(blueprint)),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn is_static(&self) -> bool {
        matches!(self.origin, Origin::Static(_))
    }

    pub(crate) fn is_iterator(&self) -> bool {
        matches!(self.origin, Origin::Iterator)
    }

    /// The same for all values that are the same function.
    pub fn identity(&self) -> usize {
        match self.origin {
            Origin::Static(definition) => std::ptr::from_ref(definition).addr(),
            _ => std::ptr::from_ref(self).addr(),
        }
    }

    pub(crate) fn describe(&self) -> Str {
        match &self.origin {
            Origin::Method(name) => name.clone(),
            Origin::Iterator => text!("<Iterator>"),
            _ => text!("<Function>"),
        }
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// One of the values that this closure has captured.
    #[inline(always)]
    pub fn capture<'a, T: Param<'a>>(&'a self, position: usize) -> T {
        match self.as_function().and_then(|function| function.captures.get(position)) {
            Some(captured) => T::given(captured),
            None => no_such_capture(),
        }
    }
}

#[cold]
#[inline(never)]
fn no_such_capture() -> ! {
    unreachable!("a closure's code is only ever run with its own captures")
}
