//! A [`Scope`] as an object, with the methods of `Ctx` in `std/path/z/context`.

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use super::node::{export, export_all, import_all};
use crate::zpath::{Node, Peers, Scope};

static CLASS: Definition = Definition::lazy(class);

#[derive(Clone)]
struct Context {
    root: Value,
    nodeset: Value,
    parentset: Value,
    meta: Value,
}

traced! { Context { root, nodeset, parentset, meta } }

impl Context {
    fn of(object: &Value) -> Result<Context> {
        object.expect_native("Ctx").cloned()
    }

    fn into_object(self) -> Value {
        CLASS.class().wrap(self)
    }
}

pub fn context(scope: Scope, meta: Value) -> Value {
    let parentset = scope.peers.map(Peers::to_array).into();
    Context { root: export(scope.root), nodeset: export_all(scope.current), parentset, meta }
        .into_object()
}

/// Lends the scope that any context object stands for.
pub fn with_scope<R>(context: &Value, work: impl FnOnce(Scope) -> Result<R>) -> Result<R> {
    let root = Node::of(context.call(name!("root"), &[])?)?;
    let current = import_all(&context.call(name!("nodeset"), &[])?)?;
    let peers = Peers::from_array(context.call(name!("parentset"), &[])?);
    work(Scope { root: &root, current: &current, peers: peers.as_ref() })
}

fn class() -> Value {
    ClassBuilder::new("Ctx")
        .method("root", |this, _| Ok(Context::of(this)?.root))
        .method("nodeset", |this, _| Ok(Context::of(this)?.nodeset))
        .method("parentset", |this, _| Ok(Context::of(this)?.parentset))
        .method("meta", |this, _| Ok(Context::of(this)?.meta))
        .method("with_nodeset", |this, args| {
            let [nodeset, parentset] = args.exactly()?.map(Value::clone);
            Ok(Context { nodeset, parentset, ..Context::of(this)? }.into_object())
        })
        .method("nested", nested)
        .build()
}

/// A context one level deeper, whose metadata is otherwise only the extras that are given.
fn nested(this: &Value, args: Args) -> Result<Value> {
    let ([], [extras]) = args.with_optional()?;
    let outer = Context::of(this)?;
    let level = ops::add(&outer.meta.key(&text!("level"))?, 1.0)?;
    let meta = Dict::of([(text!("level"), level.into())]);
    if let Some(extras) = extras {
        for key in extras.members().unwrap_or_default() {
            let key = key.to_str()?;
            meta.set_key(&key, extras.key(&key)?)?;
        }
    }
    Ok(Context { meta, ..outer }.into_object())
}
