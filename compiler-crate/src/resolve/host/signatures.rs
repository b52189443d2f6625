//! How functions and methods are declared, as a host sees them.

use std::collections::{HashMap, HashSet};

use crate::ir::{self, Accessor, FunctionId, Program, Role, Signature, Type, VarId};

/// The signatures of the functions and methods lowered so far. One that collects named arguments
/// has a second, which gives them.
#[derive(Default)]
pub struct Signatures {
    functions: HashMap<VarId, Vec<Signature>>,
    methods: HashMap<FunctionId, Vec<Signature>>,
}

impl Signatures {
    pub fn add(&mut self, function: FunctionId, role: Role, signatures: Vec<Signature>) {
        match role {
            Role::Named(variable) => self.functions.insert(variable, signatures),
            Role::Method { .. } => self.methods.insert(function, signatures),
            _ => None,
        };
    }

    pub fn of_function(&self, variable: VarId) -> Option<&Vec<Signature>> {
        self.functions.get(&variable)
    }

    pub fn public_methods(
        &self,
        lineage: &[&ir::Class],
        are_static: bool,
        program: &Program,
    ) -> Vec<Signature> {
        let mut methods = Vec::new();
        for class in lineage {
            for method in class.methods.iter().filter(|method| method.is_static == are_static) {
                let comments = program[method.function].comments.clone();
                let signatures = self.methods.get(&method.function).into_iter().flatten();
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
