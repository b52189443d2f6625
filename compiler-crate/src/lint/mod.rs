//! The warnings of `check`: what the types prove will throw, and what does nothing.
//!
//! A false warning costs more than a missed one. So a value is blamed only if all that it can be is
//! wrong, and not if the script has tested its type, or if it has only ever been null.

mod annotations;
mod calls;
mod fields;
mod library;
mod members;
mod records;
mod unused;

use std::collections::HashSet;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::infer::{self, Facts, Kinds, Ty};
use crate::ir::{Expr, Function, Kind, Literal, ModuleId, Naming, Op, Program, VarId};
use crate::loader::Loader;
use crate::lower;
use crate::options::Options;
use crate::source::{Source, Span};

/// A script's errors, or else its warnings. What it imports gets only those that a build gives.
pub fn check(script: Source, loader: &mut dyn Loader, options: &Options) -> Vec<Diagnostic> {
    // At level 0 an `assert` leaves no code, and so would use no variable.
    let debug_level = options.debug_level.max(1);
    let options = Options { is_only_checked: true, debug_level, ..options.clone() };
    let with_lints = |program: Program, mut warnings: Vec<Diagnostic>| {
        warnings.extend(program.naming.iter().flat_map(|naming| lints(&program, naming)));
        warnings
    };
    lower::program(script, loader, &options, with_lints).unwrap_or_else(|errors| errors)
}

fn lints(program: &Program, naming: &Naming) -> Vec<Diagnostic> {
    let source = &program[ModuleId::SCRIPT].source;
    let is_module = source.name().ends_with(".zzm");
    let facts = &infer::cautiously(program, is_module);
    let (habits, unknown_types, found) = (Habits::of(facts), HashSet::new(), Vec::new());
    let mut linter = Linter { facts, naming, source, is_module, habits, unknown_types, found };
    linter.unknown_types();
    linter.unused();
    for function in program.functions.iter().filter(|it| it.module == ModuleId::SCRIPT) {
        function.body.parts().for_each(|part| part.walk(&mut |expr| linter.expr(function, expr)));
    }
    let is_meant = |span: Span| {
        naming.meant_to_throw.iter().any(|code| code.range().contains(&span.range().start))
    };
    let mut found = linter.found;
    found.retain(|warning| !is_meant(warning.span));
    found.sort_by_key(|warning| warning.span.start);
    found.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
    found
}

struct Linter<'a> {
    facts: &'a Facts<'a>,
    naming: &'a Naming,
    source: &'a Arc<Source>,
    /// Whether other code imports it, and so may extend its classes and use its top level.
    is_module: bool,
    habits: Habits<'a>,
    /// The names that have been warned of as such.
    unknown_types: HashSet<&'a str>,
    found: Vec<Diagnostic>,
}

/// What the whole program does somewhere, which can excuse what it does elsewhere.
#[derive(Default)]
struct Habits<'a> {
    /// The variables that take part in a test of a type.
    tested: HashSet<VarId>,
    /// The methods that `can` asks about.
    asked_for: HashSet<&'a str>,
    keys_read: HashSet<&'a str>,
    keys_written: HashSet<&'a str>,
    keys_of_literals: HashSet<&'a str>,
    /// Whether it writes a computed key of what may be an object.
    writes_any_key: bool,
}

impl<'a> Habits<'a> {
    fn of(facts: &Facts<'a>) -> Self {
        let mut habits = Self::default();
        facts.program.walk(|expr| habits.note(facts, expr));
        habits
    }

    fn note(&mut self, facts: &Facts, expr: &'a Expr) {
        if let Kind::Map(_, entries) = &expr.kind {
            self.keys_of_literals.extend(entries.iter().filter_map(|(key, _)| key.as_text()));
        }
        let Kind::Op(op, operands) = &expr.kind else { return };
        let name = operands.get(1).and_then(text_of);
        match op {
            Op::Key => self.keys_read.extend(name),
            Op::SetKey if name.is_some() => self.keys_written.extend(name),
            Op::SetKey => self.writes_any_key |= facts.type_of(&operands[0]).may_be(Kinds::OBJECT),
            Op::HasMethod | Op::Can | Op::HasType | Op::InstanceOf | Op::Does | Op::TypeOf => {
                self.asked_for.extend(name);
                expr.walk(&mut |part| self.tested.extend(part.as_variable()));
            }
            _ => {}
        }
    }
}

fn text_of(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        Kind::Literal(Literal::Str(text) | Literal::Name(text) | Literal::Word(text)) => Some(text),
        _ => None,
    }
}

impl<'a> Linter<'a> {
    fn expr(&mut self, function: &Function, expr: &Expr) {
        match &expr.kind {
            // The compiler has made this one up.
            _ if expr.span == Span::NONE => {}
            Kind::Call(callee, args) => self.call(expr, callee, args),
            Kind::Instantiate(class, fields) => self.instantiation(expr, class, fields),
            Kind::Op(op @ (Op::Key | Op::SetKey), operands) => self.key(expr, *op, operands),
            Kind::Op(op, operands) => self.expectation(function, expr, *op, operands),
            _ => {}
        }
    }

    /// The type of `expr`, unless it may seem narrower than it is meant to be: what has only ever
    /// been null is waiting for code that is not here.
    fn proven(&self, expr: &Expr) -> Option<Ty> {
        let ty = self.facts.type_of(expr);
        let is_waiting = ty.is(Kinds::NULL) && !matches!(expr.kind, Kind::Literal(_));
        (!ty.is_never() && !is_waiting).then_some(ty)
    }

    /// Whether a test that inference does not follow may keep a wrong value from getting here.
    fn is_guarded(&self, expr: &Expr) -> bool {
        expr.contains(&|part| part.as_variable().is_some_and(|it| self.habits.tested.contains(&it)))
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    /// The first word of a span, or else its first character, to stand for what may be long.
    fn opening(&self, span: Span) -> Span {
        let (start, text) = (span.range().start, self.text(span));
        let word = text.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(text.len());
        Span::new(start, start + word.max(text.chars().next().map_or(0, char::len_utf8)))
    }

    fn warn(&mut self, span: Span, message: String, help: Option<String>) -> &mut Diagnostic {
        self.found.push(Diagnostic { help, ..Diagnostic::warning(self.source, span, message) });
        self.found.last_mut().expect("it has just been pushed")
    }
}
