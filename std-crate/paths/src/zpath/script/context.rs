//! A [`Scope`] as an object, with the methods of `Ctx` in `std/path/z/context`.

use zuzu_runtime::traced;
use zuzu_std_core::prelude::*;

use super::node::{export, export_all, import_all};
use crate::zpath::{Node, Peers, Scope};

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

    fn into_object(self) -> Ctx {
        Ctx::class().wrap(self).cast()
    }
}

pub fn context(scope: Scope, meta: Value) -> Value {
    let parentset = scope.peers.map(Peers::to_array).into();
    let (root, nodeset) = (export(scope.root), export_all(scope.current).into());
    Context { root, nodeset, parentset, meta }.into_object().into()
}

/// Lends the scope that any context object stands for.
pub fn with_scope<R>(context: &Value, work: impl FnOnce(Scope) -> Result<R>) -> Result<R> {
    let root = Node::of(context.call(name!("root"), &[])?)?;
    let current = import_all(&context.call(name!("nodeset"), &[])?)?;
    let peers = Peers::from_array(context.call(name!("parentset"), &[])?);
    work(Scope { root: &root, current: &current, peers: peers.as_ref() })
}

/// Where in the data an expression is being evaluated.
#[library::class]
impl Ctx {
    /// The node that `/` stands for.
    pub fn root(&self) -> Result<Value> {
        Ok(Context::of(self)?.root)
    }

    /// The current nodes.
    pub fn nodeset(&self) -> Result<Value> {
        Ok(Context::of(self)?.nodeset)
    }

    /// The nodes that the current one is being picked from, or null.
    pub fn parentset(&self) -> Result<Value> {
        Ok(Context::of(self)?.parentset)
    }

    /// What is known of the evaluation, such as its `level`.
    pub fn meta(&self) -> Result<Value> {
        Ok(Context::of(self)?.meta)
    }

    /// A context like this one, at other nodes.
    pub fn with_nodeset(&self, nodeset: &Value, parentset: &Value) -> Result<Ctx> {
        let (nodeset, parentset) = (nodeset.clone(), parentset.clone());
        Ok(Context { nodeset, parentset, ..Context::of(self)? }.into_object())
    }

    /// A context one level deeper, whose `meta` has only that `level` and the `extras`.
    pub fn nested(&self, extras: Option<&Value>) -> Result<Ctx> {
        let outer = Context::of(self)?;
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
}
