//! Many scripts as one program, so that the modules that they import are compiled once.

use std::sync::Arc;

use super::{Lowerer, Parsed};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Block, Expr, Kind, Literal, ModuleId, Op};
use crate::loader::Loader;
use crate::options::Options;
use crate::source::{Source, Span};

/// Each script is a module, and the program loads the one that is selected.
pub fn batch(
    scripts: Vec<Source>,
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    super::lower(loader, options, |lowerer| {
        lowerer.begin_module("main", Arc::new(Source::new("<batch>", "")), None);
        let branch = |(position, script): (usize, &Source)| {
            let sides = [
                Expr::op(Op::SelectedScript, Span::NONE, []),
                Literal::Num(position as f64).into(),
            ];
            let module = lowerer.batched(position, script.clone());
            (Expr::op(Op::Same, Span::NONE, sides), Block::of([Kind::Load(module).into()]))
        };
        let choice = Kind::If(scripts.iter().enumerate().map(branch).collect(), None);
        let body = lowerer.with_introductions(Block::of([choice.into()]));
        lowerer.end_function(body, Span::NONE);
    })
}

impl Lowerer<'_> {
    fn batched(&mut self, position: usize, script: Source) -> ModuleId {
        let Parsed { source, tree } = self.parse_with_imports(script);
        // No import can name it.
        let id = self.begin_module(&format!("script {position}"), source, None);
        self.unit_mut().is_script = true;
        let body = match tree {
            Ok(parsed) => self.script(&parsed.body),
            Err(error) => Block::of([self.report(error)]),
        };
        self.end_function(body, Span::NONE);
        self.current = ModuleId::SCRIPT;
        id
    }
}
