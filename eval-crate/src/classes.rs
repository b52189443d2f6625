//! Making classes, and their instances.

use zuzu_compiler::ir::{self, Accessor, Expr, FieldDefault, Slot};
use zuzu_runtime::prelude::*;

use crate::code::{Code, Site, code, run_all};
use crate::frame::{Frame, Outcome};
use crate::functions::Template;
use crate::literals;
use crate::translator::Translator;

/// All that a class is made from.
struct Recipe {
    name: String,
    full_name: String,
    is_trait: bool,
    parent: Option<Code>,
    traits: Vec<Code>,
    nested: Vec<(String, Code)>,
    methods: Vec<(ir::Method, Template)>,
    /// With its default, if that is computed.
    fields: Vec<(Field, Option<Template>)>,
}

impl Recipe {
    fn make(&self, frame: &Frame, site: Site) -> Outcome {
        let begin = if self.is_trait { ClassBuilder::new_trait } else { ClassBuilder::new };
        let mut class = begin(&self.full_name);
        if self.name != self.full_name {
            class = class.also_named(&self.name);
        }
        if let Some(parent) = &self.parent {
            class = site.note(frame, class.extends(&parent.run_apart(frame)?))?;
        }
        let traits = run_all(&self.traits, frame)?;
        class = site.note(frame, class.with(&Vec::from_iter(&traits.0)))?;
        for (name, nested) in &self.nested {
            class = class.nested(name, nested.run_apart(frame)?);
        }
        for (method, body) in &self.methods {
            let add = if method.is_static { ClassBuilder::def_static } else { ClassBuilder::def };
            class = add(class, &method.name, as_method(body, frame)?);
        }
        for (field, default) in &self.fields {
            class = class.field(match default {
                Some(default) => field.clone().computed_by(as_method(default, frame)?),
                None => field.clone(),
            });
        }
        Ok(class.build())
    }
}

fn as_method(function: &Template, frame: &Frame) -> Outcome<zuzu_runtime::class::Code> {
    function.close(frame).map(zuzu_runtime::class::Code::native)
}

impl Translator<'_> {
    pub fn class(&mut self, class: &ir::Class, site: Site) -> Code {
        let recipe = Recipe {
            name: self.program[class.id].name.clone(),
            full_name: class.full_name.clone(),
            is_trait: class.is_trait,
            parent: class.parent.as_ref().map(|parent| self.expr(parent)),
            traits: self.exprs(&class.traits),
            nested: class.nested.iter().map(|(name, it)| (name.clone(), self.expr(it))).collect(),
            methods: class
                .methods
                .iter()
                .map(|it| (it.clone(), self.template(it.function)))
                .collect(),
            fields: class.fields.iter().map(|field| self.field(field)).collect(),
        };
        code(move |frame| recipe.make(frame, site))
    }

    fn field(&mut self, declared: &ir::Field) -> (Field, Option<Template>) {
        let ty = declared.ty.as_ref().map_or(Type::Any, literals::runtime_type);
        let mut field = Field::new(&declared.name).typed(ty);
        if declared.is_const {
            field = field.constant();
        }
        if declared.is_weak {
            field = field.weak();
        }
        let field = declared.accessors.iter().fold(field, |field, accessor| match accessor {
            Accessor::Get => field.with_get(),
            Accessor::Set => field.with_set(),
            Accessor::Clear => field.with_clear(),
            Accessor::Has => field.with_has(),
        });
        match &declared.default {
            None => (field, None),
            Some(FieldDefault::Constant(literal)) => {
                (field.initially(literals::value(literal)), None)
            }
            Some(FieldDefault::Computed(function)) => (field, Some(self.template(*function))),
        }
    }

    pub fn instantiation(&mut self, class: &Expr, fields: &[(Slot, Expr)], site: Site) -> Code {
        let class = self.expr(class);
        let slots = Vec::from_iter(fields.iter().map(|(slot, _)| slot.index));
        let values = self.exprs(fields.iter().map(|(_, value)| value));
        code(move |frame| {
            let (class, values) = (class.run(frame)?, run_all(&values, frame)?);
            let fields = slots.iter().copied().zip(values.0.iter().cloned());
            site.note(frame, class.instantiate_from(&mut Vec::from_iter(fields)))
        })
    }
}
