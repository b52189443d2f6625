//! A host's own types as objects.

use std::any::TypeId;
use std::cell::{Ref, RefCell, RefMut};
use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::callback::{Answer, Kept, for_each_arity, type_error};
use super::{Error, FromValue, Result, ToValue, at_thread_end};
use crate::args::Args;
use crate::class::{Class, ClassBuilder};
use crate::raw::{Fiber, Handle, Value};
use crate::thrown::{self, Thrown};

/// A Rust type that scripts can have as an object, through [`Native`].
///
/// ```
/// use zuzu_runtime::{Members, Native, NativeClass};
///
/// struct Tally(f64);
///
/// impl NativeClass for Tally {
///     const NAME: &'static str = "Tally";
///
///     fn members(class: Members<Self>) -> Members<Self> {
///         class.getter("total", |tally| tally.0).method("add", |tally: &mut Self, n: f64| tally.0 += n)
///     }
/// }
///
/// let tally = Native::new(Tally(1.0));
/// tally.value().call_method("add", &[2.into()])?;
/// assert_eq!(tally.borrow().0, 3.0);
/// # Ok::<(), zuzu_runtime::Error>(())
/// ```
pub trait NativeClass: Sized + 'static {
    /// What `typeof` gives, and what an annotation calls it.
    const NAME: &'static str;

    /// Adds its methods and getters. Each thread calls this once.
    fn members(class: Members<Self>) -> Members<Self>;
}

/// The methods and getters of a [`NativeClass`].
#[must_use]
pub struct Members<T>(ClassBuilder, PhantomData<T>);

impl<T: NativeClass> Members<T> {
    /// Adds `object.name(…)`. One called `to_String` says how the object is shown.
    pub fn method<Signature>(self, name: &str, body: impl Method<T, Signature> + 'static) -> Self {
        Self(self.0.method(name, move |this, args| body.answer(cell_of(this)?, args)), PhantomData)
    }

    /// Adds what a script can read as `object{name}` or `object.name`, and cannot assign.
    pub fn getter<R: ToValue>(self, name: &str, read: impl Fn(&T) -> R + 'static) -> Self {
        let body = move |this: &Value, args: Args| {
            let ([], data) =
                (args.exactly()?, cell_of(this)?.try_borrow().map_err(|_| in_use::<T>())?);
            Fiber::apart(|| read(&data).to_value().map_err(type_error))
        };
        Self(self.0.property(name, body), PhantomData)
    }
}

/// A Rust function or closure that can be a method of `T`.
///
/// It takes `&T` or `&mut T`, and after that it is as a [`Callback`](crate::Callback) is, with an
/// error that can go in a `Box<dyn Error + Send + Sync>`. `Signature` is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a method of `{T}`",
    note = "it must take `&{T}` or `&mut {T}`, then owned parameters, and give an owned result"
)]
pub trait Method<T, Signature> {
    #[doc(hidden)]
    fn answer(&self, this: &RefCell<T>, args: Args) -> thrown::Result<Value>;
}

pub struct Reading;
pub struct Changing;

macro_rules! methods {
    ($($params:tt)*) => {$(
        method!(Reading try_borrow $params);
        method!(Changing try_borrow_mut $params mut);
    )*};
}

macro_rules! method {
    ($access:ident $borrow:ident ($($arg:ident: $param:ident),*) $($mut:tt)?) => {
        impl<T, Closure, Form, Output, $($param),*> Method<T, fn($access, Form, $($param),*) -> Output> for Closure
        where
            T: NativeClass,
            Closure: Fn(&$($mut)? T, $($param),*) -> Output,
            Output: Answer<Form, Kept>,
            $($param: FromValue,)*
        {
            fn answer(&self, this: &RefCell<T>, args: Args) -> thrown::Result<Value> {
                let [$($arg),*] = args.exactly()?;
                Fiber::apart(|| {
                    $(let $arg = $arg.to().map_err(type_error)?;)*
                    let answer = self(&$($mut)? *this.$borrow().map_err(|_| in_use::<T>())?, $($arg),*);
                    answer.into_result()
                })
            }
        }
    };
}

for_each_arity!(methods);

fn cell_of<T: NativeClass>(this: &Value) -> thrown::Result<&RefCell<T>> {
    this.expect_native(T::NAME)
}

fn in_use<T: NativeClass>() -> Thrown {
    Thrown::new(format!("this {} is in use by the host", T::NAME))
}

thread_local! {
    static CLASSES: ManuallyDrop<RefCell<BTreeMap<TypeId, Value>>> = {
        at_thread_end(|| drop(CLASSES.with(|classes| classes.take())));
        ManuallyDrop::default()
    };
}

fn class_of<T: NativeClass>() -> Value {
    let id = TypeId::of::<T>();
    CLASSES.with(|classes| classes.borrow().get(&id).cloned()).unwrap_or_else(|| {
        let class = ClassBuilder::new(T::NAME).constructor(|class, _| {
            Err(Thrown::new(format!(
                "only the host can make a {}",
                crate::library::class_of(class).name()
            )))
        });
        let class = T::members(Members(class, PhantomData)).0.build();
        CLASSES.with(|classes| classes.borrow_mut().entry(id).or_insert(class).clone())
    })
}

/// A `T` that Rust and scripts share, as with an `Rc<RefCell<T>>`. A clone is the same object.
pub struct Native<T>(Value, PhantomData<T>);

impl<T: NativeClass> Native<T> {
    /// Makes an object of `data`, which is dropped when nothing holds that any more.
    pub fn new(data: T) -> Self {
        let class = class_of::<T>();
        let class = Handle::<Class>::of(&class).expect("a builder makes a class");
        Self(class.wrap_opaque(RefCell::new(data)), PhantomData)
    }

    /// The object, as scripts have it.
    pub fn value(&self) -> &Value {
        &self.0
    }

    /// The data. Meanwhile, a script that calls a method which changes it gets an exception.
    ///
    /// # Panics
    ///
    /// If it is being changed, as [`RefCell::borrow`] does.
    pub fn borrow(&self) -> Ref<'_, T> {
        self.cell().borrow()
    }

    /// The data. Meanwhile, a script that uses it gets an exception.
    ///
    /// # Panics
    ///
    /// If it is borrowed, as [`RefCell::borrow_mut`] does.
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        self.cell().borrow_mut()
    }

    fn cell(&self) -> &RefCell<T> {
        self.0.native().expect("a Native is made only of an object that has its data")
    }
}

impl<T> Clone for Native<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<T: NativeClass + fmt::Debug> fmt::Debug for Native<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cell().fmt(f)
    }
}

impl<T> ToValue for Native<T> {
    fn to_value(&self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: NativeClass> FromValue for Native<T> {
    fn from_value(value: &Value) -> Result<Self> {
        let data = value.native::<RefCell<T>>();
        data.map(|_| Self(value.clone(), PhantomData))
            .ok_or_else(|| Error::mismatch(T::NAME, value))
    }
}

impl<T> From<Native<T>> for Value {
    fn from(object: Native<T>) -> Self {
        object.0
    }
}

impl<T> From<&Native<T>> for Value {
    fn from(object: &Native<T>) -> Self {
        object.0.clone()
    }
}
