//! Which modules a program makes available to the code that it evaluates.
//!
//! Linking every bundled module would make each user of `eval` wait for SQLite and TLS to build.
//! So a program gets the modules that it imports, and those that its string literals name.
//! One that is shipped also carries the source of its own modules, and gets what those need.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{EVALUATOR, Reach};
use crate::bundled;
use crate::ir::{Block, Expr, External, FieldDefault, Kind, Literal, Module, ModuleId};
use crate::loader::LoadError;
use crate::resolve::Lowerer;
use crate::source::{Source, Span};
use crate::syntax::ast::Name;

/// What the path operators need.
pub const PATH_LANGUAGE: External = External::Bundled { module: "std/path/zz", name: "ZZPath" };

/// What `__file__` needs.
const FILE_CLASS: External = External::Bundled { module: "std/io", name: "Path" };

impl Lowerer<'_> {
    /// The statements that tell the evaluator, if it is linked, about the program's modules.
    pub(in crate::resolve) fn introduce_modules(&mut self, script: &Block) -> Vec<Expr> {
        if !self.program.bundled.contains(EVALUATOR) {
            return Vec::new();
        }
        let reaches_modules = self.evaluation.reach >= Reach::Modules;
        if reaches_modules {
            self.link_named_modules(script);
        }
        let mut statements = Vec::new();
        if self.evaluation.reach == Reach::Anything {
            self.link(&PATH_LANGUAGE);
            self.link(&FILE_CLASS);
            statements = self.carry_own_modules();
        }
        self.program.bundled.extend(&self.evaluation.imported);
        let linked = Vec::from_iter(self.program.bundled.iter().copied()).join(" ");
        statements.push(self.call_evaluator("link", [Expr::text(linked)]));
        for module in (1..self.units.len()).map(ModuleId) {
            let unit = &self.units[module.0];
            if reaches_modules && !unit.has_errors && !unit.is_script {
                statements.push(self.introduce(module));
            }
        }
        statements
    }

    /// Hands the evaluator the source of each carried module, and of all that those import. They
    /// are lowered apart, only to learn what they need, so an error in one waits for its import.
    fn carry_own_modules(&mut self) -> Vec<Expr> {
        let names = self.options.carried_modules.iter().filter(|it| bundled::find(it).is_none());
        let names = Vec::from_iter(names.filter(|name| self.can_carry(name)).cloned());
        let mut apart = Lowerer::new(self.loader, self.options);
        apart.begin_module("carrier", Arc::new(Source::new("", "")), None);
        for text in names {
            let _ = apart.provider(&Name { text, span: Span::default() }, true);
        }
        apart.link_named_modules(&Block::default());
        let Lowerer { mut program, evaluation, .. } = apart;
        program.bundled.extend(&evaluation.imported);
        self.program.carried_features = program.features();
        self.evaluation.imported.extend(&program.bundled);
        let carry = |module: &Module| {
            let details = [&module.name, module.source.name(), module.source.text()];
            self.call_evaluator("carry", details.map(Expr::text))
        };
        program.modules[1..].iter().map(carry).collect()
    }

    /// Warns of a module that has no text to carry.
    fn can_carry(&mut self, module: &str) -> bool {
        let problem = match self.loader.load(module) {
            Ok(source) => return source.is_some(),
            Err(LoadError::Unreadable(message)) => self.problem(Span::default(), message),
            Err(LoadError::Undecodable(problem)) => *problem,
        };
        self.warn(problem.with_help(format!("the program is built without the module `{module}`")));
        false
    }

    /// Lets evaluated code share a compiled module, which is loaded when that first imports it.
    fn introduce(&mut self, module: ModuleId) -> Expr {
        let (exposure, span) = (self.expose_module(module), Span::default());
        let load = self.helper_function(None, span, |this, _| {
            let values = Kind::Array(this.exposed_values(&exposure, span));
            Expr::after(vec![Kind::Load(module).into()], values.into())
        });
        let (name, outline) = (&self.program[module].name, exposure.outline.to_string());
        self.call_evaluator("share", [Expr::text(name), Expr::text(outline), load])
    }

    /// A module that this compiles in may have literals of its own, which count too.
    fn link_named_modules(&mut self, script: &Block) {
        let (mut names, mut scanned) = (BTreeSet::new(), 0);
        script.parts().for_each(|part| find_module_names(part, &mut names));
        let diagnostics = self.diagnostics.len();
        loop {
            let bodies = self.program.functions[scanned..].iter().map(|function| &function.body);
            bodies.flat_map(Block::parts).for_each(|part| find_module_names(part, &mut names));
            scanned = self.program.functions.len();
            let Some(text) = names.pop_first() else { break };
            // The text may never be evaluated. If it is, the import fails then, and says why.
            let _ = self.provider(&Name { text, span: Span::default() }, true);
        }
        self.diagnostics.truncate(diagnostics);
    }
}

fn find_module_names(expr: &Expr, names: &mut BTreeSet<String>) {
    match &expr.kind {
        Kind::Literal(Literal::Str(text)) => names.extend(module_names(text)),
        Kind::Class(class) => {
            for field in &class.fields {
                if let Some(FieldDefault::Constant(Literal::Str(text))) = &field.default {
                    names.extend(module_names(text));
                }
            }
        }
        _ => {}
    }
    expr.for_each_child(|child| find_module_names(child, names));
}

/// The bundled modules in `text`, and any other that it imports. A name that ends in `/` is there
/// to be completed, and stands for the bundled modules that start with it.
fn module_names(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '/'));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let imported = words.windows(3).filter_map(|phrase| match *phrase {
        ["from", module, "import" | "try"] => Some(module),
        _ => None,
    });
    let named = words.iter().filter(|word| word.contains('/')).flat_map(|&word| {
        let is_meant = move |module: &&bundled::Module| match word {
            "std/" if module.marks.has("slow_to_build") => false,
            _ => module.name == word || word.ends_with('/') && module.name.starts_with(word),
        };
        bundled::modules().filter(is_meant).map(|module| module.name)
    });
    imported.map(String::from).chain(named.map(String::from)).collect()
}
