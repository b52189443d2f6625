//! The kinds of value that a path can look inside.
//!
//! Objects are known by their class's name and their methods. So no module is linked only to be
//! recognised, and those that are compiled from the module path, such as KDL, work too.

use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A scalar, or an object that has neither children nor attributes.
    Leaf,
    Array,
    /// A Set or a Bag.
    Unordered,
    Dict,
    PairList,
    Pair,
    /// With the DOM's code for the type of node.
    Xml(u8),
    KdlDocument,
    KdlNode,
    KdlValue,
    Time,
    File,
    /// An instance of `Node` from `std/path/z/node`, which answers for itself.
    Script,
}

impl Shape {
    pub const XML_ELEMENT: Shape = Shape::Xml(1);
    pub const XML_ATTRIBUTE: Shape = Shape::Xml(2);
    pub const XML_TEXT: Shape = Shape::Xml(3);
    pub const XML_CDATA: Shape = Shape::Xml(4);
    pub const XML_COMMENT: Shape = Shape::Xml(8);
    pub const XML_DOCUMENT: Shape = Shape::Xml(9);
    pub const XML_NAMESPACE: Shape = Shape::Xml(18);

    pub(super) fn of_builtin(value: &Value) -> Shape {
        match value.unwrapped().kind() {
            Kind::Array(_) => Shape::Array,
            Kind::Set(_) | Kind::Bag(_) => Shape::Unordered,
            Kind::Dict(_) => Shape::Dict,
            Kind::PairList(_) => Shape::PairList,
            Kind::Pair(_) => Shape::Pair,
            _ => Shape::Leaf,
        }
    }

    pub(super) fn of_object(object: &Value) -> Shape {
        let by_class = [
            (name!("KDLDocument"), name!("nodes"), Shape::KdlDocument),
            (name!("KDLNode"), name!("props"), Shape::KdlNode),
            (name!("KDLValue"), name!("native_value"), Shape::KdlValue),
            (name!("Time"), name!("epoch"), Shape::Time),
            (name!("Path"), name!("stat"), Shape::File),
        ];
        by_class
            .into_iter()
            .find_map(|(class, method, shape)| is_a(object, class, method).then_some(shape))
            .or_else(|| xml(object))
            .unwrap_or_else(|| Shape::of_builtin(object))
    }

    /// Whether a name can stand for several children.
    pub fn repeats_names(self) -> bool {
        matches!(self, Shape::PairList | Shape::Xml(_) | Shape::KdlDocument | Shape::KdlNode)
    }
}

fn xml(object: &Value) -> Option<Shape> {
    if object.can(name!("documentElement")) {
        return Some(Shape::XML_DOCUMENT);
    }
    let node_type = object.as_object()?.class().method(name!("nodeType"))?;
    let code = node_type.run(object, Args::NONE).and_then(|code| code.to_num()).ok()?;
    Some(Shape::Xml(code as u8))
}

fn is_a(value: &Value, class: &Symbol, method: &Symbol) -> bool {
    value.as_object().is_some_and(|object| object.class().answers_to(class)) && value.can(method)
}

pub fn is_script_node(value: &Value) -> bool {
    is_a(value, name!("Node"), name!("can_have_named_indexed_children"))
}

pub fn is_tagged(value: &Value) -> bool {
    value.as_object().is_some_and(|object| {
        object.class().answers_to(name!("TaggedValue")) && object.slot(&text!("tag")).is_some()
    })
}
