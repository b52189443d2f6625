//! Instances of classes.

use std::any::Any;
use std::cell::OnceCell;
use std::mem::ManuallyDrop;

use crate::args::Args;
use crate::class::{Class, Method};
use crate::collections::Dict;
use crate::cycles::{self, Resource};
use crate::function::Function;
use crate::raw::{Handle, Link, Reading, Record, Str, Value, Var};
use crate::symbol::Symbol;
use crate::thrown::{Result, Story, Thrown};
use crate::trace::{Trace, Tracer};
use crate::{name, output};

/// An instance of a class: its head, and then its fields.
pub type Object = Record<ObjectHead>;

/// What an object holds besides its declared fields, such as its class.
pub struct ObjectHead {
    class: Handle<Class>,
    extras: ManuallyDrop<OnceCell<Box<Extras>>>,
}

/// What few objects have.
#[derive(Default)]
struct Extras {
    /// Slots that the class does not declare, made by `object{key} := value`.
    slots: Dict,
    /// The Rust data of a native class, or the [`Value`] of a collection's subclass.
    native: OnceCell<Native>,
    /// How it was first thrown, once it has been caught.
    story: OnceCell<Story>,
}

struct Native {
    data: Box<dyn Any>,
    /// Gives what traces the data.
    traced: fn(&dyn Any) -> Option<&dyn Trace>,
    _resource: Option<Resource>,
}

impl Native {
    fn traced(&self) -> Option<&dyn Trace> {
        (self.traced)(&*self.data)
    }
}

/// Keeps what few objects have out of the code that frees every one.
impl Drop for ObjectHead {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn drop_extras(_: Box<Extras>) {}

        if let Some(extras) = self.extras.take() {
            drop_extras(extras);
        }
    }
}

impl ObjectHead {
    #[inline]
    pub(crate) fn new(class: Handle<Class>) -> Self {
        Self { class, extras: ManuallyDrop::default() }
    }
}

impl Object {
    #[inline(always)]
    pub fn class(&self) -> &Handle<Class> {
        &self.head.class
    }

    #[inline]
    pub(crate) fn has_demolisher(&self) -> bool {
        self.class().has_demolisher()
    }

    /// Whether it holds anything but its class and its fields.
    #[inline(always)]
    pub(crate) fn has_extras(&self) -> bool {
        self.head.extras.get().is_some()
    }

    /// Reads its class and each field in turn, and visits what that gives.
    #[inline(always)]
    pub(crate) fn read_each<R: Reading>(&self, mut visit: impl FnMut(R)) {
        if let Some(reading) = R::of(self.class().as_value()) {
            visit(reading);
        }
        for field in &self.fields {
            if let Some(reading) = field.read() {
                visit(reading);
            }
        }
    }

    fn extras(&self) -> &Extras {
        self.head.extras.get_or_init(Box::default)
    }

    #[inline]
    pub fn native<T: Any>(&self) -> Option<&T> {
        self.head.extras.get()?.native.get()?.data.downcast_ref()
    }

    /// The collection that an instance of a collection's subclass stands for.
    #[inline]
    pub fn collection(&self) -> Option<&Value> {
        self.native()
    }

    /// A field, or a slot that was added later.
    #[inline]
    pub fn slot(&self, key: &Str) -> Option<Value> {
        match self.class().slot_of(key) {
            Some(slot) => Some(self.fields[slot].get()),
            None => self.head.extras.get()?.slots.get(key),
        }
    }

    #[inline]
    pub fn set_slot(&self, key: &Str, value: Value) -> Result<()> {
        match self.class().slot_of(key) {
            Some(slot) => return self.class().fields()[slot].assign(&self.fields[slot], value),
            None if self.has_property(key) => {
                return Err(Thrown::new(format!("cannot assign to const field '{key}'")));
            }
            None => self.extras().slots.insert(key.clone(), value),
        }
        Ok(())
    }

    /// Every field and added slot.
    pub fn slots(&self) -> Dict {
        let slots = self.head.extras.get().map_or_else(Dict::default, |extras| extras.slots.copy());
        for (field, value) in self.class().fields().iter().zip(&self.fields) {
            slots.insert(field.name().clone(), value.get());
        }
        slots
    }

    pub(crate) fn for_each_stored(&self, mut visit: impl FnMut(&Str, &Value)) {
        for (field, slot) in self.class().fields().iter().zip(&self.fields) {
            let stored = slot.replace(Value::NULL);
            visit(field.name(), &stored);
            slot.set(stored);
        }
        self.head.extras.get().inspect(|extras| extras.slots.for_each_stored(visit));
    }

    pub(crate) fn remember(&self, story: Story) {
        self.extras().story.get_or_init(|| story);
    }

    pub(crate) fn first_story(&self) -> Option<&Story> {
        self.head.extras.get()?.story.get()
    }

    /// Whether it carries Rust data, or stands for a collection.
    pub fn is_native(&self) -> bool {
        self.head.extras.get().is_some_and(|extras| extras.native.get().is_some())
    }

    /// What `object{key}` gives when there is no such slot: a property, a bound method or a nested
    /// class.
    pub(crate) fn member(&self, this: &Value, key: &Str) -> Result<Value> {
        match self.class().method(&Symbol::computed(key.as_str())) {
            Some(method) if method.is_property() => method.run(this, Args::NONE),
            Some(_) => Ok(Function::method(Some(this.clone()), key.clone())),
            None => Ok(self.class().nested(key).cloned().into()),
        }
    }

    fn has_property(&self, key: &Str) -> bool {
        self.is_native()
            && self.class().method(&Symbol::computed(key.as_str())).is_some_and(Method::is_property)
    }
}

impl Trace for Object {
    fn trace(&self, tracer: &mut Tracer) {
        self.read_each(|Link(value)| tracer.value(&value));
        if let Some(extras) = self.head.extras.get() {
            extras.slots.trace(tracer);
            extras.native.get().and_then(Native::traced).inspect(|data| data.trace(tracer));
        }
    }

    #[inline]
    fn release(&self) {
        self.fields.iter().for_each(Trace::release);
        if let Some(extras) = self.head.extras.get() {
            extras.slots.release();
            extras.native.get().and_then(Native::traced).inspect(|data| data.release());
        }
    }
}

impl Handle<Class> {
    /// A blank instance that carries Rust data.
    pub fn wrap<T: Trace>(&self, data: T) -> Value {
        self.carrying(Native {
            data: Box::new(data),
            traced: |it| Some(it.downcast_ref::<T>()?),
            _resource: None,
        })
    }

    /// The same, for data that holds no collection, object or function, and no [`Resource`].
    pub fn wrap_plain(&self, data: impl Any) -> Value {
        self.carrying(Native { data: Box::new(data), traced: |_| None, _resource: None })
    }

    /// The same, for data that is a [`Resource`], or may be. What it holds is not traced.
    pub fn wrap_opaque(&self, data: impl Any) -> Value {
        let _resource = Some(Resource::open());
        self.carrying(Native { data: Box::new(data), traced: |_| None, _resource })
    }

    fn carrying(&self, native: Native) -> Value {
        let instance = self.blank_instance();
        if let Some(object) = instance.as_object() {
            object.extras().native.get_or_init(|| native);
        }
        instance
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// A field of `self`, inside a method of the class that has it in this slot.
    #[inline(always)]
    pub fn field(&self, slot: usize) -> &Var<Value> {
        match self.as_object().and_then(|object| object.fields.get(slot)) {
            Some(field) => field,
            None => no_such_field(),
        }
    }

    /// The Rust data of an instance of a native class.
    pub fn native<T: Any>(&self) -> Option<&T> {
        self.as_object()?.native()
    }

    /// Like [`native`](Self::native), but throws that a `class` was expected.
    pub fn expect_native<T: Any>(&self, class: &str) -> Result<&T> {
        self.native().ok_or_else(|| {
            Thrown::type_error(format!("expected {class}, got {}", self.type_name()))
        })
    }
}

#[cold]
#[inline(never)]
fn no_such_field() -> ! {
    unreachable!("a method is only ever called on an instance of its class")
}

/// Runs `__demolish__`. Nothing could catch its exception, so that becomes a warning.
pub(crate) fn demolish(object: Value) {
    if crate::host::is_ending() || cycles::is_collecting() {
        return;
    }
    if let Err(thrown) =
        crate::interrupt::sparing(|| object.send(name!("__demolish__"), Args::NONE))
    {
        output::write_error(format!("exception in __demolish__: {thrown}\n").as_bytes());
    }
}
