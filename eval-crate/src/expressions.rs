//! Expressions in general.

use zuzu_compiler::ir::{Expr, Kind, MapKind};
use zuzu_runtime::prelude::*;

use crate::blocks::{Ending, Step};
use crate::code::{Code, code, guarded, run_all};
use crate::frame::Exit;
use crate::literals;
use crate::translator::Translator;

/// So many expressions, one inside another, fit well within the stack that a check leaves free.
const DEPTH_BETWEEN_GUARDS: usize = 32;

impl Translator<'_> {
    pub fn expr(&mut self, expr: &Expr) -> Code {
        self.nested(expr, |this| this.unguarded(expr))
    }

    pub fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Code> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    /// Translates `expr` one level further in.
    pub fn nested(&mut self, expr: &Expr, translate: impl FnOnce(&mut Self) -> Code) -> Code {
        self.depth += 1;
        let needs_guard = self.depth.is_multiple_of(DEPTH_BETWEEN_GUARDS);
        let code = translate(self);
        self.depth -= 1;
        if needs_guard { guarded(code, self.site(expr.span)) } else { code }
    }

    fn unguarded(&mut self, expr: &Expr) -> Code {
        let site = self.site(expr.span);
        match &expr.kind {
            Kind::Literal(literal) => Code::Constant(literals::value(literal)),
            Kind::Var(variable) => self.address(*variable).reader(),
            &Kind::Given(position, ref default) => {
                let (given, default) = (self.parameter(position), self.expr(default));
                code(move |frame| if position < frame.given { &given } else { &default }.run(frame))
            }
            Kind::External(external) => {
                let (definition, value) = (self.definition(external), std::cell::OnceCell::new());
                code(move |frame| match value.get() {
                    Some(value) => Ok(Value::clone(value)),
                    None => {
                        let made = frame.attempt(definition.get())?.value();
                        Ok(value.get_or_init(|| made).clone())
                    }
                })
            }
            Kind::Op(op, operands) | Kind::Throw(op, operands) => {
                self.operation(*op, None, operands, site)
            }
            Kind::Edit(place, op, operands) => self.operation(*op, Some(place), operands, site),
            Kind::Array(items) => {
                let items = self.exprs(items);
                code(move |frame| Ok(Array::of(std::mem::take(&mut run_all(&items, frame)?.0))))
            }
            Kind::Map(kind, _) => self.map(*kind, expr),
            Kind::Closure(function) => self.template(*function).into_code(),
            Kind::Class(class) => self.class(class, site),
            Kind::Instantiate(class, fields) => self.instantiation(class, fields, site),
            Kind::Call(callee, args) => self.call(callee, args, site),

            Kind::Let(variable, value) => as_expression(self.declaration(*variable, value)),
            Kind::Assign(variable, value) => as_expression(self.assignment(*variable, value)),

            Kind::Block(block) => self.block(block, Ending::Value).into_code(),
            Kind::If(branches, last) => self.choice(branches, last.as_ref(), Ending::Value),
            Kind::And(left, right) => self.short_circuit(left, false, right),
            Kind::Or(left, right) => self.short_circuit(left, true, right),
            Kind::While(label, condition, body) => self.while_loop(*label, condition, body),
            Kind::For(label, variable, items, body) => {
                self.for_loop(*label, *variable, items, body, site)
            }
            Kind::Labelled(label, body) => self.labelled(*label, body),
            &Kind::Jump(jump) => code(move |frame| Err(frame.leave(Exit::Jump(jump)))),
            Kind::Return(value) => {
                let value = self.expr(value);
                code(move |frame| Err(frame.leave(Exit::Return(value.run(frame)?))))
            }
            Kind::Try(body, catches) => self.try_catch(body, catches),

            Kind::Load(module) => {
                let load = self.load(*module);
                code(move |frame| {
                    site.note(frame, stack::check().and_then(|()| load())).map(Value::from)
                })
            }
            // The block that has these sees to them.
            Kind::EnterScope | Kind::Note(_) => Code::NULL,
        }
    }

    fn map(&mut self, kind: MapKind, map: &Expr) -> Code {
        let parts = self.exprs(map.operands());
        code(move |frame| {
            let parts = run_all(&parts, frame)?;
            let entries = parts.0.chunks(2).map(|entry| Ok((entry[0].to_str()?, entry[1].clone())));
            frame.attempt(match kind {
                MapKind::Dict => entries.collect::<Result<Dict>>().map(Value::from),
                MapKind::PairList => entries.collect::<Result<PairList>>().map(Value::from),
            })
        })
    }
}

fn as_expression(step: Step) -> Code {
    code(move |frame| step.run(frame).map(Value::from))
}
