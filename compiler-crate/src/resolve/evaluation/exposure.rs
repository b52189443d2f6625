//! Describing names in an outline, and passing what they stand for.

use indexmap::IndexMap;

use crate::ir::{Expr, External, ModuleId, Type, VarId};
use crate::outline::{Item, Outline, Passing};
use crate::resolve::Lowerer;
use crate::resolve::scope::{Binding, Rules};
use crate::resolve::target::Target;
use crate::source::Span;

#[derive(Default)]
pub struct Exposure {
    pub outline: Outline,
    /// One for each item that has a value.
    pub bindings: Vec<Binding>,
}

impl Exposure {
    fn push(&mut self, item: Item, binding: Binding) {
        self.outline.0.push(item);
        self.bindings.push(binding);
    }

    pub fn push_constant(&mut self, item: Item, variable: VarId) {
        self.push(item, Binding::Var(variable, Rules::CONST));
    }
}

impl Lowerer<'_> {
    /// Describes `names`. Bundled names and the fields of `receiver` need no code of their own.
    pub(super) fn expose(
        &self,
        names: Vec<(Binding, String)>,
        receiver: Option<VarId>,
    ) -> Exposure {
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
                    let class = self.class_item(&name, *id);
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
            let mut shapes = self.unit().scopes.iter().filter_map(|scope| scope.fields.as_ref());
            let has_unknown_fields =
                shapes.any(|(object, shape)| *object == receiver && shape.has_unknown_fields);
            exposure.push_constant(Item::Receiver { fields, has_unknown_fields }, receiver);
        }
        exposure
    }

    /// Describes all that can be imported from a module.
    pub(super) fn expose_module(&self, module: ModuleId) -> Exposure {
        let entries = self.units[module.0].scopes[0].entries.iter();
        self.expose(
            entries.map(|(name, entry)| (entry.binding.clone(), name.clone())).collect(),
            None,
        )
    }

    fn class_item(&self, name: &str, variable: VarId) -> Option<Item> {
        let shape = self.shapes.get(&variable)?;
        Some(Item::Class {
            name: name.into(),
            declared_as: self.program[shape.class?].name.clone(),
            fields: shape.fields.keys().cloned().collect(),
        })
    }

    /// The values that go with an outline.
    pub(super) fn exposed_values(&mut self, exposure: &Exposure, span: Span) -> Vec<Expr> {
        let items = exposure.outline.0.iter().filter(|item| item.passing().is_some());
        let value = |(item, binding): (&Item, &Binding)| {
            if let Binding::Var(variable, _) = binding {
                self.mentioned.insert(*variable);
                if let Some(&reference) = self.evaluation.references.get(variable) {
                    return reference.into();
                }
            }
            match item {
                Item::Variable { name, is_const: false, .. } => {
                    self.reference_to(Target::Named(name.clone(), binding.clone()), span)
                }
                _ if item.passing() == Some(Passing::ByReference) => {
                    self.helper_function(None, span, |this, _| this.value_of(binding, span))
                }
                _ => self.value_of(binding, span),
            }
        };
        items.zip(&exposure.bindings).map(value).collect()
    }
}

fn variable(name: String, rules: &Rules) -> Item {
    let ty = rules.ty.as_ref().map(|ty| match ty {
        Type::Builtin(name) => (*name).into(),
        Type::Named(name) => name.clone(),
    });
    Item::Variable { name, is_const: rules.is_const, is_weak: rules.is_weak, ty }
}
