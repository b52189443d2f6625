//! Keeping the source of each function and class, in a program that may marshal them.
//!
//! Whether it may is known only once its imports have been followed. So such a program is lowered a
//! second time, and others pay nothing.

mod description;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use indexmap::IndexMap;

use super::evaluation::Linker;
use super::scopes::{Binding, Scopes};
use crate::ir::{Callee, Expr, External, Loads, Module, ModuleId, Program, Role, VarId};
use crate::loader::Loader;
use crate::source::{Source, Span};

const MARSHAL: &str = "std/marshal";
const WORKER: &str = "std/worker";

/// The methods of collections that only call the function that they are given.
const CALLERS: [&str; 7] = ["all", "any", "first", "grep", "map", "reduce", "sort"];

/// By default it gives nothing a blueprint.
#[derive(Default)]
pub struct Blueprints {
    /// Whether blobs from anywhere can be loaded, and not only those of its own workers.
    loads_blobs: bool,
    has_workers: bool,
    /// Those of [`CALLERS`] that a class of the program has too.
    own_methods: HashSet<String>,
    /// The modules that functions and classes import.
    imports: BTreeSet<ModuleId>,
    /// One for each function or class being lowered, outermost first.
    recordings: Vec<Recording>,
    /// The annotations that name a class by an alias: where each starts and ends, and the class's name.
    aliases: BTreeMap<(ModuleId, usize), (usize, String)>,
}

/// What a function or class has used from outside so far.
pub struct Recording {
    module: ModuleId,
    /// How many scopes are outside it.
    depth: usize,
    names: IndexMap<String, Binding>,
    modules: Vec<ModuleId>,
    /// The classes directly inside a class.
    nested: Vec<VarId>,
}

impl Blueprints {
    /// Those for a second lowering, if the first shows that there has to be one.
    pub fn needed_by(program: &Program, linker: &Linker) -> Option<Self> {
        let [loads_blobs, has_workers] = [MARSHAL, WORKER].map(|it| linker.is_imported(it));
        let methods = program.functions.iter().filter(|it| matches!(it.role, Role::Method { .. }));
        let own_methods =
            methods.map(|it| &it.name).filter(|name| CALLERS.contains(&name.as_str()));
        (loads_blobs || has_workers).then(|| Self {
            loads_blobs,
            has_workers,
            own_methods: own_methods.cloned().collect(),
            ..Self::default()
        })
    }

    /// Nothing about evaluated code is inferred, and it is not known which classes there are.
    pub fn of_evaluated_code(loader: &dyn Loader) -> Self {
        let loads_blobs = loader.can_link(MARSHAL) || loader.can_link(WORKER);
        Self { loads_blobs, own_methods: CALLERS.map(String::from).into(), ..Self::default() }
    }

    fn are_wanted(&self) -> bool {
        self.loads_blobs || self.has_workers
    }

    pub fn has_workers(&self) -> bool {
        self.has_workers
    }

    /// Whether a lambda that is passed to this method can do without a blueprint, and so stay inline.
    pub fn only_calls_back(&self, method: &str) -> bool {
        self.are_wanted() && CALLERS.contains(&method) && !self.own_methods.contains(method)
    }

    /// Starts to record what a function or class uses, if that is wanted.
    pub fn begin(&mut self, scopes: &Scopes) {
        if self.are_wanted() {
            self.recordings.push(Recording {
                module: scopes.module(),
                depth: scopes.depth(),
                names: IndexMap::new(),
                modules: Vec::new(),
                nested: Vec::new(),
            });
        }
    }

    pub fn end(&mut self) -> Option<Recording> {
        self.recordings.pop()
    }

    /// Those around the code being lowered. The rest are around an import of its module.
    fn recordings_in(&mut self, module: ModuleId) -> impl Iterator<Item = &mut Recording> {
        self.recordings.iter_mut().filter(move |it| it.module == module)
    }

    /// Notes that the code being lowered uses a name.
    pub fn record(&mut self, name: &str, binding: &Binding, scopes: &Scopes) {
        if self.recordings.is_empty() {
            return;
        }
        let Some(depth) = scopes.depth_of(name) else { return };
        for recording in self.recordings_in(scopes.module()).filter(|it| it.depth > depth) {
            recording.names.entry(name.into()).or_insert_with(|| binding.clone());
        }
    }

    /// Notes that it imports a module.
    pub fn record_import(&mut self, module: ModuleId, scopes: &Scopes) {
        self.recordings_in(scopes.module()).for_each(|it| it.modules.push(module));
    }

    /// Notes that the class being lowered has another inside it.
    pub fn record_nested(&mut self, class: VarId) {
        self.recordings.last_mut().into_iter().for_each(|it| it.nested.push(class));
    }

    /// Notes that the annotation at `span` means the class that is declared as `name`.
    pub fn record_alias(&mut self, span: Span, name: &str, scopes: &Scopes) {
        if self.are_wanted() {
            let Range { start, end } = span.range();
            self.aliases.insert((scopes.module(), start), (end, name.into()));
        }
    }

    /// The text of what has been recorded, as it must read away from its module's imports.
    pub fn standalone(
        &self,
        recording: &Recording,
        source: &Source,
        range: Range<usize>,
    ) -> String {
        let mut text = source.text()[range.clone()].to_owned();
        let within = (recording.module, range.start)..(recording.module, range.end);
        for ((_, start), (end, name)) in self.aliases.range(within).rev() {
            text.replace_range(start - range.start..end - range.start, name);
        }
        text
    }

    /// The statements that hand over the source of the modules which code that is sent to another
    /// thread may import. That code may be evaluated there, far from their files.
    pub fn carry_modules(&self, program: &Program, linker: &mut Linker) -> Vec<Expr> {
        if !self.has_workers {
            return Vec::new();
        }
        let modules = Loads::possible(program).from(self.imports.iter().copied());
        let carry = |module: ModuleId| {
            let Module { name, source, .. } = &program[module];
            let args = [name, source.name(), source.text()].map(Expr::text);
            let carry = linker.external(External::Bundled { module: WORKER, name: "carry" });
            Expr::call(Callee::Value(carry), Span::START, args)
        };
        modules.into_iter().map(carry).collect()
    }
}
