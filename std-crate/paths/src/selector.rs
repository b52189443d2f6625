//! The methods that all path classes share, and that the path operators call.

use std::any::Any;

use zuzu_runtime::prelude::*;

use crate::assignment::Assignment;

/// The slots of the fields that every path class starts with.
const PATH: usize = 0;
const COMPILED: usize = 1;

static OPAQUE: Definition = Definition::lazy(|| ClassBuilder::new("Compiled").build());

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

    const CLASS: &str;
    /// The message for an assignment that has no target.
    const NO_MATCH: &str;
    const ALLOWS_WEAK: bool;

    /// Compiles `source` for the new path object `this`.
    fn compile(this: &Value, source: &str) -> Result<Self>;

    fn select(&self, this: &Value, root: &Value, want: Want) -> Result<Vec<Self::Match>>;

    fn value(found: &Self::Match) -> Result<Value>;

    /// A function that reads and writes the match, like the one that `\` makes.
    fn reference(found: &Self::Match) -> Result<Value>;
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

/// The class of a path language, open for more fields and methods.
pub fn class<S: Selector>() -> ClassBuilder {
    ClassBuilder::new(S::CLASS)
        .field(Field::new("path").typed(Type::String))
        .field(Field::new("_compiled"))
        .static_method("use", |class, args| {
            let [] = args.exactly()?;
            path::use_language(class);
            Ok(Value::NULL)
        })
        .method("__build__", |this, _| {
            let compiled = S::compile(this, source(this).to_str()?.as_str())?;
            this.field(COMPILED).set(opaque(compiled));
            Ok(Value::NULL)
        })
        .method("get", query::<S>)
        .method("select", query::<S>)
        .method("query", query::<S>)
        .method("first", |this, args| {
            let ([root], [fallback]) = args.with_optional()?;
            first::<S>(this, root)?.map_or(Ok(fallback.cloned().into()), |found| S::value(&found))
        })
        .method("exists", |this, args| {
            let [root] = args.exactly()?;
            Ok((!select::<S>(this, root, Want::Existence)?.is_empty()).into())
        })
        .method("assign_first", |this, args| {
            let (root, assignment) = Assignment::from_args(args)?;
            assign::<S>(&required::<S>(this, root)?, &assignment)
        })
        .method("assign_all", assign_all::<S>)
        .method("assign_maybe", |this, args| {
            let (root, assignment) = Assignment::from_args(args)?;
            let stored = first::<S>(this, root)?.map(|found| assign::<S>(&found, &assignment));
            Ok(stored.transpose()?.is_some().into())
        })
        .method("ref_first", |this, args| {
            let [root] = args.exactly()?;
            S::reference(&required::<S>(this, root)?)
        })
        .method("ref_all", |this, args| map_all::<S>(this, args, S::reference))
        .method("ref_maybe", |this, args| {
            let [root] = args.exactly()?;
            first::<S>(this, root)?.map_or(Ok(Value::NULL), |found| S::reference(&found))
        })
}

fn select<S: Selector>(this: &Value, root: &Value, want: Want) -> Result<Vec<S::Match>> {
    with_compiled(this, |selector: &S| selector.select(this, root, want))
}

fn first<S: Selector>(this: &Value, root: &Value) -> Result<Option<S::Match>> {
    Ok(select::<S>(this, root, Want::First)?.into_iter().next())
}

fn required<S: Selector>(this: &Value, root: &Value) -> Result<S::Match> {
    first::<S>(this, root)?.ok_or_else(|| Thrown::new(S::NO_MATCH))
}

fn query<S: Selector>(this: &Value, args: Args) -> Result<Value> {
    map_all::<S>(this, args, S::value)
}

fn map_all<S: Selector>(
    this: &Value,
    args: Args,
    convert: fn(&S::Match) -> Result<Value>,
) -> Result<Value> {
    let [root] = args.exactly()?;
    Ok(select::<S>(this, root, Want::All)?.iter().map(convert).collect::<Result<Array>>()?.into())
}

fn assign<S: Selector>(found: &S::Match, assignment: &Assignment) -> Result<Value> {
    if assignment.is_weak && !S::ALLOWS_WEAK {
        return Err(Thrown::new(format!("{} weak assignment is not supported", S::CLASS)));
    }
    assignment.apply(&S::reference(found)?)
}

/// Gives the right operand, except that `~=` gives the last text that it stored.
fn assign_all<S: Selector>(this: &Value, args: Args) -> Result<Value> {
    let (root, assignment) = Assignment::from_args(args)?;
    let mut result = assignment.operand.clone();
    for found in select::<S>(this, root, Want::All)? {
        let stored = assign::<S>(&found, &assignment)?;
        if assignment.is_substitution() {
            result = stored;
        }
    }
    Ok(result)
}
