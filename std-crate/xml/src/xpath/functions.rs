//! XPath's core functions.

use std::collections::HashSet;

use zuzu_runtime::Str;

use super::eval::Context;
use super::model::{self, string_value};
use super::outcome::Outcome::{self, Boolean, Nodes, Number, Text};
use super::outcome::parse_number;
use crate::tree::{Id, Tree};

pub fn call(name: &str, arguments: &[Outcome], context: Context) -> Result<Outcome, String> {
    let tree = context.tree;
    // Where the first argument is optional, it is the context node.
    let itself = Nodes(vec![context.node]);
    let argument = |index| arguments.get(index).unwrap_or(&itself);
    let text = |index| argument(index).to_text(tree);
    let number = |index| argument(index).to_number(tree);
    let nodes = || argument(0).clone().into_nodes();
    let of_named_node = |part: fn(&Tree, Id) -> Str| {
        nodes().map(|nodes| Text(nodes.first().map_or(Str::EMPTY, |&id| part(tree, id))))
    };
    let split = || {
        let whole = text(0);
        let parts = whole.as_str().split_once(text(1).as_str()).unwrap_or_default();
        (Str::new(parts.0), Str::new(parts.1))
    };

    Ok(match (name, arguments.len()) {
        ("last", 0) => Number(context.size as f64),
        ("position", 0) => Number(context.position as f64),
        ("count", 1) => Number(nodes()?.len() as f64),
        ("id", 1) => Nodes(with_ids(argument(0), tree)),
        ("name", 0..=1) => of_named_node(|tree, id| model::name(tree, id).into())?,
        ("local-name", 0..=1) => of_named_node(|tree, id| model::local_name(tree, id).into())?,
        ("namespace-uri", 0..=1) => of_named_node(model::namespace)?,

        ("string", 0..=1) => Text(text(0)),
        ("concat", count @ 2..) => Text((0..count).fold(Str::EMPTY, |all, at| all + &text(at))),
        ("starts-with", 2) => Boolean(text(0).as_str().starts_with(text(1).as_str())),
        ("contains", 2) => Boolean(text(0).as_str().contains(text(1).as_str())),
        ("substring-before", 2) => Text(split().0),
        ("substring-after", 2) => Text(split().1),
        ("substring", 2) => Text(substring(&text(0), round(number(1)), f64::INFINITY)),
        ("substring", 3) => {
            let start = round(number(1));
            Text(substring(&text(0), start, start + round(number(2))))
        }
        ("string-length", 0..=1) => Number(text(0).char_count() as f64),
        ("normalize-space", 0..=1) => {
            Text(Vec::from_iter(text(0).as_str().split_ascii_whitespace()).join(" ").into())
        }
        ("translate", 3) => Text(translate(&text(0), &text(1), &text(2))),

        ("boolean", 1) => Boolean(argument(0).is_true()),
        ("not", 1) => Boolean(!argument(0).is_true()),
        ("true", 0) => Boolean(true),
        ("false", 0) => Boolean(false),
        ("lang", 1) => Boolean(is_in_language(&text(0), context)),

        ("number", 0..=1) => Number(number(0)),
        ("sum", 1) => {
            Number(nodes()?.iter().map(|&id| parse_number(string_value(tree, id).as_str())).sum())
        }
        ("floor", 1) => Number(number(0).floor()),
        ("ceiling", 1) => Number(number(0).ceil()),
        ("round", 1) => Number(round(number(0))),

        (_, count) => return Err(format!("there is no function {name}() of {count} arguments")),
    })
}

/// The elements with an `xml:id`, or an attribute of the type ID, that is among those listed.
fn with_ids(lists: &Outcome, tree: &Tree) -> Vec<Id> {
    let lists = match lists {
        Nodes(nodes) => nodes.iter().map(|&id| string_value(tree, id)).collect(),
        list => vec![list.to_text(tree)],
    };
    let ids: HashSet<&str> =
        lists.iter().flat_map(|it| it.as_str().split_ascii_whitespace()).collect();
    let is_wanted = |&element: &Id| {
        tree.links(element).attributes.iter().map(|&id| &tree[id]).any(|attribute| {
            let name = attribute.name.as_str();
            let ty = tree.prolog.types.get(tree[element].name.as_str(), name);
            (name == "xml:id" || ty == Some("ID")) && ids.contains(attribute.text.as_str())
        })
    };
    tree.subtree(Id::DOCUMENT).filter(is_wanted).collect()
}

fn is_in_language(wanted: &Str, Context { tree, node, .. }: Context) -> bool {
    let folded = |tag: &Str| tag.to_lower() + "-";
    let declared = tree.lineage(node).find_map(|id| tree.attribute(id, "xml:lang"));
    declared.is_some_and(|id| folded(&tree[id].text).as_str().starts_with(folded(wanted).as_str()))
}

/// Halves go up, also below zero.
fn round(number: f64) -> f64 {
    let below = number.floor();
    (if number - below >= 0.5 { below + 1.0 } else { below }).copysign(number)
}

/// Positions count from 1, and may be anywhere, or NaN.
fn substring(text: &Str, start: f64, end: f64) -> Str {
    let numbered = text.as_str().chars().zip(1_u32..);
    let inside = numbered.filter(|&(_, position)| (start..end).contains(&f64::from(position)));
    inside.map(|(c, _)| c).collect::<String>().into()
}

fn translate(text: &Str, from: &Str, to: &Str) -> Str {
    let replace = |c| match from.as_str().chars().position(|listed| listed == c) {
        Some(index) => to.as_str().chars().nth(index),
        None => Some(c),
    };
    text.as_str().chars().filter_map(replace).collect::<String>().into()
}
