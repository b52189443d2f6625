//! Calls whose arguments do not fit.

use std::ops::RangeInclusive;

use super::Linter;
use super::annotations::demand_of;
use crate::bundled;
use crate::infer::{Kinds, Member, Site, library_function};
use crate::ir::{Accessor, Arg, Callee, Expr, FunctionId, Kind, ModuleId};

/// What a call may reach.
#[derive(Clone, Copy)]
pub enum Target {
    Member(Member),
    /// A built-in method, or a bundled function.
    Library(&'static bundled::Function),
}

impl Linter<'_> {
    pub(super) fn call(&mut self, whole: &Expr, callee: &Callee, args: &[Arg]) {
        match callee {
            Callee::Value(callee) => {
                match (&callee.kind, library_function(callee).and_then(Iterator::last)) {
                    (_, Some(function)) => {
                        self.fit(whole, function.names.first(), &[Target::Library(function)], args)
                    }
                    (Kind::External(external), _) if external.item().is_none() => {
                        self.builtin_construction(whole, external, args)
                    }
                    _ => self.call_of_value(whole, callee, args),
                }
            }
            Callee::Method(receiver, name) => self.call_of_method(whole, receiver, name, args),
            Callee::Dynamic(..) | Callee::Super { .. } => {}
        }
    }

    fn call_of_value(&mut self, whole: &Expr, callee: &Expr, args: &[Arg]) {
        let Some(ty) = self.proven(callee).filter(|_| !self.is_guarded(callee)) else { return };
        let name = callee.as_variable().map_or("this", |it| &self.facts.program[it].name);
        let function = |site: &Site| match *site {
            Site::Function(function) => Some(Target::Member(Member::Method(function))),
            _ => None,
        };
        if let Some(Site::Class(class)) = ty.only_site() {
            self.construction(whole, class, args);
        } else if let Some(Site::LibraryClass(class)) = ty.only_site() {
            self.library_construction(whole, class, args);
        } else if !ty.may_be(Kinds::FUNCTION | Kinds::CLASS) {
            let message = format!("`{name}` is called, but is {}", self.facts.describe(&ty));
            self.warn(whole.span, message, None);
        } else if !ty.bare_kinds().meets(Kinds::FUNCTION) && !ty.may_be(Kinds::CLASS) {
            self.fit(whole, name, &Vec::from_iter(ty.sites().iter().filter_map(function)), args);
        }
    }

    /// Warns if the arguments fit none of the `targets`, for the reason that the first gives.
    pub(super) fn fit(&mut self, whole: &Expr, name: &str, targets: &[Target], args: &[Arg]) {
        if let &[Target::Library(function)] = targets {
            self.options(name, function.signature(), &[], args);
        }
        let complaints = targets.iter().map(|target| self.misfit(name, target, args));
        let complaints: Option<Vec<String>> = complaints.collect();
        let Some(message) = complaints.and_then(|all| all.into_iter().next()) else { return };
        let declared = match targets {
            &[Target::Member(Member::Method(function))] => Some(&self.facts.program[function]),
            _ => None,
        };
        let declared = declared.filter(|function| function.module == ModuleId::SCRIPT);
        let related = declared.map(|it| (self.opening(it.span), "it is declared here".into()));
        self.warn(whole.span, message, None).related.extend(related);
    }

    pub(super) fn misfit(&self, name: &str, target: &Target, args: &[Arg]) -> Option<String> {
        let (arity, takes_named) = match *target {
            Target::Library(function) => {
                (function.signature().arity(), function.signature().named.is_some())
            }
            Target::Member(Member::Accessor(Accessor::Set, ..)) => (1..=1, false),
            Target::Member(Member::Accessor(..)) => (0..=0, false),
            Target::Member(Member::Method(function)) => {
                let params = &self.facts.program[function].params;
                (params.least..=params.most(), params.named.is_some() || params.is_open)
            }
        };
        let has = |test: fn(&Arg) -> bool| args.iter().filter(|arg| test(arg)).count();
        let count = has(|arg| matches!(arg, Arg::Positional(_)));
        let may_have_more = has(|arg| matches!(arg, Arg::Spread(_))) > 0;
        if !takes_named && has(|arg| matches!(arg, Arg::Named(..))) > 0 {
            return Some(format!("`{name}` takes no named arguments"));
        }
        if count > *arity.end() || count < *arity.start() && !may_have_more {
            return Some(format!("`{name}` takes {}, but is given {count}", in_words(&arity)));
        }
        match (target, args) {
            (&Target::Library(function), _) => {
                self.mistyped_for_library(name, function.signature(), args)
            }
            (&Target::Member(Member::Method(function)), _) => self.mistyped(name, function, args),
            (&Target::Member(Member::Accessor(_, class, position)), [Arg::Positional(value)]) => {
                self.mistyped_field(class, position, value)
            }
            _ => None,
        }
    }

    fn mistyped(&self, name: &str, id: FunctionId, args: &[Arg]) -> Option<String> {
        let (program, function) = (self.facts.program, &self.facts.program[id]);
        placed(args).enumerate().find_map(|(position, value)| {
            let complaint = self.mismatch(value, &demand_of(program, function, position)?)?;
            let param = &program[function.params.positional[position].variable].name;
            Some(format!("the argument `{param}` of `{name}` {complaint}"))
        })
    }
}

/// The positional arguments whose positions are known.
pub fn placed(args: &[Arg]) -> impl Iterator<Item = &Expr> {
    let placed = args.iter().take_while(|arg| !matches!(arg, Arg::Spread(_)));
    placed.filter_map(|arg| if let Arg::Positional(it) = arg { Some(it) } else { None })
}

fn in_words(arity: &RangeInclusive<usize>) -> String {
    let plural = |count| if count == 1 { "argument" } else { "arguments" };
    match (*arity.start(), *arity.end()) {
        (0, 0) => "no arguments".into(),
        (least, usize::MAX) => format!("at least {least} {}", plural(least)),
        (least, most) if least == most => format!("{least} {}", plural(least)),
        (least, most) => format!("{least} to {most} arguments"),
    }
}
