//! ZZPath's own functions: ZuzuScript's word operators, its coercions, and `std/string`.

use zuzu_runtime::prelude::*;
use zuzu_std_string::exports::values as string;

use self::Parameter::{Any, List, Number, Text};
use super::{primitive, primitives};
use crate::zpath::{Builtin, Node, Nodes, Operands, single};

pub static FUNCTIONS: &[(&str, Builtin)] = &[
    ("abs", |call| on_number(call, f64::abs)),
    ("floor", |call| on_number(call, num::floor)),
    ("ceil", |call| on_number(call, num::ceil)),
    ("round", |call| on_number(call, f64::round)),
    ("int", |call| on_number(call, num::trunc)),
    ("sqrt", |call| on_number(call, f64::sqrt)),
    ("uc", |call| single(text(call)?.to_upper())),
    ("lc", |call| single(text(call)?.to_lower())),
    ("length", |call| single(text(call)?.length() as f64)),
    ("not", |call| single(!value(call)?.is_true()?)),
    ("typeof", |call| single(value(call)?.type_name())),
    ("defined", |call| single(!value(call)?.is_null())),
    ("empty", empty),
    ("string", |call| single(value(call)?.to_str()?)),
    ("number", |call| single(value(call)?.to_num()?)),
    ("boolean", |call| single(value(call)?.is_true()?)),
    ("regexp", regexp),
    ("clamp", clamp),
    ("substr", |call| delegate(call, &string::substr_of, &[Text, Number], &[Number])),
    ("index-of", |call| delegate(call, &string::index_of, &[Text, Text], &[Number])),
    ("rindex", |call| delegate(call, &string::rindex, &[Text, Text], &[Number])),
    ("last-index-of", |call| delegate(call, &string::rindex, &[Text, Text], &[Number])),
    ("contains", |call| delegate(call, &string::contains, &[Text, Text], &[])),
    ("chr", |call| delegate(call, &string::chr, &[Number], &[])),
    ("ord", |call| delegate(call, &string::ord_of, &[Text], &[Number])),
    ("replace", |call| delegate(call, &string::replace, &[Text, Any, Text], &[Text])),
    ("search", |call| delegate(call, &string::search, &[Text, Any], &[Text])),
    ("starts_with", |call| delegate(call, &string::starts_with, &[Text, Text], &[])),
    ("ends_with", |call| delegate(call, &string::ends_with, &[Text, Text], &[])),
    ("matches", |call| delegate(call, &string::matches, &[Text, Any], &[Text])),
    ("pattern_to_regexp", |call| delegate(call, &string::pattern_to_regexp, &[Text], &[Any])),
    ("quotemeta", |call| delegate(call, &string::quotemeta, &[Text], &[])),
    ("sprint", |call| delegate(call, &string::sprint, &[Text], &[Any; 7])),
    ("split", |call| delegate(call, &string::split, &[Text, Any], &[Number])),
    ("join", |call| delegate(call, &string::join, &[Text, List], &[])),
    ("pad", |call| delegate(call, &string::pad, &[Text, Number], &[Text, Text])),
    ("trim", |call| on_text(call, &string::trim_of)),
    ("chomp", |call| on_text(call, &string::chomp)),
    ("title", |call| on_text(call, &string::title)),
    ("snake", |call| on_text(call, &string::snake)),
    ("kebab", |call| on_text(call, &string::kebab)),
    ("camel", |call| on_text(call, &string::camel)),
];

fn value(call: Operands) -> Result<Value> {
    primitive(call.subject()?)
}

fn text(call: Operands) -> Result<Str> {
    Ok(call.subject()?.as_ref().map_or(Ok(None), Node::text)?.unwrap_or_default())
}

fn on_text(call: Operands, function: &'static Definition) -> Result<Nodes> {
    single(function.invoke(&[&text(call)?.into()])?)
}

fn on_number(call: Operands, compute: fn(f64) -> f64) -> Result<Nodes> {
    single(compute(call.subject()?.as_ref().map_or(Ok(None), Node::number)?.unwrap_or(0.0)))
}

fn empty(call: Operands) -> Result<Nodes> {
    let value = value(call)?;
    match value.item_count() {
        Some(count) => single(count == 0),
        None if value.is_null() => single(true),
        None => Err(Thrown::new(format!(
            "empty() expects a Collection or null, got {}",
            value.type_name()
        ))),
    }
}

fn regexp(call: Operands) -> Result<Nodes> {
    let regexp = Regexp::coerce(&value(call)?)?;
    regexp.validate()?;
    single(regexp.into_value())
}

fn clamp(call: Operands) -> Result<Nodes> {
    let (number, low, high) = (call.at_most(3)?.number(0)?, call.number(1)?, call.number(2)?);
    if low <= high {
        single(number.clamp(low, high))
    } else {
        Err(Thrown::new("clamp() expects its minimum to be no more than its maximum"))
    }
}

/// How an operand becomes an argument of a library function.
#[derive(Clone, Copy)]
enum Parameter {
    Text,
    Number,
    Any,
    /// One node that is an Array, or else the values of all the nodes.
    List,
}

fn delegate(
    call: Operands,
    function: &'static Definition,
    required: &[Parameter],
    optional: &[Parameter],
) -> Result<Nodes> {
    let count = call.at_least(required.len())?.at_most(required.len() + optional.len())?.count();
    let mut args = ArgList::new();
    for (index, parameter) in required.iter().chain(optional).take(count).enumerate() {
        args = args.arg(match parameter {
            Text => call.text(index)?.into(),
            Number => call.number(index)?.into(),
            Any => primitive(call.first(index)?)?,
            List => match &call.nodes(index)?[..] {
                [only] if only.raw().unwrapped().as_array().is_some() => only.raw().clone(),
                nodes => primitives(nodes)?,
            },
        });
    }
    single(function.value().invoke_with(args)?)
}
