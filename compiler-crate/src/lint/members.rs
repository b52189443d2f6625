//! Methods that their receivers do not have.

use super::Linter;
use super::calls::Target;
use crate::bundled::{self, Sort};
use crate::diagnostic::suggestion;
use crate::infer::{Kinds, Site, Ty};
use crate::ir::{Arg, ClassId, Expr, Role, Type};

impl Linter<'_> {
    pub(super) fn call_of_method(
        &mut self,
        whole: &Expr,
        receiver: &Expr,
        name: &str,
        args: &[Arg],
    ) {
        let Some((ty, is_certain)) = self.receiver(receiver) else { return };
        let (facts, classes) = (self.facts, ty.sites().iter().filter_map(|site| site.class()));
        let mut known =
            Vec::from_iter(library_methods(&ty).map(|(name, it)| (name, Target::Library(it))));
        for site in ty.sites() {
            if let Site::LibraryInstance(class) = *site
                && (class.has_hook("__call__") || class.has_hook(name))
            {
                return;
            }
        }
        for (class, is_static) in classes.clone() {
            let class = &facts.classes[class];
            if !is_static && class.member("__call__", false).is_some() {
                return;
            }
            if !is_static && class.is_exception {
                let exception = Site::LibraryInstance(bundled::exception()).into();
                let inherited =
                    library_methods(&exception).filter(|it| class.member(it.0, false).is_none());
                known.extend(inherited.map(|(name, it)| (name, Target::Library(it))));
            }
        }
        let native = known.iter().filter(|it| it.0 == name).map(|it| it.1);
        let own = ty.sites().iter().filter_map(|&site| facts.member_of(site, name, None));
        let targets = Vec::from_iter(own.map(Target::Member).chain(native));
        if !targets.is_empty() {
            // An override is expected to take what its parent's method does.
            return self.fit(whole, name, &targets, args);
        }
        let own = classes.clone().flat_map(|(class, it)| facts.classes[class].member_names(it));
        let near = suggestion(name, own.chain(known.iter().map(|it| -> &str { it.0 })));
        let is_defined = |class| facts.classes[class].member(name, false).is_some();
        let is_slip = near.is_some() && !facts.classes.ids().any(is_defined);
        if (is_certain || is_slip) && !self.habits.asked_for.contains(name) {
            let help = near.or_else(|| function_instead(name).filter(|_| ty.may_be(Kinds::STR)));
            let message = match ty.only_site() {
                Some(Site::Class(class)) => {
                    format!("{} has no static method `{name}`", facts.program[class].name)
                }
                Some(Site::LibraryClass(class)) => {
                    format!("{} has no static method `{name}`", class.name())
                }
                _ => format!("{} has no method `{name}`", self.described(&ty)),
            };
            self.warn(whole.span, message, help);
        }
    }

    /// What a method or a key is asked of, if its members are known. It is not certain if it may
    /// be of a subclass that is not here, or if a test may keep it away.
    pub(super) fn receiver(&self, expr: &Expr) -> Option<(Ty, bool)> {
        let ty = self.proven(expr)?;
        if !ty.bare_kinds().meets(Kinds::OBJECT | Kinds::CLASS) && !ty.may_be(Kinds::FUNCTION) {
            return Some((ty, !self.is_guarded(expr)));
        }
        let class = self.declared_class(expr).filter(|&it| !self.facts.classes[it].is_opaque)?;
        let family = self.facts.instances(&Ty::of(Kinds::OBJECT), class);
        Some((family.filter(Kinds::NONE, |_| true), false)).filter(|(ty, _)| !ty.is_never())
    }

    /// The class of `self`, or the one that a parameter's annotation names.
    fn declared_class(&self, expr: &Expr) -> Option<ClassId> {
        let (program, variable) = (self.facts.program, expr.as_variable()?);
        let function = &program[program[variable].owner];
        if let Role::Method { class, receiver, is_static: false } = function.role
            && receiver == variable
        {
            return Some(class).filter(|&class| !self.facts.classes[class].is_trait());
        }
        let param = function.params.positional.iter().find(|param| param.variable == variable)?;
        let Some(Type::Named(name)) = &param.check else { return None };
        let mut named = self.facts.classes.ids().filter(|&class| program[class].name == *name);
        named.next().filter(|&it| named.next().is_none() && !self.facts.classes[it].is_trait())
    }

    /// Instances of several classes go by the one that they all extend.
    pub(super) fn described(&self, ty: &Ty) -> String {
        let (ty, classes) = (ty.without(Kinds::NULL), &self.facts.classes);
        let mut instances = ty.sites().iter().filter_map(|site| Some(site.class()?.0));
        let first = instances.next().filter(|_| ty.is(Kinds::OBJECT));
        match first.and_then(|it| instances.try_fold(it, |a, b| classes.common_ancestor(a, b))) {
            Some(class) => self.facts.program[class].name.clone(),
            None if ty.is_never() => "Null".into(),
            None => self.facts.describe(&ty),
        }
    }
}

/// The methods that the runtime and the library give the values of `ty`, by their names.
fn library_methods(ty: &Ty) -> impl Iterator<Item = (&'static str, &'static bundled::Function)> {
    let kinds = ty.kinds().with_methods();
    let built_in =
        bundled::classes().filter(move |it| kinds.clone().any(|(name, _)| it.is_built_in(name)));
    let of_sites =
        ty.sites().iter().filter_map(|site| site.library_class()).flat_map(|(class, is_static)| {
            class
                .ancestry()
                .map(move |class| (class, if is_static { Sort::Static } else { Sort::Method }))
        });
    let members =
        built_in.map(|class| (class, Sort::Method)).chain(of_sites).flat_map(|(class, sort)| {
            class.get().members.iter().filter(move |it| it.sort == sort && !it.is_shortcut())
        });
    members.flat_map(|member| member.names.iter().map(move |name| (name, member)))
}

fn function_instead(name: &str) -> Option<String> {
    bundled::find("std/string")?.exports().find(|export| export.name == name)?;
    Some(format!("it is a function: `from std/string import {name};`"))
}
