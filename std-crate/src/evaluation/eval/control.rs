//! Blocks, conditions, loops and `try`.

use zuzu_compiler::ir::{Block, Catch, Expr, Jump, Kind, Label, Op, VarId};
use zuzu_runtime::prelude::*;

use super::code::{Code, Exit, Frame, Outcome, Site, code, constant};
use super::literals;
use super::translator::Translator;
use super::variables::Slot;

/// A block that is handed a variable: the body of a `for` or of a `catch`.
struct Binder {
    slot: usize,
    body: Code,
}

impl Binder {
    fn run(&self, frame: &mut Frame, value: Value) -> Outcome {
        frame.slots[self.slot] = Slot::Own(value);
        let outcome = (self.body)(frame);
        frame.slots[self.slot] = Slot::EMPTY;
        outcome
    }

    fn run_for_each(
        &self,
        frame: &mut Frame,
        label: Label,
        items: impl Iterator<Item = Outcome>,
    ) -> Outcome {
        for item in items {
            if !goes_on(label, self.run(frame, item?))? {
                break;
            }
        }
        Ok(Value::NULL)
    }
}

/// Whether the loop called `label` has another turn, after one that ended in `outcome`.
fn goes_on(label: Label, outcome: Outcome) -> Outcome<bool> {
    match outcome {
        Err(Exit::Jump(Jump::Break(target))) if target == label => Ok(false),
        Err(Exit::Jump(Jump::Continue(target))) if target == label => Ok(true),
        outcome => outcome.map(|_| true),
    }
}

fn holds(condition: &Code, frame: &mut Frame) -> Outcome<bool> {
    Ok(condition(frame)?.as_bool() == Some(true))
}

impl Translator<'_> {
    pub fn block(&mut self, block: &Block) -> Code {
        let outer = self.layout.declared.len();
        let has_properties = block.statements.iter().any(|it| matches!(it.kind, Kind::EnterScope));
        let statements =
            self.exprs(block.statements.iter().filter(|statement| !statement.is_note()));
        let value = self.expr(block.value.as_deref().unwrap_or(&Expr::NULL));
        let declared = self.layout.declared.split_off(outer);
        code(move |frame| {
            let _scope = has_properties.then(props::enter);
            let outcome = statements.iter().try_for_each(|statement| statement(frame).map(drop));
            let outcome = outcome.and_then(|()| value(frame));
            // In the order in which Rust drops locals, which `__demolish__` can tell.
            declared.iter().rev().for_each(|&slot| frame.slots[slot] = Slot::EMPTY);
            outcome
        })
    }

    pub fn choice(&mut self, branches: &[(Expr, Block)], otherwise: Option<&Block>) -> Code {
        let branches: Vec<(Code, Code)> = branches
            .iter()
            .map(|(condition, body)| (self.expr(condition), self.block(body)))
            .collect();
        let otherwise = otherwise.map_or(constant(Value::NULL), |body| self.block(body));
        code(move |frame| {
            for (condition, body) in &branches {
                if holds(condition, frame)? {
                    return body(frame);
                }
            }
            otherwise(frame)
        })
    }

    /// `left` if it is `decisive`, and otherwise `right`.
    pub fn short_circuit(&mut self, left: &Expr, decisive: bool, right: &Expr) -> Code {
        let (left, right) = (self.expr(left), self.expr(right));
        code(
            move |frame| {
                if holds(&left, frame)? == decisive { Ok(decisive.into()) } else { right(frame) }
            },
        )
    }

    pub fn while_loop(&mut self, label: Label, condition: &Expr, body: &Block) -> Code {
        let (condition, body) = (self.expr(condition), self.block(body));
        code(move |frame| {
            while holds(&condition, frame)? && goes_on(label, body(frame))? {}
            Ok(Value::NULL)
        })
    }

    pub fn for_loop(
        &mut self,
        label: Label,
        variable: VarId,
        items: &Expr,
        body: &Block,
        site: Site,
    ) -> Code {
        // Counting through a range makes no Array.
        if let Kind::Op(Op::Range, ends) = &items.kind {
            let (first, last, body) =
                (self.expr(&ends[0]), self.expr(&ends[1]), self.binder(variable, body));
            return code(move |frame| {
                let numbers = range(first(frame)?.to_num()?, last(frame)?.to_num()?);
                body.run_for_each(frame, label, numbers.map(|number| Ok(number.into())))
            });
        }
        let (items, body) = (self.expr(items), self.binder(variable, body));
        code(move |frame| {
            let iterable = items(frame)?;
            let items = site.note(iterable.iterate())?;
            body.run_for_each(frame, label, items.map(|item| site.note(item)))
        })
    }

    pub fn labelled(&mut self, label: Label, body: &Block) -> Code {
        let body = self.block(body);
        code(move |frame| goes_on(label, body(frame)).map(|_| Value::NULL))
    }

    pub fn try_catch(&mut self, body: &Block, catches: &[Catch]) -> Code {
        let body = self.block(body);
        let handler = |catch: &Catch| {
            let ty = catch.ty.as_ref().map_or(Type::Any, literals::runtime_type);
            (ty, self.binder(catch.variable, &catch.body))
        };
        let handlers: Vec<(Type, Binder)> = catches.iter().map(handler).collect();
        code(move |frame| match body(frame) {
            Err(Exit::Throw(thrown)) => match handlers.iter().find(|(ty, _)| thrown.is(*ty)) {
                Some((ty, handler)) => handler.run(frame, thrown.caught_as(*ty)),
                None => Err(thrown.into()),
            },
            outcome => outcome,
        })
    }

    fn binder(&mut self, variable: VarId, body: &Block) -> Binder {
        Binder { slot: self.slot(variable), body: self.block(body) }
    }
}
