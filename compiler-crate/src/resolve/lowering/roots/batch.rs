//! Many scripts as one program, so that the modules that they import are compiled once.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Block, Expr, Kind, Literal, Op};
use crate::loader::Loader;
use crate::options::Options;
use crate::resolve::lowering::Lowerer;
use crate::resolve::modules::Arrival;
use crate::source::{Source, Span};

/// Each script is a module, and the program loads the one that is selected.
pub fn batch(
    scripts: Vec<Source>,
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    super::lower(loader, options, |lowerer| {
        lowerer.begin_module("main", Arc::new(Source::new("<batch>", "")), Arrival::Script);
        let branch = |(position, script): (usize, &Source)| {
            let sides = [
                Expr::op(Op::SelectedScript, Span::NONE, []),
                Literal::Num(position as f64).into(),
            ];
            let parsed = lowerer.modules.parse_with_imports(script.clone());
            // No import can name it.
            let name = format!("script {position}");
            let module = lowerer.module(&name, parsed, Arrival::Script, Lowerer::script);
            (Expr::op(Op::Same, Span::NONE, sides), Block::of([Kind::Load(module).into()]))
        };
        let choice = Kind::If(scripts.iter().enumerate().map(branch).collect(), None);
        let body = lowerer.with_introductions(Block::of([choice.into()]));
        lowerer.end_module(body);
    })
}
