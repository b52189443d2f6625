//! What inference could not prove, for an author who wants a faster script.

use std::collections::BTreeMap;
use std::fmt;

use indexmap::IndexSet;

use crate::infer::{Cell, Facts, Site, Ty};
use crate::ir::{self, ClassId, FunctionId, Marks, ModuleId, Origin, Role, Slot, VarId};
use crate::operations::Repr;
use crate::source::Span;
use crate::typed::{Expr, Kind, Operation, Program, Target};

/// A function, a class or a module's top level, with what stayed dynamic in it.
#[derive(Debug)]
pub struct Explanation {
    title: String,
    start: Location,
    findings: Vec<String>,
}

#[derive(Clone, Debug)]
struct Location {
    file: String,
    line: u32,
}

/// One explanation for each function and class that needs one, in the order of the source.
pub(crate) fn types(program: &Program, facts: &Facts) -> Vec<Explanation> {
    let mut explainer = Explainer { program, facts, found: BTreeMap::new() };
    program.source.variable_ids().for_each(|variable| explainer.variable(variable));
    facts.classes.ids().for_each(|class| explainer.fields(class));
    program.source.function_ids().for_each(|function| explainer.calls(function));
    let found = explainer.found.into_iter();
    // The instances of a function have one title, and often the same findings.
    let explain = |((module, line, title), findings): (_, Vec<String>)| Explanation {
        title,
        start: locate(program.source, module, line),
        findings: IndexSet::<_>::from_iter(findings).into_iter().collect(),
    };
    found.map(explain).collect()
}

struct Explainer<'a> {
    program: &'a Program<'a>,
    facts: &'a Facts<'a>,
    /// By the place and the title of what they are in.
    found: BTreeMap<(ModuleId, u32, String), Vec<String>>,
}

impl Explainer<'_> {
    fn in_function(&mut self, id: FunctionId) -> &mut Vec<String> {
        let (source, function) = (self.program.source, &self.program.source[id]);
        let title = match function.role {
            Role::TopLevel => "the top level".into(),
            Role::Anonymous => "an anonymous function".into(),
            Role::Continuation => "the rest of a long block".into(),
            Role::Named(_) => format!("function {}", function.name),
            Role::Method { class, .. } => {
                format!("method {}.{}", source[class].name, function.name)
            }
        };
        self.found.entry((function.module, source.line(id, function.span), title)).or_default()
    }

    fn variable(&mut self, id: VarId) {
        let (variable, used) = (&self.program.source[id], &self.facts.usage[id]);
        // No edit could give these a type.
        let is_exempt = matches!(variable.origin, Origin::Temporary | Origin::Unpacked)
            || used.function.is_some()
            || used.class.is_some()
            || used.reads == 0
            || matches!(self.program.source[variable.owner].role, Role::Method { receiver, .. } if receiver == id);
        let declared = (self.program.source[variable.owner].written_in, variable.span);
        let home = self.program.source.module_of(id);
        if let Some(finding) =
            self.finding(&variable.name, Cell::Var(id), home, declared).filter(|_| !is_exempt)
        {
            self.in_function(variable.owner).push(finding);
        }
    }

    fn fields(&mut self, class: ClassId) {
        let layout = &self.program.source[class];
        for field in &self.program.classes[class.0].fields {
            let cell = Cell::Slot(Slot { index: field.slot.index, class: Some(class) });
            if let Some(finding) =
                self.finding(&field.slot.name, cell, layout.module, (layout.module, layout.span))
            {
                let line = self.program.source[layout.module].source.line_of(layout.span);
                let key = (layout.module, line, format!("class {}", layout.name));
                self.found.entry(key).or_default().push(finding);
            }
        }
    }

    /// What is dynamic about a cell, or else about the items of the collections in it.
    fn finding(
        &self,
        name: &str,
        cell: Cell,
        home: ModuleId,
        declared: (ModuleId, Span),
    ) -> Option<String> {
        let ty = self.facts.held_in(cell);
        let is_dynamic = |ty: &Ty| {
            !ty.is_never() && ty.only_site().is_none() && self.facts.repr_of(ty, home) == Repr::Any
        };
        let cause = |cell| {
            let (module, span) = self.facts.cause(cell).unwrap_or(declared);
            locate(self.program.source, module, self.program.source[module].source.line_of(span))
        };
        if is_dynamic(&ty) {
            return Some(format!(
                "`{name}` is dynamic from {}: {}",
                cause(cell),
                self.facts.describe(&ty)
            ));
        }
        let items = self.facts.items_of(&ty);
        let cell = match ty.sites().first() {
            Some(&Site::Collection(_, items)) => Cell::Items(items),
            _ => cell,
        };
        is_dynamic(&items).then(|| {
            format!(
                "the items of `{name}` are dynamic from {}: {}",
                cause(cell),
                self.facts.describe(&items)
            )
        })
    }

    fn calls(&mut self, id: FunctionId) {
        let Some(function) = &self.program.functions[id.0] else { return };
        let mut findings = Vec::new();
        let mut note = |expr: &Expr| {
            let subject = match &expr.kind {
                Kind::Apply(Operation::Send(Target::Method(name) | Target::Super(name), _), _) => {
                    format!("`.{name}()`")
                }
                Kind::Apply(Operation::Send(Target::Named, _), _) => "a method by its name".into(),
                Kind::Apply(Operation::Send(Target::Value, _), operands) => {
                    match operands[0].unconverted().kind {
                        Kind::Var(callee) => format!("`{}()`", self.program[callee].name),
                        _ => "a value".into(),
                    }
                }
                _ => return,
            };
            let place = locate(self.program.source, function.module, Marks::line(expr.line));
            findings.push(format!("the call of {subject} at {place} is dynamic"));
        };
        function.body.parts().for_each(|part| part.walk(&mut note));
        findings.dedup();
        if !findings.is_empty() {
            self.in_function(id).extend(findings);
        }
    }
}

fn locate(program: &ir::Program, module: ModuleId, line: u32) -> Location {
    Location { file: program[module].source.name().into(), line: line.max(1) }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: in {}", self.start, self.title)?;
        self.findings.iter().try_for_each(|finding| writeln!(f, "  {finding}"))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
