//! The features of the whole dialect, each with templates of its own.
//!
//! A program uses only a few, and so even a small one uses them often and together. What it leaves
//! out matters as much: one `eval` of computed text leaves inference nothing to prove.

mod collections;
mod declarations;
mod evaluation;
mod functions;
mod hierarchies;
mod instances;
mod integers;
mod library;
mod lifetimes;
mod links;
mod loops;
mod methods;
mod modules;
mod narrowing;
mod objects;
mod records;
mod references;
mod strangers;
mod strings;
mod tasks;
mod tuples;
mod workers;

use fastrand::Rng;

use super::{Context, Generator, Ty};
pub use functions::FUNCTIONS;
pub use modules::MODULES;
pub use objects::{HOOKS, OBJECTS};
pub use records::KEYS;

/// Each feature, and how likely it is.
static FEATURES: [(&Feature, usize); 24] = [
    (&collections::COLLECTIONS, 4),
    (&declarations::FAILING, 2),
    (&declarations::LATE, 3),
    (&evaluation::COMPUTED, 1),
    (&evaluation::LITERAL, 2),
    (&FUNCTIONS, 4),
    (&hierarchies::HIERARCHIES, 3),
    (&instances::INSTANCES, 4),
    (&integers::INTEGERS, 4),
    (&library::LIBRARY, 4),
    (&lifetimes::LIFETIMES, 4),
    (&links::LINKS, 2),
    (&loops::LOOPS, 5),
    (&methods::METHODS, 4),
    (&MODULES, 4),
    (&narrowing::NARROWING, 3),
    (&OBJECTS, 4),
    (&records::RECORDS, 6),
    (&references::REFERENCES, 2),
    (&strangers::STRANGERS, 5),
    (&strings::STRINGS, 1),
    (&tasks::TASKS, 2),
    (&tuples::TUPLES, 3),
    (&workers::WORKERS, 3),
];

pub struct Feature {
    /// What each file begins with.
    pub import: Option<&'static str>,
    /// The name and the text of each module that its templates import.
    pub modules: &'static [(&'static str, &'static str)],
    /// What the script ends with.
    pub closing: Option<&'static str>,
    /// The types that it adds to those of parameters, results and fields.
    pub types: &'static [Ty],
    /// What the script declares first, so that the other templates have something to work on.
    /// Each line is used, if it can be.
    opening: &'static str,
    statements: &'static str,
    expressions: &'static [(Ty, &'static str)],
    /// The templates of its own holes. They share the `$a`, `$b`, … of the one that they are in.
    parts: &'static [(&'static str, &'static str)],
}

impl Feature {
    const EMPTY: Self = Self {
        import: None,
        modules: &[],
        closing: None,
        types: &[],
        opening: "",
        statements: "",
        expressions: &[],
        parts: &[],
    };
}

/// Up to three features, and seldom none.
pub fn choose(random: &mut Rng) -> Vec<&'static Feature> {
    let mut pool: Vec<&Feature> =
        FEATURES.iter().flat_map(|&(feature, weight)| vec![feature; weight]).collect();
    let count = [0, 1, 1, 2, 2, 2, 2, 2, 3, 3][random.usize(..10)];
    let mut draw = || {
        let chosen = pool[random.usize(..pool.len())];
        let shares_import =
            |other: &Feature| other.import.is_some() && other.import == chosen.import;
        pool.retain(|&other| !std::ptr::eq(other, chosen) && !shares_import(other));
        chosen
    };
    (0..count).map(|_| draw()).collect()
}

/// The templates of a hole that some feature defines.
pub fn part(hole: &str) -> Option<&'static str> {
    let parts = FEATURES.iter().flat_map(|(feature, _)| feature.parts);
    let mut found = parts.filter(|&&(name, _)| name == hole).map(|&(_, forms)| forms);
    let forms = found.next();
    assert!(found.next().is_none(), "two features define `${hole}`");
    forms
}

impl Generator {
    pub(super) fn uses(&self, feature: &Feature) -> bool {
        self.features.iter().any(|&used| std::ptr::eq(used, feature))
    }

    pub(super) fn openings(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        for form in self.features.clone().iter().flat_map(|feature| feature.opening.lines()) {
            if self.can_use(form, Ty::Any) {
                lines.push(self.briefly(|this| this.one_of(form, Ty::Any)));
            }
        }
        lines
    }

    /// Mostly at the top level, and sometimes inside a block, a statement of one of the features.
    pub(super) fn feature_statement(&mut self) -> Option<String> {
        let chances = if self.context.depth == 0 { 6 } else { 3 };
        if self.features.is_empty() || self.random.usize(..10) >= chances || !self.should_nest() {
            return None;
        }
        let forms = self.pick(&self.features.clone()).statements;
        self.can_use(forms, Ty::Any).then(|| self.briefly(|this| this.one_of(forms, Ty::Any)))
    }

    /// Half of the time, the expressions of that type that one of the features has.
    pub(super) fn feature_expressions(&mut self, ty: Ty) -> Option<&'static str> {
        let all = self.features.iter().flat_map(|feature| feature.expressions);
        let usable = all.filter(|&&(of, forms)| of == ty && self.can_use(forms, ty));
        let tables: Vec<&str> = usable.map(|&(_, forms)| forms).collect();
        let has_no_others = matches!(ty, Ty::Obj | Ty::Func | Ty::Mixed | Ty::Table);
        (!tables.is_empty() && (has_no_others || self.one_in(2))).then(|| self.pick(&tables))
    }

    /// Writes as if one level deeper, which makes for less text.
    pub(super) fn briefly(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        self.within(Context { depth: self.context.depth + 1, ..self.context }, write)
    }
}
