//! From source text to the IR, or to diagnostics.
//!
//! The IR may be too deep for the caller's stack, so it is only handed to a `finish` that runs on
//! the compiler's.

use crate::diagnostic::{Diagnostic, Severity};
use crate::language::Language;
use crate::loader::Loader;
use crate::options::Options;
use crate::outline::Outline;
use crate::source::Source;
use crate::stack::STACK_BYTES;
use crate::{ir, resolve};

pub use crate::resolve::{Fragment, Imported, Input, Library, Passed, Refusal};

/// The address space that the stacks of a lowering take.
pub const ADDRESS_SPACE: usize = STACK_BYTES + crate::syntax::limits::STACK_BYTES;

/// A script's errors and warnings.
pub fn check(script: Source, loader: &mut dyn Loader, options: &Options) -> Vec<Diagnostic> {
    program(script, loader, options, |_, warnings| warnings).unwrap_or_else(|errors| errors)
}

/// Lowers a script and all that it imports. If it has no errors, `finish` is given its warnings.
pub fn program<T>(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(ir::Program, Vec<Diagnostic>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    whole(options, || front_end(options.language_of(&script))(script, loader, options), finish)
}

/// The same, for ZuzuScript scripts that are to share their modules. The program runs the one whose
/// position it is given.
pub fn batch<T>(
    scripts: Vec<Source>,
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(ir::Program, Vec<Diagnostic>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    whole(options, || resolve::batch(scripts, loader, options), finish)
}

/// The same, for ZuzuScript files that a host is to call, and that are to share their modules.
pub fn libraries<T>(
    files: &[Library],
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(ir::Program, Vec<Diagnostic>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    whole(options, || resolve::libraries(files, loader, options), finish)
}

fn whole<T>(
    options: &Options,
    lower: impl FnOnce() -> (ir::Program, Vec<Diagnostic>),
    finish: impl FnOnce(ir::Program, Vec<Diagnostic>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    stacker::grow(STACK_BYTES, || {
        let (mut program, diagnostics) = lower();
        if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            return Err(diagnostics);
        }
        program.follow_top_levels();
        if options.is_stoppable || program.has_workers {
            program.add_stop_checks();
        }
        program.number_exprs();
        Ok(finish(program, diagnostics))
    })
}

/// Lowers code that a running program evaluates among the names of `caller`.
pub fn fragment<T>(
    source: Source,
    caller: &Outline,
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(&Fragment) -> T,
) -> Result<T, Box<Refusal>> {
    stacker::grow(STACK_BYTES, || {
        let mut fragment = resolve::fragment(source, caller, loader, options)?;
        fragment.program.number_exprs();
        Ok(finish(&fragment))
    })
}

/// Lowers an input of a REPL, after those that have left the names of `earlier`.
pub fn input<T>(
    source: Source,
    earlier: &Outline,
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(Input) -> T,
) -> Result<T, Box<Refusal>> {
    stacker::grow(STACK_BYTES, || {
        let mut input = resolve::input(source, earlier, loader, options)?;
        input.fragment.program.number_exprs();
        Ok(finish(input))
    })
}

/// The program that it gives is whole only if there are no errors.
type FrontEnd = fn(Source, &mut dyn Loader, &Options) -> (ir::Program, Vec<Diagnostic>);

/// This is the last place that knows a script's language.
#[cfg(feature = "siblings")]
fn front_end(language: Language) -> FrontEnd {
    use crate::siblings::{Copper, Langur, Praia, Zaid, program};
    match language {
        Language::ZuzuScript => resolve::program,
        Language::Praia => program::<Praia>,
        Language::Langur => program::<Langur>,
        Language::Zaid => program::<Zaid>,
        Language::Copper => program::<Copper>,
    }
}

#[cfg(not(feature = "siblings"))]
fn front_end(language: Language) -> FrontEnd {
    if language == Language::ZuzuScript {
        return resolve::program;
    }
    |script, _, _| {
        let message = "this language needs the feature `siblings` of zz2rs";
        let error = Diagnostic::error(&script.into(), Default::default(), message)
            .with_help(r#"in Cargo.toml, give zz2rs `features = ["siblings"]`"#);
        (ir::Program::default(), vec![error])
    }
}
