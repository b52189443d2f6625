//! The features of `zuzu-std` that a program needs, and whether it needs the regexp engines.

use std::collections::{BTreeMap, BTreeSet};

use super::{Arg, Callee, Expr, Kind, Literal, Op, Program, VarId};
use crate::bundled::{self, Item, Names};

/// Stands among the features of a program that matches regexps. It is not a feature of `zuzu-std`:
/// a program with none at all needs only the core of the runtime.
pub const REGEXPS: &str = "regexps";

/// The mark that names the feature of a driver, and then how an argument that needs it begins.
const DRIVER: &str = "needs_driver";

/// How many parts of a DSN are looked at, so that constants made of constants cost little.
const MOST_PARTS: usize = 64;

impl Program {
    pub fn features(&self) -> BTreeSet<String> {
        let modules = self.bundled.iter().chain(&self.library).map(|it| bundled::feature(it));
        let others = self.drivers().into_iter().chain(self.is_server.then_some("server"));
        let others = others.chain(self.matches_regexps().then_some(REGEXPS));
        modules.chain(others.map(String::from)).chain(self.carried_features.clone()).collect()
    }

    fn matches_regexps(&self) -> bool {
        let mut matches = false;
        self.walk(|expr| {
            matches |= matches!(expr.kind, Kind::Op(Op::Match | Op::IsMatch | Op::Replace, _));
        });
        matches
    }

    /// They are slow to build, so a program goes without one that it is proved never to ask for.
    /// A host chooses its own.
    fn drivers(&self) -> Vec<&'static str> {
        let modules = self.bundled_modules().filter(|_| self.interface.is_none());
        let classes = modules.flat_map(|module| &module.classes);
        let methods = classes.flat_map(|class| &class.get().members);
        let mut features = Vec::new();
        for method in methods.filter(|method| method.marks.has(DRIVER)) {
            let starts = self.starts_of_arguments(method).unwrap_or_else(|| vec![String::new()]);
            let may_be =
                |name: &str| starts.iter().any(|it| it.starts_with(name) || name.starts_with(it));
            let drivers =
                method.marks.values(DRIVER).filter(|driver| driver.iter().skip(1).any(may_be));
            features.extend(drivers.map(Names::first));
        }
        features
    }

    /// How the first argument of each call of a static `method` begins, if its class is used for
    /// nothing but calls of its methods by name.
    fn starts_of_arguments(&self, method: &bundled::Function) -> Option<Vec<String>> {
        let class = method.class.filter(|_| !self.has_marked("runs_code"))?;
        let is_class = |expr: &Expr| matches!(&expr.kind, Kind::External(it) if matches!(it.item(), Some((_, Item::Class(it))) if it == class));
        let (mut constants, mut dsns, mut uses, mut calls) =
            (Constants::default(), Vec::new(), 0, 0);
        self.walk(|expr| {
            constants.note(expr);
            uses += usize::from(is_class(expr));
            if let Kind::Call(callee, args) = &expr.kind
                && let Callee::Method(receiver, name) = &**callee
                && is_class(receiver)
            {
                match (method.names.has(name), args.first()) {
                    (false, _) => {}
                    (true, Some(Arg::Positional(dsn))) => dsns.push(dsn),
                    _ => return,
                }
                calls += 1;
            }
        });
        let start = |dsn| {
            let (mut start, mut steps) = (String::new(), MOST_PARTS);
            constants.spell(dsn, &mut start, &mut steps);
            start.trim_start().to_ascii_lowercase()
        };
        (uses == calls).then(|| dsns.into_iter().map(start).collect())
    }
}

/// The expression that each variable is declared with, unless something changes it.
#[derive(Default)]
struct Constants<'a>(BTreeMap<VarId, Option<&'a Expr>>);

impl<'a> Constants<'a> {
    fn note(&mut self, expr: &'a Expr) {
        if let Kind::Let(variable, value) = &expr.kind {
            self.0.entry(*variable).and_modify(|it| *it = None).or_insert(Some(&**value));
        } else if let Some(variable) = expr.changed_variable() {
            self.0.insert(variable, None);
        }
    }

    /// Adds the text that a string is known to begin with, and gives `Some` if that is all of it.
    fn spell(&self, string: &Expr, text: &mut String, steps: &mut usize) -> Option<()> {
        *steps = steps.checked_sub(1)?;
        match &string.kind {
            Kind::Literal(Literal::Str(literal)) => {
                text.push_str(literal);
                Some(())
            }
            Kind::Op(Op::Concat | Op::Interpolate, parts) => {
                parts.iter().try_for_each(|part| self.spell(part, text, steps))
            }
            Kind::Var(variable) => self.spell((*self.0.get(variable)?)?, text, steps),
            _ => None,
        }
    }
}
