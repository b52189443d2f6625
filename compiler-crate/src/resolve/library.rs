//! A module whose exports a Rust program calls.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Lowerer;
use super::declarations::expect;
use super::parameters::is_required;
use super::scope::{Binding, Entry};
use super::serving::HANDLER;
use crate::ir::{
    self, Accessor, Arg, Block, Callee, ExportedClass, Expr, FunctionId, Interface, Kind, ModuleId,
    Op, Origin, Params, Role, Signature, Type, VarId,
};
use crate::source::Source;
use crate::syntax::ast;

/// The signatures of the functions and methods lowered so far.
#[derive(Default)]
pub struct Signatures {
    functions: HashMap<VarId, Signature>,
    methods: HashMap<FunctionId, Signature>,
}

impl Lowerer<'_> {
    /// Lowers `source` as the module `name`, under a script that imports it and has its entries.
    pub(super) fn library(&mut self, name: &str, source: Source) {
        self.begin_module("main", Arc::new(Source::new(source.name(), "")), None);
        let parsed = self.parse_with_imports(source);
        let module = self.module(name, parsed, true);

        let declared_classes = self.top_level_classes();
        let (mut functions, mut classes) = (Vec::new(), Vec::new());
        for (name, variable) in self.exports(module) {
            if let Some(signature) = self.signatures.functions.get(&variable) {
                let signature = Signature { name, ..signature.clone() };
                let entry = self.function_entry(variable, &signature);
                functions.push((signature, entry));
            } else if declared_classes.get(&variable).is_some_and(|class| !class.is_trait) {
                classes.push(self.exported_class(name, variable, &declared_classes));
            }
        }
        self.program.interface = Some(Interface::Library { functions, classes });
        self.end_hosted_script(Some(Kind::Load(module).into()));
    }

    /// Notes how the function that is being lowered is declared.
    pub(super) fn note_signature(&mut self, function: &ast::Function) {
        let single = function.params.iter().take_while(|param| !param.variadic);
        let required = single.enumerate().filter(|(_, param)| is_required(param)).last();
        let (params, more) = function.params.split_at(required.map_or(0, |(last, _)| last + 1));
        let typed = |param: &ast::Param| {
            (
                param.name.text.clone(),
                self.annotation(param.ty.as_ref()).filter(|_| is_required(param)),
            )
        };
        let id = self.frame().id;
        let signature = Signature {
            name: self.program[id].name.clone(),
            comments: self.program[id].comments.clone(),
            params: params.iter().map(typed).collect(),
            takes_more: !more.is_empty(),
            result: self.annotation(function.return_type.as_ref()),
            is_async: function.is_async,
        };
        match self.frame().role {
            Role::Named(variable) => self.signatures.functions.insert(variable, signature),
            Role::Method { .. } => self.signatures.methods.insert(id, signature),
            _ => None,
        };
    }

    /// Finishes the top level around the entries, which runs before the first call of one.
    pub(super) fn end_hosted_script(&mut self, load: Option<Expr>) {
        let mut statements = self.introduce_modules(&Block::default());
        statements.extend(load);
        self.end_function(Block::of(statements), 0);
    }

    /// Begins a function that only the host calls.
    pub(super) fn begin_entry(&mut self, name: &str, line: u32) -> FunctionId {
        let variable = self.variable(name, line, Origin::TopLevel);
        let entry = self.begin_function(name, Role::Named(variable), line);
        self.frame_mut().may_await = true;
        entry
    }

    /// What `import *` would bring, any `__request__`, and `__main__` under the name `main`.
    fn exports(&self, module: ModuleId) -> Vec<(String, VarId)> {
        let entries = &self.units[module.0].scopes[0].entries;
        let export = |(name, entry): (&String, &Entry)| {
            let Binding::Var(variable, _) = entry.binding else { return None };
            let name = match name.as_str() {
                "__main__" => "main",
                HANDLER => return Some((HANDLER.into(), variable)),
                name => name,
            };
            (!name.starts_with('_')).then(|| (name.into(), variable))
        };
        entries.iter().filter_map(export).collect()
    }

    fn function_entry(&mut self, function: VarId, signature: &Signature) -> FunctionId {
        let line = self.program[function].line;
        let entry = self.begin_entry(&signature.name, line);
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for (name, _) in &signature.params {
            let param = self.variable(name, line, Origin::Local);
            params.push(param);
            args.push(Arg::Positional(param.into()));
        }
        if signature.takes_more {
            let rest = self.variable("rest", line, Origin::Local);
            params.push(rest);
            args.push(Arg::Spread(rest.into()));
        }
        self.program[entry].params = Params::fixed(params);
        let mut result = Kind::Call(Box::new(Callee::Value(function.into())), args).into();
        if signature.is_async {
            result = Expr::op(Op::Await, 0, [result]);
        }
        // The function has checked its result. This only unboxes it, if it is still boxed.
        let scalar = signature.result.as_ref().filter(|ty| ty.unboxed().is_some());
        self.end_function(expect(result, scalar, "return value", 0).into(), line)
    }

    fn top_level_classes(&self) -> HashMap<VarId, ir::Class> {
        let top_levels = self.program.modules.iter().map(|module| &self.program[module.body].body);
        let class = |statement: &Expr| match &statement.kind {
            Kind::Let(variable, value) => match &value.kind {
                Kind::Class(class) => Some((*variable, (**class).clone())),
                _ => None,
            },
            _ => None,
        };
        top_levels.flat_map(|body| &body.statements).filter_map(class).collect()
    }

    fn exported_class(
        &mut self,
        name: String,
        variable: VarId,
        classes: &HashMap<VarId, ir::Class>,
    ) -> ExportedClass {
        let line = self.program[variable].line;
        self.begin_entry(&format!("class_{name}"), line);
        let entry = self.end_function(Expr::from(variable).into(), line);
        let lineage = lineage(&classes[&variable], classes);
        ExportedClass {
            name,
            comments: self.program[classes[&variable].id].comments.clone(),
            entry,
            methods: self.public_methods(&lineage, false),
            static_methods: self.public_methods(&lineage, true),
        }
    }

    fn public_methods(&self, lineage: &[&ir::Class], are_static: bool) -> Vec<Signature> {
        let mut methods = Vec::new();
        for class in lineage {
            for method in class.methods.iter().filter(|method| method.is_static == are_static) {
                let comments = self.program[method.function].comments.clone();
                let signature = self.signatures.methods.get(&method.function).cloned();
                methods.extend(signature.map(|signature| Signature { comments, ..signature }));
            }
            if !are_static {
                methods.extend(class.fields.iter().flat_map(accessors));
            }
        }
        let mut seen = HashSet::new();
        methods.retain(|method| !method.name.starts_with('_') && seen.insert(method.name.clone()));
        methods
    }
}

/// A class, and what it is known to inherit from, in the order that methods are looked for.
fn lineage<'a>(class: &'a ir::Class, classes: &'a HashMap<VarId, ir::Class>) -> Vec<&'a ir::Class> {
    let known = |expr: &Expr| match expr.kind {
        Kind::Var(variable) => classes.get(&variable),
        _ => None,
    };
    let ancestors = std::iter::successors(Some(class), |class| known(class.parent.as_ref()?));
    // The bound ends a cycle, which modules that import each other can declare.
    ancestors
        .take(classes.len())
        .flat_map(|class| [class].into_iter().chain(class.traits.iter().filter_map(known)))
        .collect()
}

fn accessors(field: &ir::Field) -> impl Iterator<Item = Signature> {
    field.accessors.iter().map(|accessor| {
        let (verb, params, result) = match accessor {
            // Even a typed field can be null.
            Accessor::Get => ("get", Vec::new(), None),
            Accessor::Set => ("set", vec![(field.name.clone(), field.ty.clone())], None),
            Accessor::Clear => ("clear", Vec::new(), None),
            Accessor::Has => ("has", Vec::new(), Some(Type::Builtin("Boolean"))),
        };
        Signature { name: format!("{verb}_{}", field.name), params, result, ..Signature::default() }
    })
}
