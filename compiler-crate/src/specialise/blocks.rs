//! Blocks, and the statements in them.

use super::Specialiser;
use super::conversions::{convert, discard};
use super::lifetimes::without_step;
use crate::infer::Kinds;
use crate::ir::{self, Label, Note, Op, Origin, VarId};
use crate::operations::{Form, Repr, forms};
use crate::typed::{Block, Catch, Expr, Kind, Operation, Storage};

/// The iterators that a `for` can loop over. The result is the type of an item.
const RANGES: &[Form] =
    forms!((Index, Index) -> Whole = Call(whole_range), (Num, Num) -> Num = Call(range));
const CHARACTERS: &[Form] = forms!((Str) -> Str = Method(chars));
const MEMBERS: &[Form] = forms!((Ref) -> Any = Method(walk));
const ANY_ITEMS: &[Form] = forms!((Ref) -> Any throws = Method(iterate));
/// One of those last items, which may be an exception.
const ITEM: &[Form] = forms!((Fixed) -> Any throws = Same);

impl<'a> Specialiser<'a> {
    /// A block whose value is not used.
    pub(super) fn effects_of(&mut self, block: &'a ir::Block) -> Block {
        self.effects_from(block, 0)
    }

    /// The same, from its statement at `start`.
    pub(super) fn effects_from(&mut self, block: &'a ir::Block, start: usize) -> Block {
        // Even so, the value is released after the block's variables.
        let declares = block.statements.iter().any(|it| matches!(it.kind, ir::Kind::Let(..)));
        let outlives = |value: &ir::Expr| self.facts.shows_order_of(&self.facts.type_of(value));
        if declares && block.value.as_deref().is_some_and(outlives) {
            return match self.value_of(block) {
                Block { statements, value: Some(value) } => {
                    Block::of(vec![Expr::after(statements, *value).inside(Operation::Hold)])
                }
                block => block,
            };
        }
        let mut statements = self.statements(&block.statements[start..]);
        block.value.iter().for_each(|value| self.effect(value, &mut statements));
        let mut block = reachable(statements, None);
        self.inline_last_temporary(&mut block.statements);
        block
    }

    /// An assignment that ends a function keeps its value in a temporary, to return it. If no
    /// caller wants that, the temporary can go.
    fn inline_last_temporary(&self, statements: &mut Vec<Expr>) {
        let [.., declaration, store, Expr { kind: Kind::Return(None), .. }] = &mut statements[..]
        else {
            return;
        };
        let stored = match &mut store.kind {
            Kind::Assign(_, stored) => &mut **stored,
            Kind::Apply(Operation::Set(_), operands) if self.is_fixed(&operands[0]) => {
                &mut operands[1]
            }
            _ => return,
        };
        if let (Kind::Let(temporary, value), &Kind::Var(read)) =
            (&mut declaration.kind, &stored.kind)
            && read == *temporary
            && self.source.variables.get(read.0).is_some_and(|it| it.origin == Origin::Temporary)
        {
            std::mem::swap(stored, value);
            statements.remove(statements.len() - 3);
        }
    }

    /// A block whose value, if it has one, is in the type that suits it.
    pub(super) fn value_of(&mut self, block: &'a ir::Block) -> Block {
        let statements = self.statements(&block.statements);
        reachable(statements, block.value.as_ref().map(|value| self.value(value).expr))
    }

    fn statements(&mut self, statements: &'a [ir::Expr]) -> Vec<Expr> {
        let mut out = Vec::new();
        for run in with_their_notes(statements) {
            match run.iter().find_map(|statement| self.constant_in(statement)) {
                Some(constant) => {
                    let mut sides = run.split(|statement| !statement.is_note()).map(notes);
                    self.program[constant].notes =
                        [(); 2].map(|()| sides.next().unwrap_or_default());
                }
                None => run.iter().for_each(|statement| self.effect(statement, &mut out)),
            }
        }
        out
    }

    fn constant_in(&self, statement: &ir::Expr) -> Option<VarId> {
        let ir::Kind::Let(variable, _) = statement.kind else { return None };
        matches!(self.program[variable].storage, Storage::Constant(_)).then_some(variable)
    }

    /// Adds the code of an expression whose value is not used.
    pub(super) fn effect(&mut self, expr: &'a ir::Expr, out: &mut Vec<Expr>) {
        let kind = match &expr.kind {
            ir::Kind::Let(variable, value) => match self.program[*variable].storage {
                Storage::Function(function) => {
                    if self.is_kept(function) {
                        self.declared(function);
                    }
                    return;
                }
                Storage::Constant(_) => return,
                Storage::Global => Kind::Assign(*variable, self.stored(*variable, value)),
                _ => Kind::Let(*variable, self.stored(*variable, value)),
            },
            ir::Kind::Assign(variable, value) => {
                Kind::Assign(*variable, self.stored(*variable, value))
            }
            ir::Kind::Edit(place, op, operands) => {
                return out.push(self.step(expr, |this| this.edit(expr, place, *op, operands)));
            }
            ir::Kind::Block(block) => Kind::Block(self.effects_of(block)),
            ir::Kind::If(branches, otherwise) => self.choice(branches, otherwise, Self::effects_of),
            ir::Kind::Try(body, catches) => self.try_catch(body, catches, Self::effects_of),
            ir::Kind::While(label, condition, body) => {
                let condition = Box::new(self.whole_as(condition, Repr::Bool));
                Kind::While(*label, condition, self.effects_of(body))
            }
            ir::Kind::For(label, variable, items, body) => {
                self.for_loop(expr, *label, *variable, items, body)
            }
            ir::Kind::Labelled(label, body) => Kind::Labelled(*label, self.effects_of(body)),
            ir::Kind::Jump(jump) => Kind::Jump(*jump),
            ir::Kind::Return(value) => return out.extend(self.give(value)),
            ir::Kind::Throw(op, operands) => {
                Kind::Throw(Box::new(self.step(expr, |this| this.operation(expr, *op, operands))))
            }
            ir::Kind::Load(module) => {
                return out.push(Operation::Load(*module).on([], Repr::Null, self.mark(expr)));
            }
            ir::Kind::EnterScope => Kind::Apply(Operation::EnterScope, Vec::new()),
            ir::Kind::Note(note) => Kind::Note(note.clone()),
            ir::Kind::Call(callee, args) => {
                return discard(self.step(expr, |this| this.call(expr, callee, args, false)), out);
            }
            _ => return discard(self.value(expr).expr, out),
        };
        discard(kind.statement(), out);
    }

    fn stored(&mut self, variable: VarId, value: &'a ir::Expr) -> Box<Expr> {
        Box::new(self.whole_as(value, self.program[variable].repr))
    }

    pub(super) fn choice(
        &mut self,
        branches: &'a [(ir::Expr, ir::Block)],
        otherwise: &'a Option<ir::Block>,
        block: fn(&mut Self, &'a ir::Block) -> Block,
    ) -> Kind {
        let branch =
            |(test, body): &'a (_, _)| (self.whole_as(test, Repr::Bool), block(self, body));
        let branches = branches.iter().map(branch).collect();
        super::text::switch(branches, otherwise.as_ref().map(|body| block(self, body)))
    }

    pub(super) fn try_catch(
        &mut self,
        body: &'a ir::Block,
        catches: &'a [ir::Catch],
        block: fn(&mut Self, &'a ir::Block) -> Block,
    ) -> Kind {
        let body = block(self, body);
        let catch = |catch: &'a ir::Catch| Catch {
            ty: catch.ty.clone(),
            variable: catch.variable,
            body: block(self, &catch.body),
        };
        Kind::Try(body, catches.iter().map(catch).collect())
    }

    fn for_loop(
        &mut self,
        whole: &'a ir::Expr,
        label: Label,
        variable: VarId,
        items: &'a ir::Expr,
        body: &'a ir::Block,
    ) -> Kind {
        let (wanted, line) = (self.program[variable].repr, self.mark(whole));
        // What is looped over is held until the loop ends.
        let items = without_step(self.step(whole, |this| this.iterator(items, wanted, line)));
        let may_throw = matches!(items.kind, Kind::Apply(Operation::Form(form), _) if form.throws);
        let mut body = self.effects_of(body);
        if items.repr == wanted && !may_throw && self.program[variable].storage == Storage::Local {
            return Kind::For(label, variable, Box::new(items), body);
        }
        let item = self.new_variable(&self.source[variable].name, items.repr);
        let mut value = self.read(item);
        if may_throw {
            value = Expr::form(&ITEM[0], [value], line);
        }
        self.program[variable].shadows = Some(item);
        body.statements
            .insert(0, Kind::Let(variable, Box::new(convert(value, wanted))).statement());
        Kind::For(label, item, Box::new(items), body)
    }

    /// A loop over a Dict or a PairList visits its keys, and so needs no collection of them.
    fn without_keys(&self, items: &'a ir::Expr) -> &'a ir::Expr {
        if let ir::Kind::Call(callee, args) = &items.kind
            && let (ir::Callee::Method(map, name), []) = (&**callee, &args[..])
            && name == "keys"
            && self.facts.type_of(map).is(Kinds::KEYED)
            && !self.needs_holding(map)
        {
            return map;
        }
        items
    }

    fn iterator(&mut self, items: &'a ir::Expr, wanted: Repr, line: u32) -> Expr {
        // Counting through a range makes no Array.
        if let ir::Kind::Op(Op::Range, ends) = &items.kind {
            let ends = self.values(ends);
            return self.in_form(&RANGES[usize::from(wanted != Repr::Whole)], ends, line);
        }
        let items = self.operand(self.without_keys(items));
        if items.ty.is(Kinds::ARRAY) {
            let array = Repr::ARRAY.with_item(wanted);
            return Operation::Items.on([convert(items.expr, array)], array.item(), 0);
        }
        let form = match &items.ty {
            ty if ty.is(Kinds::STR) => CHARACTERS,
            ty if ty.is(Kinds::COLLECTION | Kinds::NULL) => MEMBERS,
            _ => ANY_ITEMS,
        };
        self.in_form(&form[0], vec![items], line)
    }
}

/// Leaves out the code after a jump. If it ended in braces, rustc would take it for the block's value.
fn reachable(mut statements: Vec<Expr>, value: Option<Expr>) -> Block {
    if let Some(jump) = statements.iter().position(Expr::diverges) {
        let notes = statements[jump + 1..].iter().take_while(|statement| statement.is_note());
        statements.truncate(jump + 1 + notes.count());
        return Block::of(statements);
    }
    // At the end of a block, braces make no difference to how long a variable lives.
    if value.is_none()
        && let Some(Expr { kind: Kind::Block(inner), .. }) =
            statements.pop_if(|last| matches!(last.kind, Kind::Block(_)))
    {
        statements.extend(inner.statements);
    }
    match value {
        Some(value) if value.repr == Repr::Null || value.unconverted().diverges() => {
            discard(value, &mut statements);
            Block::of(statements)
        }
        value => Block { statements, value: value.map(Box::new) },
    }
}

/// Each statement, with the notes above it and the comment after it.
fn with_their_notes(statements: &[ir::Expr]) -> impl Iterator<Item = &[ir::Expr]> {
    let is_trailing = |it: &ir::Expr| matches!(it.kind, ir::Kind::Note(Note::TrailingComment(_)));
    statements.chunk_by(move |earlier, later| {
        is_trailing(later) || earlier.is_note() && !is_trailing(earlier)
    })
}

fn notes(statements: &[ir::Expr]) -> Vec<Note> {
    let note = |statement: &ir::Expr| match &statement.kind {
        ir::Kind::Note(note) => Some(note.clone()),
        _ => None,
    };
    statements.iter().filter_map(note).collect()
}
