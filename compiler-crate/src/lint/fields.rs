//! Fields that their classes do not have, or that cannot take their values.

use super::{Linter, text_of};
use crate::diagnostic::suggestion;
use crate::infer::{Kinds, Site};
use crate::ir::{Arg, ClassId, EXCEPTION_FIELDS, Expr, External, Op, Slot};
use crate::source::Span;

impl Linter<'_> {
    /// `new`, with arguments that are all fields of the class.
    pub(super) fn instantiation(&mut self, whole: &Expr, class: &Expr, fields: &[(Slot, Expr)]) {
        let Some(Site::Class(class)) = self.facts.type_of(class).only_site() else { return };
        let names = self.naming.fields_given.get(&whole.span.start).into_iter().flatten();
        for ((slot, value), &name) in fields.iter().zip(names) {
            if let Some(message) = self.mistyped_field(class, slot.index, value) {
                self.warn(name, message, None);
            }
        }
    }

    /// Why the field at `position` cannot hold `value`.
    pub(super) fn mistyped_field(
        &self,
        class: ClassId,
        position: usize,
        value: &Expr,
    ) -> Option<String> {
        let field = self.facts.classes[class].fields.get_index(position)?.1.declaration?;
        let complaint = self.mismatch(value, &(field.ty.clone()?, true))?;
        Some(format!("the field `{}` {complaint}", field.name))
    }

    /// `new`, with any others.
    pub(super) fn construction(&mut self, whole: &Expr, id: ClassId, args: &[Arg]) {
        let (class, name) = (&self.facts.classes[id], &self.facts.program[id].name);
        self.named_fields(whole, name, &Vec::from_iter(class.fields.keys().copied()), args);
    }

    pub(super) fn builtin_construction(&mut self, whole: &Expr, class: &External, args: &[Arg]) {
        if class.is_exception() {
            self.named_fields(whole, "Exception", &EXCEPTION_FIELDS, args);
        }
    }

    pub(super) fn named_fields(
        &mut self,
        whole: &Expr,
        class: &str,
        fields: &[&str],
        args: &[Arg],
    ) {
        if args.iter().any(|arg| matches!(arg, Arg::Positional(_))) {
            let message = format!("`new {class}` takes only named arguments");
            let help = fields.first().map(|field| format!("name a field, as in `{field}: …`"));
            self.warn(whole.span, message, help);
        }
        let names = args.iter().filter_map(|arg| match arg {
            Arg::Named(key, _) => Some((text_of(key)?, key.span)),
            _ => None,
        });
        for (name, span) in names.filter(|(name, _)| !fields.contains(name)) {
            let help = suggestion(name, fields.iter().copied());
            self.warn(span, format!("{class} has no field `{name}`"), help);
        }
    }

    /// `object{key}`. A write makes a new slot and a read gives null, so neither would show a slip.
    pub(super) fn key(&mut self, whole: &Expr, op: Op, operands: &[Expr]) {
        let Some(name) = text_of(&operands[1]) else { return };
        if op == Op::Key {
            self.record_key(whole, &operands[0], &operands[1]);
        }
        let Some((ty, is_certain)) = self.receiver(&operands[0]) else { return };
        // The library gives its objects slots that their classes do not declare.
        let is_the_librarys = ty.sites().iter().any(|site| site.library_class().is_some());
        if !ty.without(Kinds::NULL).is(Kinds::OBJECT) || is_the_librarys {
            return;
        }
        let facts = self.facts;
        let classes = ty.sites().iter().filter_map(|site| Some(site.class()?.0));
        let has_it = |id: ClassId| {
            let mut definitions =
                facts.classes.ancestry(id).filter_map(|it| facts.classes[it].definition);
            facts.classes[id].fields.contains_key(name)
                || facts.classes[id].member(name, false).is_some()
                || definitions.any(|class| class.nested.iter().any(|(nested, _)| nested == name))
        };
        if classes.clone().any(has_it) {
            return;
        }
        let help =
            suggestion(name, classes.flat_map(|it| facts.classes[it].fields.keys().copied()));
        let is_slip = help.is_some() && facts.classes.holders_of(name).is_empty();
        let is_wrong = match op {
            Op::SetKey => is_slip && !self.habits.keys_read.contains(name),
            _ if self.habits.keys_written.contains(name) => false,
            _ => is_slip || is_certain && !self.is_module && !self.habits.writes_any_key,
        };
        if is_wrong {
            let message = format!("{} has no field `{name}`", self.described(&ty));
            // A field that the script names bare has no key of its own.
            let key = Some(operands[1].span).filter(|&span| span != Span::NONE);
            self.warn(key.unwrap_or(whole.span), message, help);
        }
    }
}
