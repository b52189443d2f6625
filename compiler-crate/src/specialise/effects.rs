//! Which functions can throw, and which must watch the stack. The others return a plain value.

use crate::ir::{FunctionId, Note};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Function, Home, Kind, Operation, Program, last_statement};

pub fn infer(program: &mut Program) {
    let summaries =
        program.functions.iter().map(|it| it.as_ref().map(Summary::of).unwrap_or_default());
    let summaries: Vec<Summary> = summaries.collect();
    let functions: Vec<FunctionId> = program.functions().map(|(id, _)| id).collect();
    let mut search =
        Search { summaries: &summaries, states: vec![State::Unseen; summaries.len()], program };
    functions.iter().for_each(|&function| search.visit(function));
    for function in program.functions.iter_mut().flatten().filter(|it| it.checks_stack) {
        function.base_cases = base_cases(&function.body);
    }
}

/// What a function's own body does.
#[derive(Default)]
struct Summary {
    throws: bool,
    callees: Vec<FunctionId>,
}

impl Summary {
    fn of(function: &Function) -> Summary {
        let mut summary = Summary { throws: function.home == Home::TopLevel, callees: Vec::new() };
        function.body.parts().for_each(|part| part.walk(&mut |expr| summary.add(expr)));
        summary
    }

    fn add(&mut self, expr: &Expr) {
        use Operation::*;
        self.throws |= match &expr.kind {
            Kind::Apply(Call(callee) | Lambda(callee), _) => {
                self.callees.push(*callee);
                false
            }
            Kind::Apply(Form(form), _) => form.throws || form.result == Repr::Never,
            Kind::Apply(Library(call), _) => call.function.signature().throws,
            Kind::Apply(Template(_, runs_methods), _) => *runs_methods,
            Kind::Apply(Class(_), parts) => !parts.is_empty(),
            Kind::Apply(Check(..) | Send(..) | Instantiate(_) | Edit(..) | Load(_), _) => true,
            Kind::Try(_, catches) => catches.iter().all(|catch| catch.ty.is_some()),
            _ => false,
        };
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unseen,
    Open,
    Done,
}

/// A depth-first search of the direct calls. Every cycle has a call back to an open function, so
/// checking the stack in those is enough, and all of a cycle can throw because that check can.
struct Search<'a, 'p> {
    summaries: &'a [Summary],
    states: Vec<State>,
    program: &'a mut Program<'p>,
}

impl Search<'_, '_> {
    fn visit(&mut self, function: FunctionId) {
        if self.states[function.0] != State::Unseen {
            return;
        }
        self.states[function.0] = State::Open;
        let summary = &self.summaries[function.0];
        let mut throws = summary.throws;
        for &callee in &summary.callees {
            self.program[callee].checks_stack |= self.states[callee.0] == State::Open;
            self.visit(callee);
            // An open function still has its first assumption, which is that it throws.
            throws |= self.program[callee].throws;
        }
        self.program[function].throws = throws;
        self.states[function.0] = State::Done;
    }
}

/// How many of the first statements lead up to a way of returning before any call.
fn base_cases(body: &Block) -> usize {
    let calls = |part: &Expr| match &part.kind {
        Kind::Apply(Operation::Library(call), _) => call.may_call_back(),
        Kind::Apply(Operation::Call(_) | Operation::Send(..) | Operation::Lambda(_), _) => true,
        _ => false,
    };
    let last = last_statement(&body.statements);
    let statements = &body.statements[..last.unwrap_or(0)];
    let call_free = statements.iter().take_while(|statement| !statement.contains(&calls)).count();
    let returns =
        |statement: &Expr| statement.contains(&|part| matches!(part.kind, Kind::Return(_)));
    let count = statements[..call_free].iter().rposition(returns).map_or(0, |last| last + 1);
    let next = statements.get(count).map(|statement| &statement.kind);
    count + usize::from(count > 0 && matches!(next, Some(Kind::Note(Note::TrailingComment(_)))))
}
