//! Which bundled modules a program links, for itself and for the code that it evaluates.
//!
//! Linking every bundled module would make each user of `eval` wait for SQLite and TLS to build.
//! So a program gets the modules that it imports, and those that its string literals name.
//! One that is shipped also carries the source of its own modules, and gets what those need.

use std::collections::BTreeSet;

use super::{EVAL, EVALUATOR, FILE_CLASS, LOAD_MODULE, PATH_LANGUAGE, Text};
use crate::ir::{Callee, Expr, External, Kind, Module, Program};
use crate::resolve::reporter::Reporter;
use crate::source::Span;

/// Each `eval` of computed text is passed every name in scope, so the cost is their product.
const MAX_NAMES_PASSED: usize = 50_000;

#[derive(Default)]
pub struct Linker {
    /// The bundled modules that the program uses.
    linked: BTreeSet<&'static str>,
    /// The bundled modules that are imported, whether or not their names are used.
    imported: BTreeSet<&'static str>,
    reach: Reach,
    /// How many names have been passed to the evaluator, over all its uses.
    names_passed: usize,
    /// Whether the program could ask how it was compiled.
    reads_settings: bool,
}

/// How much of the program the code that it evaluates could ask for.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// No more than the names that it is passed.
    #[default]
    Names,
    /// The modules that it names, too.
    Modules,
    /// Anything, since its text is not known.
    Anything,
}

impl Linker {
    pub fn finish(self, program: &mut Program) {
        program.bundled = self.linked;
    }

    pub fn external(&mut self, external: External) -> Expr {
        self.link(&external);
        Kind::External(external).into()
    }

    /// Makes the program depend on the module that defines `external`.
    pub fn link(&mut self, external: &External) {
        let External::Bundled { module, .. } = *external else { return };
        self.linked.insert(module);
        // `load_module` needs the evaluator, unless every call of it is resolved when compiling.
        if *external == LOAD_MODULE || *external == EVAL {
            self.link_evaluator();
            self.reach = Reach::Anything;
        }
        // These look for other modules while the program runs.
        self.reads_settings |= matches!(module, "test/more" | "std/eval" | "std/internals");
    }

    pub fn link_evaluator(&mut self) {
        self.linked.insert(EVALUATOR);
    }

    /// Links the modules that are imported, even if none of their names is used.
    pub fn link_imported(&mut self) {
        self.linked.extend(&self.imported);
    }

    pub fn note_import(&mut self, module: &'static str) {
        self.imported.insert(module);
    }

    pub fn note_reading_of_settings(&mut self) {
        self.reads_settings = true;
    }

    /// Links what evaluating `text` could need.
    pub fn note_eval(&mut self, text: Text) {
        self.reach = self.reach.max(match text.known() {
            None => Reach::Anything,
            Some(source) if source.contains("import") => Reach::Modules,
            Some(_) => Reach::Names,
        });
        if text.known().is_some_and(|source| source.contains('@')) {
            self.link(&PATH_LANGUAGE);
        }
    }

    pub fn is_imported(&self, module: &str) -> bool {
        self.imported.contains(module)
    }

    pub fn has_evaluator(&self) -> bool {
        self.linked.contains(EVALUATOR)
    }

    pub fn reads_settings(&self) -> bool {
        self.reads_settings
    }

    /// Whether evaluated code could import a module.
    pub fn reaches_modules(&self) -> bool {
        self.reach >= Reach::Modules
    }

    /// Whether it could import one that no literal names.
    pub fn reaches_anything(&self) -> bool {
        self.reach == Reach::Anything
    }

    /// Counts names towards [`MAX_NAMES_PASSED`], and reports the use that crosses it.
    pub fn can_pass(&mut self, count: usize, span: Span, reporter: &mut Reporter) -> bool {
        let before = self.names_passed;
        self.names_passed += count;
        let is_within = self.names_passed <= MAX_NAMES_PASSED;
        if before <= MAX_NAMES_PASSED && !is_within {
            let message = format!(
                "the uses of `eval` in a program can see at most {MAX_NAMES_PASSED} names in all; \
                 call it from one function instead"
            );
            reporter.error(span, message);
        }
        is_within
    }

    /// The statements that hand the evaluator the source of the modules of `carried`, which has
    /// been lowered only to learn what they need.
    pub fn carry(&mut self, carried: &Program) -> Vec<Expr> {
        self.link(&PATH_LANGUAGE);
        self.link(&FILE_CLASS);
        self.imported.extend(&carried.bundled);
        let carry = |module: &Module| {
            let details = [&module.name, module.source.name(), module.source.text()];
            self.call_evaluator("carry", details.map(Expr::text))
        };
        carried.modules[1..].iter().map(carry).collect()
    }

    /// The statement that tells the evaluator which bundled modules it can have.
    pub fn announce(&mut self) -> Expr {
        self.link_imported();
        let linked = Vec::from_iter(self.linked.iter().copied()).join(" ");
        self.call_evaluator("link", [Expr::text(linked)])
    }

    /// A call of one of the functions that `std/eval` has for generated code.
    pub fn call_evaluator<const N: usize>(&mut self, name: &'static str, args: [Expr; N]) -> Expr {
        let function = self.external(External::Bundled { module: EVALUATOR, name });
        Expr::call(Callee::Value(function), Span::START, args)
    }
}
