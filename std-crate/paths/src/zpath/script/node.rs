//! Nodes as objects, with the methods of `Node` in `std/path/z/node`.

use zuzu_runtime::prelude::*;

use crate::zpath::{Node, Nodes, Shape};

static CLASS: Definition = Definition::lazy(class);

pub fn export(node: &Node) -> Value {
    node.script_object().cloned().unwrap_or_else(|| CLASS.class().wrap(node.clone()))
}

pub fn export_all(nodes: &[Node]) -> Value {
    nodes.iter().map(export).collect::<Array>().into()
}

/// The nodes in an Array that a script made.
pub fn import_all(array: &Value) -> Result<Nodes> {
    let items = array.members().ok_or_else(|| Type::Array.mismatch(array, "nodes"))?;
    items.into_iter().map(Node::of).collect()
}

type Query = fn(&Node) -> Result<Value>;
type Lookup = fn(&Node, &Value) -> Result<Value>;

/// The methods without parameters.
static QUERIES: &[(&str, Query)] = &[
    ("raw", |node| Ok(node.raw().clone())),
    ("value", |node| match node.shape() {
        Shape::KdlValue => node.primitive(),
        _ => Ok(node.raw().clone()),
    }),
    ("primitive_value", Node::primitive),
    ("string_value", |node| node.text().map(Value::from)),
    ("number_value", |node| node.number().map(Value::from)),
    ("parent", |node| Ok(node.parent().map(export).into())),
    ("key", |node| Ok(node.key().clone())),
    ("ix", index),
    ("index", index),
    ("id", |node| Ok(node.id().into())),
    ("type", |node| node.type_name().map(Value::from)),
    ("name", Node::name),
    ("tagged", Node::tagged),
    ("has_tagged", |node| Ok((!node.tagged()?.is_null()).into())),
    ("can_have_named_children", |node| {
        Ok((node.shape() == Shape::Dict || node.shape().repeats_names()).into())
    }),
    ("can_have_indexed_children", |node| Ok(node.shape().repeats_names().into())),
    ("can_have_named_indexed_children", |node| Ok(node.shape().repeats_names().into())),
    ("children", |node| Ok(export_all(&node.children()?))),
    ("attributes", |node| Ok(export_all(&node.attributes()?))),
    ("next_sibling", |node| optional(node.next_sibling())),
    ("prev_sibling", |node| optional(node.previous_sibling())),
    ("ref", Node::reference),
    ("dump", dump),
];

/// The methods with one parameter.
static LOOKUPS: &[(&str, Lookup)] = &[
    ("named_child", |node, name| Ok(first(&node.children_named(&name.to_str()?)?))),
    ("indexed_child", |node, index| optional(node.child_at(index.to_num()?))),
    ("named_attribute", |node, name| {
        let name = name.to_str()?;
        let bare = name.as_str().strip_prefix('@').unwrap_or(name.as_str());
        Ok(first(&node.attributes_named(&(text!("@") + bare))?))
    }),
    ("next_child", |_, child| child.call(name!("next_sibling"), &[])),
    ("prev_child", |_, child| child.call(name!("prev_sibling"), &[])),
    ("ref_on_child", |_, child| child.call(name!("ref"), &[])),
    ("do_action", do_action),
    ("find", |node, path| {
        if !Type::Named(name!("ZPath")).includes(path) {
            return Err(Thrown::new("Node.find expects a ZPath object"));
        }
        path.call(name!("evaluate"), &[&export(node)])
    }),
];

fn class() -> Value {
    let mut class = ClassBuilder::new("Node");
    for &(name, query) in QUERIES {
        class = class.method(name, move |this, args| {
            let [] = args.exactly()?;
            query(this.expect_native("Node")?)
        });
    }
    for &(name, lookup) in LOOKUPS {
        class = class.method(name, move |this, args| {
            let [argument] = args.exactly()?;
            lookup(this.expect_native("Node")?, argument)
        });
    }
    class
        .method("named_indexed_child", |this, args| {
            let [name, nth] = args.exactly()?;
            optional(this.expect_native::<Node>("Node")?.nth_named(&name.to_str()?, nth.to_num()?))
        })
        .method("do_action_on_child", |_, args| {
            let [child, action] = args.exactly()?;
            child.call(name!("do_action"), &[action])
        })
        // These nodes always hold their parents.
        .method("hold_parent", |this, args| args.exactly().map(|[_]| this.clone()))
        .build()
}

fn index(node: &Node) -> Result<Value> {
    Ok(node.index().map(|index| index as f64).into())
}

fn optional(node: Result<Option<Node>>) -> Result<Value> {
    Ok(node?.as_ref().map(export).into())
}

fn first(nodes: &[Node]) -> Value {
    nodes.first().map(export).into()
}

fn do_action(node: &Node, action: &Value) -> Result<Value> {
    match action.key(&text!("op"))?.to_str()?.as_str() {
        ":=" => node.reference()?.invoke(&[&action.key(&text!("value"))?]),
        other => Err(Thrown::new(format!("Unsupported path action '{other}'"))),
    }
}

fn dump(node: &Node) -> Result<Value> {
    stack::check()?;
    let dump_all = |nodes: Nodes| nodes.iter().map(dump).collect::<Result<Array>>();
    Ok(Dict::of([
        (text!("@type"), node.type_name()?.into()),
        (text!("@id"), node.id().into()),
        (text!("@key"), node.key().clone()),
        (text!("@index"), index(node)?),
        (text!("@value"), node.primitive()?),
        (text!("children"), dump_all(node.children()?)?.into()),
        (text!("attributes"), dump_all(node.attributes()?)?.into()),
    ]))
}
