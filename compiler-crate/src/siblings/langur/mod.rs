//! The front end of langur.

mod assignments;
mod expressions;
mod functions;
mod literals;
mod loops;
mod names;
mod operators;
mod ops;
mod statements;
mod switches;

use std::collections::HashMap;

use indexmap::IndexMap;
use zuzu_grammar::langur::{Grammar, Rule};

use super::lower::{Library, Lowerer};
use super::{FrontEnd, parse};
use crate::ir::{Expr, FunctionId, Op, VarId};

#[derive(Default)]
pub struct Langur {
    /// For each function, the variables from just outside it that it has a copy of, and the copies.
    snapshots: HashMap<FunctionId, IndexMap<VarId, VarId>>,
    /// How many positional arguments each declared function takes, at least and at most.
    arities: HashMap<VarId, (usize, usize)>,
}

type Node<'s> = parse::Node<'s, Rule>;

const GLOBALS: &str = "abs all any atan b2s bool ceiling cos count cp2s exit filter floor fold gcd \
    group groupby groupbyH hash index indices join keys lcase lcm len less ltrim map mapX match \
    matches matching max mean mid min minmax more nfc nfd nfkc nfkd nn number random reCompile reEsc \
    read replace reverse rotate round rtrim s2b s2cp s2gc s2n s2s series simplify sin sleep sort \
    split string subindex subindices submatch submatchH submatches submatchesH tan tcase ticks tran \
    trim trunc ucase write writeErr writeln writelnErr zip";

impl FrontEnd for Langur {
    type Rule = Rule;
    type Grammar = Grammar;

    const PROGRAM: Rule = Rule::program;
    const TRUTH: Op = ops::TRUTH;
    const REDECLARES: bool = false;
    const LIBRARY: Library = Library {
        name: "langur",
        modules: &[("lib", GLOBALS)],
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
