//! What a fragment takes from the program that is already running.

use std::collections::HashMap;
use std::rc::Rc;

use crate::bundled;
use crate::ir::{self, ClassId, ModuleId, Origin, Program, VarId};
use crate::outline::{Item, Outline, Passing};
use crate::resolve::builtins;
use crate::resolve::scopes::{Binding, MethodContext, Provider, Rules, Scopes};
use crate::resolve::shapes::{Shape, Shapes};
use crate::source::Span;

pub struct Passed {
    pub variable: VarId,
    /// If it is passed by reference, a variable for the reference itself. A nested `eval` is given
    /// that, so that reaching the variable costs the same at any depth.
    pub reference: Option<VarId>,
}

/// A module that a fragment imports, with a variable for each value of its outline.
pub enum Imported {
    /// The program has it already.
    Running(Vec<VarId>),
    /// It has been lowered with the fragment, and later ones are to share it.
    New(Outline, Vec<VarId>),
    /// It has errors, in an import that is allowed to fail.
    Faulty,
}

#[derive(Default)]
pub struct Running {
    /// The modules whose names come from an outline, with a variable for each value.
    modules: HashMap<ModuleId, Vec<VarId>>,
    /// The reference by which each of the caller's variables has come.
    references: HashMap<VarId, VarId>,
}

impl Running {
    /// Declares the names of an outline at the current top level, whose own may shadow them.
    pub fn adopt(
        &mut self,
        outline: &Outline,
        scopes: &mut Scopes,
        shapes: &mut Shapes,
        program: &mut Program,
    ) {
        let (mut variables, mut receiver) = (Vec::new(), None);
        for item in &outline.0 {
            if let Item::Imports { module, names } = item {
                adopt_imports(module, names, scopes, program);
                continue;
            }
            let variable = scopes.variable(program, "passed", Span::START, Origin::TopLevel);
            variables.push(variable);
            match item {
                Item::Variable { name, is_const, is_weak, ty } => {
                    let ty = ty.as_deref().map(builtins::type_named);
                    let rules = Rules { is_const: *is_const, is_weak: *is_weak, ty };
                    scopes.bind_implicit(name, Span::default(), Binding::Var(variable, rules));
                }
                Item::Class { name, declared_as, fields } => {
                    let class = Some(foreign_layout(declared_as, scopes.module(), program));
                    shapes
                        .insert(variable, Rc::new(Shape { class, ..Shape::by_name(fields, true) }));
                    scopes.bind_implicit(
                        name,
                        Span::default(),
                        Binding::Var(variable, Rules::CONST),
                    );
                }
                Item::Receiver { fields, has_unknown_fields } => {
                    receiver = Some(variable);
                    let shape = Shape::by_name(fields, *has_unknown_fields);
                    scopes.bring_fields(variable, Rc::new(shape));
                }
                Item::Method(name) => {
                    scopes.frame_mut().method = receiver.map(|receiver| MethodContext {
                        receiver,
                        class: variable,
                        name: name.clone(),
                    });
                }
                Item::ArgumentCount => scopes.frame_mut().argument_count = Some(variable.into()),
                Item::Imports { .. } => {}
            }
        }
        self.modules.insert(scopes.module(), variables);
    }

    /// The variables for the values of the outline that a module has adopted, if it has.
    pub fn take_variables(&mut self, module: ModuleId) -> Option<Vec<VarId>> {
        self.modules.remove(&module)
    }

    /// How each value of the `caller`'s outline, which the script has adopted, reaches it.
    pub fn passed(
        &mut self,
        caller: &Outline,
        scopes: &Scopes,
        program: &mut Program,
    ) -> Vec<Passed> {
        let variables = self.take_variables(ModuleId::SCRIPT).into_iter().flatten();
        let passed = |(variable, passing)| {
            let reference = (passing == Passing::ByReference)
                .then(|| scopes.variable(program, "reference", Span::START, Origin::TopLevel));
            self.references.extend(reference.map(|reference| (variable, reference)));
            Passed { variable, reference }
        };
        variables.zip(caller.passings()).map(passed).collect()
    }

    pub(super) fn reference(&self, variable: VarId) -> Option<VarId> {
        self.references.get(&variable).copied()
    }
}

fn adopt_imports(
    module: &str,
    names: &[(String, String)],
    scopes: &mut Scopes,
    program: &mut Program,
) {
    let Some(module) = bundled::find(module) else { return };
    for (name, export) in names {
        if let Some(binding) = scopes.export(program, Provider::Bundled(module), export) {
            scopes.bind_implicit(name, Span::default(), binding);
        }
    }
}

fn foreign_layout(name: &str, module: ModuleId, program: &mut Program) -> ClassId {
    program.layouts.push(ir::Layout {
        parent: None,
        traits: Vec::new(),
        name: name.into(),
        module,
        span: Span::START,
        slots: Vec::new(),
        comments: Vec::new(),
    });
    ClassId(program.layouts.len() - 1)
}
