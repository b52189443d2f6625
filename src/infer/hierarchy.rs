//! Which method `self.name()` or `super()` reaches, where the program's classes leave only one.

use std::collections::HashMap;

use super::Facts;
use crate::ir::{Callee, Class, ClassId, Expr, FunctionId, Kind, Program, Role, VarId};

#[derive(Default)]
pub struct Hierarchy {
    parents: HashMap<ClassId, Parent>,
    /// For each name, the classes that define it, and the function unless it must be looked up.
    definitions: HashMap<String, Vec<(ClassId, Option<FunctionId>)>>,
    /// The class of each instance method's receiver.
    receivers: HashMap<VarId, ClassId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parent {
    /// It has none that the program defines.
    None,
    Known(ClassId),
    /// It is only known at run time, or this is a trait, which can be put over any class.
    Unknown,
}

impl Hierarchy {
    pub fn of(program: &Program, facts: &Facts) -> Hierarchy {
        let mut hierarchy = Hierarchy::default();
        // Code that is compiled apart from this program can add subclasses.
        let is_open = program.bundled.contains("std/eval") || program.interface.is_some();
        if !facts.specialise || is_open {
            return hierarchy;
        }
        let mut classes = Vec::new();
        program
            .functions
            .iter()
            .flat_map(|function| function.body.parts())
            .for_each(|part| find_classes(part, &mut classes));
        let ids: HashMap<VarId, ClassId> =
            classes.iter().map(|&(variable, class)| (variable, class.id)).collect();
        for (_, class) in classes {
            let parent = match class.parent.as_ref().map(|parent| &parent.kind) {
                _ if class.is_trait => Parent::Unknown,
                None | Some(Kind::External(_)) => Parent::None,
                Some(Kind::Var(variable)) => {
                    ids.get(variable).map_or(Parent::Unknown, |&id| Parent::Known(id))
                }
                Some(_) => Parent::Unknown,
            };
            hierarchy.parents.insert(class.id, parent);
            hierarchy.add_methods(class, program, facts);
        }
        hierarchy
    }

    fn add_methods(&mut self, class: &Class, program: &Program, facts: &Facts) {
        let mut define = |name: String, function| {
            self.definitions.entry(name).or_default().push((class.id, function))
        };
        // An accessor wins over a method of the same class, and so comes first.
        for field in &class.fields {
            field
                .accessors
                .iter()
                .for_each(|accessor| define(accessor.method_name(&field.name), None));
        }
        for method in class.methods.iter().filter(|method| !method.is_static) {
            define(
                method.name.clone(),
                Some(method.function).filter(|&function| facts[function].captures.is_empty()),
            );
            if let (Role::Method { receiver, .. }, false) =
                (program[method.function].role, class.is_trait)
            {
                self.receivers.insert(receiver, class.id);
            }
        }
    }

    pub fn method(&self, callee: &Callee) -> Option<FunctionId> {
        let (Callee::Method(receiver, name) | Callee::Super { receiver, name, .. }) = callee else {
            return None;
        };
        let Kind::Var(receiver) = receiver.kind else { return None };
        let (class, definitions) = (*self.receivers.get(&receiver)?, self.definitions.get(name)?);
        let is_super = matches!(callee, Callee::Super { .. });
        let could_interfere = |&(definer, _): &(ClassId, _)| {
            let is_subclass = self.ancestry(definer).skip(1).any(|ancestor| ancestor == class);
            self.ancestry(definer).any(|ancestor| self.parents[&ancestor] == Parent::Unknown)
                || is_subclass && !is_super
        };
        let defined_in = |ancestor| definitions.iter().find(|&&(definer, _)| definer == ancestor);
        let (_, function) = self.ancestry(class).skip(is_super.into()).find_map(defined_in)?;
        function.filter(|_| !definitions.iter().any(could_interfere))
    }

    /// The class and its known ancestors. Names declared out of order could make a loop of them.
    fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let parent = |class: &ClassId| {
            if let Parent::Known(parent) = self.parents[class] { Some(parent) } else { None }
        };
        std::iter::successors(Some(class), parent).take(self.parents.len())
    }
}

/// Each class, with the constant that holds it.
fn find_classes<'a>(expr: &'a Expr, found: &mut Vec<(VarId, &'a Class)>) {
    if let Kind::Let(variable, value) | Kind::Assign(variable, value) = &expr.kind
        && let Kind::Class(class) = &value.kind
    {
        found.push((*variable, class));
    }
    expr.children().for_each(|child| find_classes(child, found));
}
