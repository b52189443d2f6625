//! The methods that all path classes share, and that the path operators call.

use std::any::Any;

use zuzu_runtime::prelude::*;

use crate::assignment::Assignment;

/// The slots of the fields that every path class starts with.
const PATH: usize = 0;
const COMPILED: usize = 1;

static OPAQUE: Definition = Definition::lazy(|| ClassBuilder::new("compiled path").build());

/// How many matches the caller will look at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    All,
    First,
    Existence,
}

/// A path language. It only finds things: reading and assigning are the same for all.
pub trait Selector: Any + Sized {
    type Match;
    type Reference: Into<Value>;

    const CLASS: &str;
    /// The message for an assignment that has no target.
    const NO_MATCH: &str;
    const ALLOWS_WEAK: bool;

    /// Compiles `source` for the new path object `this`.
    fn compile(this: &Value, source: &str) -> Result<Self>;

    fn select(&self, this: &Value, root: &Value, want: Want) -> Result<Vec<Self::Match>>;

    fn value(found: &Self::Match) -> Result<Value>;

    /// A function that reads and writes the match, like the one that `\` makes.
    fn reference(found: &Self::Match) -> Result<Self::Reference>;
}

/// An object that lets a field hold compiled text.
pub fn opaque(data: impl Any) -> Value {
    OPAQUE.class().wrap_plain(data)
}

/// The text that a path object was made from.
pub fn source(this: &Value) -> Value {
    this.field(PATH).get()
}

/// Lends the compiled form of a path object.
pub fn with_compiled<S: Selector, R>(
    this: &Value,
    work: impl FnOnce(&S) -> Result<R>,
) -> Result<R> {
    let compiled = this.field(COMPILED).get();
    work(compiled.native().ok_or_else(|| {
        Thrown::new(format!("{} is not compiled: its __build__ must call super()", S::CLASS))
    })?)
}

/// Adds the fields that every path class starts with.
pub fn fields(class: ClassBuilder) -> ClassBuilder {
    class.field(Field::new("path").typed(Type::String)).field(Field::new("_compiled"))
}

/// Declares the part `SELECTING` of a path class. `exists` takes a `$searched`, and `$mark` is for
/// the methods that assign.
macro_rules! methods {
    (
        $class:ident: $selector:ty, searches $searched:ident, refers by $reference:ident
        $(, $mark:ident)?
    ) => {
        #[library::methods(SELECTING)]
        impl $class {
            /// Makes this the language of `@`, `@@` and `@?` until the block ends.
            #[name("use")]
            #[assigns_fields]
            #[sets_properties]
            pub fn use_language(class: &Handle<Class>) {
                path::use_language(class.as_value());
            }

            /// Compiles the path. A subclass with its own `__build__` must call this one.
            pub fn __build__(&self) -> Result<()> {
                selector::build::<$selector>(self)
            }

            /// The value of each match in `root`.
            #[name("query", "get", "select")]
            pub fn query(&self, root: &Value) -> Result<ArrayRef> {
                selector::all::<$selector>(self, root)?.iter().map(<$selector>::value).collect()
            }

            /// The value of the first match in `root`, or `fallback` if there is none.
            pub fn first(&self, root: &Value, fallback: Option<&Value>) -> Result<Value> {
                match selector::first::<$selector>(self, root)? {
                    Some(found) => <$selector>::value(&found),
                    None => Ok(fallback.cloned().into()),
                }
            }

            /// Whether anything in `root` matches.
            pub fn exists(&self, root: &$searched) -> Result<bool> {
                Ok(!selector::select::<$selector>(self, root, Want::Existence)?.is_empty())
            }

            /// Assigns to the first match with `operator`, or else `:=`, and gives what was stored.
            /// It throws if nothing matches.
            #[assigns_fields]
            $(#[$mark])?
            pub fn assign_first(
                &self,
                root: &Value,
                value: &Value,
                operator: Option<&Data>,
                weak: Option<bool>,
            ) -> Result<Value> {
                let assignment = Assignment::new(value, operator, weak)?;
                let found = selector::required::<$selector>(self, root)?;
                selector::assign::<$selector>(&found, &assignment)
            }

            /// Assigns to every match. It gives `value`, or for `~=` the last text that it stored.
            #[assigns_fields]
            $(#[$mark])?
            pub fn assign_all(
                &self,
                root: &Value,
                value: &Value,
                operator: Option<&Data>,
                weak: Option<bool>,
            ) -> Result<Value> {
                let assignment = Assignment::new(value, operator, weak)?;
                selector::assign_all::<$selector>(self, root, &assignment)
            }

            /// Assigns to the first match, and tells whether there was one.
            #[assigns_fields]
            $(#[$mark])?
            pub fn assign_maybe(
                &self,
                root: &Value,
                value: &Value,
                operator: Option<&Data>,
                weak: Option<bool>,
            ) -> Result<bool> {
                let assignment = Assignment::new(value, operator, weak)?;
                let found = selector::first::<$selector>(self, root)?;
                let stored = found.map(|found| selector::assign::<$selector>(&found, &assignment));
                Ok(stored.transpose()?.is_some())
            }

            /// A function that reads and writes the first match. It throws if nothing matches.
            #[assigns_fields]
            #[weakens]
            pub fn ref_first(&self, root: &Value) -> Result<$reference> {
                <$selector>::reference(&selector::required::<$selector>(self, root)?)
            }

            /// For each match, a function that reads and writes it.
            #[assigns_fields]
            #[weakens]
            pub fn ref_all(&self, root: &Value) -> Result<ArrayRef<$reference>> {
                selector::all::<$selector>(self, root)?.iter().map(<$selector>::reference).collect()
            }

            /// A function that reads and writes the first match, or null if there is none.
            #[assigns_fields]
            #[weakens]
            pub fn ref_maybe(&self, root: &Value) -> Result<Option<$reference>> {
                let found = selector::first::<$selector>(self, root)?;
                found.as_ref().map(<$selector>::reference).transpose()
            }
        }
    };
}

pub(crate) use methods;

pub fn build<S: Selector>(this: &Value) -> Result<()> {
    let compiled = S::compile(this, source(this).to_str()?.as_str())?;
    this.field(COMPILED).set(opaque(compiled));
    Ok(())
}

pub fn select<S: Selector>(this: &Value, root: &Value, want: Want) -> Result<Vec<S::Match>> {
    with_compiled(this, |selector: &S| selector.select(this, root, want))
}

pub fn all<S: Selector>(this: &Value, root: &Value) -> Result<Vec<S::Match>> {
    select::<S>(this, root, Want::All)
}

pub fn first<S: Selector>(this: &Value, root: &Value) -> Result<Option<S::Match>> {
    Ok(select::<S>(this, root, Want::First)?.into_iter().next())
}

pub fn required<S: Selector>(this: &Value, root: &Value) -> Result<S::Match> {
    first::<S>(this, root)?.ok_or_else(|| Thrown::new(S::NO_MATCH))
}

pub fn assign<S: Selector>(found: &S::Match, assignment: &Assignment) -> Result<Value> {
    if assignment.is_weak && !S::ALLOWS_WEAK {
        return Err(Thrown::new(format!("{} weak assignment is not supported", S::CLASS)));
    }
    assignment.apply(&S::reference(found)?.into())
}

pub fn assign_all<S: Selector>(
    this: &Value,
    root: &Value,
    assignment: &Assignment,
) -> Result<Value> {
    let mut result = assignment.operand.clone();
    for found in all::<S>(this, root)? {
        let stored = assign::<S>(&found, assignment)?;
        if assignment.is_substitution() {
            result = stored;
        }
    }
    Ok(result)
}
