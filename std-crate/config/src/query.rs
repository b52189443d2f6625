//! Paths into a Config: those given to its methods, and those of the `@` operators.

use zuzu_runtime::prelude::*;
use zuzu_std_paths::path_z::exports::ZPath;

use super::DATA;

/// Methods that take a path first, each with the method of the path that does the work.
const PATH_METHODS: [(&str, &str); 12] = [
    ("query", "query"),
    ("select", "query"),
    ("get_all", "query"),
    ("first", "first"),
    ("get", "first"),
    ("exists", "exists"),
    ("assign_first", "assign_first"),
    ("assign_all", "assign_all"),
    ("assign_maybe", "assign_maybe"),
    ("ref_first", "ref_first"),
    ("ref_all", "ref_all"),
    ("ref_maybe", "ref_maybe"),
];

/// What makes a Config a ZPath node. The node of its data answers for it.
const NODE_METHODS: [&str; 27] = [
    "parent",
    "key",
    "id",
    "ix",
    "index",
    "name",
    "type",
    "tagged",
    "has_tagged",
    "value",
    "primitive_value",
    "string_value",
    "number_value",
    "can_have_named_children",
    "can_have_indexed_children",
    "can_have_named_indexed_children",
    "children",
    "attributes",
    "named_child",
    "indexed_child",
    "named_indexed_child",
    "named_attribute",
    "next_sibling",
    "prev_sibling",
    "do_action_on_child",
    "ref_on_child",
    "find",
];

pub fn add_methods(mut class: ClassBuilder) -> ClassBuilder {
    for (name, target) in PATH_METHODS {
        class = class.method(name, move |this, args| {
            args.expect(1, 4)?;
            let data = this.field(DATA).get();
            let arguments = [&[&data], &args.positional()[1..]].concat();
            compile(args.positional()[0])?.call_named(target, Args::new(&arguments))
        });
    }
    for name in NODE_METHODS {
        class = class.method(name, move |this, args| {
            let nodes =
                compile(&".".into())?.call(name!("evaluate"), &[&this.field(DATA).get()])?;
            nodes.index(0.0)?.call_named(name, args)
        });
    }
    class.also_named("Node").method("require", require)
}

/// Text is always a ZPath, whichever language the `@` operators are using.
fn compile(path: &Value) -> Result<Value> {
    if path.can(name!("query")) {
        return Ok(path.clone());
    }
    let _scope = props::enter();
    path::use_language(&ZPath.value());
    path::compile(&path.to_str()?.into(), &ZPath)
}

fn require(this: &Value, args: Args) -> Result<Value> {
    let ([path], [message]) = args.with_optional()?;
    if this.call(name!("exists"), &[path])?.is_true()? {
        return this.call(name!("get"), &[path]);
    }
    match message {
        Some(message) if message.is_true()? => zuzu_runtime::thrown::die(message),
        _ => Err(Thrown::new(format!(
            "std/config required setting not found at '{}'",
            path.render()?
        ))),
    }
}
