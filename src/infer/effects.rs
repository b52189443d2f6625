//! Which directly called functions can throw. Those that cannot return a plain value.

use super::Facts;
use crate::ir::{Expr, FunctionId, Kind, Op, Program, Ty};

pub fn infer(program: &Program, facts: &mut Facts) {
    let summaries: Vec<Summary> = program
        .functions
        .iter()
        .map(|function| {
            let mut summary = Summary::default();
            function.body.parts().for_each(|part| summary.add(part, program, facts));
            summary
        })
        .collect();
    let mut search =
        Search { summaries: &summaries, states: vec![State::Unseen; summaries.len()], facts };
    program.function_ids().for_each(|function| search.visit(function));
}

/// What a function's own body does.
#[derive(Default)]
struct Summary {
    throws: bool,
    callees: Vec<FunctionId>,
}

impl Summary {
    fn add(&mut self, expr: &Expr, program: &Program, facts: &Facts) {
        self.throws |= match &expr.kind {
            Kind::Op(op, operands) => facts.form(*op, operands).throws,
            Kind::Call(callee, args) => {
                let direct = facts.direct_callee(program, callee, args);
                self.callees.extend(direct.or_else(|| facts.known_method(callee, args)));
                direct.is_none()
            }
            Kind::Edit(place, op, operands) => facts.plain_append(place, *op, operands).is_none(),
            Kind::For(_, _, items, _) => match &items.kind {
                // Counting through a range makes no Array, so only its ends can throw.
                Kind::Op(Op::Range, ends) => {
                    let parts =
                        ends.iter().chain(expr.blocks().into_iter().flat_map(|body| body.parts()));
                    return parts.for_each(|part| self.add(part, program, facts));
                }
                _ => items.ty != Ty::Str,
            },
            Kind::Class(class) => class.parent.is_some() || !class.traits.is_empty(),
            Kind::Instantiate(..) | Kind::Throw(..) | Kind::Try(..) | Kind::Load(_) => true,
            _ => false,
        };
        expr.for_each_child(|child| self.add(child, program, facts));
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
struct Search<'a> {
    summaries: &'a [Summary],
    states: Vec<State>,
    facts: &'a mut Facts,
}

impl Search<'_> {
    fn visit(&mut self, function: FunctionId) {
        if self.states[function.0] != State::Unseen {
            return;
        }
        self.states[function.0] = State::Open;
        let summary = &self.summaries[function.0];
        let mut throws = summary.throws || !self.facts[function].is_direct;
        for &callee in &summary.callees {
            self.facts[callee].checks_stack |= self.states[callee.0] == State::Open;
            self.visit(callee);
            // An open function still has its first assumption, which is that it throws.
            throws |= self.facts[callee].throws;
        }
        self.facts[function].throws = throws;
        self.states[function.0] = State::Done;
    }
}
