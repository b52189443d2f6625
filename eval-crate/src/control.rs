//! Conditions, loops and `try`.

use zuzu_compiler::ir::{self, Catch, Expr, Jump, Kind, Label, Op, VarId};
use zuzu_runtime::prelude::*;

use crate::blocks::{Block, Ending};
use crate::code::{Code, Site, code};
use crate::frame::{Exit, Frame, Leaving, Outcome};
use crate::literals;
use crate::translator::Translator;
use crate::variables::Local;

/// A block that is handed a variable: the body of a `for` or of a `catch`.
struct Binder {
    variable: Local,
    body: Block,
}

impl Binder {
    #[inline(always)]
    fn run(&self, frame: &Frame, value: Value) -> Outcome {
        self.variable.declare(frame, value);
        let outcome = self.body.run(frame);
        frame.slot(self.variable.slot).set(Value::NULL);
        outcome
    }

    #[inline(always)]
    fn run_for_each(
        &self,
        frame: &Frame,
        label: Label,
        items: impl Iterator<Item = Outcome>,
    ) -> Outcome {
        for item in items {
            if let Err(leaving) = self.run(frame, item?)
                && !goes_on(label, frame, leaving)?
            {
                break;
            }
        }
        Ok(Value::NULL)
    }
}

/// Whether the loop called `label` has another turn, after one that was cut short.
#[inline(never)]
fn goes_on(label: Label, frame: &Frame, leaving: Leaving) -> Outcome<bool> {
    match frame.exit(leaving) {
        Exit::Jump(Jump::Break(target)) if target == label => Ok(false),
        Exit::Jump(Jump::Continue(target)) if target == label => Ok(true),
        exit => Err(frame.leave(exit)),
    }
}

impl Translator<'_> {
    pub fn choice(
        &mut self,
        branches: &[(Expr, ir::Block)],
        otherwise: Option<&ir::Block>,
        ending: Ending,
    ) -> Code {
        let branches: Box<[(Code, Block)]> = branches
            .iter()
            .map(|(condition, body)| (self.expr(condition), self.block(body, ending)))
            .collect();
        let otherwise = otherwise.map(|body| self.block(body, ending));
        code(move |frame| {
            let mut chosen = otherwise.as_ref();
            for (condition, body) in &branches {
                if condition.holds(frame)? {
                    chosen = Some(body);
                    break;
                }
            }
            chosen.map_or(Ok(Value::NULL), |body| body.run(frame))
        })
    }

    /// `left` if it is `decisive`, and otherwise `right`.
    pub fn short_circuit(&mut self, left: &Expr, decisive: bool, right: &Expr) -> Code {
        let (left, right) = (self.expr(left), self.expr(right));
        code(move |frame| match left.holds(frame)? == decisive {
            true => Ok(decisive.into()),
            false => right.run(frame),
        })
    }

    pub fn while_loop(&mut self, label: Label, condition: &Expr, body: &ir::Block) -> Code {
        let (condition, body) = (self.expr(condition), self.block(body, Ending::Repeat));
        code(move |frame| {
            while condition.holds(frame)? {
                if let Err(leaving) = body.run(frame)
                    && !goes_on(label, frame, leaving)?
                {
                    break;
                }
            }
            Ok(Value::NULL)
        })
    }

    pub fn for_loop(
        &mut self,
        label: Label,
        variable: VarId,
        items: &Expr,
        body: &ir::Block,
        site: Site,
    ) -> Code {
        // Counting through a range makes no Array.
        if let Kind::Op(Op::Range, ends) = &items.kind {
            let (first, last) = (self.expr(&ends[0]), self.expr(&ends[1]));
            let body = self.binder(variable, body, Ending::Repeat);
            return code(move |frame| {
                let end = |end: &Code| site.note(frame, end.run_apart(frame)?.to_num());
                let numbers = range(end(&first)?, end(&last)?);
                body.run_for_each(frame, label, numbers.map(|number| Ok(number.into())))
            });
        }
        let (items, body) = (self.expr(items), self.binder(variable, body, Ending::Repeat));
        code(move |frame| {
            let iterable = items.run(frame)?;
            let items = site.note(frame, iterable.iterate())?;
            body.run_for_each(frame, label, items.map(|item| site.note(frame, item)))
        })
    }

    pub fn labelled(&mut self, label: Label, body: &ir::Block) -> Code {
        let body = self.block(body, Ending::Value);
        code(move |frame| {
            body.run(frame).map(|_| true).or_else(|leaving| goes_on(label, frame, leaving))?;
            Ok(Value::NULL)
        })
    }

    pub fn try_catch(&mut self, body: &ir::Block, catches: &[Catch]) -> Code {
        let body = self.block(body, Ending::Value);
        let handler = |catch: &Catch| {
            let ty = catch.ty.as_ref().map_or(Type::Any, literals::runtime_type);
            (ty, self.binder(catch.variable, &catch.body, Ending::Value))
        };
        let handlers: Vec<(Type, Binder)> = catches.iter().map(handler).collect();
        code(move |frame| {
            body.run(frame).or_else(|leaving| match frame.exit(leaving) {
                Exit::Throw(thrown) => match handlers.iter().find(|(ty, _)| thrown.is(*ty)) {
                    Some((ty, handler)) => handler.run(frame, thrown.caught_as(*ty)),
                    None => frame.attempt(Err(thrown)),
                },
                exit => Err(frame.leave(exit)),
            })
        })
    }

    fn binder(&mut self, variable: VarId, body: &ir::Block, ending: Ending) -> Binder {
        let first_slot = self.layout().open_block();
        let binder = Binder { variable: self.declare(variable), body: self.block(body, ending) };
        self.layout().close_block(first_slot);
        binder
    }
}
