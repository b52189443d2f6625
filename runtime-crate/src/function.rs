//! Functions as values.

use std::cell::{OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::args::Args;
use crate::class::Class;
use crate::raw::{Handle, Str, Value};
use crate::text;
use crate::thrown::{Result, Thrown};

/// Code that can be called. A method's first argument is its receiver, and a function's is the
/// function itself, which lets it recurse without holding a reference to itself.
pub type Body = dyn Fn(&Value, Args) -> Result<Value>;

pub struct Function {
    pub(crate) body: Box<Body>,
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
    pub fn closure(body: impl Fn(Args) -> Result<Value> + 'static) -> Value {
        Self::recursive(move |_, args| body(args))
    }

    /// A closure that is handed itself.
    pub fn recursive(body: impl Fn(&Value, Args) -> Result<Value> + 'static) -> Value {
        Function { body: Box::new(body), origin: Origin::Closure }.into()
    }

    /// A closure that is handed itself, and that [`label`](Self::label) tells apart.
    pub fn labelled(label: Value, body: impl Fn(&Value, Args) -> Result<Value> + 'static) -> Value {
        Function { body: Box::new(body), origin: Origin::Labelled(label) }.into()
    }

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
        Function { body: Box::new(body), origin: Origin::Iterator }.into()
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
        Function { body: Box::new(body), origin }.into()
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
        Function { body: Box::new(body), origin }.into()
    }

    pub fn method_name(&self) -> Option<&Str> {
        if let Origin::Method(name) = &self.origin { Some(name) } else { None }
    }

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

/// A function, class or constant that needs nothing from its surroundings, and so can be a
/// `static`. Each thread makes its own value of it, once.
pub struct Definition {
    source: Source,
    /// The position of the value in each thread's cache, counted from 1. Zero until first use.
    slot: AtomicUsize,
}

enum Source {
    Function(fn(Args) -> Result<Value>),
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
    pub const fn function(body: fn(Args) -> Result<Value>) -> Self {
        Self { source: Source::Function(body), slot: AtomicUsize::new(0) }
    }

    pub const fn lazy(make: fn() -> Value) -> Self {
        Self { source: Source::Lazy(make), slot: AtomicUsize::new(0) }
    }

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
                Function { body: Box::new(move |_, args| body(args)), origin: Origin::Static(self) }
                    .into()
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
    #[inline]
    pub fn invoke(&'static self, args: &[&Value]) -> Result<Value> {
        match self.source {
            Source::Function(body) => body(Args::new(args)),
            Source::Lazy(_) => self.value().invoke(args),
        }
    }
}
