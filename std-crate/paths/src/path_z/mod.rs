//! `std/path/z`: the class `ZPath`.

mod functions;
mod operators;

use std::borrow::Cow;
use std::{ptr, slice};

use zuzu_std_core::prelude::*;

use crate::assignment::Assignment;
use crate::selector::{self, Selector, Want};
use crate::zpath::{self, Dialect, Expr, Node, Nodes, Peers, Scope, script};

module! {
    /// ZPath, a language for finding values in nested data and in XML.
    classes: ZPath;
    hidden: script::Evaluator, script::Ctx, script::PathNode, script::Func, script::PathOperator;
}

/// The slots of the fields `ast` and `ev`, which follow those of every path class.
const AST: usize = 2;
const EVALUATOR: usize = 3;

pub(super) static DIALECT: Dialect = Dialect {
    operators: Cow::Borrowed(operators::OPERATORS),
    functions: &[zpath::functions::COMMON, functions::FUNCTIONS],
    has_fallback: false,
};

/// A path such as `/users/*[age > 18]/name`.
#[library::class(parts(SELECTING), setup = setup)]
impl ZPath {
    /// What gives the path its operators and functions. A subclass may give another.
    pub fn get_evaluator(&self) -> script::Evaluator {
        standard_evaluator(&script::Evaluator::class(), &DIALECT)
    }

    /// The nodes that match in `root`, where `query` gives their values. `meta` may have a `want`,
    /// a `nodeset`, a `parentset`, and an `action` to do to each.
    #[assigns_fields]
    pub fn evaluate(&self, root: &Value, meta: Option<&Value>) -> Result<ArrayRef> {
        let option = |key: Str| meta.map_or(Ok(Value::NULL), |meta| meta.key(&key));
        let want = match option(text!("want"))?.as_str() {
            Some("first") => Want::First,
            Some("exists") => Want::Existence,
            _ => Want::All,
        };
        let root = Node::root(root)?;
        let nodeset = option(text!("nodeset"))?;
        let current =
            if nodeset.is_null() { vec![root.clone()] } else { script::import_all(&nodeset)? };
        let peers = Peers::from_array(option(text!("parentset"))?);
        let scope = Scope { root: &root, current: &current, peers: peers.as_ref() };
        let nodes =
            selector::with_compiled(self, |path: &Terms| path.run(self, scope, want, meta))?;

        let action = option(text!("action"))?;
        if action.as_dict().is_some_and(|action| action.contains(&text!("op"))) {
            for node in &nodes {
                script::export(node).call(name!("do_action"), &[&action])?;
            }
        }
        Ok(script::export_all(&nodes))
    }
}

selector::methods!(ZPath: Terms, searches Value, refers by Value, weakens);

fn setup(class: ClassBuilder) -> ClassBuilder {
    selector::fields(class).field(Field::new("ast")).field(Field::new("ev"))
}

/// An evaluator that is known to have no overrides, so that paths can do without it.
pub(super) fn standard_evaluator<T: Boxed>(class: &Handle<Class>, dialect: &'static Dialect) -> T {
    class.wrap_plain(dialect).cast()
}

enum Terms {
    Standard(Vec<Expr>),
    /// The script has supplied the evaluator or the tree, and both are in the object's fields.
    Custom,
}

impl Terms {
    fn run(&self, this: &Value, scope: Scope, want: Want, meta: Option<&Value>) -> Result<Nodes> {
        match self {
            Terms::Standard(terms) => each_term(terms, want, |term| scope.evaluate(term)),
            Terms::Custom => {
                let evaluator = this.field(EVALUATOR).get();
                let context =
                    script::context(scope, meta.cloned().unwrap_or_else(|| meta_for(want)));
                let trees = this.field(AST).get().members().unwrap_or_default();
                each_term(&trees, want, |tree| {
                    script::import_all(&evaluator.call(name!("eval_expr"), &[tree, &context])?)
                })
            }
        }
    }
}

/// If one match will do, the terms after it are not evaluated.
fn each_term<T>(terms: &[T], want: Want, evaluate: impl Fn(&T) -> Result<Nodes>) -> Result<Nodes> {
    let mut found = Nodes::new();
    for term in terms {
        let mut nodes = evaluate(term)?;
        if found.is_empty() {
            found = nodes;
        } else {
            found.append(&mut nodes);
        }
        if want != Want::All && !found.is_empty() {
            found.truncate(1);
            break;
        }
    }
    Ok(found)
}

fn meta_for(want: Want) -> Value {
    let meta = Dict::from_iter([("level", 0.0)]);
    match want {
        Want::All => {}
        Want::First => meta.insert("want", "first"),
        Want::Existence => meta.insert("want", "exists"),
    }
    meta.into()
}

/// What `path.evaluate` gives for a node. None becomes an object unless the script overrides that.
#[cfg(feature = "template-z")]
pub(super) fn select_from(path: &Value, root: &Node, peers: Option<&Peers>) -> Result<Nodes> {
    if has_standard_evaluate(path) {
        let scope = Scope { root, current: slice::from_ref(root), peers };
        return selector::with_compiled(path, |compiled: &Terms| {
            compiled.run(path, scope, Want::All, None)
        });
    }
    let meta = Dict::of([(text!("parentset"), peers.map(Peers::to_array).into())]);
    script::import_all(&path.call(name!("evaluate"), &[&script::export(root), &meta])?)
}

fn has_standard_evaluate(path: &Value) -> bool {
    let base = ZPath::class();
    let own = path.as_object().and_then(|object| object.class().method(name!("evaluate")));
    own.zip(base.method(name!("evaluate"))).is_some_and(|(own, base)| ptr::eq(own, base))
}

impl Selector for Terms {
    type Match = Node;
    /// A script's own node may give anything for one.
    type Reference = Value;

    const CLASS: &str = "ZPath";
    const NO_MATCH: &str = "Path assignment (@) found no matches";
    const ALLOWS_WEAK: bool = true;

    fn compile(this: &Value, source: &str) -> Result<Self> {
        let evaluator = this.call(name!("get_evaluator"), &[])?;
        this.field(EVALUATOR).set(evaluator.clone());
        if this.field(AST).get().is_null() {
            if let Some(dialect) = evaluator.native::<&Dialect>() {
                return zpath::parse(source, dialect).map(Terms::Standard);
            }
            let terms = zpath::parse(source, &script::dialect_of(&evaluator)?)?;
            this.field(AST).set(script::export_trees(&terms));
        }
        Ok(Terms::Custom)
    }

    fn select(&self, this: &Value, root: &Value, want: Want) -> Result<Nodes> {
        if has_standard_evaluate(this) {
            let root = &Node::root(root)?;
            self.run(this, Scope { root, current: slice::from_ref(root), peers: None }, want, None)
        } else {
            script::import_all(&this.call(name!("evaluate"), &[root, &meta_for(want)])?)
        }
    }

    fn value(found: &Node) -> Result<Value> {
        found.primitive()
    }

    fn reference(found: &Node) -> Result<Value> {
        found.reference()
    }
}
