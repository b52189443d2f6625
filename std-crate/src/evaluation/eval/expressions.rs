//! Expressions in general, and those that read and change variables.

use zuzu_compiler::ir::{self, Expr, Kind, MapKind, Op, Origin, VarId};
use zuzu_runtime::prelude::*;

use super::code::{Code, Exit, code, constant, guarded, run_all};
use super::literals;
use super::operations::{self, Operands};
use super::translator::Translator;
use super::variables::{Address, Slot};

/// So many expressions, one inside another, fit well within the stack that a check leaves free.
const DEPTH_BETWEEN_GUARDS: usize = 32;

impl Translator<'_> {
    pub fn expr(&mut self, expr: &Expr) -> Code {
        self.depth += 1;
        let needs_guard = self.depth.is_multiple_of(DEPTH_BETWEEN_GUARDS);
        let code = self.unguarded(expr);
        self.depth -= 1;
        if needs_guard { guarded(code, self.site(expr.line)) } else { code }
    }

    pub fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Code> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn unguarded(&mut self, expr: &Expr) -> Code {
        let site = self.site(expr.line);
        match &expr.kind {
            Kind::Literal(literal) => constant(literals::value(literal)),
            Kind::Var(variable) => {
                let address = self.address(*variable);
                code(move |frame| Ok(address.in_frame(frame).read()?))
            }
            &Kind::Given(position, ref default) => {
                let default = self.expr(default);
                code(move |frame| match frame.args.has(position) {
                    true => Ok(frame.args.get(position)),
                    false => default(frame),
                })
            }
            Kind::External(external) => {
                let definition = literals::linked(external);
                code(move |_| Ok(definition()?.value()))
            }
            Kind::Op(op, operands) | Kind::Throw(op, operands) => {
                let (meaning, operands) =
                    (operations::meaning(*op, operands), self.operands(operands));
                code(move |frame| site.note(meaning(&operands.run(frame)?.0)))
            }
            Kind::Array(items) => {
                let items = self.exprs(items);
                code(move |frame| Ok(Array::of(std::mem::take(&mut run_all(&items, frame)?.0))))
            }
            Kind::Map(kind, _) => self.map(*kind, expr),
            Kind::Closure(function) => self.closure(*function),
            Kind::Class(class) => self.class(class, site),
            Kind::Instantiate(class, fields) => self.instantiation(class, fields, site),
            Kind::Call(callee, args) => self.call(callee, args, site),

            Kind::Let(variable, value) => self.declaration(*variable, value),
            Kind::Assign(variable, value) => self.assignment(*variable, value),
            Kind::Edit(place, op, operands) => self.edit(place, *op, operands, expr.line),

            Kind::Block(block) => self.block(block),
            Kind::If(branches, otherwise) => self.choice(branches, otherwise.as_ref()),
            Kind::And(left, right) => self.short_circuit(left, false, right),
            Kind::Or(left, right) => self.short_circuit(left, true, right),
            Kind::While(label, condition, body) => self.while_loop(*label, condition, body),
            Kind::For(label, variable, items, body) => {
                self.for_loop(*label, *variable, items, body, site)
            }
            Kind::Labelled(label, body) => self.labelled(*label, body),
            &Kind::Jump(jump) => code(move |_| Err(Exit::Jump(jump))),
            Kind::Return(value) => {
                let value = self.expr(value);
                code(move |frame| Err(Exit::Return(value(frame)?)))
            }
            Kind::Try(body, catches) => self.try_catch(body, catches),

            Kind::Load(module) => {
                let load = self.load(*module);
                code(move |_| site.note(stack::check().and_then(|()| load())).map(Value::from))
            }
            // The block that has these sees to them.
            Kind::EnterScope | Kind::Note(_) => constant(Value::NULL),
        }
    }

    fn operands(&mut self, operands: &[Expr]) -> Operands {
        Operands(self.exprs(operands.iter().filter(|operand| !literals::is_fixed(operand))))
    }

    fn map(&mut self, kind: MapKind, map: &Expr) -> Code {
        let parts = self.exprs(map.operands());
        code(move |frame| {
            let parts = run_all(&parts, frame)?;
            let entries = parts.0.chunks(2).map(|entry| Ok((entry[0].to_str()?, entry[1].clone())));
            Ok(match kind {
                MapKind::Dict => entries.collect::<Result<Dict>>()?.into(),
                MapKind::PairList => entries.collect::<Result<PairList>>()?.into(),
            })
        })
    }

    /// Each run makes a new variable, except at a top level, which closures may have captured
    /// from before the declaration.
    fn declaration(&mut self, variable: VarId, value: &Expr) -> Code {
        let Address::Slot(slot) = self.address(variable) else {
            return self.assignment(variable, value);
        };
        self.layout.declared.push(slot);
        if self.program[variable].origin == Origin::TopLevel {
            return self.assignment(variable, value);
        }
        let value = self.expr(value);
        code(move |frame| {
            frame.slots[slot] = Slot::Own(value(frame)?);
            Ok(Value::NULL)
        })
    }

    fn assignment(&mut self, variable: VarId, value: &Expr) -> Code {
        let (address, value) = (self.address(variable), self.expr(value));
        code(move |frame| {
            let value = value(frame)?;
            Ok(address.in_frame(frame).write(value)?.into())
        })
    }

    fn edit(&mut self, place: &ir::Place, op: Op, operands: &[Expr], line: u32) -> Code {
        let (site, operands) = (self.site(line), self.operands(operands));
        // The parts of the place are evaluated first, and then the operands.
        macro_rules! editing {
            ($($part:ident),* => |$frame:ident| $place:expr) => {{
                $(let $part = self.expr($part);)*
                code(move |$frame| {
                    $(let $part = $part($frame)?;)*
                    let operands = operands.run($frame)?;
                    site.note(operations::edit($place, op, &operands.0)).map(Value::from)
                })
            }};
        }
        match place {
            ir::Place::Var(variable) => {
                let address = self.address(*variable);
                editing!(=> |frame| address.in_frame(frame))
            }
            &ir::Place::Field(ref object, slot) => {
                editing!(object => |frame| object.field(slot.index))
            }
            ir::Place::Element(items, index) => {
                editing!(items, index => |frame| items.element(index.to_num()?))
            }
            ir::Place::Entry(map, key) => editing!(map, key => |frame| map.entry(&key.to_str()?)),
            ir::Place::Fixed(value) => editing!(value => |frame| value.fixed()),
        }
    }
}
