//! The front end of Praia.

mod calls;
mod control;
mod declarations;
mod expressions;
mod functions;
mod literals;
mod names;
mod ops;
mod statements;

use zuzu_grammar::praia::{Grammar, Rule};

use super::lower::{Library, Lowerer};
use super::{FrontEnd, parse};
use crate::ir::{Expr, Op};

#[derive(Default)]
pub struct Praia;

type Node<'s> = parse::Node<'s, Rule>;

const GLOBALS: &str = "all any assert each enumerate filter findIndex flatMap flatten fromCharCode \
    groupBy int keys len map num pop print push reduce sort str type unique values zip";

const MATH: &str = "abs acos approx asin atan atan2 ceil clamp cos cube exp floor idiv isInf isNan \
    log log10 log2 max min pow round sin sqrt square tan trunc";

impl FrontEnd for Praia {
    type Rule = Rule;
    type Grammar = Grammar;

    const PROGRAM: Rule = Rule::program;
    const TRUTH: Op = ops::TRUTH;
    const REDECLARES: bool = true;
    const LIBRARY: Library = Library {
        name: "praia",
        modules: &[("lib", GLOBALS), ("math", MATH), ("sys", "exit")],
        is_lenient: true,
        import: ops::IMPORT,
        export: ops::EXPORT,
    };

    fn top_level(lowerer: &mut Lowerer<Self>, statements: &Node) -> Vec<Expr> {
        lowerer.deferring(statements, |lowerer| lowerer.body(statements))
    }

    fn node(lowerer: &mut Lowerer<Self>, node: &Node) -> Expr {
        lowerer.any_statement(node)
    }
}
