//! What is known of a class's instances, and which variables hold which classes.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::scopes::Rules;
use crate::ir::{self, Arg, ClassId, Definition, Expr, External, Kind, Literal, Slot, VarId};

/// The classes that variables are known to hold.
#[derive(Default)]
pub struct Shapes(HashMap<VarId, Rc<Shape>>);

impl Shapes {
    pub fn insert(&mut self, variable: VarId, shape: Rc<Shape>) {
        self.0.insert(variable, shape);
    }

    pub fn get(&self, variable: VarId) -> Option<&Rc<Shape>> {
        self.0.get(&variable)
    }

    pub fn of(&self, class: &Expr) -> Option<Rc<Shape>> {
        match &class.kind {
            Kind::Var(variable) => self.get(*variable).cloned(),
            Kind::External(External::Builtin(name)) => Some(Rc::new(Shape::of_builtin(name))),
            _ => None,
        }
    }

    /// The slot of each argument, if the class is known and each argument names a field of it.
    pub fn slots_named(&self, class: &Expr, args: &[Arg]) -> Option<Vec<Slot>> {
        let shape = self.of(class).filter(|shape| shape.has_plain_constructor)?;
        let slot = |arg: &Arg| match arg {
            Arg::Named(Expr { kind: Kind::Literal(Literal::Str(name)), .. }, _) => {
                shape.field(name)?.slot
            }
            _ => None,
        };
        args.iter().map(slot).collect()
    }
}

/// What is known of a class's instances.
#[derive(Clone, Default)]
pub struct Shape {
    pub class: Option<ClassId>,
    pub is_trait: bool,
    /// How many levels of classes and traits it inherits through, with its own.
    pub depth: usize,
    pub fields: IndexMap<String, KnownField>,
    /// Whether they may have other fields as well, in which case no slot is known.
    pub has_unknown_fields: bool,
    /// Whether `new` does no more than set fields and call `__build__`.
    pub has_plain_constructor: bool,
}

#[derive(Clone)]
pub struct KnownField {
    pub name: String,
    pub slot: Option<Slot>,
    pub rules: Rules,
    pub definition: Option<Definition>,
}

impl KnownField {
    /// A field that is found by name when the program runs.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), slot: None, rules: Rules::default(), definition: None }
    }
}

impl Shape {
    pub fn field(&self, name: &str) -> Option<&KnownField> {
        self.fields.get(name)
    }

    /// Fields that are reached by name, so that their class applies its rules to them.
    pub fn by_name(fields: &[String], has_unknown_fields: bool) -> Shape {
        let fields = fields.iter().map(|name| (name.clone(), KnownField::named(name))).collect();
        Shape { fields, has_unknown_fields, ..Shape::default() }
    }

    fn of_builtin(name: &'static str) -> Shape {
        let is_exception = External::Builtin(name).is_exception();
        let names: &[&'static str] = if is_exception { &ir::EXCEPTION_FIELDS } else { &[] };
        let field = |(index, &name): (usize, &&'static str)| {
            let slot = Some(Slot { index, class: None });
            let definition = Some(Definition::ExceptionField(name));
            (name.into(), KnownField { slot, definition, ..KnownField::named(name) })
        };
        Shape {
            fields: names.iter().enumerate().map(field).collect(),
            has_plain_constructor: is_exception,
            ..Shape::default()
        }
    }
}
