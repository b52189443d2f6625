//! What makes a Config a ZPath node, for the `@` operators. The node of its data answers for it.

use zuzu_std_core::prelude::*;

use super::Config;
use super::query::compile;

macro_rules! node_methods {
    ($($(#[$($attribute:tt)+])+ $name:ident($($parameter:ident),*);)*) => {
        #[library::methods(NODE)]
        impl Config {$(
            $(#[$($attribute)+])+
            pub fn $name(&self, $($parameter: &Value),*) -> Result<Value> {
                ask(self, stringify!($name), &[$($parameter),*])
            }
        )*}
    };
}

fn ask(config: &Config, method: &str, arguments: &[&Value]) -> Result<Value> {
    let nodes = compile(&".".into())?.call(name!("evaluate"), &[&config.raw()])?;
    nodes.index(0.0)?.call_named(method.trim_start_matches("r#"), Args::new(arguments))
}

node_methods! {
    /// As a path's node, the node that it is in. A root has none.
    parent();
    /// As a path's node, its key in its parent.
    key();
    /// As a path's node, what tells it from the others.
    id();
    /// As a path's node, its position in its parent.
    ix();
    /// The same as `ix`.
    index();
    /// As a path's node, its name.
    name();
    /// As a path's node, the name of its type, such as `map`.
    r#type();
    /// As a path's node, the tagged value that it was found in.
    tagged();
    /// As a path's node, whether it was found in a tagged value.
    has_tagged();
    /// As a path's node, its value.
    value();
    /// As a path's node, the value that it is compared by.
    primitive_value();
    /// As a path's node, its value as text.
    string_value();
    /// As a path's node, its value as a Number.
    number_value();
    /// As a path's node, whether a name can find a child of it.
    can_have_named_children();
    /// As a path's node, whether a position can find a child of it.
    can_have_indexed_children();
    /// As a path's node, whether a name and a position together can find a child of it.
    can_have_named_indexed_children();
    /// The nodes of the settings at the top.
    children();
    /// As a path's node, the nodes of its attributes.
    attributes();
    /// The node of the setting with this name, or null.
    named_child(name);
    /// The node of the setting at this position, or null.
    indexed_child(index);
    /// The node at `index` among those of the settings with this name, or null.
    named_indexed_child(name, index);
    /// As a path's node, its attribute with this name, or null.
    named_attribute(name);
    /// As a path's node, the node after it in its parent.
    next_sibling();
    /// As a path's node, the node before it in its parent.
    prev_sibling();
    /// Does a path's `action`, such as an assignment, to the setting that a node stands for.
    #[assigns_fields] #[weakens]
    do_action_on_child(child, action);
    /// A function that reads and writes the setting that a node stands for.
    #[assigns_fields] #[weakens]
    ref_on_child(child);
    /// The nodes that a ZPath finds in the settings.
    find(path);
}
