//! Code that is only known while the program runs: `eval`, and `load_module`.
//!
//! `calls` hands the evaluator a caller's names, and `linking` the program's modules. Both write
//! an [`Outline`](crate::outline::Outline) by way of `exposure`. At run time, `fragment` lowers
//! the new code against those outlines.

mod calls;
mod denials;
mod exposure;
mod fragment;
mod linking;
mod testing;

use std::collections::{BTreeSet, HashMap};

pub use fragment::{Fragment, Imported, Input, Passed, Refusal, fragment, input};

use super::Lowerer;
use crate::ir::{Callee, Expr, External, ModuleId, VarId};
use crate::source::Span;

pub const EVALUATOR: &str = "std/eval";
pub const EVAL: External = External::Bundled { module: EVALUATOR, name: "eval" };
const LOAD_MODULE: External = External::Bundled { module: "std/internals", name: "load_module" };

/// What lowering has learnt that concerns the evaluator.
#[derive(Default)]
pub struct Evaluation {
    reach: Reach,
    /// How many names have been passed to it, over all its uses.
    names_passed: usize,
    /// The bundled modules that are imported, whether or not their names are used.
    pub imported: BTreeSet<&'static str>,
    /// In a fragment, the modules that the program already has, with a variable for each value.
    running: HashMap<ModuleId, Vec<VarId>>,
    /// In a fragment, the reference by which each of the caller's variables has come.
    references: HashMap<VarId, VarId>,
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

impl Lowerer<'_> {
    /// A call of one of the functions that `std/eval` has for generated code.
    fn call_evaluator<const N: usize>(&mut self, name: &'static str, args: [Expr; N]) -> Expr {
        let function = self.external(External::Bundled { module: EVALUATOR, name });
        Expr::call(Callee::Value(function), Span::START, args)
    }

    fn widen_reach(&mut self, reach: Reach) {
        self.evaluation.reach = self.evaluation.reach.max(reach);
    }

    /// `load_module` needs the evaluator, unless every call of it is resolved here.
    pub(super) fn link_evaluator_for(&mut self, external: &External) {
        if *external == LOAD_MODULE || *external == EVAL {
            self.program.bundled.insert(EVALUATOR);
            self.widen_reach(Reach::Anything);
        }
    }
}
