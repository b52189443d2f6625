//! An [`Expr`] as the tree of Dicts that `std/path/z/parser` makes.

use zuzu_runtime::prelude::*;

use crate::zpath::Expr;
use crate::zpath::syntax::{Axis, Body, Call, Form, Step};

fn dict<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Dict::from_iter(entries).into()
}

pub fn export_trees(expressions: &[Expr]) -> Value {
    expressions.iter().map(export).collect::<Array>().into()
}

fn export(expression: &Expr) -> Value {
    stack::with_room(|| match expression {
        Expr::Literal(value) => {
            let kind = if value.as_num().is_some() { "num" } else { "str" };
            dict([("t", kind.into()), ("v", value.clone())])
        }
        Expr::Path(steps) => {
            let steps: Array = steps.iter().map(export_step).collect();
            dict([("t", "path".into()), ("s", steps.into())])
        }
        Expr::Call(call) => export_call(call),
        Expr::Conditional(parts) => {
            let [c, a, b] = parts.each_ref().map(export);
            dict([("t", "ternary".into()), ("c", c), ("a", a), ("b", b)])
        }
        Expr::Fallback(parts) => {
            let [c, b] = parts.each_ref().map(export);
            dict([("t", "elvis".into()), ("c", c), ("b", b)])
        }
    })
}

fn export_call(call: &Call) -> Value {
    let name = call.name.clone().into();
    match (call.form, &call.operands[..]) {
        (Form::Prefix, [e]) => dict([("t", "un".into()), ("op", name), ("e", export(e))]),
        (Form::Infix, [l, r]) => {
            dict([("t", "bin".into()), ("op", name), ("l", export(l)), ("r", export(r))])
        }
        (_, operands) => dict([("t", "fn".into()), ("n", name), ("a", export_trees(operands))]),
    }
}

fn export_step(step: &Step) -> Value {
    let tree = Dict::from_iter([("q", export_trees(&step.filters))]);
    let kind = match &step.axis {
        Axis::Root => "root",
        Axis::Current => "dot",
        Axis::Parent => "parent",
        Axis::Ancestors => "ancestors",
        Axis::Children => "star",
        Axis::Descendants => "desc",
        Axis::Index(index) => {
            tree.insert("i", *index);
            "index"
        }
        Axis::Named(name, nth) => {
            tree.insert("n", name.clone());
            nth.iter().for_each(|&nth| tree.insert("i", nth));
            "name"
        }
        Axis::Call(call) => {
            tree.insert("n", call.name.clone());
            tree.insert("a", export_trees(&call.operands));
            "fnseg"
        }
    };
    tree.insert("k", kind);
    tree.into()
}

/// Finds the code for a function or an operator, given its name, its tree and its operands'.
type Resolve<'a> = dyn Fn(Form, &Str, &Value, &[Value]) -> Result<Body> + 'a;

/// Reads trees back.
pub struct Importer<'a> {
    pub resolve: &'a Resolve<'a>,
}

fn part(tree: &Value, key: &str) -> Result<Value> {
    tree.key(&key.into())
}

fn parts(tree: &Value, key: &str) -> Result<Vec<Value>> {
    Ok(part(tree, key)?.members().unwrap_or_default())
}

impl Importer<'_> {
    pub fn expression(&self, tree: &Value) -> Result<Expr> {
        stack::check()?;
        let inner = |key| self.expression(&part(tree, key)?);
        Ok(match part(tree, "t")?.to_str()?.as_str() {
            "num" | "str" => Expr::Literal(part(tree, "v")?),
            "path" => Expr::Path(
                parts(tree, "s")?.iter().map(|step| self.step(step)).collect::<Result<_>>()?,
            ),
            "fn" => Expr::Call(self.call(Form::Function, tree)?),
            "un" => Expr::Call(self.call(Form::Prefix, tree)?),
            "bin" => Expr::Call(self.call(Form::Infix, tree)?),
            "ternary" => Expr::Conditional(Box::new([inner("c")?, inner("a")?, inner("b")?])),
            "elvis" => Expr::Fallback(Box::new([inner("c")?, inner("b")?])),
            other => return Err(Thrown::new(format!("Unknown path expression kind: {other}"))),
        })
    }

    fn expressions(&self, trees: &[Value]) -> Result<Vec<Expr>> {
        trees.iter().map(|tree| self.expression(tree)).collect()
    }

    fn call(&self, form: Form, tree: &Value) -> Result<Box<Call>> {
        let (name, operands) = match form {
            Form::Function => (part(tree, "n")?, parts(tree, "a")?),
            Form::Prefix => (part(tree, "op")?, vec![part(tree, "e")?]),
            Form::Infix => (part(tree, "op")?, vec![part(tree, "l")?, part(tree, "r")?]),
        };
        let name = name.to_str()?;
        let body = (self.resolve)(form, &name, tree, &operands)?;
        Ok(Box::new(Call { form, name, operands: self.expressions(&operands)?, body }))
    }

    fn step(&self, tree: &Value) -> Result<Step> {
        let axis = match part(tree, "k")?.to_str()?.as_str() {
            "root" => Axis::Root,
            "dot" => Axis::Current,
            "parent" => Axis::Parent,
            "ancestors" => Axis::Ancestors,
            "star" => Axis::Children,
            "desc" => Axis::Descendants,
            "index" => Axis::Index(part(tree, "i")?.to_num()?),
            "name" => Axis::Named(part(tree, "n")?.to_str()?, part(tree, "i")?.as_num()),
            "fnseg" => Axis::Call(self.call(Form::Function, tree)?),
            other => return Err(Thrown::new(format!("Unknown path segment kind: {other}"))),
        };
        Ok(Step { axis, filters: self.expressions(&parts(tree, "q")?)? })
    }
}
