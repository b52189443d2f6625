//! The numbers by which a trace knows a line, and the function that it is in.
//!
//! An exception notes only a file and a number as it passes, so that success costs nothing. That
//! number is a *mark*. It is the line, unless functions share the line: then each has its own.

use std::collections::BTreeMap;

use super::{Expr, FunctionId, Kind, ModuleId, Program, Role};
use crate::source::Span;

/// What is added to a line for each earlier function that has it too, as the runtime expects.
const SHARED_LINE: u32 = 100_000_000;

/// Any further functions on a line share one mark, which names none of them.
const MAX_SHARERS: usize = (u32::MAX / SHARED_LINE) as usize;

/// The named function that some code is written in, unless it is at the top level.
type Owner = Option<FunctionId>;

/// The marks of a program, which are the same before and after it is simplified.
pub struct Marks<'a> {
    program: &'a Program,
    /// One for each function.
    owners: Vec<Owner>,
    /// For each module, the owners of the code on each line, in the order of their marks.
    sharers: Vec<BTreeMap<u32, Vec<Owner>>>,
}

/// Marks that a trace says are in one function.
pub struct Stretch {
    pub first: u32,
    pub last: u32,
    pub function: String,
}

impl<'a> Marks<'a> {
    pub fn of(program: &'a Program) -> Self {
        let owners = vec![None; program.functions.len()];
        let sharers = vec![BTreeMap::new(); program.modules.len()];
        let (mut marks, mut top_level) = (Self { program, owners, sharers }, Vec::new());
        // A function is made after the one that it is written in, so its owner is known by its turn.
        for id in program.function_ids().filter(|&id| program[id].role != Role::Continuation) {
            let original = program.instances.get(&id).map_or(id, |&(original, _)| original);
            let owner = program[id].own_name().map(|_| original).or(marks.owners[id.0]);
            marks.owners[id.0] = owner;
            let lines = marks.go_over(id);
            match owner {
                Some(_) => marks.share(id, lines),
                None => top_level.push((id, lines)),
            }
        }
        // The top level comes last, as what it has on a function's line seldom throws.
        top_level.into_iter().for_each(|(id, lines)| marks.share(id, lines));
        marks
    }

    /// The mark of a span in `function`. That of [`Span::NONE`] is 0, which no trace shows.
    pub fn at(&self, function: FunctionId, span: Span) -> u32 {
        let line = self.program.line(function, span);
        let Some(sharers) = self.sharers[self.program[function].module.0].get(&line) else {
            return line;
        };
        let position = sharers.iter().position(|&owner| owner == self.owners[function.0]);
        let overflow = (sharers.len() > MAX_SHARERS).then_some(MAX_SHARERS);
        mark(line, position.or(overflow).unwrap_or(0))
    }

    /// The line that a mark stands for.
    pub fn line(mark: u32) -> u32 {
        mark % SHARED_LINE
    }

    /// Which function each of a module's marks is in.
    pub fn stretches(&self, module: ModuleId) -> Vec<Stretch> {
        let mut sites = Vec::new();
        for (&line, sharers) in &self.sharers[module.0] {
            sites.extend(sharers.iter().enumerate().map(|(position, owner)| {
                (mark(line, position), owner.filter(|_| position < MAX_SHARERS))
            }));
        }
        sites.sort_unstable();
        let stretch = |run: &[(u32, Owner)]| {
            let function = &self.program[run[0].1?];
            let name = match function.role {
                Role::Method { class, .. } => {
                    format!("{}.{}", self.program[class].name, function.name)
                }
                _ => function.name.clone(),
            };
            Some(Stretch { first: run[0].0, last: run[run.len() - 1].0, function: name })
        };
        sites.chunk_by(|a, b| a.1 == b.1).filter_map(stretch).collect()
    }

    /// Gathers the lines that a function and its continuations can throw at, and hands its owner on
    /// to the functions that are written in it.
    fn go_over(&mut self, id: FunctionId) -> Vec<u32> {
        let (program, owner) = (self.program, self.owners[id.0]);
        let checked = program[id].params.positional.iter().filter(|param| param.check.is_some());
        let mut lines =
            Vec::from_iter(checked.map(|param| program.line(id, program[param.variable].span)));
        let mut waiting = Vec::from_iter(program[id].body.parts());
        while let Some(expr) = waiting.pop() {
            if let Kind::Closure(inner) = expr.kind {
                self.owners[inner.0] = owner;
                if program[inner].role == Role::Continuation {
                    waiting.extend(program[inner].body.parts());
                }
            }
            lines.extend(throwing_span(expr).map(|span| program.line(id, span)));
            waiting.extend(expr.children());
        }
        lines.dedup();
        lines
    }

    fn share(&mut self, function: FunctionId, lines: Vec<u32>) {
        let (module, owner) = (self.program[function].module, self.owners[function.0]);
        for line in lines {
            let sharers = self.sharers[module.0].entry(line).or_default();
            if sharers.len() <= MAX_SHARERS && !sharers.contains(&owner) {
                sharers.push(owner);
            }
        }
    }
}

fn mark(line: u32, position: usize) -> u32 {
    line + SHARED_LINE * position as u32
}

fn throwing_span(expr: &Expr) -> Option<Span> {
    let only_passes_on = matches!(expr.kind, Kind::Let(..) | Kind::Assign(..) | Kind::Return(_));
    expr.code_span().filter(|_| !only_passes_on)
}
