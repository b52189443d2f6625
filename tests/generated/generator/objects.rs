//! Making objects of the classes in scope.

use super::features::OBJECTS;
use super::holes::Filling;
use super::scope::{Members, Variable};
use super::{Generator, Ty, forms};

/// Objects whose class is one of several.
const POLYMORPHIC: &str = "
    $kin
    $kin
    ( $bool ? $kin : $kin )
    [ $kin, $kin ][ $num & 1 ]
";

impl Generator {
    pub(super) fn object_declaration(&mut self) -> String {
        let (class, members) = self.pick(&self.scope.classes());
        let value = if self.uses(&OBJECTS) {
            self.part(POLYMORPHIC, &mut Filling::among(members.clone()))
        } else {
            format!("new {class}( {} )", self.initialiser(&members))
        };
        let name = self.name();
        self.scope.declare(&name, self.object(&name, members));
        format!("let {name} := {value};\n{}", self.one_of(forms::CALLS, Ty::Any))
    }

    /// What the name of an object gives access to.
    pub(super) fn object(&self, name: &str, members: Members) -> Members {
        let mut members = members.of(name);
        if self.features.iter().any(|feature| feature.types.contains(&Ty::Obj)) {
            let itself = Variable { spelling: name.into(), ty: Ty::Obj, is_assignable: false };
            members.variables.push(itself);
        }
        members
    }

    /// A class whose instances have all the members of `family`.
    pub(super) fn descendant(&mut self, family: &Members) -> (String, Members) {
        let mut classes = self.scope.classes();
        classes.retain(|(_, members)| members.descends_from(family));
        self.pick(&classes)
    }

    /// A new object that has all the members of `family`.
    pub(super) fn construction(&mut self, family: &Members) -> String {
        let (mut class, members) = self.descendant(family);
        if self.one_in(8) {
            class =
                format!("( {} ? {class} : {} )", self.leaf(Ty::Bool), self.descendant(&members).0);
        }
        format!("new {class}{}( {} )", self.traits(&members), self.initialiser(&members))
    }

    /// The argument of `new`, or nothing.
    fn initialiser(&mut self, instance: &Members) -> String {
        let field = self.pick(&instance.variables);
        if self.one_in(3) {
            String::new()
        } else {
            format!("{}: {}", field.spelling, self.expression(field.ty))
        }
    }

    /// The names of the fields of that type, in all the classes in scope.
    pub(super) fn fields(&self, ty: Ty) -> Vec<String> {
        let fields = self.scope.classes().into_iter().flat_map(|(_, members)| members.variables);
        fields.filter(|field| field.ty == ty).map(|field| field.spelling).collect()
    }
}
