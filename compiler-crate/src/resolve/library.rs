//! Modules whose exports a Rust program calls.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Lowerer;
use super::declarations::expect;
use super::parameters::{collects_named, is_required};
use super::scope::{Binding, Entry, Rules};
use super::serving::HANDLER;
use super::values::{Start, Values};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    self, Accessor, Arg, Block, Callee, Constant, ExportedClass, Exports, Expr, FunctionId,
    Interface, Kind, ModuleId, Op, Origin, Params, Role, Signature, Type, VarId,
};
use crate::loader::Loader;
use crate::options::Options;
use crate::source::{Source, Span};
use crate::syntax::ast;

/// A file that a host is to call.
#[derive(Clone)]
pub struct Library {
    /// The Rust module for its exports, if it is one of several.
    pub rust_name: Option<String>,
    /// What an import would call it.
    pub module: String,
    pub source: Source,
}

/// The signatures of the functions and methods lowered so far. One that collects named arguments
/// has a second, which gives them.
#[derive(Default)]
pub struct Signatures {
    functions: HashMap<VarId, Vec<Signature>>,
    methods: HashMap<FunctionId, Vec<Signature>>,
}

/// Lowers `files` as one program, so that they share their modules.
pub fn libraries(
    files: &[Library],
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    super::lower(loader, options, |lowerer| lowerer.libraries(files))
}

impl Lowerer<'_> {
    /// Lowers each file as a module, under a script that imports them and has their entries.
    pub(super) fn libraries(&mut self, files: &[Library]) {
        let name = files.first().map_or("", |file| file.source.name());
        self.begin_module("main", Arc::new(Source::new(name, "")), None);
        let modules = Vec::from_iter(files.iter().map(|file| self.library(file)));
        let values = self.top_level_values();
        let exports = files.iter().zip(&modules).map(|(file, &module)| Exports {
            name: file.rust_name.clone(),
            ..self.interface_of(module, &values)
        });
        self.program.interface = Some(Interface::Library(exports.collect()));
        (1..self.units.len()).for_each(|module| self.note_state(ModuleId(module), &values));
        self.end_hosted_script(modules.into_iter().map(|it| Kind::Load(it).into()).collect());
    }

    fn library(&mut self, file: &Library) -> ModuleId {
        // An earlier one may have imported it.
        match self.program.modules.iter().skip(1).position(|known| known.name == file.module) {
            Some(position) => ModuleId(position + 1),
            None => {
                let parsed = self.parse_with_imports(file.source.clone());
                self.module(&file.module, parsed, true)
            }
        }
    }

    fn interface_of(&mut self, module: ModuleId, values: &Values) -> Exports {
        let mut exports = Exports::default();
        for (name, variable, rules) in self.exports(module) {
            if let Some(signatures) = self.signatures.functions.get(&variable).cloned() {
                for signature in signatures {
                    let signature = Signature { name: name.clone(), ..signature };
                    let entry = self.function_entry(variable, &signature);
                    exports.functions.push((signature, entry));
                }
            } else if let Some(class) = values.classes.get(&variable) {
                let exported =
                    (!class.is_trait).then(|| self.exported_class(name, variable, &values.classes));
                exports.classes.extend(exported);
            } else if let Some(&start) = values.starts.get(&variable).filter(|_| rules.is_const) {
                exports.constants.extend(self.constant(name, variable, rules.ty, start));
            }
        }
        exports
    }

    /// A lambda is left out, since a host that could call it would cost it its types.
    fn constant(
        &mut self,
        name: String,
        variable: VarId,
        annotation: Option<Type>,
        start: Start,
    ) -> Option<Constant> {
        let result = match start {
            Start::Lambda => return None,
            Start::Scalar(ty) => annotation.or(Some(Type::Builtin(ty))),
            Start::Instance(class) => Some(Type::Named(self.program[class].name.clone())),
            Start::Empty | Start::Other => annotation.filter(|ty| ty.unboxed().is_some()),
        };
        let is_copied = result.is_none();
        let entry = self.reading_entry(&format!("constant_{name}"), variable);
        Some(Constant {
            signature: Signature { name, result, ..Signature::default() },
            entry,
            is_copied,
        })
    }

    /// Notes the first of a module's own variables that can change, or that is there to be filled.
    fn note_state(&mut self, module: ModuleId, values: &Values) {
        let is_state = |entry: &&Entry| {
            matches!(entry.binding, Binding::Var(variable, ref rules)
                if self.program.module_of(variable) == module
                    && (!rules.is_const || values.starts.get(&variable) == Some(&Start::Empty)))
        };
        let state = self.units[module.0].scopes[0].entries.values().find(is_state);
        self.program[module].state = state.map(|entry| entry.span);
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
            takes_named: false,
            result: self.annotation(function.return_type.as_ref()),
            is_async: function.is_async,
        };
        let collectors = more.iter().skip_while(|param| !param.variadic);
        let with_named = collectors.filter(|param| collects_named(param)).take(1).map(|_| {
            Signature { takes_more: more.len() > 1, takes_named: true, ..signature.clone() }
        });
        let signatures = [signature.clone()].into_iter().chain(with_named).collect();
        match self.frame().role {
            Role::Named(variable) => self.signatures.functions.insert(variable, signatures),
            Role::Method { .. } => self.signatures.methods.insert(id, signatures),
            _ => None,
        };
    }

    /// Finishes the top level around the entries, which runs before the first call of one.
    pub(super) fn end_hosted_script(&mut self, loads: Vec<Expr>) {
        let mut statements = self.introduce_modules(&Block::default());
        statements.extend(self.carry_modules());
        statements.extend(loads);
        self.end_function(Block::of(statements), Span::NONE);
    }

    /// Begins a function that only the host calls.
    pub(super) fn begin_entry(&mut self, name: &str, span: Span) -> FunctionId {
        let variable = self.variable(name, Span::NONE, Origin::TopLevel);
        let entry = self.begin_function(name, Role::Named(variable), span);
        self.frame_mut().may_await = true;
        entry
    }

    /// Begins the entry for an export, which has the span of that export's declaration.
    fn begin_entry_for(&mut self, name: &str, export: VarId) -> FunctionId {
        let entry = self.begin_entry(name, self.program[export].span);
        self.program[entry].written_in = self.program.module_of(export);
        entry
    }

    /// An entry that gives the value of an export.
    fn reading_entry(&mut self, name: &str, export: VarId) -> FunctionId {
        self.begin_entry_for(name, export);
        self.end_function(Expr::from(export).into(), self.program[export].span)
    }

    /// What `import *` would bring, any `__request__`, and `__main__` under the name `main`.
    fn exports(&self, module: ModuleId) -> Vec<(String, VarId, Rules)> {
        let entries = &self.units[module.0].scopes[0].entries;
        let export = |(name, entry): (&String, &Entry)| {
            let Binding::Var(variable, rules) = entry.binding.clone() else { return None };
            let name = match name.as_str() {
                "__main__" => "main",
                HANDLER => return Some((HANDLER.into(), variable, rules)),
                name => name,
            };
            (!name.starts_with('_')).then(|| (name.into(), variable, rules))
        };
        entries.iter().filter_map(export).collect()
    }

    fn function_entry(&mut self, function: VarId, signature: &Signature) -> FunctionId {
        let span = self.program[function].span;
        let entry = self.begin_entry_for(&signature.name, function);
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for (name, _) in &signature.params {
            let param = self.variable(name, span, Origin::Local);
            params.push(param);
            args.push(Arg::Positional(param.into()));
        }
        let collected = [(signature.takes_more, "rest"), (signature.takes_named, "named")];
        for (_, name) in collected.into_iter().filter(|&(is_taken, _)| is_taken) {
            let collection = self.variable(name, span, Origin::Local);
            params.push(collection);
            args.push(Arg::Spread(collection.into()));
        }
        self.program[entry].params = Params::fixed(params);
        let mut result = Kind::Call(Box::new(Callee::Value(function.into())), args).into();
        if signature.is_async {
            result = Expr::op(Op::Await, Span::NONE, [result]);
        }
        // The function has checked its result. This only unboxes it, if it is still boxed.
        let scalar = signature.result.as_ref().filter(|ty| ty.unboxed().is_some());
        self.end_function(expect(result, scalar, "return value", Span::NONE).into(), span)
    }

    fn exported_class(
        &mut self,
        name: String,
        variable: VarId,
        classes: &HashMap<VarId, ir::Class>,
    ) -> ExportedClass {
        let entry = self.reading_entry(&format!("class_{name}"), variable);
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
                let signatures =
                    self.signatures.methods.get(&method.function).into_iter().flatten();
                methods.extend(
                    signatures.map(|it| Signature { comments: comments.clone(), ..it.clone() }),
                );
            }
            if !are_static {
                methods.extend(class.fields.iter().flat_map(accessors));
            }
        }
        let mut seen = HashSet::new();
        methods.retain(|method| {
            !method.name.starts_with('_') && seen.insert((method.name.clone(), method.takes_named))
        });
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
