//! The exports of a library, and the entries by which a host reaches them.

use std::collections::HashMap;

use super::values::{Start, Values, top_level_values};
use super::{HANDLER, Signatures, begin_entry};
use crate::ir::{
    self, Arg, Block, Callee, Constant, ExportedClass, Exports, Expr, FunctionId, Kind, ModuleId,
    Op, Origin, Params, Program, Signature, Type, VarId,
};
use crate::resolve::scopes::{Binding, Entry, Rules, Scopes};
use crate::resolve::shapes::Shapes;
use crate::resolve::sugar::expect;
use crate::source::Span;

/// Adds entries to a program whose modules have all been lowered.
pub struct Exporter<'a> {
    program: &'a mut Program,
    scopes: &'a mut Scopes,
    signatures: &'a Signatures,
}

impl<'a> Exporter<'a> {
    pub fn new(
        program: &'a mut Program,
        scopes: &'a mut Scopes,
        signatures: &'a Signatures,
    ) -> Self {
        Self { program, scopes, signatures }
    }

    /// The exports of each of `modules`.
    pub fn export(mut self, modules: &[ModuleId], shapes: &Shapes) -> Vec<Exports> {
        let values = top_level_values(self.program, shapes);
        (1..self.program.modules.len()).for_each(|it| self.note_state(ModuleId(it), &values));
        modules.iter().map(|&module| self.interface_of(module, &values)).collect()
    }

    fn interface_of(&mut self, module: ModuleId, values: &Values) -> Exports {
        let mut exports = Exports::default();
        for (name, variable, rules) in self.exports(module) {
            if let Some(signatures) = self.signatures.of_function(variable).cloned() {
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
        let state = self.scopes.top_level(module).values().find(is_state);
        self.program[module].state = state.map(|entry| entry.span);
    }

    /// Begins the entry for an export, which has the span of that export's declaration.
    fn begin_entry_for(&mut self, name: &str, export: VarId) -> FunctionId {
        let entry = begin_entry(name, self.program[export].span, self.scopes, self.program);
        self.program[entry].written_in = self.program.module_of(export);
        entry
    }

    fn end_entry(&mut self, result: Expr, span: Span) -> FunctionId {
        self.scopes.end_function(self.program, Block::of([Kind::Return(Box::new(result)).at(span)]))
    }

    /// An entry that gives the value of an export.
    fn reading_entry(&mut self, name: &str, export: VarId) -> FunctionId {
        self.begin_entry_for(name, export);
        self.end_entry(export.into(), self.program[export].span)
    }

    /// What `import *` would bring, any `__request__`, and `__main__` under the name `main`.
    fn exports(&self, module: ModuleId) -> Vec<(String, VarId, Rules)> {
        let entries = self.scopes.top_level(module);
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
            let param = self.scopes.variable(self.program, name, span, Origin::Local);
            params.push(param);
            args.push(Arg::Positional(param.into()));
        }
        let collected = [(signature.takes_more, "rest"), (signature.takes_named, "named")];
        for (_, name) in collected.into_iter().filter(|&(is_taken, _)| is_taken) {
            let collection = self.scopes.variable(self.program, name, span, Origin::Local);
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
        self.end_entry(expect(result, scalar, "return value", Span::NONE), span)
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
            methods: self.signatures.public_methods(&lineage, false, self.program),
            static_methods: self.signatures.public_methods(&lineage, true, self.program),
        }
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
