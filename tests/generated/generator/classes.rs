//! Classes and traits, whose parts depend on each other too much for a template.
//!
//! A field or a method has a name that nothing else has, and keeps its type in every subclass. So
//! it can be tried on an object of any class.

use super::features::{HOOKS, OBJECTS};
use super::scope::{Members, Variable};
use super::{Dialect, Generator, Ty, braced, forms};

impl Generator {
    /// A class, sometimes a trait for it, and an object.
    pub(super) fn class_declaration(&mut self) -> String {
        let (name, parents) = (self.unique_name(), self.scope.classes());
        let parent = (!parents.is_empty() && !self.one_in(3)).then(|| self.pick(&parents));
        let (mut lines, instance) = self.class(&name, parent);
        if self.uses(&OBJECTS) && self.one_in(3) {
            lines = format!("{lines}\n{}", self.trait_declaration(instance));
        }
        format!("{lines}\n{}", self.object_declaration())
    }

    /// Code whose value is an instance of a new subclass.
    pub(super) fn subclass_and_instance(&mut self) -> String {
        let (name, parent) = (self.unique_name(), self.pick(&self.scope.classes()));
        format!("{}\nnew {name}();", self.class(&name, Some(parent)).0)
    }

    /// Declares a class, and gives its text and the members of its instances.
    fn class(&mut self, name: &str, parent: Option<(String, Members)>) -> (String, Members) {
        // zuzu-rust does not find an inherited field by its bare name.
        let sees_fields = parent.is_none() || self.dialect == Dialect::Whole;
        let (heritage, mut instance) = match parent {
            Some((parent, members)) => {
                (format!(" extends {parent}{}", self.traits(&members)), members)
            }
            None => Default::default(),
        };
        let mut lines = Vec::new();
        if !instance.variables.is_empty() && self.whole_and_one_in(3) {
            let inherited = self.pick(&instance.variables);
            lines.push(self.field(&inherited));
        }
        for _ in 0..self.random.usize(1..=2) {
            let (spelling, ty) = (self.unique_name(), self.some_type());
            let field = Variable { spelling, ty, is_assignable: true };
            lines.push(self.field(&field));
            instance.variables.push(field);
        }
        let mut positions = vec![self.random.usize(..2).min(instance.functions.len()), usize::MAX];
        if self.dialect == Dialect::Whole && !self.one_in(3) {
            positions.pop();
        }
        for position in positions {
            lines.push(self.method(&mut instance, position, sees_fields));
        }
        let mut class = Members::default();
        if self.uses(&OBJECTS) {
            lines.extend(self.one_in(2).then(|| self.hook(&instance)));
            lines.extend(self.one_in(5).then(|| self.static_method(&mut class)));
        }
        let class = Members { instance: Some(Box::new(instance.clone())), ..class.of(name) };
        self.scope.declare(name, class);
        (format!("class {name}{heritage} {}", braced(&lines.join("\n"))), instance)
    }

    /// A trait that overrides a method of `host`.
    fn trait_declaration(&mut self, mut host: Members) -> String {
        let (name, position) = (self.unique_name(), self.random.usize(..host.functions.len()));
        let method = self.method(&mut host, position, false);
        self.scope.declare(&name, Members { host: Some(Box::new(host)), ..Members::default() });
        format!("trait {name} {}", braced(&method))
    }

    /// A `with` clause that suits `instance`, or nothing.
    pub(super) fn traits(&mut self, instance: &Members) -> String {
        let mut traits = self.scope.traits_for(instance);
        traits.retain(|_| self.one_in(2));
        if traits.is_empty() { String::new() } else { format!(" with {}", traits.join(", ")) }
    }

    fn field(&mut self, &Variable { ref spelling, ty, .. }: &Variable) -> String {
        let default = match self.dialect {
            Dialect::Whole => self.within(self.inside_function(ty, false), |this| this.leaf(ty)),
            // zuzu-rust copies a collection that a default names.
            Dialect::Portable => self.one_of(forms::literals(ty), ty),
        };
        let accessors = if self.uses(&OBJECTS) { "get, set, clear, has" } else { "get, set" };
        format!("let {}{spelling} with {accessors} := {default};", self.annotation(ty))
    }

    /// Overrides the method at `position`, or adds one. It calls only those before it.
    fn method(&mut self, instance: &mut Members, position: usize, sees_fields: bool) -> String {
        let overridden = instance.functions.get(position).cloned();
        let name = overridden
            .as_ref()
            .map_or_else(|| self.unique_name(), |method| method.spelling.clone());
        let (method, definition) = self.scoped(|this| {
            let mut own = instance.clone();
            own.functions.truncate(position);
            this.scope.declare("self", this.object("self", own));
            if sees_fields {
                this.declare_fields(instance);
            }
            this.definition(&name, overridden.as_ref(), false)
        });
        match overridden {
            Some(_) => instance.functions[position] = method,
            None => instance.functions.push(method),
        }
        format!("method {name} {definition}")
    }

    fn static_method(&mut self, class: &mut Members) -> String {
        let name = self.unique_name();
        let (method, definition) = self.scoped(|this| {
            this.scope.declare("self", Members::default());
            this.definition(&name, None, false)
        });
        class.functions.push(method);
        format!("static method {name} {definition}")
    }

    /// A method that the language calls by itself.
    fn hook(&mut self, instance: &Members) -> String {
        self.scoped(|this| {
            this.scope.declare("self", Members::default());
            this.declare_fields(instance);
            this.one_of(HOOKS, Ty::Any)
        })
    }

    fn declare_fields(&mut self, instance: &Members) {
        for Variable { spelling, ty, .. } in &instance.variables {
            self.scope.declare(spelling, Members::variable(spelling, *ty, true));
        }
    }
}
