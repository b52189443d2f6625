//! Calling a value, and calling a method on one.

use crate::args::{ArgList, Args};
use crate::class::Class;
use crate::ops::Operands;
use crate::raw::{Handle, Kind, Str, Value};
use crate::symbol::Symbol;
use crate::thrown::{Result, Thrown};
use crate::{methods, name, stack};

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// `self(args)`
    #[inline(always)]
    pub fn invoke(&self, args: impl Operands) -> Result<Value> {
        args.lend_all(|args| self.apply(Args::new(args)))
    }

    /// `self(args)`, which calls a function or constructs an instance of a class.
    #[inline(never)]
    pub fn apply(&self, args: Args) -> Result<Value> {
        stack::check()?;
        match self.as_function() {
            Some(function) => (function.entry)(self, args),
            None => self.apply_other(args),
        }
    }

    #[inline(never)]
    fn apply_other(&self, args: Args) -> Result<Value> {
        if let Some(class) = Handle::<Class>::of(self) {
            class.construct(args)
        } else {
            Err(Thrown::new(format!(
                "attempted to call a non-function value: {}",
                self.type_name()
            )))
        }
    }

    /// `self(args)`, for arguments that are collected at run time.
    pub fn invoke_with(&self, args: ArgList) -> Result<Value> {
        args.lend(|args| self.apply(args))
    }

    /// `self.name(args)`
    #[inline(always)]
    pub fn call(&self, name: &Symbol, args: impl Operands) -> Result<Value> {
        args.lend_all(|args| self.send(name, Args::new(args)))
    }

    /// `self.name(args)`, for arguments that are collected at run time.
    pub fn call_with(&self, name: &Symbol, args: ArgList) -> Result<Value> {
        args.lend(|args| self.send(name, args))
    }

    /// `self.name(args)`, for arguments that are already [`Args`].
    #[inline(never)]
    pub fn send(&self, name: &Symbol, args: Args) -> Result<Value> {
        match self.as_object().and_then(|object| object.class().method_by_id(name.cached_id())) {
            Some(method) => method.run(self, args),
            None => self.send_to_builtin(name, args),
        }
    }

    #[inline(never)]
    fn send_to_builtin(&self, name: &Symbol, args: Args) -> Result<Value> {
        match methods::find_known(self, name) {
            Some(method) => method(self, args).map_err(|thrown| thrown.in_call_of(name.name())),
            None => match self.as_class().and_then(|class| class.static_method(name)) {
                Some(method) => method.run(self, args),
                None => self.send_slowly(name, args),
            },
        }
    }

    /// Calls the method with a name that is only known now.
    pub fn call_named(&self, name: &str, args: Args) -> Result<Value> {
        self.send_slowly(&Symbol::computed(name), args)
    }

    /// `self.(method)(args)`, where `method` is a name or a Method value.
    pub fn call_dynamic(&self, method: &Value, args: ArgList) -> Result<Value> {
        let name: Str = method.render()?;
        args.lend(|args| self.call_named(name.as_str(), args))
    }

    #[inline(never)]
    fn send_slowly(&self, name: &Symbol, args: Args) -> Result<Value> {
        match self.kind() {
            Kind::Object(object) => {
                if let Some(method) = object.class().method(name) {
                    return method.run(self, args);
                }
                if let Some(collection) = object
                    .collection()
                    .filter(|collection| methods::find(collection, name).is_some())
                {
                    // Methods that return their collection, for chaining, return the object.
                    let result = collection.send_slowly(name, args)?;
                    return Ok(if result.bits() == collection.bits() {
                        self.clone()
                    } else {
                        result
                    });
                }
                if let Some(fallback) = object.class().method(name!("__call__")) {
                    return fallback.run(
                        self,
                        Args::new(&[&name.name().into(), &args.rest(0), &args.pairs()]),
                    );
                }
            }
            Kind::Class(class) => {
                if let Some(method) = class.static_method(name) {
                    return method.run(self, args);
                }
            }
            _ => {
                if let Some(method) = methods::find(self, name) {
                    return method(self, args).map_err(|thrown| thrown.in_call_of(name.name()));
                }
            }
        }
        Err(self.has_no_method(name.name()))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn has_no_method(&self, name: &str) -> Thrown {
        let message = match self.as_class() {
            Some(class) => format!("unsupported static method '{name}' for {}", class.name()),
            None => format!("unsupported method '{name}' for {}", self.type_name()),
        };
        let class = self.as_class().or_else(|| Some(self.as_object()?.class()));
        let own = class.map(Class::method_names).unwrap_or_default();
        let builtin = self.builtin_methods().map(|name| -> &str { name });
        Thrown::new(message).suggesting(name, own.iter().map(|name| &**name).chain(builtin))
    }

    /// `super(args)` in the method `name` of the class or trait `owner`.
    #[inline]
    pub fn call_super(&self, owner: &Value, name: &Symbol, args: impl Operands) -> Result<Value> {
        args.lend_all(|args| self.send_super(owner, name, Args::new(args)))
    }

    /// [`call_super`](Self::call_super), for arguments that are collected at run time.
    pub fn call_super_with(&self, owner: &Value, name: &Symbol, args: ArgList) -> Result<Value> {
        args.lend(|args| self.send_super(owner, name, args))
    }

    /// The same, for arguments that are already [`Args`].
    pub fn send_super(&self, owner: &Value, name: &Symbol, args: Args) -> Result<Value> {
        let first = match self.as_object() {
            Some(object) => object.class().method(name),
            None => self.as_class().and_then(|class| class.static_method(name)),
        };
        if let Some(method) =
            first.zip(owner.as_class()).and_then(|(first, owner)| first.after(owner))
        {
            return method.run(self, args);
        }
        match methods::find(self.unwrapped(), name) {
            Some(method) => method(self.unwrapped(), args),
            None => {
                Err(Thrown::new(format!("super() has no parent method '{}' to call", name.name())))
            }
        }
    }

    /// The names of the methods that it has as a value of a built-in type.
    pub fn builtin_methods(&self) -> impl Iterator<Item = &'static str> + use<> {
        methods::names_for(self.unwrapped())
    }

    /// `self can name`
    pub fn can(&self, name: &Symbol) -> bool {
        match self.kind() {
            Kind::Object(object) => object.class().method(name).is_some(),
            Kind::Class(class) => class.static_method(name).is_some(),
            _ => false,
        }
    }
}
