//! Blocks, and the statements in them.

use std::ops::Range;

use zuzu_compiler::ir::{self, Expr, Kind};
use zuzu_runtime::host::Policy;
use zuzu_runtime::interrupt;
use zuzu_runtime::prelude::*;

use crate::code::{Code, code};
use crate::frame::{Frame, Outcome};
use crate::translator::Translator;

/// Code, and the near slot that its value goes to. Most statements are such an assignment.
pub struct Step(pub Code, pub Option<usize>);

impl Step {
    #[inline(always)]
    pub fn run(&self, frame: &Frame) -> Outcome<()> {
        let value = self.0.run(frame)?;
        if let Some(slot) = self.1 {
            frame.near(slot).set(value);
        }
        Ok(())
    }
}

pub struct Block {
    steps: Box<[Step]>,
    value: Code,
    /// The slots of the variables that it declares.
    slots: Range<usize>,
}

impl Block {
    #[inline(always)]
    pub fn run(&self, frame: &Frame) -> Outcome {
        let outcome = self.run_and_keep_variables(frame);
        frame.clear(self.slots.clone());
        outcome
    }

    #[inline(always)]
    pub fn run_and_keep_variables(&self, frame: &Frame) -> Outcome {
        for step in &self.steps {
            step.run(frame)?;
        }
        self.value.run(frame)
    }

    pub fn into_code(self) -> Code {
        if self.steps.is_empty() && self.slots.is_empty() {
            return self.value;
        }
        code(move |frame| self.run(frame))
    }
}

/// What becomes of a block's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Value,
    /// The function returns it, so a `return` at the end need only give its own.
    Return,
    /// The block is a loop's body.
    Repeat,
}

impl Translator<'_> {
    pub fn block(&mut self, block: &ir::Block, ending: Ending) -> Block {
        let has_properties = block.statements.iter().any(|it| matches!(it.kind, Kind::EnterScope));
        let inner = self.plain_block(block, ending);
        if !has_properties {
            return inner;
        }
        let value = code(move |frame| {
            let _scope = props::enter();
            inner.run(frame)
        });
        Block { steps: Box::default(), value, slots: 0..0 }
    }

    /// The body of a function. It keeps the host's policy under which it is evaluated.
    pub fn function_body(&mut self, body: &ir::Block) -> Block {
        let inner = self.block(body, Ending::Return);
        let Some(policy) = Policy::in_force() else { return inner };
        let value = code(move |frame| {
            let _policy = policy.enforce();
            inner.run(frame)
        });
        Block { steps: Box::default(), value, slots: 0..0 }
    }

    fn plain_block(&mut self, block: &ir::Block, ending: Ending) -> Block {
        let runs = |it: &&Expr| !matches!(it.kind, Kind::Note(_) | Kind::EnterScope);
        let mut statements = Vec::from_iter(block.statements.iter().filter(runs));
        let returns = |last: &mut &Expr| ending == Ending::Return && last.diverges();
        let value = block.value.as_deref().or_else(|| statements.pop_if(returns));

        let first_slot = self.layout().open_block();
        // All that runs for long passes through a loop or a call. What `eval` loads for a host or a
        // server may be called later, under a stop that does not exist yet.
        let is_guest = !self.is_lasting && !program::owns_process();
        let can_be_stopped = ending != Ending::Value && (is_guest || interrupt::is_possible());
        let stop = can_be_stopped.then(|| Step(code(check_for_interrupt), None));
        let steps =
            stop.into_iter().chain(statements.into_iter().map(|it| self.step(it))).collect();
        let value = match value {
            None => Code::NULL,
            Some(value) if ending == Ending::Return => self.returned(value),
            Some(value) => self.expr(value),
        };
        Block { steps, value, slots: self.layout().close_block(first_slot) }
    }

    fn step(&mut self, statement: &Expr) -> Step {
        match &statement.kind {
            Kind::Let(variable, value) => self.declaration(*variable, value),
            Kind::Assign(variable, value) => self.assignment(*variable, value),
            _ => Step(self.expr(statement), None),
        }
    }

    /// An expression whose value the function returns.
    fn returned(&mut self, expr: &Expr) -> Code {
        self.nested(expr, |this| match &expr.kind {
            Kind::Return(value) => this.expr(value),
            Kind::Block(block) => this.block(block, Ending::Return).into_code(),
            Kind::If(branches, last) => this.choice(branches, last.as_ref(), Ending::Return),
            _ => this.expr(expr),
        })
    }
}

fn check_for_interrupt(frame: &Frame) -> Outcome {
    frame.attempt(interrupt::check()).map(Value::from)
}
