//! The front ends of the sibling languages. Each is a grammar, a table of operations, and a
//! lowering from its parse tree to the IR. [`parse`] and [`lower`] do what they have in common.

/// Declares operations of a language's library, each with its forms as in [`crate::ir::Op`].
macro_rules! operations {
    ($(
        $(#[$doc:meta])*
        $name:ident: $($operands:tt -> $result:ident $($throws:ident)? = $how:ident $(($($what:tt)*))?),+;
    )*) => {$(
        $(#[$doc])*
        pub const $name: $crate::ir::Op = $crate::ir::Op::Library(&$crate::operations::LibraryOp {
            name: stringify!($name),
            forms: $crate::operations::forms!($($operands -> $result $($throws)? = $how $(($($what)*))?),+),
        });
    )*};
}

mod copper;
mod langur;
mod lower;
mod parse;
mod praia;
mod zaid;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Expr, Op};
use crate::loader::Loader;
use crate::options::{Options, Target};
use crate::source::Source;

pub use copper::Copper;
pub use langur::Langur;
pub use praia::Praia;
pub use zaid::Zaid;

use lower::{Library, Lowerer};
use parse::Node;

/// What a language supplies. A value of it holds whatever else its lowering must remember.
pub trait FrontEnd: Default {
    type Rule: pest::RuleType;
    type Grammar: pest::Parser<Self::Rule>;

    /// The rule for a whole file.
    const PROGRAM: Self::Rule;
    const LIBRARY: Library;
    /// Whether a value counts as true.
    const TRUTH: Op;
    /// Whether declaring a name again assigns to it, rather than being an error.
    const REDECLARES: bool;
    /// Whether a variable belongs to its whole function, and starts as the one outside it.
    const INHERITS: bool = false;
    /// Whether an import looks beside every file that has imported, the script first, rather than
    /// beside its own file and then the script.
    const POOLS_FOLDERS: bool = false;

    /// Lowers the statements of a file.
    fn top_level(lowerer: &mut Lowerer<Self>, statements: &Node<Self::Rule>) -> Vec<Expr>;

    /// Lowers an expression, or a statement, which has the value that the language gives it.
    fn node(lowerer: &mut Lowerer<Self>, node: &Node<Self::Rule>) -> Expr;
}

pub fn program<L: FrontEnd>(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    let mut lowerer = Lowerer::<L>::new(loader, script.name());
    match &options.target {
        Target::Library { module } => lowerer.library(module, script),
        Target::Executable | Target::Snippet => _ = lowerer.module("main", script),
        Target::Server => {
            let complaint = "only a ZuzuScript script can be served";
            let error = Diagnostic::error(&script.into(), Default::default(), complaint);
            return (ir::Program::default(), vec![error]);
        }
    }
    lowerer.finish()
}
