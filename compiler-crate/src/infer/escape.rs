//! What code outside the program can do with a value that has reached it.

use foldhash::HashSet;

use super::calls::Arguments;
use super::cells::Cell;
use super::solver::Solver;
use super::{Kinds, Member, Site, Ty, World};
use crate::ir::{ClassId, Expr, FieldDefault, FunctionId, Kind, Literal, ModuleId, Role};
use crate::source::Span;

/// The sites whose values have escaped.
pub type Escaped = HashSet<Site>;

/// Which fields may be assigned through a value whose class is not known.
pub struct Exposure {
    names: HashSet<String>,
    is_total: bool,
}

impl Exposure {
    pub fn new(world: &World) -> Self {
        Self { names: HashSet::default(), is_total: world.has_reflection }
    }
}

impl Solver<'_> {
    /// Hands the values of `ty` to code that inference cannot see, and gives what that may return.
    pub fn escape(&mut self, ty: &Ty) -> &'static Ty {
        ty.sites().iter().for_each(|&site| self.escape_site(site));
        const { &Ty::ANY }
    }

    /// The same, for what is this many collections deep in them.
    pub fn escape_below(&mut self, ty: &Ty, depth: usize) {
        let Some(depth) = depth.checked_sub(1) else {
            self.escape(ty);
            return;
        };
        self.escape(&ty.without(Kinds::COLLECTION));
        let items = self.contents(ty, Kinds::COLLECTION);
        self.escape_below(&items, depth);
    }

    pub fn escape_site(&mut self, site: Site) {
        if !self.is_settled && self.found.escaped.insert(site) {
            self.escaping.push(site);
        }
    }

    /// Lets all that a cell holds escape, now and later.
    pub fn leak(&mut self, cell: Cell) {
        let contents = self.found.cells.get_mut(cell);
        if !self.is_settled && !std::mem::replace(&mut contents.leaks, true) {
            let held = contents.ty.clone();
            self.escape(&held);
        }
    }

    pub fn follow_escape(&mut self, site: Site) {
        self.span = Span::NONE;
        if let Some((class, _)) = site.class() {
            let place = (ModuleId::SCRIPT, Span::NONE);
            self.found.cells.add(Cell::Escaped(class), &site.into(), place, &self.found.escaped);
        }
        match site {
            Site::Function(function) => self.open(function),
            Site::Collection(_, items) => {
                self.leak(Cell::Items(items));
                self.put(items, None, &Ty::ANY);
                self.remove_from(&site.into());
            }
            Site::LibraryInstance(_) | Site::LibraryClass(_) => {}
            Site::Instance(class) => self.escape_instances(class),
            Site::Class(class) => self.escape_class(class),
        }
    }

    /// Lets a function be called with anything, and its result escape.
    pub fn open(&mut self, function: FunctionId) {
        let found = &mut self.found.functions[function.0];
        if !self.is_settled && !std::mem::replace(&mut found.is_open, true) {
            found.is_result_used = true;
            self.reach(function);
            self.assume_anything(function);
            self.leak(Cell::Result(function));
        }
    }

    /// Lets a function without parameters be called by code that does nothing with its result.
    pub fn call_unseen(&mut self, site: Site) {
        if let (Site::Function(function), false) = (site, self.is_settled) {
            self.found.functions[function.0].is_result_used = true;
            self.reach(function);
        }
    }

    pub fn open_member(&mut self, member: Member, receiver: &Ty) {
        if let Member::Method(method) = member {
            if let Role::Method { receiver: this, .. } = self.world.program[method].role {
                self.assign(this, receiver);
            }
            return self.open(method);
        }
        let result = self.call_member(member, receiver, &Arguments::unknown(), true);
        self.escape(&result);
    }

    fn escape_instances(&mut self, class: ClassId) {
        let facts = &self.world.classes[class];
        let instance = self.world.instance(class);
        facts.members(false).for_each(|member| self.open_member(member, &instance));
        facts.fields.values().for_each(|field| self.leak(Cell::Slot(field.slot)));
        self.expose_fields(class);
        self.escape_nested(class);
        if self.world.reveals_classes {
            self.escape_site(Site::Class(class));
        }
    }

    fn escape_class(&mut self, class: ClassId) {
        let facts = &self.world.classes[class];
        facts.members(true).for_each(|member| self.open_member(member, &Site::Class(class).into()));
        self.escape_nested(class);
        if facts.is_opaque || facts.is_trait() || self.world.has_unseen_subclasses {
            self.extend(class);
        }
        if !facts.is_trait() {
            let instance = self.instantiate(class, &[]);
            self.escape(&instance);
            self.expose_fields(class);
            let defaults = facts.fields.values().filter_map(|it| it.declaration?.default.as_ref());
            for default in defaults {
                if let FieldDefault::Computed(default) = *default {
                    self.found.functions[default.0].is_open |= !self.is_settled;
                }
            }
        }
    }

    /// Allows for a subclass that overrides any method, and declares any field again.
    fn extend(&mut self, class: ClassId) {
        let facts = &self.world.classes[class];
        for (is_static, receiver) in [(false, Kinds::OBJECT), (true, Kinds::CLASS)] {
            facts.all_members(is_static).for_each(|it| self.open_member(it, &Ty::of(receiver)));
        }
        for field in facts.fields.values() {
            match field.declared_by.zip(field.declaration) {
                Some((owner, declared)) if self.world.relies_on(owner, declared) => {
                    self.set_field(field, &Ty::ANY)
                }
                _ => self.store(Cell::Slot(field.slot), &Ty::ANY),
            }
            self.leak(Cell::Slot(field.slot));
        }
        // Those of an opaque class have no slots, so its definition is all that lists them.
        let definitions = facts.lineage.iter().filter_map(|&it| self.world.classes[it].definition);
        for field in definitions.flat_map(|definition| &definition.fields) {
            if let Some(FieldDefault::Computed(default)) = field.default {
                self.open_member(Member::Method(default), &Ty::of(Kinds::OBJECT));
            }
        }
    }

    fn escape_nested(&mut self, class: ClassId) {
        let world = self.world;
        let definitions =
            world.classes.ancestry(class).filter_map(|it| world.classes[it].definition);
        for (_, nested) in definitions.flat_map(|definition| &definition.nested) {
            if let Kind::Var(variable) = nested.kind {
                world.usage[variable]
                    .class
                    .into_iter()
                    .for_each(|it| self.escape_site(Site::Class(it)));
            }
        }
    }

    /// Notes that the field which `key` names may be assigned in any object that has escaped.
    pub fn expose(&mut self, key: Option<&Expr>) {
        if self.is_settled || self.exposure.is_total {
            return;
        }
        let classes = &self.world.classes;
        let holders = match key.map(|key| &key.kind) {
            Some(Kind::Literal(Literal::Str(name))) if self.exposure.names.contains(name) => return,
            Some(Kind::Literal(Literal::Str(name))) => {
                self.exposure.names.insert(name.clone());
                classes.holders_of(name).to_vec()
            }
            _ => {
                self.exposure.is_total = true;
                classes.ids().collect()
            }
        };
        for class in holders {
            if self.found.escaped.contains(&Site::Instance(class)) {
                self.expose_fields(class);
            }
        }
    }

    /// A constant field can be given a value only by `new`, which needs the class.
    fn expose_fields(&mut self, class: ClassId) {
        let can_construct = self.found.escaped.contains(&Site::Class(class));
        for (&name, field) in &self.world.classes[class].fields {
            let is_named = self.exposure.is_total || self.exposure.names.contains(name);
            if is_named && (can_construct || field.declaration.is_none_or(|it| !it.is_const)) {
                self.set_field(field, &Ty::ANY);
            }
        }
    }
}
