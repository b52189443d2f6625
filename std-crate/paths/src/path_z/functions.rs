//! ZPath's own functions. Most apply to every node that their subjects select.

use std::ops::Range;

use zuzu_runtime::prelude::*;
use zuzu_std_string::exports::values as string;
use zuzu_std_string::xml_escape::exports::values as xml_escape;

use crate::zpath::functions::{each, numbers};
use crate::zpath::{Builtin, Node, Nodes, Operands, distinct, keep_common, single};

pub static FUNCTIONS: &[(&str, Builtin)] = &[
    ("die", |_| Err(Thrown::new("Called 'die' function in zpath"))),
    ("type", |call| {
        single(call.subject()?.map_or(Ok("undefined".into()), |node| node.type_name())?)
    }),
    ("union", union),
    ("intersection", intersection),
    ("string", |call| each(call, Node::text)),
    ("number", |call| each(call, Node::number)),
    ("ceil", |call| each_number(call, num::ceil)),
    ("floor", |call| each_number(call, num::floor)),
    ("round", |call| each_number(call, f64::round)),
    ("escape", |call| each_text(call, 0, |text| xml_escape::escape_xml.invoke(&[text]))),
    ("unescape", |call| each_text(call, 0, |text| xml_escape::unescape_xml.invoke(&[text]))),
    ("upper-case", |call| each_text(call, 0, ops::upper)),
    ("lower-case", |call| each_text(call, 0, ops::lower)),
    ("string-length", |call| each_text(call, 0, ops::length)),
    ("index-of", |call| search(call, &string::index_of)),
    ("last-index-of", |call| search(call, &string::rindex)),
    ("substring", substring),
    ("format", |call| {
        let format = call.text(0)?.into();
        each_text(call, 1, |text| string::sprint.invoke(&[&format, text]))
    }),
    ("match", matches),
    ("matches", matches),
    ("replace", replace),
    ("join", |call| {
        let separator = call.text(0)?.into();
        single(string::join.invoke(&[&separator, &Array::of(texts(call, 1..call.count())?)])?)
    }),
];

fn union(call: Operands) -> Result<Nodes> {
    if call.count() == 0 { Ok(Nodes::new()) } else { call.all_subjects().map(distinct) }
}

fn intersection(call: Operands) -> Result<Nodes> {
    let mut common = if call.count() == 0 { Nodes::new() } else { distinct(call.nodes(0)?) };
    for index in 1..call.count() {
        keep_common(&mut common, &call.nodes(index)?);
    }
    Ok(common)
}

fn each_number(call: Operands, compute: fn(f64) -> f64) -> Result<Nodes> {
    numbers(call)?.into_iter().map(|number| Node::of(compute(number).into())).collect()
}

/// The text of the subjects that have any.
fn texts(call: Operands, operands: Range<usize>) -> Result<Vec<Value>> {
    let subjects = call.subjects(operands)?;
    subjects
        .iter()
        .filter_map(|node| node.text().transpose())
        .map(|text| text.map(Value::from))
        .collect()
}

/// Computes a value from the text of each subject. The subjects follow some `settings`.
fn each_text<T: Into<Value>>(
    call: Operands,
    settings: usize,
    compute: impl Fn(&Value) -> Result<T>,
) -> Result<Nodes> {
    let texts = texts(call, settings..call.count())?;
    texts.iter().map(|text| Node::of(compute(text)?.into())).collect()
}

fn search(call: Operands, find: &'static Definition) -> Result<Nodes> {
    let needle = call.text(0)?.into();
    each_text(call, 1, |text| find.invoke(&[text, &needle]))
}

/// Here the settings, a start and a length, come last.
fn substring(call: Operands) -> Result<Nodes> {
    let subjects = call.at_least(2)?.count() - 2;
    let (start, length) = (call.number(subjects)?.into(), call.number(subjects + 1)?.into());
    let part = |text| Node::of(string::substr_of.invoke(&[text, &start, &length])?);
    texts(call, 0..subjects)?.iter().map(part).collect()
}

fn matches(call: Operands) -> Result<Nodes> {
    let pattern = call.text(0)?.into();
    each_text(call, 1, |text| ops::is_match(text, &pattern))
}

/// Replaces the first match.
fn replace(call: Operands) -> Result<Nodes> {
    let (pattern, template) = (call.at_least(2)?.text(0)?.into(), call.text(1)?);
    let replacement = Function::closure(move |args| expand(template.as_str(), &args.get(0)));
    each_text(call, 2, |text| ops::replace(text, &pattern, &replacement))
}

/// Fills in each `$1` of a replacement.
fn expand(template: &str, groups: &Value) -> Result<Value> {
    let mut pieces = template.split('$');
    let mut expanded = Str::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let rest = piece.trim_start_matches(|character: char| character.is_ascii_digit());
        match piece[..piece.len() - rest.len()].parse::<f64>() {
            Ok(group) => expanded += &groups.index(group)?.to_str()?,
            Err(_) => expanded += "$",
        }
        expanded += rest;
    }
    Ok(expanded.into())
}
