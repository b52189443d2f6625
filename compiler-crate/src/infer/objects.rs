//! Making objects, and reading and writing their fields.

use super::calls::Arguments;
use super::classes::HOOKS;
use super::solver::Solver;
use super::{BUILD, FieldFacts, Kinds, Member, Site, Ty};
use crate::ir::{ClassId, Expr, FieldDefault, Kind, Literal, Slot};

impl<'a> Solver<'a> {
    pub fn class(&mut self, definition: &'a Expr, class: ClassId) -> Ty {
        let parts = self.values(definition.operands());
        if !self.world.classes[class].is_opaque {
            return Site::Class(class).into();
        }
        // Where its ancestors are known, its own escape allows for all that it inherits.
        let layout = &self.world.program[class];
        if self.world.has_unseen_subclasses || layout.parent.is_none() {
            parts.iter().for_each(|part| _ = self.escape(part));
        }
        self.escape_site(Site::Class(class));
        Ty::of(Kinds::CLASS)
    }

    pub fn instantiation(&mut self, class: &'a Expr, fields: &'a [(Slot, Expr)]) -> Ty {
        let class = self.value(class);
        let given: Vec<(usize, Ty)> =
            fields.iter().map(|(slot, value)| (slot.index, self.value(value))).collect();
        let mut made = Ty::NEVER;
        for &site in class.sites() {
            if let Site::Class(class) = site {
                made = made.join(&self.instantiate(class, &given));
            }
        }
        if class.bare_kinds().meets(Kinds::CLASS) {
            for ((slot, _), (_, value)) in fields.iter().zip(&given) {
                self.escape(value);
                self.set_slot(self.world.classes.first_declared(*slot), value);
            }
            made = made.join(&Ty::of(Kinds::OBJECT));
        }
        made
    }

    /// `new`, with values for the fields at some positions.
    pub fn instantiate(&mut self, class: ClassId, given: &[(usize, Ty)]) -> Ty {
        let (facts, instance) = (&self.world.classes[class], self.world.instance(class));
        // Only a destructor can see an object that has failed to get all its values.
        let is_observed = facts.member("__demolish__", false).is_some();
        for (position, field) in facts.fields.values().enumerate() {
            let default = field.declaration.and_then(|it| it.default.as_ref());
            let mut is_replaced = given.iter().any(|&(at, _)| at == position);
            let mut initial = Ty::NULL;
            match default {
                Some(FieldDefault::Constant(literal)) => initial = self.world.literal(literal),
                Some(&FieldDefault::Computed(default)) => {
                    let none = Arguments::positional(Vec::new());
                    let value = self.call_member(Member::Method(default), &instance, &none, true);
                    self.set_field(field, &value);
                    is_replaced = true;
                }
                None => {}
            }
            if is_observed || !is_replaced {
                self.set_slot(field.slot, &initial);
            }
        }
        given.iter().for_each(|(position, value)| self.set_field(&facts.fields[*position], value));
        if let Some(hook) = facts.member(BUILD, false) {
            self.call_member(hook, &instance, &Arguments::positional(Vec::new()), false);
        }
        let hooks = HOOKS.iter().filter_map(|hook| facts.member(hook, false));
        hooks.for_each(|hook| self.open_member(hook, &instance));
        instance
    }

    /// Stores what the field's declaration lets through.
    pub fn set_field(&mut self, field: &FieldFacts, value: &Ty) {
        let mut stored = match field.declaration.and_then(|it| it.ty.as_ref()) {
            Some(annotation) => self.passing(value, annotation).join(&value.only(Kinds::NULL)),
            None => value.clone(),
        };
        if field.declaration.is_some_and(|it| it.is_weak) {
            stored = stored.or_null();
        }
        self.set_slot(field.slot, &stored);
    }

    /// The field that `key` names in the values of `site`. If it may name anything else, such as a
    /// method or a new slot, they escape.
    fn field_of(&mut self, site: Site, key: &Expr) -> Option<&'a FieldFacts<'a>> {
        let field = match (site, &key.kind) {
            (Site::Instance(class), Kind::Literal(Literal::Str(name))) => {
                self.world.classes[class].fields.get(name.as_str())
            }
            _ => None,
        };
        if field.is_none() {
            self.escape_site(site);
        }
        field
    }

    /// `container{key}`
    pub fn key(&mut self, container: &Ty, key: &Expr) -> Ty {
        self.note_read(container, key.as_text().is_some());
        let mut found = self.values_under(container, key.as_text());
        if self.may_lack(container, key.as_text()) {
            found = found.or_null();
        }
        if container.may_be(Kinds::PAIR) || container.bare_kinds().meets(Kinds::CLASS) {
            self.escape(&container.only(Kinds::PAIR));
            found = found.join(&Ty::ANY);
        }
        for &site in container.only(Kinds::OBJECT | Kinds::CLASS).sites() {
            let field = self.field_of(site, key);
            found = found.join(&field.map_or(Ty::ANY, |field| self.get_slot(field.slot)));
        }
        found
    }

    /// `container{key} := value`
    pub fn set_key(&mut self, container: &Ty, key: &Expr, value: &Ty) {
        self.put_in(container, key.as_text(), value);
        let mut is_blind = container.bare_kinds().meets(Kinds::OBJECT);
        for &site in container.only(Kinds::OBJECT).sites() {
            match self.field_of(site, key) {
                Some(field) => self.set_field(field, value),
                None => is_blind = true,
            }
        }
        if is_blind {
            self.escape(value);
            self.expose(Some(key));
        }
    }
}
