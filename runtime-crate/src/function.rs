//! Functions as values.

use std::cell::{OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::args::Args;
use crate::class::Class;
use crate::entry::{Entry, Param};
use crate::ops::Operands;
use crate::raw::{Handle, Str, Value};
use crate::text;
use crate::thrown::{Result, Thrown};

/// Code that can be called. A method's first argument is its receiver, and a function's is the
/// function itself, which lets it recurse without holding a reference to itself.
pub type Body = dyn Fn(&Value, Args) -> Result<Value>;

/// Code, and the values that it has captured.
pub struct Function {
    pub(crate) entry: Entry,
    captures: Box<[Value]>,
    /// The Rust closure that `entry` runs, if it is not compiled from a script.
    native: Option<Box<Body>>,
    origin: Origin,
}

enum Origin {
    Closure,
    Static(&'static Definition),
    /// `function name;`, whose body arrives later.
    Predeclared(Rc<OnceCell<Value>>),
    Method(Str),
    /// An iterator, which also answers `.next()`.
    Iterator,
    /// A closure that comes with something for its language to know it by.
    Labelled(Value),
}

impl Function {
    /// A compiled closure, with its row of captures.
    #[inline]
    pub fn capturing<const N: usize>(entry: Entry, captures: [Value; N]) -> Value {
        Self::compiled(entry, captures.into(), Origin::Closure)
    }

    #[inline(never)]
    fn compiled(entry: Entry, captures: Box<[Value]>, origin: Origin) -> Value {
        Function { entry, captures, native: None, origin }.into()
    }

    fn native(body: Box<Body>, origin: Origin) -> Value {
        let entry: Entry = |this, args| {
            let body = this.as_function().and_then(|function| function.native.as_deref());
            body.expect("a function is called with itself")(this, args)
        };
        Function { entry, captures: Box::new([]), native: Some(body), origin }.into()
    }

    /// A function whose body is a Rust closure.
    pub fn closure(body: impl Fn(Args) -> Result<Value> + 'static) -> Value {
        Self::recursive(move |_, args| body(args))
    }

    /// A closure that is handed itself.
    pub fn recursive(body: impl Fn(&Value, Args) -> Result<Value> + 'static) -> Value {
        Self::native(Box::new(body), Origin::Closure)
    }

    /// A closure that is handed itself, and that [`label`](Self::label) tells apart.
    pub fn labelled(label: Value, body: impl Fn(&Value, Args) -> Result<Value> + 'static) -> Value {
        Self::native(Box::new(body), Origin::Labelled(label))
    }

    /// The label, if [`labelled`](Self::labelled) made it.
    pub fn label(&self) -> Option<&Value> {
        if let Origin::Labelled(label) = &self.origin { Some(label) } else { None }
    }

    /// A function that gives one item per call, and then throws `ExhaustedException`.
    pub fn iterator(items: impl Iterator<Item = Value> + 'static) -> Value {
        let items = RefCell::new(items);
        let body = move |_: &Value, args: Args| {
            let [] = args.exactly()?;
            let item = items.borrow_mut().next();
            item.ok_or_else(|| {
                Thrown::of_class(&crate::builtin::EXHAUSTED_EXCEPTION, "iterator exhausted")
            })
        };
        Self::native(Box::new(body), Origin::Iterator)
    }

    /// What `\target` makes. With no argument it reads; with one it writes, weakly if a second
    /// one is true.
    pub fn reference(get: Value, set: Value) -> Value {
        Self::closure(move |args| match args.with_optional()? {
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
        let definition = Rc::new(OnceCell::<Value>::new());
        let origin = Origin::Predeclared(Rc::clone(&definition));
        let body = move |_: &Value, args: Args| match definition.get() {
            Some(function) => function.apply(args),
            None => Err(Thrown::new(format!("Function '{name}' has no body"))),
        };
        Self::native(Box::new(body), origin)
    }

    /// Gives a predeclared function its body.
    pub fn define(predeclared: &Value, function: Value) {
        if let Some(Origin::Predeclared(definition)) =
            predeclared.as_function().map(|function| &function.origin)
        {
            definition.get_or_init(|| function);
        }
    }

    /// `receiver{name}` for a method. Without a receiver, it can only be named in `x.(method)()`.
    pub(crate) fn method(receiver: Option<Value>, name: Str) -> Value {
        let origin = Origin::Method(name.clone());
        let body = move |_: &Value, args: Args| match &receiver {
            Some(receiver) => receiver.call_named(name.as_str(), args),
            None => Err(Thrown::new("attempted to call an unbound method value")),
        };
        Self::native(Box::new(body), origin)
    }

    /// The name of the method, if it is one.
    pub fn method_name(&self) -> Option<&Str> {
        if let Origin::Method(name) = &self.origin { Some(name) } else { None }
    }

    /// Whether it is a method, for which `typeof` gives `Method`.
    pub fn is_method(&self) -> bool {
        self.method_name().is_some()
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

/// A function, class or constant that needs nothing from its surroundings, and so can be a
/// `static`. Each thread makes its own value of it, once.
pub struct Definition {
    source: Source,
    /// The position of the value in each thread's cache, counted from 1. Zero until first use.
    slot: AtomicUsize,
}

enum Source {
    Function(fn(Args) -> Result<Value>),
    Compiled(Entry),
    Lazy(fn() -> Value),
}

thread_local! {
    static VALUES: ManuallyDrop<RefCell<Vec<Option<Value>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Frees this thread's values of definitions, as it ends.
pub(crate) fn forget_all() {
    drop(VALUES.with(|values| values.take()));
}

impl Definition {
    /// A function whose body is written in Rust.
    pub const fn function(body: fn(Args) -> Result<Value>) -> Self {
        Self { source: Source::Function(body), slot: AtomicUsize::new(0) }
    }

    /// A function of the script's, as a value.
    pub const fn compiled(entry: Entry) -> Self {
        Self { source: Source::Compiled(entry), slot: AtomicUsize::new(0) }
    }

    /// A value that `make` gives when a thread first needs it.
    pub const fn lazy(make: fn() -> Value) -> Self {
        Self { source: Source::Lazy(make), slot: AtomicUsize::new(0) }
    }

    /// This thread's value, which is made on first use.
    pub fn value(&'static self) -> Value {
        let cached = VALUES.with(|values| values.borrow().get(self.slot.load(Relaxed))?.clone());
        cached.unwrap_or_else(|| self.make())
    }

    /// The value of a definition that is a class.
    pub fn class(&'static self) -> Handle<Class> {
        Handle::of(&self.value()).cloned().expect("this definition is a class")
    }

    #[cold]
    fn make(&'static self) -> Value {
        static SLOTS_TAKEN: AtomicUsize = AtomicUsize::new(0);
        if self.slot.load(Relaxed) == 0 {
            // Losing a race with another thread only wastes a slot.
            let _ = self.slot.compare_exchange(
                0,
                SLOTS_TAKEN.fetch_add(1, Relaxed) + 1,
                Relaxed,
                Relaxed,
            );
        }
        let value = match self.source {
            Source::Function(body) => {
                Function::native(Box::new(move |_, args| body(args)), Origin::Static(self))
            }
            Source::Compiled(entry) => {
                Function::compiled(entry, Box::new([]), Origin::Static(self))
            }
            Source::Lazy(make) => make(),
        };
        let slot = self.slot.load(Relaxed);
        VALUES.with(|values| {
            let mut values = values.borrow_mut();
            if values.len() <= slot {
                values.resize(slot + 1, None);
            }
            values[slot].get_or_insert(value).clone()
        })
    }

    /// Calls the definition, without making a value of it if it is a function.
    #[inline(always)]
    pub fn invoke(&'static self, args: impl Operands) -> Result<Value> {
        args.lend_all(|args| self.apply(Args::new(args)))
    }

    #[inline(never)]
    fn apply(&'static self, args: Args) -> Result<Value> {
        match self.source {
            Source::Function(body) => body(args),
            _ => self.value().apply(args),
        }
    }
}
