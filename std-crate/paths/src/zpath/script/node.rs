//! Nodes as objects, with the methods of `Node` in `std/path/z/node`.

use zuzu_std_core::prelude::*;

use crate::zpath::{Node, Nodes, Shape};

pub fn export(node: &Node) -> Value {
    node.script_object().cloned().unwrap_or_else(|| PathNode::class().wrap(node.clone()))
}

pub fn export_all(nodes: &[Node]) -> ArrayRef {
    nodes.iter().map(export).collect()
}

/// The nodes in an Array that a script made.
pub fn import_all(array: &Value) -> Result<Nodes> {
    let items = array.members().ok_or_else(|| Type::Array.mismatch(array, "nodes"))?;
    items.into_iter().map(Node::of).collect()
}

/// A value that a path has found, with the way to it from the root.
#[library::class(name = "Node")]
impl PathNode {
    /// The value as it is in the data.
    pub fn raw(&self) -> Result<Value> {
        Ok(self.node()?.raw().clone())
    }

    /// The same as `raw`, except that a KDL value gives what it stands for.
    pub fn value(&self) -> Result<Value> {
        let node = self.node()?;
        if node.shape() == Shape::KdlValue { node.primitive() } else { Ok(node.raw().clone()) }
    }

    /// What a query gives for it. For XML that is its text.
    pub fn primitive_value(&self) -> Result<Value> {
        self.node()?.primitive()
    }

    /// Its text, or null if it is null. A collection has none, and throws.
    pub fn string_value(&self) -> Result<Option<Str>> {
        self.node()?.text()
    }

    /// Its number, or null if it does not read as one.
    pub fn number_value(&self) -> Result<Option<f64>> {
        self.node()?.number()
    }

    /// The node that it was found in, or null for the root.
    pub fn parent(&self) -> Result<Value> {
        Ok(self.node()?.parent().map(export).into())
    }

    /// Its key in its parent, or null.
    pub fn key(&self) -> Result<Value> {
        Ok(self.node()?.key().clone())
    }

    /// Its place among its parent's children, or null.
    #[name("index", "ix")]
    pub fn index(&self) -> Result<Option<f64>> {
        self.node().map(index)
    }

    /// Text that is the same for the same node.
    pub fn id(&self) -> Result<Str> {
        Ok(self.node()?.id().into())
    }

    /// What `type()` gives for it in a path, such as `list` or `element`.
    #[name("type")]
    pub fn node_type(&self) -> Result<Str> {
        self.node()?.type_name()
    }

    /// The name of an XML or KDL node, and otherwise its key.
    pub fn name(&self) -> Result<Value> {
        self.node()?.name()
    }

    /// The tagged value that it was found in, or null.
    pub fn tagged(&self) -> Result<Value> {
        self.node()?.tagged()
    }

    /// Whether it was found in a tagged value.
    pub fn has_tagged(&self) -> Result<bool> {
        Ok(!self.node()?.tagged()?.is_null())
    }

    /// Whether its children can be found by name.
    pub fn can_have_named_children(&self) -> Result<bool> {
        let shape = self.node()?.shape();
        Ok(shape == Shape::Dict || shape.repeats_names())
    }

    /// Whether several of its children can have one name, and be told apart by position.
    #[name("can_have_indexed_children", "can_have_named_indexed_children")]
    pub fn can_have_indexed_children(&self) -> Result<bool> {
        Ok(self.node()?.shape().repeats_names())
    }

    /// The nodes inside it.
    pub fn children(&self) -> Result<ArrayRef> {
        Ok(export_all(&self.node()?.children()?))
    }

    /// The nodes of its attributes.
    pub fn attributes(&self) -> Result<ArrayRef> {
        Ok(export_all(&self.node()?.attributes()?))
    }

    /// The node after it in its parent, or null.
    pub fn next_sibling(&self) -> Result<Value> {
        optional(self.node()?.next_sibling())
    }

    /// The node before it in its parent, or null.
    pub fn prev_sibling(&self) -> Result<Value> {
        optional(self.node()?.previous_sibling())
    }

    /// Its first child of this name, or null.
    pub fn named_child(&self, name: &Data) -> Result<Value> {
        Ok(first(&self.node()?.children_named(&name.to_str()?)?))
    }

    /// Its child with this index, or null.
    pub fn indexed_child(&self, index: f64) -> Result<Value> {
        optional(self.node()?.child_at(index))
    }

    /// The child at `index` among those of this name, or null.
    pub fn named_indexed_child(&self, name: &Data, index: f64) -> Result<Value> {
        optional(self.node()?.nth_named(&name.to_str()?, index))
    }

    /// Its attribute of this name, with or without the `@`, or null.
    pub fn named_attribute(&self, name: &Data) -> Result<Value> {
        let name = name.to_str()?;
        let bare = name.as_str().strip_prefix('@').unwrap_or(name.as_str());
        Ok(first(&self.node()?.attributes_named(&(text!("@") + bare))?))
    }

    /// `child.next_sibling()`
    pub fn next_child(&self, child: &Value) -> Result<Value> {
        child.call(name!("next_sibling"), &[])
    }

    /// `child.prev_sibling()`
    pub fn prev_child(&self, child: &Value) -> Result<Value> {
        child.call(name!("prev_sibling"), &[])
    }

    /// A function that reads and writes the place where it was found.
    #[name("ref")]
    #[assigns_fields]
    #[weakens]
    pub fn reference(&self) -> Result<Value> {
        self.node()?.reference()
    }

    /// `child.ref()`
    #[assigns_fields]
    #[weakens]
    pub fn ref_on_child(&self, child: &Value) -> Result<Value> {
        child.call(name!("ref"), &[])
    }

    /// Does an action such as `{ op: ":=", value: 1 }` to the place where it was found.
    #[assigns_fields]
    pub fn do_action(&self, action: &Value) -> Result<Value> {
        let node = self.node()?;
        match action.key(&text!("op"))?.to_str()?.as_str() {
            ":=" => node.reference()?.invoke(&[&action.key(&text!("value"))?]),
            other => Err(Thrown::new(format!("Unsupported path action '{other}'"))),
        }
    }

    /// `child.do_action( action )`
    #[assigns_fields]
    pub fn do_action_on_child(&self, child: &Value, action: &Value) -> Result<Value> {
        child.call(name!("do_action"), &[action])
    }

    /// The nodes that a ZPath finds, starting from this one.
    pub fn find(&self, path: AnyZPath) -> Result<Value> {
        path.0.call(name!("evaluate"), &[&export(self.node()?)])
    }

    /// Does nothing, since this node always holds its parent.
    pub fn hold_parent(&self, _parent: &Data) -> &Self {
        self
    }

    /// A description of it and of all the nodes below it.
    pub fn dump(&self) -> Result<DictRef> {
        dump(self.node()?)
    }

    fn node(&self) -> Result<&Node> {
        self.expect_native("Node")
    }
}

/// An argument of any class that is called `ZPath`, or that extends one.
struct AnyZPath<'a>(&'a Value);

impl<'a> Parameter<'a> for AnyZPath<'a> {
    const TAKES: &'static str = "Value<ZPath>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        match Type::Named(name!("ZPath")).includes(value) {
            true => Ok(Self(value)),
            false => Err(Thrown::new("Node.find expects a ZPath object")),
        }
    }
}

fn index(node: &Node) -> Option<f64> {
    node.index().map(|index| index as f64)
}

fn optional(node: Result<Option<Node>>) -> Result<Value> {
    Ok(node?.as_ref().map(export).into())
}

fn first(nodes: &[Node]) -> Value {
    nodes.first().map(export).into()
}

fn dump(node: &Node) -> Result<DictRef> {
    stack::check()?;
    let dump_all = |nodes: Nodes| nodes.iter().map(dump).collect::<Result<Array>>();
    Ok(DictRef::from_iter([
        (text!("@type"), node.type_name()?.into()),
        (text!("@id"), node.id().into()),
        (text!("@key"), node.key().clone()),
        (text!("@index"), index(node).into()),
        (text!("@value"), node.primitive()?),
        (text!("children"), dump_all(node.children()?)?.into()),
        (text!("attributes"), dump_all(node.attributes()?)?.into()),
    ]))
}
