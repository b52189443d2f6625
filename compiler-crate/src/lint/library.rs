//! Arguments and options that the library refuses.

use super::Linter;
use super::calls::{Target, placed};
use crate::bundled::{Calling, LibraryClass, Names, Signature, Takes};
use crate::diagnostic::suggestion;
use crate::infer::{Kinds, Ty};
use crate::ir::{Arg, Expr, Kind, Type};

impl Linter<'_> {
    pub(super) fn library_construction(&mut self, whole: &Expr, class: LibraryClass, args: &[Arg]) {
        let fields = Vec::from_iter(class.fields());
        let Some(constructor) = class.constructor() else {
            return self.named_fields(whole, class.name(), &fields, args);
        };
        let name = format!("new {}", class.name());
        self.options(&name, constructor.signature(), &fields, args);
        if let Some(message) = self.misfit(&name, &Target::Library(constructor), args) {
            self.warn(whole.span, message, None);
        }
    }

    /// The names of arguments, and the keys of literals, that are neither options nor `fields`.
    pub(super) fn options(
        &mut self,
        name: &str,
        signature: &Signature,
        fields: &[&'static str],
        args: &[Arg],
    ) {
        let mut keys: Vec<(&Expr, Names)> = Vec::new();
        for (param, value) in signature.each_param().zip(placed(args)) {
            if let (&Takes::Options(known), Kind::Map(_, entries)) = (&param.takes, &value.kind) {
                keys.extend(entries.iter().map(|(key, _)| (key, known)));
            }
        }
        for arg in args {
            if let (Arg::Named(key, _), Some(Some(known))) = (arg, signature.named) {
                keys.push((key, known));
            }
        }
        for (key, known) in keys {
            let known = known.iter().chain(fields.iter().copied());
            if let Some(option) =
                key.as_text().filter(|&option| known.clone().all(|it| it != option))
            {
                let help = suggestion(option, known.map(|it| -> &str { it }));
                self.warn(key.span, format!("`{name}` has no option `{option}`"), help);
            }
        }
    }

    pub(super) fn mistyped_for_library(
        &self,
        name: &str,
        signature: &Signature,
        args: &[Arg],
    ) -> Option<String> {
        signature.each_param().zip(placed(args)).find_map(|(param, value)| {
            let ty = self.proven(value).filter(|_| !self.is_guarded(value))?;
            let (wanted, found) = (self.wanted(&param.takes, &ty)?, self.facts.describe(&ty));
            Some(format!(
                "the argument `{}` of `{name}` must be {wanted}, but is {found}",
                param.name
            ))
        })
    }

    /// What a parameter takes, if that is none of `ty`.
    fn wanted(&self, takes: &Takes, ty: &Ty) -> Option<String> {
        let passes = |name: &'static str| {
            let is_builtin = Kinds::named(name).is_some()
                || ["Class", "Collection", "Function", "Object"].contains(&name);
            let annotation =
                if is_builtin { Type::Builtin(name) } else { Type::Named(name.into()) };
            !self.facts.passing(ty, &annotation).is_never()
        };
        let (is_right, wanted) = match *takes {
            Takes::Num | Takes::Index => {
                (ty.may_be(Kinds::SCALAR | Kinds::OBJECT | Kinds::INT), "Number".into())
            }
            Takes::Data(types) | Takes::Value(types, _) => {
                let names = Vec::from_iter(types.iter());
                (names.is_empty() || types.iter().any(passes), names.join(" or "))
            }
            Takes::Options(_) => {
                (["Dict", "PairList", "Null"].into_iter().any(passes), "Dict".into())
            }
            Takes::Others => (passes("Set"), "Set".into()),
            Takes::Callback(calling, _) => {
                (calling == Calling::IfFunction || passes("Function"), "Function".into())
            }
            Takes::Str | Takes::Bool | Takes::Item | Takes::Fallback => return None,
        };
        (!is_right).then_some(wanted)
    }
}
