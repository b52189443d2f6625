//! Where a lowering starts and ends, for each thing that a script can become.

mod batch;
mod fragment;
mod introductions;
mod library;
mod script;
mod snippet;

pub use batch::batch;
pub use fragment::{Fragment, Input, Refusal, fragment, input};
pub use library::{Library, libraries};

use super::Lowerer;
use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::loader::Loader;
use crate::options::{Options, Target};
use crate::resolve::blueprints::Blueprints;
use crate::resolve::evaluation::drop_import_checks;
use crate::resolve::modules::Arrival;
use crate::resolve::special_properties;
use crate::source::Source;

/// Lowers a script and all that it imports. The program is whole only if there are no errors.
pub fn program(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    lower(loader, options, |lowerer| match &options.target {
        Target::Executable | Target::Server => {
            let script = lowerer.modules.parse_with_imports(script.clone());
            lowerer.module("main", script, Arrival::Script, |lowerer, top_level| {
                let body = lowerer.script(top_level);
                lowerer.with_introductions(body)
            });
        }
        Target::Library { module } => {
            let (module, source) = (module.clone(), script.clone());
            lowerer.libraries(&[Library { rust_name: None, module, source }]);
        }
        Target::Snippet => lowerer.snippet(script.clone()),
    })
}

/// Lowers a whole program by `pass`, which is run again if the program needs [`Blueprints`].
fn lower(
    loader: &mut dyn Loader,
    options: &Options,
    pass: impl Fn(&mut Lowerer),
) -> (ir::Program, Vec<Diagnostic>) {
    let mut lowerer = Lowerer::new(loader, options, Blueprints::default());
    pass(&mut lowerer);
    if let Some(blueprints) = Blueprints::needed_by(&lowerer.program, &lowerer.linker) {
        lowerer = Lowerer::new(loader, options, blueprints);
        lowerer.linker.link_evaluator();
        pass(&mut lowerer);
    }
    let Lowerer { mut program, mut reporter, linker, blueprints, notes, .. } = lowerer;
    if !linker.has_evaluator() {
        drop_import_checks(&mut program);
    }
    let Options { denied_capabilities, denied_modules, .. } = options;
    if linker.reads_settings() || !denied_capabilities.is_empty() || !denied_modules.is_empty() {
        program.settings = Some(options.settings(loader));
    }
    program.has_workers = blueprints.has_workers();
    linker.finish(&mut program);
    notes.finish(&mut program);
    special_properties::count_scopes(&mut program);
    (program, reporter.take())
}
