//! How a dynamic call enters a typed Rust function.

use crate::args::Args;
use crate::raw::{Boxed, Nullable, Present, Value};
use crate::thrown::{Result, SourceFile};
use crate::types::Type;

/// Compiled code as a dynamic call sees it. It is given its receiver, or else its own closure.
pub type Entry = fn(&Value, Args) -> Result<Value>;

/// What a typed function can take.
pub trait Param<'a> {
    /// Unboxes an argument whose type is proven or checked.
    fn given(argument: &'a Value) -> Self;

    /// What stands for an argument that was left out.
    #[inline(always)]
    fn omitted() -> Self
    where
        Self: Sized,
    {
        Self::given(const { &Value::NULL })
    }
}

impl<'a, T: Boxed> Param<'a> for &'a T {
    #[inline(always)]
    fn given(argument: &'a Value) -> Self {
        argument.view()
    }
}

impl<T: Present> Param<'_> for Nullable<T> {
    #[inline(always)]
    fn given(argument: &Value) -> Self {
        argument.view::<Self>().clone()
    }
}

impl<'a, T: Param<'a>> Param<'a> for Option<T> {
    #[inline(always)]
    fn given(argument: &'a Value) -> Self {
        Some(T::given(argument))
    }

    #[inline(always)]
    fn omitted() -> Self {
        None
    }
}

/// What a typed function can give.
pub trait Outcome: Sized {
    /// What the items of an Array of such results are.
    type Item;

    /// The same, as a dynamic call gives it.
    fn into_outcome(self) -> Result<Value>;

    /// Whether, as what a comparator gives, it is a negative Number once it is awaited and coerced.
    #[inline(always)]
    fn puts_first(self) -> Result<bool> {
        Ok(crate::task::resolve(self.into_outcome()?)?.to_num()? < 0.0)
    }
}

impl<T: Boxed> Outcome for T {
    type Item = T;

    #[inline(always)]
    fn into_outcome(self) -> Result<Value> {
        Ok(self.cast())
    }
}

impl<T: Outcome> Outcome for Result<T> {
    type Item = T::Item;

    #[inline(always)]
    fn into_outcome(self) -> Result<Value> {
        match self {
            Ok(result) => result.into_outcome(),
            Err(thrown) => Err(thrown),
        }
    }

    #[inline(always)]
    fn puts_first(self) -> Result<bool> {
        self?.puts_first()
    }
}

impl Outcome for f64 {
    type Item = f64;

    #[inline(always)]
    fn into_outcome(self) -> Result<Value> {
        Ok(self.into())
    }

    #[inline(always)]
    fn puts_first(self) -> Result<bool> {
        Ok(self < 0.0)
    }
}

impl Param<'_> for f64 {
    #[inline(always)]
    fn given(argument: &Value) -> Self {
        argument.number()
    }
}

macro_rules! scalars {
    ($($ty:ty as $item:ty: $boxing:path $(, $unbox:ident)?;)*) => {$(
        impl Outcome for $ty {
            type Item = $item;

            #[inline(always)]
            fn into_outcome(self) -> Result<Value> {
                Ok($boxing(self))
            }
        }

        $(impl Param<'_> for $ty {
            #[inline(always)]
            fn given(argument: &Value) -> Self {
                argument.$unbox()
            }
        })?
    )*};
}

// A function that can be a value never gives a whole Number as an `i64`.
scalars! {
    () as Value: Value::from;
    bool as bool: Value::from, boolean;
    i64 as Value: Value::int, integer;
}

/// A parameter that has an annotation: that, its name and its line.
pub type Check = (Type, &'static str, u32);

/// The positional arguments that an entry has yet to pass on.
pub struct Given<'a>(&'a [&'a Value]);

impl<'a> Given<'a> {
    /// The arguments of `function`, if there are from `least` to `most` of them and no named ones.
    #[inline]
    pub fn counted(args: Args<'a>, (least, most): (usize, usize), function: &str) -> Result<Self> {
        match args.expect(least, most) {
            Ok(()) => Ok(Self(args.positional())),
            Err(thrown) => Err(thrown.in_call_of(function)),
        }
    }

    /// The same, if they also pass the checks of the first parameters, which are in `file`.
    pub fn checked(
        args: Args<'a>,
        arity: (usize, usize),
        function: &str,
        checks: &[Check],
        file: &'static SourceFile,
    ) -> Result<Self> {
        let given = Self::counted(args, arity, function)?;
        for (argument, &(ty, name, line)) in given.0.iter().zip(checks) {
            ty.check(argument, name).map_err(|thrown| thrown.passing(file, line))?;
        }
        Ok(given)
    }

    /// Arguments that are known to fit.
    #[inline]
    pub fn bound(arguments: &'a [&'a Value]) -> Self {
        Self(arguments)
    }

    /// The next.
    #[inline]
    pub fn take<T: Param<'a>>(&mut self) -> T {
        match self.0 {
            [argument, rest @ ..] => {
                self.0 = rest;
                T::given(argument)
            }
            [] => T::omitted(),
        }
    }
}

/// The [`Entry`] of a typed function: it counts the arguments, checks them against their
/// annotations, unboxes them, and boxes the result.
///
/// | Part | Meaning |
/// |---|---|
/// | `"greet":` | It comes first, if the function has a name in the script. |
/// | `self` | The function takes its receiver, or its closure. |
/// | `self + captures` | It is a method that takes a row of captures too, and so does the entry. |
/// | `"name" as Number at 12` | A parameter, its annotation, and the line of that. |
/// | `takes 1 to 2` | How many positional arguments it accepts. Without `to` there is no most. |
/// | `with rest named count` | It takes the remaining arguments, the named ones, or `__argc__`. |
/// | `by binder` | A sibling language's function fits the arguments to the parameters. |
/// | `..` | It takes the arguments as they are. |
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! entry {
    ($own:literal: $($function:ident)::+ (self + captures $(, $($params:tt)*)?) $($rules:tt)*) => {
        |this, row, args| $crate::entry!(@call $own $($function)::+ [this row] args ($($($params)*)?) $($rules)*)
    };
    ($own:literal: $($function:ident)::+ (self $(, $($params:tt)*)?) $($rules:tt)*) => {
        |this, args| $crate::entry!(@call $own $($function)::+ [this] args ($($($params)*)?) $($rules)*)
    };
    ($own:literal: $($function:ident)::+ ($($params:tt)*) $($rules:tt)*) => {
        |_, args| $crate::entry!(@call $own $($function)::+ [] args ($($params)*) $($rules)*)
    };
    ($function:ident $($rest:tt)*) => { $crate::entry!("": $function $($rest)*) };

    (@call $own:literal $($function:ident)::+ [$($first:ident)*] $args:ident (..)) => {
        $crate::entry::Outcome::into_outcome($($function)::+($($crate::entry::Param::given($first),)* $args))
    };
    (@call $own:literal $($function:ident)::+ [$($first:ident)*] $args:ident ($($name:literal),*) by $binder:path) => {{
        let bound = $binder($args, [$($name),*])?;
        let mut given = $crate::entry::Given::bound(&bound);
        $crate::entry!(@pass $($function)::+ [$($first)*] given ($($name)*))
    }};
    (@call $own:literal $($function:ident)::+ [$($first:ident)*] $args:ident ($($name:literal $(as $ty:tt at $line:literal)?),*)
        $(takes $least:literal $(to $most:literal)? $(with $($extra:ident)+)?)?
    ) => {{
        let single: usize = 0 $(+ $crate::entry!(@one $name))*;
        let counted = $args;
        $($($(let counted = $crate::entry!(@counted $extra counted);)+)?)?
        match $crate::entry!(
            @admit $own counted, $crate::entry!(@arity single $($least $($most)?)?);
            $(($name $($ty $line)?))*
        ) {
            Ok(mut given) => $crate::entry!(
                @pass $($function)::+ [$($first)*] given ($($name)*)
                $($($($crate::entry!(@extra $extra $args single),)+)?)?
            ),
            Err(thrown) => Err(thrown),
        }
    }};
    (@pass $($function:ident)::+ [$($first:ident)*] $given:ident ($($name:literal)*) $($extra:expr,)*) => {
        $crate::entry::Outcome::into_outcome($($function)::+(
            $($crate::entry::Param::given($first),)*
            $($crate::entry!(@take $given $name),)*
            $($extra,)*
        ))
    };

    (@admit $own:literal $args:ident, $arity:expr; $(($name:literal))*) => {
        $crate::entry::Given::counted($args, $arity, $own)
    };
    (@admit $own:literal $args:ident, $arity:expr; $(($($param:tt)*))*) => {
        $crate::entry::Given::checked($args, $arity, $own, &[$($crate::entry!(@check $($param)*)),*], &FILE)
    };
    (@check $name:literal) => { ($crate::types::Type::Any, $name, 0) };
    (@check $name:literal $ty:tt $line:literal) => { ($crate::entry!(@type $ty), $name, $line) };
    (@arity $single:ident) => { ($single, $single) };
    (@arity $single:ident $least:literal) => { ($least, usize::MAX) };
    (@arity $single:ident $least:literal $most:literal) => { ($least, $most) };
    (@take $given:ident $name:literal) => { $given.take() };
    (@one $name:literal) => { 1 };
    (@type $builtin:ident) => { $crate::types::Type::$builtin };
    (@type $class:literal) => { $crate::types::Type::Named($crate::name!($class)) };
    (@counted named $args:ident) => { $args.unnamed() };
    (@counted $other:ident $args:ident) => { $args };
    (@extra rest $args:ident $single:expr) => { $crate::entry::Param::given(&$args.rest($single)) };
    (@extra named $args:ident $single:expr) => { $crate::entry::Param::given(&$args.pairs()) };
    (@extra count $args:ident $single:expr) => { $args.count() };
}

/// Declares a [`Definition`](crate::function::Definition) for each named function that is used as a
/// value. The braces hold what an [`entry!`] does.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! functions {
    ($($visibility:vis static $name:ident = { $($entry:tt)* })*) => {$(
        $visibility static $name: $crate::function::Definition =
            $crate::function::Definition::compiled($crate::entry!($($entry)*));
    )*};
}

/// A method that a dynamic call can reach: its name, whether it is static, and its entry.
pub type MethodEntry = (&'static str, bool, Entry);

/// Gives a class's struct its `METHODS`: those that a dynamic call can reach, by their names in the
/// script. The braces hold what an [`entry!`] does.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! methods {
    (impl $class:ident { $($($is_static:ident)? $name:literal => { $($entry:tt)* })* }) => {
        impl $class {
            const METHODS: &[$crate::entry::MethodEntry] = &[$((
                $name,
                !::core::stringify!($($is_static)?).is_empty(),
                $crate::entry!($name: $class::$($entry)*),
            )),*];
        }
    };
}
