//! Making a read once, before a loop that cannot change what it gives.
//!
//! rustc cannot do this, since for all it knows any store may change any cell. Only reads that
//! cannot fail are moved, so it does not matter whether the loop would have made them.

use foldhash::HashSet;

use super::collections::array_item;
use super::writes::{Survey, Writes};
use crate::infer::Facts;
use crate::ir::{FunctionId, VarId};
use crate::operations::Spelling::{Infix, Method, Peeking};
use crate::operations::{Form, Repr, forms};
use crate::typed::{Block, Expr, Kind, Operation, Part, Program, Storage};

const PINNED: &[Form] = forms!((Array) -> Any = Method(pinned));

/// The methods that a pinned Array has.
const ON_PINNED: [&str; 4] = ["item", "try_item", "peek", "set_item"];

/// More would not stay in registers.
const MAX_MOVED: usize = 12;

pub fn hoist(program: &mut Program, facts: &Facts) {
    // A release that runs code, or that makes a weak reference null, can change anything.
    let is_observed = facts.observers.any() && !facts.observers.has_only_resources();
    if !facts.specialise || is_observed || facts.program.library.is_some() {
        return;
    }
    let (mut survey, mut pinned) = (Survey::new(facts.has_unseen_subclasses), HashSet::default());
    for function in Vec::from_iter(program.functions().map(|(id, _)| id)) {
        let mut body = std::mem::take(&mut program[function].body);
        Hoister { program, survey: &mut survey, pinned: &mut pinned, function }.block(&mut body);
        program[function].body = body;
    }
}

struct Hoister<'a, 'p> {
    program: &'a mut Program<'p>,
    survey: &'a mut Survey,
    /// The variables that hold pinned Arrays.
    pinned: &'a mut HashSet<VarId>,
    function: FunctionId,
}

/// What is known of one loop.
struct Loop {
    writes: Writes,
    /// The locals that it declares or assigns.
    changed: HashSet<VarId>,
    /// The Arrays that it adds items to, which pinning would not find.
    growing: Vec<Expr>,
    moved: Vec<(VarId, Expr)>,
}

impl Hoister<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        let does_work = |expr: &Expr| !expr.is_note() && !matches!(expr.kind, Kind::Return(None));
        let last = block.statements.iter().rposition(does_work).filter(|_| block.value.is_none());
        for (position, mut statement) in
            std::mem::take(&mut block.statements).into_iter().enumerate()
        {
            let mut moved = self.take_invariants(&mut statement);
            self.inside(&mut statement);
            // What they hold is let go as the loop ends.
            if moved.is_empty() || Some(position) == last {
                block.statements.extend(moved);
                block.statements.push(statement);
            } else {
                moved.push(statement);
                block.statements.push(Kind::Block(Block::of(moved)).statement());
            }
        }
        block.value.iter_mut().for_each(|value| self.inside(value));
    }

    fn inside(&mut self, expr: &mut Expr) {
        expr.for_each_operand_mut(|operand| self.inside(operand));
        expr.for_each_block_mut(|block| self.block(block));
    }

    /// The declarations that are to come before a statement, if it is a loop.
    fn take_invariants(&mut self, statement: &mut Expr) -> Vec<Expr> {
        let is_loop = matches!(statement.kind, Kind::While(..) | Kind::For(..));
        let writes = is_loop.then(|| self.survey.of(self.program, self.function, statement));
        let Some(writes) = writes.flatten() else { return Vec::new() };
        let (changed, growing, moved) = Default::default();
        let mut known = Loop { writes, changed, growing, moved };
        statement.walk(&mut |part| {
            known.changed.extend(part.declared().chain(part.changed_variable()));
            if let Kind::Apply(Operation::Library(call), operands) = &part.kind
                && call.lends()
            {
                known.growing.extend(self.invariant(&known, operands[0].unconverted()));
            }
        });
        if let Kind::While(_, condition, _) = &mut statement.kind {
            self.replace(&mut known, condition);
        }
        statement.for_each_block_mut(|body| {
            body.parts_mut().for_each(|part| self.replace(&mut known, part))
        });
        let declaration = |(variable, read)| Kind::Let(variable, Box::new(read)).statement();
        known.moved.into_iter().map(declaration).collect()
    }

    fn replace(&mut self, known: &mut Loop, expr: &mut Expr) {
        let is_worthwhile = match &expr.kind {
            Kind::Var(variable) => {
                self.program[*variable].storage.is_cell() && !expr.repr.is_copy()
            }
            Kind::Apply(Operation::Get(_), _) => !expr.repr.is_copy(),
            _ => indexed(expr).is_some(),
        };
        if is_worthwhile && let Some(read) = self.invariant(known, expr) {
            return self.take_out(known, read, expr);
        }
        if let Some(array) = self.pinnable(known, expr)
            && let Kind::Apply(_, operands) = &mut expr.kind
        {
            let repr = operands[0].repr;
            self.take_out(
                known,
                Operation::Form(&PINNED[0]).on([array], repr, 0),
                &mut operands[0],
            );
        }
        expr.for_each_operand_mut(|operand| self.replace(known, operand));
        expr.for_each_block_mut(|it| it.parts_mut().for_each(|part| self.replace(known, part)));
    }

    /// Puts a variable that holds `read` in its `place`.
    fn take_out(&mut self, known: &mut Loop, read: Expr, place: &mut Expr) {
        let variable = match known.moved.iter().find(|(_, earlier)| is_same(earlier, &read)) {
            Some(&(variable, _)) => variable,
            None if known.moved.len() == MAX_MOVED => return,
            None => {
                let (name, module) = (self.name_for(&read), self.program[self.function].module);
                let variable = self.program.new_variable(&name, module, read.repr);
                self.pinned.extend((method_of(&read) == Some("pinned")).then_some(variable));
                known.moved.push((variable, read));
                variable
            }
        };
        *place = Kind::Var(variable).of(place.repr);
    }

    /// The Array whose item `expr` reads or assigns, if pinning that would help.
    fn pinnable(&self, known: &Loop, expr: &Expr) -> Option<Expr> {
        let Kind::Apply(_, operands) = &expr.kind else { return None };
        method_of(expr).filter(|it| ON_PINNED.contains(it) && !known.writes.moves_items)?;
        let (array, item) = (operands[0].unconverted(), operands[0].repr.item());
        let is_pinned = matches!(array.kind, Kind::Var(it) if self.pinned.contains(&it));
        if !item.is_copy() || array.repr.item() != item || is_pinned {
            return None;
        }
        self.invariant(known, array).filter(|it| !known.growing.iter().any(|own| is_same(own, it)))
    }

    /// `expr` as it would stand before the loop, if it gives the same there and cannot fail.
    fn invariant(&self, known: &Loop, expr: &Expr) -> Option<Expr> {
        let (operation, operands) = match &expr.kind {
            Kind::Literal(_) => return expr.repr.is_scalar().then(|| expr.clone()),
            &Kind::Var(variable) => {
                let is_fixed = !known.changed.contains(&variable)
                    && !known.writes.has_variable(variable)
                    && !matches!(self.program[variable].storage, Storage::Function(_));
                return is_fixed.then(|| expr.clone());
            }
            Kind::Apply(operation, operands) => (operation, operands),
            _ => return None,
        };
        let operation = match *operation {
            Operation::Get(part) if !known.writes.has_part(part) => Operation::Get(part),
            Operation::Convert if self.is_widened(operands[0].repr, expr.repr) => {
                Operation::Convert
            }
            Operation::Form(form) if matches!(form.spelling, Infix("+" | "-")) => {
                expr.repr.is_copy().then_some(Operation::Form(form))?
            }
            _ => match indexed(expr)? {
                Repr::Str => operation.clone(),
                array if known.writes.has_items_of(array) => return None,
                _ => Operation::Form(array_item()),
            },
        };
        let operands: Option<Vec<_>> =
            operands.iter().map(|it| self.invariant(known, it)).collect();
        Some(operation.on(operands?, expr.repr, 0))
    }

    /// Whether a conversion holds even before a test that the loop makes.
    fn is_widened(&self, from: Repr, to: Repr) -> bool {
        match (from, to) {
            (Repr::Object(class), Repr::Object(other)) => {
                self.program.ancestry(class).any(|ancestor| ancestor == other)
            }
            _ => (from, to) == (Repr::Whole, Repr::Num),
        }
    }

    fn name_for(&self, read: &Expr) -> String {
        let (operation, whole) = match &read.kind {
            Kind::Apply(operation, operands) => (operation, &operands[0]),
            Kind::Var(variable) => return self.program[*variable].name.to_lowercase(),
            _ => return "constant".into(),
        };
        let suffix = match *operation {
            Operation::Get(Part::Slot(slot)) => {
                return self.program.field(slot).map_or("field", |it| &it.slot.name).into();
            }
            Operation::Get(Part::Entry(record, at)) => {
                return self.program.records[record.0].entries[at].0.into();
            }
            _ if method_of(read) == Some("pinned") => match whole.kind {
                Kind::Var(_) => "items",
                _ => return self.name_for(whole),
            },
            _ if whole.repr == Repr::Str => "char",
            _ if matches!(read.repr.present(), Repr::Array(_)) => "row",
            _ => "item",
        };
        format!("{}_{suffix}", self.name_for(whole.unconverted()))
    }
}

/// The Rust method that an operation is, on its first operand.
fn method_of(expr: &Expr) -> Option<&'static str> {
    match &expr.kind {
        Kind::Apply(Operation::Library(call), _) if call.is_typed() => {
            Some(call.function.rust_name)
        }
        _ => match expr.as_form()?.0 {
            Method(method) | Peeking(method) => Some(method),
            _ => None,
        },
    }
}

/// The type of the String or the Array that `expr` indexes, if it is such a read.
fn indexed(expr: &Expr) -> Option<Repr> {
    let Kind::Apply(_, operands) = &expr.kind else { return None };
    match (method_of(expr)?, operands[0].repr) {
        ("at_index", whole @ Repr::Str) | ("item" | "peek", whole @ Repr::Array(_)) => Some(whole),
        _ => None,
    }
}

/// Whether two invariants are the same read.
fn is_same(a: &Expr, b: &Expr) -> bool {
    a.repr == b.repr
        && match (&a.kind, &b.kind) {
            (Kind::Literal(a), Kind::Literal(b)) => a == b,
            (Kind::Var(a), Kind::Var(b)) => a == b,
            (Kind::Apply(a, own), Kind::Apply(b, others)) => {
                let is_alike = match (a, b) {
                    (Operation::Form(a), Operation::Form(b)) => a == b,
                    (Operation::Get(a), Operation::Get(b)) => a == b,
                    _ => matches!((a, b), (Operation::Convert, Operation::Convert)),
                };
                is_alike && own.iter().zip(others).all(|(a, b)| is_same(a, b))
            }
            _ => false,
        }
}
