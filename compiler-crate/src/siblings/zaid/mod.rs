//! The front end of Zaid.

mod declarations;
mod expressions;
mod ops;
mod statements;

use zuzu_grammar::zaid::{Grammar, Rule};

use super::lower::{Library, Lowerer};
use super::{FrontEnd, parse};
use crate::ir::{Expr, Op};

#[derive(Default)]
pub struct Zaid;

type Node<'s> = parse::Node<'s, Rule>;

impl FrontEnd for Zaid {
    type Rule = Rule;
    type Grammar = Grammar;

    const PROGRAM: Rule = Rule::program;
    const TRUTH: Op = ops::TRUTH;
    const REDECLARES: bool = true;
    const INHERITS: bool = true;
    const POOLS_FOLDERS: bool = true;
    const LIBRARY: Library = Library {
        name: "zaid",
        modules: &[
            ("lib", "print printftw type"),
            ("console", "clear error info log newLine print printftw read warn"),
            ("math", "abs cos isNegative isPositive isZero max min sin tan"),
            ("zaid", "abort"),
        ],
        is_lenient: true,
        import: ops::IMPORT,
        export: ops::EXPORT,
    };

    fn top_level(lowerer: &mut Lowerer<Self>, statements: &Node) -> Vec<Expr> {
        lowerer.body(statements)
    }

    fn node(lowerer: &mut Lowerer<Self>, node: &Node) -> Expr {
        lowerer.any_statement(node)
    }
}
