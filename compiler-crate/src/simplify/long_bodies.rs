//! Cutting long blocks into functions, because rustc's cost grows with the square of a body.
//!
//! The rest of the block becomes a closure that is called at once. So its variables are still
//! declared and freed in the same order, and a `return` in it still ends the function.

use crate::ir::{
    Block, Callee, Expr, Function, FunctionId, Jump, Kind, Label, Literal, MapKind, Origin, Params,
    Program, Role, VarId, Variable,
};
use crate::source::Span;

/// A block with more nodes than this is cut.
const MAX_NODES: usize = 3000;

/// About how many nodes each part has.
const PART_NODES: usize = 600;

pub fn cut(program: &mut Program) {
    for owner in program.function_ids() {
        let mut body = std::mem::take(&mut program[owner].body);
        Cutter { program, owner }.block(&mut body, true);
        program[owner].body = body;
    }
}

struct Cutter<'a> {
    program: &'a mut Program,
    owner: FunctionId,
}

impl Cutter<'_> {
    /// Gives how many nodes of code are left. The literals in a collection are data.
    fn expr(&mut self, expr: &mut Expr) -> usize {
        let operands = expr.operands_mut().into_iter().map(|operand| self.expr(operand));
        let operands: usize = operands.sum();
        let blocks = expr.blocks_mut().into_iter().map(|block| self.block(block, false));
        let nodes = operands + blocks.sum::<usize>();
        match expr.kind {
            Kind::Array(_) | Kind::Map(..) if nodes > MAX_NODES => {
                *expr = self.item_by_item(std::mem::replace(expr, Expr::NULL));
                self.expr(expr)
            }
            Kind::Array(_) | Kind::Map(..) | Kind::Literal(_) | Kind::Note(_) => nodes,
            _ => nodes + 1,
        }
    }

    /// A block that makes an empty collection, and adds each item to it.
    fn item_by_item(&mut self, literal: Expr) -> Expr {
        let collection = VarId(self.program.variables.len());
        self.program.variables.push(Variable {
            name: "items".into(),
            span: literal.span,
            owner: self.owner,
            origin: Origin::Temporary,
            may_be_weak: false,
        });
        let add = |method: &str, args: Vec<Expr>| {
            Expr::call(Callee::Method(collection.into(), method.into()), Span::NONE, args)
        };
        let (empty, steps): (Kind, Vec<Expr>) = match literal.kind {
            Kind::Array(items) => (
                Kind::Array(Vec::new()),
                items.into_iter().map(|it| add("push", vec![it])).collect(),
            ),
            Kind::Map(kind @ (MapKind::Dict | MapKind::PairList), entries) => {
                let steps = entries.into_iter().map(|(key, value)| add("set", vec![key, value]));
                (Kind::Map(kind, Vec::new()), steps.collect())
            }
            _ => return literal,
        };
        let start = Kind::Let(collection, Box::new(empty.into())).into();
        Expr::after([start].into_iter().chain(steps).collect(), collection.into())
    }

    fn block(&mut self, block: &mut Block, is_body: bool) -> usize {
        // Each statement costs something, however much of it is literals.
        let cost = |statement: &mut Expr| self.expr(statement) + usize::from(!statement.is_note());
        let mut sizes: Vec<usize> = block.statements.iter_mut().map(cost).collect();
        let mut tail = block.value.as_deref_mut().map_or(0, |value| self.expr(value));
        if sizes.iter().sum::<usize>() + tail > MAX_NODES {
            let is_pinned = |part: &Expr| !can_move(part, is_body, &mut Vec::new());
            let first = block.parts().enumerate().filter(|(_, part)| is_pinned(part)).last();
            let first = first.map_or(1, |(pinned, _)| pinned + 1);
            while sizes.len() > first {
                tail += sizes.pop().unwrap_or_default();
                if tail > PART_NODES {
                    self.split_off(block, sizes.len(), is_body);
                    tail = 1;
                }
            }
        }
        sizes.iter().sum::<usize>() + tail
    }

    /// Moves the statements from `start` on, and the value, into a function.
    fn split_off(&mut self, block: &mut Block, start: usize, is_body: bool) {
        let part = FunctionId(self.program.functions.len());
        let mut body = Block::of(block.statements.split_off(start));
        let value = block.value.take().unwrap_or(Box::new(Expr::NULL));
        body.statements.push(Kind::Return(value).into());
        for statement in &body.statements {
            statement.walk(&mut |inner| {
                declared_by(inner).for_each(|variable| self.program[variable].owner = part);
            });
        }
        let span = body.parts().find_map(Expr::first_span).unwrap_or(Span::NONE);
        let line = self.program.line(self.owner, span);
        let Function { name, module, written_in, role, .. } = &self.program[self.owner];
        self.program.functions.push(Function {
            name: format!("{}_from_{line}", if *role == Role::TopLevel { "script" } else { name }),
            module: *module,
            written_in: *written_in,
            span,
            role: Role::Continuation,
            params: Params::default(),
            is_lenient: false,
            body,
            comments: Vec::new(),
        });
        let call = Box::new(Expr::call(Callee::Value(Kind::Closure(part).into()), Span::NONE, []));
        if is_body {
            block.statements.push(Kind::Return(call).into());
        } else {
            block.value = Some(call);
        }
    }
}

fn declared_by(expr: &Expr) -> impl Iterator<Item = VarId> {
    let (own, catches) = match &expr.kind {
        Kind::Let(variable, _) | Kind::For(_, variable, ..) => (Some(*variable), &[][..]),
        Kind::Try(_, catches) => (None, &catches[..]),
        _ => (None, &[][..]),
    };
    own.into_iter().chain(catches.iter().map(|catch| catch.variable))
}

/// Whether `expr` means the same in another function. `labels` are the targets that move with it.
fn can_move(expr: &Expr, may_return: bool, labels: &mut Vec<Label>) -> bool {
    match expr.kind {
        Kind::Given(..) | Kind::Literal(Literal::Arguments) => return false,
        Kind::Return(_) if !may_return => return false,
        Kind::Jump(Jump::Break(label) | Jump::Continue(label)) => return labels.contains(&label),
        Kind::While(label, ..) | Kind::For(label, ..) | Kind::Labelled(label, _) => {
            labels.push(label)
        }
        _ => {}
    }
    expr.children().all(|child| can_move(child, may_return, labels))
}
