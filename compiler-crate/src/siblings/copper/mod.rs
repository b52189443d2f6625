//! The front end of Code of Copper.

mod expressions;
mod ops;
mod statements;

use zuzu_grammar::copper::{Grammar, Rule};

use super::lower::{Library, Lowerer};
use super::{FrontEnd, parse};
use crate::ir::{Expr, Op};

#[derive(Default)]
pub struct Copper;

type Node<'s> = parse::Node<'s, Rule>;

impl FrontEnd for Copper {
    type Rule = Rule;
    type Grammar = Grammar;

    const PROGRAM: Rule = Rule::program;
    const TRUTH: Op = ops::TRUTH;
    const REDECLARES: bool = false;
    const LIBRARY: Library = Library {
        name: "copper",
        modules: &[("lib", "abs delete int len match max min print random sign sleep typeof")],
        is_lenient: false,
        import: ops::IMPORT,
        export: ops::EXPORT,
    };

    fn top_level(lowerer: &mut Lowerer<Self>, statements: &Node) -> Vec<Expr> {
        lowerer.top_level(statements)
    }

    fn node(lowerer: &mut Lowerer<Self>, node: &Node) -> Expr {
        lowerer.any_statement(node)
    }
}
