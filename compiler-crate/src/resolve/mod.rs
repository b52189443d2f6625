//! From ZuzuScript's syntax tree to the IR: names are resolved, imports followed, and every
//! convenience of the language spelt out in plain operations.
//!
//! An error is recorded and lowering goes on, with null in place of the faulty part, so that one
//! run reports them all.

mod ahead;
mod assignment;
mod batch;
mod blocks;
mod blueprints;
mod builtins;
mod calls;
mod classes;
mod control;
mod declarations;
mod evaluation;
mod expressions;
mod functions;
mod imports;
mod library;
mod names;
mod naming;
mod operators;
mod parameters;
mod providers;
mod scope;
mod serving;
mod snippet;
mod special_properties;
mod target;
mod top_level;
mod values;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Expr, Kind, Label, Literal, ModuleId, Origin, VarId};
use crate::loader::Loader;
use crate::options::{Options, Target};
use crate::source::{Source, Span};

use ahead::Parsed;
use blueprints::{Marshalling, Recording};
use classes::Shape;
use evaluation::Evaluation;
use functions::Frame;
use library::Signatures;
use scope::Scope;

pub use batch::batch;
#[cfg(feature = "emit")]
pub use builtins::names as builtin_names;
pub use evaluation::{Fragment, Imported, Input, Passed, Refusal, fragment, input};
pub use library::{Library, libraries};

/// Lowers a script and all that it imports. The program is whole only if there are no errors.
pub fn program(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    lower(loader, options, |lowerer| match &options.target {
        Target::Executable | Target::Server => {
            let script = lowerer.parse_with_imports(script.clone());
            lowerer.module("main", script, true);
        }
        Target::Library { module } => {
            let (module, source) = (module.clone(), script.clone());
            lowerer.libraries(&[Library { rust_name: None, module, source }]);
        }
        Target::Snippet => lowerer.snippet(script.clone()),
    })
}

/// Lowers a whole program by `pass`, which is run again if the program needs [`blueprints`].
fn lower(
    loader: &mut dyn Loader,
    options: &Options,
    pass: impl Fn(&mut Lowerer),
) -> (ir::Program, Vec<Diagnostic>) {
    let mut lowerer = Lowerer::new(loader, options);
    pass(&mut lowerer);
    if let Some(marshalling) = lowerer.marshalling_needed() {
        lowerer = Lowerer::new(lowerer.loader, options);
        lowerer.program.bundled.insert(evaluation::EVALUATOR);
        lowerer.marshalling = Some(marshalling);
        pass(&mut lowerer);
    }
    lowerer.finish()
}

struct Lowerer<'a> {
    loader: &'a mut dyn Loader,
    options: &'a Options,
    program: ir::Program,
    diagnostics: Vec<Diagnostic>,
    /// One for each module. An import is followed at once, so several can be under way.
    units: Vec<Unit>,
    current: ModuleId,
    /// The modules that are waiting for their imports to be lowered.
    parsed: HashMap<String, Parsed>,
    /// The classes that variables are known to hold.
    shapes: HashMap<VarId, Rc<Shape>>,
    /// The variables that have been used so far.
    mentioned: HashSet<VarId>,
    labels_made: u32,
    reads_settings: bool,
    /// Whether a `__file__` has been warned of.
    has_named_file: bool,
    evaluation: Evaluation,
    /// If functions and classes are to have blueprints.
    marshalling: Option<Marshalling>,
    signatures: Signatures,
    /// In a snippet, the host's variables that it has named so far.
    inputs: Option<Vec<ir::Input>>,
    /// If the script is only being checked.
    naming: Option<RefCell<ir::Naming>>,
}

/// The state of lowering one module.
struct Unit {
    source: Arc<Source>,
    /// The first is the module's top level, which stays afterwards as its exports.
    scopes: Vec<Scope>,
    /// The functions being lowered, outermost first. Empty once the module is done.
    frames: Vec<Frame>,
    /// Declarations that must come before the statement being lowered.
    hoisted: Vec<Expr>,
    /// One for each function or class being lowered that is to have a blueprint.
    recordings: Vec<Recording>,
    /// The annotations that name a class by an alias: where each starts and ends, and the class's name.
    aliases: RefCell<BTreeMap<usize, (usize, String)>>,
    /// The module whose top level needs this one's to have run, if that is how it was reached.
    needed_by: Option<ModuleId>,
    has_errors: bool,
    /// Whether a test script could have ended itself by now, so that its imports need not exist.
    may_have_skipped: bool,
    /// Whether it is run, rather than imported.
    is_script: bool,
}

impl<'a> Lowerer<'a> {
    fn new(loader: &'a mut dyn Loader, options: &'a Options) -> Self {
        Self {
            loader,
            options,
            program: ir::Program::default(),
            diagnostics: Vec::new(),
            units: Vec::new(),
            current: ModuleId::SCRIPT,
            parsed: HashMap::new(),
            shapes: HashMap::new(),
            mentioned: HashSet::new(),
            labels_made: 0,
            reads_settings: false,
            has_named_file: false,
            evaluation: Evaluation::default(),
            marshalling: None,
            signatures: Signatures::default(),
            inputs: None,
            naming: options.is_only_checked.then(RefCell::default),
        }
    }

    fn finish(mut self) -> (ir::Program, Vec<Diagnostic>) {
        self.drop_needless_import_checks();
        self.program.has_workers = self.marshalling.as_ref().is_some_and(|it| it.has_workers);
        special_properties::count_scopes(&mut self.program);
        let Options { denied_capabilities, denied_modules, .. } = self.options;
        if self.reads_settings || !denied_capabilities.is_empty() || !denied_modules.is_empty() {
            self.program.settings = Some(self.options.settings(self.loader));
        }
        self.program.naming = self.naming.map(RefCell::into_inner);
        (self.program, self.diagnostics)
    }

    fn unit(&self) -> &Unit {
        &self.units[self.current.0]
    }

    fn unit_mut(&mut self) -> &mut Unit {
        &mut self.units[self.current.0]
    }

    fn frame(&self) -> &Frame {
        self.unit().frames.last().expect("code is always inside a function")
    }

    fn frame_mut(&mut self) -> &mut Frame {
        self.unit_mut().frames.last_mut().expect("code is always inside a function")
    }

    fn problem(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(&self.unit().source, span, message)
    }

    /// Records an error, and gives what stands in for the faulty expression.
    fn report(&mut self, error: Diagnostic) -> Expr {
        self.unit_mut().has_errors = true;
        self.diagnostics.push(error);
        Expr::NULL
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Expr {
        self.report(self.problem(span, message))
    }

    fn warn(&mut self, problem: Diagnostic) {
        self.diagnostics
            .push(Diagnostic { severity: crate::diagnostic::Severity::Warning, ..problem });
    }

    /// Throws an Exception when the program gets here.
    fn fail_at_run_time(&self, span: Span, message: &str) -> Expr {
        Kind::Throw(ir::Op::Die, vec![Expr::text(message)]).at(span)
    }

    fn label(&mut self) -> Label {
        self.labels_made += 1;
        Label(self.labels_made)
    }

    fn variable(&mut self, name: &str, span: Span, origin: Origin) -> VarId {
        let owner = self.frame().id;
        self.program.variables.push(ir::Variable {
            name: name.into(),
            span,
            owner,
            origin,
            may_be_weak: false,
        });
        VarId(self.program.variables.len() - 1)
    }

    /// Evaluates `value` now, as part of `setup`, and gives a way to refer to it later.
    fn temporary(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        if matches!(&value.kind, Kind::Literal(literal) if !matches!(literal, Literal::Bytes(_))) {
            return value;
        }
        let variable = self.variable(name, value.span, Origin::Temporary);
        setup.push(Kind::Let(variable, Box::new(value)).into());
        variable.into()
    }

    /// Like [`temporary`](Self::temporary), where nothing can change a variable between the uses.
    fn reusable(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        if matches!(value.kind, Kind::Var(_)) { value } else { self.temporary(name, value, setup) }
    }
}
