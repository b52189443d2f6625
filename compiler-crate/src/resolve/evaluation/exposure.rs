//! Describing names in an outline, and passing what they stand for.

use indexmap::IndexMap;

use super::Running;
use crate::ir::{Expr, External, ModuleId, Program, Type, VarId};
use crate::outline::{Item, Outline, Passing};
use crate::resolve::scopes::{Binding, MethodContext, Rules, Scopes};
use crate::resolve::shapes::Shapes;
use crate::resolve::sugar::{Sugar, Target};
use crate::source::Span;

#[derive(Default)]
pub struct Exposure {
    outline: Outline,
    /// One for each item that has a value.
    bindings: Vec<Binding>,
}

impl Exposure {
    /// Describes `names`. Bundled names and the fields of `receiver` need no code of their own.
    pub fn new(
        names: Vec<(Binding, String)>,
        receiver: Option<VarId>,
        scopes: &Scopes,
        shapes: &Shapes,
        program: &Program,
    ) -> Self {
        let (mut exposure, mut fields) = (Exposure::default(), Vec::new());
        let mut imports: IndexMap<&str, Vec<(String, String)>> = IndexMap::new();
        for (binding, name) in names {
            match binding.imported() {
                Binding::External(external) | Binding::Indirect(external) => {
                    if let External::Bundled { module, name: export } = *external {
                        imports.entry(module).or_default().push((name, export.into()));
                    }
                }
                Binding::Field(object, _) if Some(*object) == receiver => fields.push(name),
                Binding::Field(_, field) => exposure.push(variable(name, &field.rules), binding),
                Binding::Var(id, rules) => {
                    let class = class_item(&name, *id, shapes, program);
                    exposure.push(class.unwrap_or_else(|| variable(name, rules)), binding);
                }
                Binding::IfImported(..) => unreachable!("it stands for another"),
            }
        }
        let imports = imports
            .into_iter()
            .map(|(module, names)| Item::Imports { module: module.into(), names });
        exposure.outline.0.extend(imports);
        if let Some(receiver) = receiver {
            let has_unknown_fields = scopes.has_unknown_fields(receiver);
            exposure.push_constant(Item::Receiver { fields, has_unknown_fields }, receiver);
        }
        exposure
    }

    /// Describes all that can be imported from a module.
    pub fn of_module(
        module: ModuleId,
        scopes: &Scopes,
        shapes: &Shapes,
        program: &Program,
    ) -> Self {
        let entries = scopes.top_level(module).iter();
        let names = entries.map(|(name, entry)| (entry.binding.clone(), name.clone()));
        Self::new(names.collect(), None, scopes, shapes, program)
    }

    fn push(&mut self, item: Item, binding: Binding) {
        self.outline.0.push(item);
        self.bindings.push(binding);
    }

    fn push_constant(&mut self, item: Item, variable: VarId) {
        self.push(item, Binding::Var(variable, Rules::CONST));
    }

    /// Adds what `super()` needs.
    pub fn push_method(&mut self, method: MethodContext) {
        self.push_constant(Item::Method(method.name), method.class);
    }

    /// The values that go with the outline.
    pub fn values(&self, sugar: &mut Sugar, running: &Running, span: Span) -> Vec<Expr> {
        let items = self.outline.0.iter().filter(|item| item.passing().is_some());
        let value = |(item, binding): (&Item, &Binding)| {
            if let Binding::Var(variable, _) = binding
                && let Some(reference) = running.reference(*variable)
            {
                return reference.into();
            }
            match item {
                Item::Variable { name, is_const: false, .. } => {
                    sugar.reference(Target::Named(name.clone(), binding.clone()), span)
                }
                _ if item.passing() == Some(Passing::ByReference) => {
                    sugar.helper_function(None, span, |sugar, _| sugar.value_of(binding, span))
                }
                _ => sugar.value_of(binding, span),
            }
        };
        items.zip(&self.bindings).map(value).collect()
    }

    /// Has the variables that it passes count as used.
    pub fn mention(&self, scopes: &mut Scopes) {
        for binding in &self.bindings {
            if let Binding::Var(variable, _) = binding {
                scopes.mention(*variable);
            }
        }
    }

    pub fn into_outline(self) -> Outline {
        self.outline
    }

    /// The outline of a top level, and a variable for each of its values.
    pub fn into_top_level(self) -> (Outline, Vec<VarId>) {
        let variables = self.bindings.iter().map(|binding| match binding.imported() {
            Binding::Var(variable, _) => *variable,
            _ => unreachable!("only variables have values at the top level"),
        });
        (self.outline, variables.collect())
    }
}

fn class_item(name: &str, variable: VarId, shapes: &Shapes, program: &Program) -> Option<Item> {
    let shape = shapes.get(variable)?;
    Some(Item::Class {
        name: name.into(),
        declared_as: program[shape.class?].name.clone(),
        fields: shape.fields.keys().cloned().collect(),
    })
}

fn variable(name: String, rules: &Rules) -> Item {
    let ty = rules.ty.as_ref().map(|ty| match ty {
        Type::Builtin(name) => (*name).into(),
        Type::Named(name) => name.clone(),
    });
    Item::Variable { name, is_const: rules.is_const, is_weak: rules.is_weak, ty }
}
