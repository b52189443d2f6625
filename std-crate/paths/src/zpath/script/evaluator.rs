//! A [`Dialect`] as an object, with the methods of `Evaluator` in `std/path/z/evaluate`.

use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

use super::context::{context, with_scope};
use super::node::{export_all, import_all};
use super::tree::Importer;
use crate::zpath::node::distinct;
use crate::zpath::syntax::{Body, Form};
use crate::zpath::{Builtin, Dialect, Node, Operator};

/// The entries of the built-in tables. One carries a [`BuiltinFunction`], the other an [`Operator`].
static FUNCTION: Definition = Definition::lazy(function_class);
static OPERATOR: Definition = Definition::lazy(operator_class);

struct BuiltinFunction(&'static str, Builtin);

/// The class of a dialect's evaluator, on top of what `class` already has.
pub fn evaluator_class(class: ClassBuilder, dialect: &'static Dialect) -> Value {
    let evaluating = ["eval_expr", "eval_path", "eval_fn", "eval_binop", "eval_unop"];
    evaluating
        .into_iter()
        .fold(class, |class, name| class.method(name, evaluate))
        .method("operator_definitions", |_, _| Ok(operator_table(dialect)))
        .method("function_definitions", |_, _| {
            let entry =
                |(name, builtin)| FUNCTION.class().wrap_plain(BuiltinFunction(name, builtin));
            Ok(dialect.all_functions().map(entry).collect::<Array>().into())
        })
        .method("nested_ctx", |_, args| match args.unnamed().exactly()? {
            [context] if context.is_null() => Ok(Value::NULL),
            [context] => context.call(name!("nested"), &[&args.pairs()]),
        })
        .method("dedup_nodes", |_, args| {
            let [nodes] = args.exactly()?;
            Ok(export_all(&distinct(import_all(nodes)?)))
        })
        .method("truthy", |_, args| Ok(only_node(args)?.is_true()?.into()))
        .method("to_number", |_, args| Ok(only_node(args)?.number()?.into()))
        .method("to_string", |_, args| Ok(only_node(args)?.text()?.into()))
        .method("equals", |_, args| {
            let [a, b] = args.exactly()?;
            let both_exist = !a.is_null() && !b.is_null();
            Ok((both_exist && Node::of(a.clone())?.equals(&Node::of(b.clone())?)?).into())
        })
        .build()
}

fn only_node(args: Args) -> Result<Node> {
    args.exactly().and_then(|[node]| Node::of(node.clone()))
}

fn evaluate(evaluator: &Value, args: Args) -> Result<Value> {
    let [tree, context] = args.exactly()?;
    let resolve = |form, name: &Str, tree: &Value, operands: &[Value]| {
        Ok(match definition(evaluator, form, name)? {
            Some(definition) => body(evaluator, definition, form, tree, operands),
            None => Body::Unknown,
        })
    };
    let expression = Importer { resolve: &resolve }.expression(tree)?;
    with_scope(context, |scope| Ok(export_all(&scope.evaluate(&expression)?)))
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

/// One entry for each spelling.
fn operator_table(dialect: &Dialect) -> Value {
    let fallback = Operator::infix("?:", 2, |_| Ok(Vec::new()));
    let table = Array::default();
    for operator in dialect.operators.iter().chain(dialect.has_fallback.then_some(&fallback)) {
        for spelling in operator.spellings() {
            let entry = Operator { spellings: spelling.to_owned().into(), ..operator.clone() };
            table.push(OPERATOR.class().wrap_plain(entry));
        }
    }
    table.into()
}

fn function_class() -> Value {
    let name = |this: &Value| this.expect_native::<BuiltinFunction>("Func").map(|entry| entry.0);
    ClassBuilder::new("Func")
        .method("get_spelling", move |this, _| name(this).map(Value::from))
        .method("has_name", move |this, args| {
            let [wanted] = args.exactly()?;
            Ok((wanted.as_str() == Some(name(this)?)).into())
        })
        .build()
}

fn operator_class() -> Value {
    type Property = fn(&Operator) -> Value;
    let properties: [(&str, Property); 6] = [
        ("get_spelling", |operator| operator.spellings.as_ref().into()),
        ("get_precedence", |operator| operator.precedence.into()),
        ("is_unary", |operator| (operator.form == Form::Prefix).into()),
        ("is_binary", |operator| (operator.form == Form::Infix).into()),
        ("requires_whitespace", |operator| operator.needs_spaces.into()),
        ("is_right_associative", |operator| operator.groups_right.into()),
    ];
    let add = |class: ClassBuilder, (name, read): (&str, Property)| {
        class.method(name, move |this, _| this.expect_native("Operator").map(read))
    };
    properties.into_iter().fold(ClassBuilder::new("Operator"), add).build()
}
