//! A [`Dialect`] as an object, with the methods of `Evaluator` in `std/path/z/evaluate`.

use zuzu_runtime::symbol::Symbol;
use zuzu_std_core::prelude::*;

use super::context::{context, with_scope};
use super::node::{export_all, import_all};
use super::tables::BuiltinFunction;
use super::tree::Importer;
use super::{Func, PathOperator, function_table, operator_table};
use crate::path_z::DIALECT;
use crate::zpath::node::distinct;
use crate::zpath::syntax::{Body, Form};
use crate::zpath::{Dialect, Node, Operator};

/// The operators and functions of ZPath, and what runs a path's syntax tree with them.
#[library::class]
impl Evaluator {
    /// The nodes that a syntax tree selects or computes in a context.
    #[name("eval_expr", "eval_path", "eval_fn", "eval_binop", "eval_unop")]
    pub fn eval_expr(&self, tree: &Value, context: &Value) -> Result<ArrayRef> {
        let resolve = |form, name: &Str, tree: &Value, operands: &[Value]| {
            Ok(match definition(self, form, name)? {
                Some(definition) => body(self, definition, form, tree, operands),
                None => Body::Unknown,
            })
        };
        let expression = Importer { resolve: &resolve }.expression(tree)?;
        with_scope(context, |scope| Ok(export_all(&scope.evaluate(&expression)?)))
    }

    /// An entry for each spelling of each operator.
    pub fn operator_definitions(&self) -> ArrayRef<PathOperator> {
        operator_table(&DIALECT)
    }

    /// An entry for each function.
    pub fn function_definitions(&self) -> ArrayRef<Func> {
        function_table(&DIALECT)
    }

    /// What `context.nested` gives for the named arguments, or null if there is no context.
    pub fn nested_ctx(&self, context: &Value, extras: Named) -> Result<Value> {
        if context.is_null() {
            return Ok(Value::NULL);
        }
        let extras = extras.iter().map(|&(name, value)| (name.clone(), value.clone()));
        context.call(name!("nested"), &[&PairList::from_iter(extras).into()])
    }

    /// The nodes, without those that came before.
    pub fn dedup_nodes(&self, nodes: &Value) -> Result<ArrayRef> {
        Ok(export_all(&distinct(import_all(nodes)?)))
    }

    /// Whether a node counts as true.
    pub fn truthy(&self, node: &Value) -> Result<bool> {
        Node::of(node.clone())?.is_true()
    }

    /// A node's number, or null if it has none.
    pub fn to_number(&self, node: &Value) -> Result<Option<f64>> {
        Node::of(node.clone())?.number()
    }

    /// A node's text, or null if it has none.
    pub fn to_string(&self, node: &Value) -> Result<Option<Str>> {
        Node::of(node.clone())?.text()
    }

    /// Whether two nodes are equal, as `==` has it in a path.
    pub fn equals(&self, a: &Value, b: &Value) -> Result<bool> {
        let both_exist = !a.is_null() && !b.is_null();
        Ok(both_exist && Node::of(a.clone())?.equals(&Node::of(b.clone())?)?)
    }
}

fn table(evaluator: &Value, method: &Symbol) -> Result<Vec<Value>> {
    Ok(evaluator.call(method, &[])?.members().unwrap_or_default())
}

fn definition(evaluator: &Value, form: Form, name: &Str) -> Result<Option<Value>> {
    if form == Form::Function {
        for function in table(evaluator, name!("function_definitions"))? {
            if function.call(name!("has_name"), &[&name.clone().into()])?.is_true()? {
                return Ok(Some(function));
            }
        }
    } else {
        for entry in table(evaluator, name!("operator_definitions"))? {
            let operator = read_operator(&entry)?;
            if operator.form == form && operator.spellings == name.as_str() {
                return Ok(Some(entry));
            }
        }
    }
    Ok(None)
}

fn body(
    evaluator: &Value,
    definition: Value,
    form: Form,
    tree: &Value,
    operands: &[Value],
) -> Body {
    if let Some(&BuiltinFunction(_, builtin)) = definition.native() {
        return Body::Builtin(builtin);
    }
    if let Some(operator) = definition.native::<Operator>() {
        return operator.builtin.into();
    }
    let (evaluator, tree) = (evaluator.clone(), tree.clone());
    let operands =
        if form == Form::Function { vec![Array::of(operands)] } else { operands.to_vec() };
    Body::Script(Box::new(move |scope| {
        let context = context(scope, Dict::of([]));
        let mut args = vec![&definition, &evaluator, &tree, &context];
        args.extend(&operands);
        import_all(&definition.key(&text!("f"))?.invoke(&args)?)
    }))
}

/// The syntax that an evaluator's operators make. The evaluator itself gives them their meaning.
pub fn dialect_of(evaluator: &Value) -> Result<Dialect> {
    let entries = table(evaluator, name!("operator_definitions"))?;
    let mut operators = entries.iter().map(read_operator).collect::<Result<Vec<_>>>()?;
    let has_fallback = operators.extract_if(.., |operator| operator.spellings == "?:").count() > 0;
    Ok(Dialect { operators: operators.into(), functions: &[], has_fallback })
}

fn read_operator(entry: &Value) -> Result<Operator> {
    if let Some(operator) = entry.native::<Operator>() {
        return Ok(operator.clone());
    }
    let ask = |method| entry.call(method, &[]);
    Ok(Operator {
        spellings: ask(name!("get_spelling"))?.to_str()?.to_string().into(),
        form: if ask(name!("is_unary"))?.is_true()? { Form::Prefix } else { Form::Infix },
        precedence: ask(name!("get_precedence"))?.to_num()?,
        needs_spaces: ask(name!("requires_whitespace"))?.is_true()?,
        groups_right: ask(name!("is_right_associative"))?.is_true()?,
        builtin: None,
    })
}
