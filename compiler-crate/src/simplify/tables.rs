//! Making a literal table once, where code that may run often only looks things up in it.

use foldhash::HashMap;

use crate::bundled::{self, Gives, Takes};
use crate::ir::{
    Arg, Block, Callee, Expr, FunctionId, Kind, Literal, MapKind, Op, Origin, Program, Role, VarId,
    Variable,
};
use crate::source::Span;

/// Each becomes a top-level constant of its module.
pub fn hoist(program: &mut Program) {
    // A blueprint lists the variables that its code names, and a sibling's methods are its own.
    if program.library.is_some() || program.has_blueprints() {
        return;
    }
    let named = named_tables(program);
    let mut declarations = vec![Vec::new(); program.modules.len()];
    for id in program.function_ids() {
        let (module, role) = (program[id].module, program[id].role);
        let (owner, mut body) = (program[module].body, std::mem::take(&mut program[id].body));
        let declarations = &mut declarations[module.0];
        let mut hoister = Hoister { program, named: &named, owner, declarations };
        hoister.block(&mut body, role != Role::TopLevel);
        program[id].body = body;
    }
    for (module, declarations) in declarations.into_iter().enumerate() {
        let body = program.modules[module].body;
        program[body].body.statements.splice(..0, declarations);
    }
}

/// The variables that start as a table, with how many of their uses are not lookups.
fn named_tables(program: &Program) -> HashMap<VarId, isize> {
    let mut tables = HashMap::default();
    program.walk(|expr| {
        if let Kind::Let(variable, value) = &expr.kind
            && program[*variable].origin == Origin::Local
            && !program[*variable].may_be_weak
            && is_table(value)
        {
            tables.insert(*variable, 0);
        }
    });
    if tables.is_empty() {
        return tables;
    }
    let mut count = |variable: Option<VarId>, change: isize| {
        variable.and_then(|it| tables.get_mut(&it)).into_iter().for_each(|uses| *uses += change)
    };
    program.walk(|expr| {
        count(expr.as_variable().or(expr.changed_variable()), 1);
        count(searched(expr).and_then(|position| expr.operands()[position].as_variable()), -1);
    });
    tables
}

struct Hoister<'a> {
    program: &'a mut Program,
    named: &'a HashMap<VarId, isize>,
    /// The module's top level.
    owner: FunctionId,
    declarations: &'a mut Vec<Expr>,
}

impl Hoister<'_> {
    fn block(&mut self, block: &mut Block, repeats: bool) {
        block.parts_mut().for_each(|part| self.expr(part, repeats));
    }

    fn expr(&mut self, expr: &mut Expr, repeats: bool) {
        match (&mut expr.kind, repeats) {
            (Kind::Let(variable, table), true) if self.named.get(variable) == Some(&0) => {
                let name = self.program[*variable].name.clone();
                self.hoist(table, name);
            }
            (Kind::For(.., body), false) => self.block(body, true),
            (_, true) => {
                if let Some(position) = searched(expr)
                    && let table = expr.operands_mut().swap_remove(position)
                    && is_table(table)
                {
                    self.hoist(table, "table".into());
                }
            }
            _ => {}
        }
        match (&mut expr.kind, repeats) {
            (Kind::For(_, _, items, _), false) => self.expr(items, false),
            (kind, _) => {
                let repeats = repeats || matches!(kind, Kind::While(..));
                expr.for_each_child_mut(|child| self.expr(child, repeats));
            }
        }
    }

    fn hoist(&mut self, table: &mut Expr, name: String) {
        let (variable, owner) = (VarId(self.program.variables.len()), self.owner);
        let (span, origin) = (Span::NONE, Origin::TopLevel);
        self.program.variables.push(Variable { name, span, owner, origin, may_be_weak: false });
        let table = std::mem::replace(table, variable.into());
        self.declarations.push(Kind::Let(variable, Box::new(table)).into());
    }
}

/// Whether it is a literal collection of several scalars. A shorter one is made as quickly.
fn is_table(expr: &Expr) -> bool {
    let is_scalar = |it: &Expr| {
        matches!(
            it.kind,
            Kind::Literal(Literal::Null | Literal::Bool(_) | Literal::Num(_) | Literal::Str(_))
        )
    };
    match &expr.kind {
        Kind::Array(items) => items.len() > 2 && items.iter().all(is_scalar),
        Kind::Map(MapKind::Dict, entries) => {
            entries.len() > 1
                && entries.iter().all(|(key, value)| key.as_text().is_some() && is_scalar(value))
        }
        Kind::Op(Op::ToSet, operands) => {
            matches!(&operands[0].kind, Kind::Array(items) if items.len() > 1 && items.iter().all(is_scalar))
        }
        _ => false,
    }
}

/// The position of the operand that `expr` neither changes, keeps nor gives, if that is a table.
fn searched(expr: &Expr) -> Option<usize> {
    match &expr.kind {
        Kind::Op(Op::In | Op::NotIn, _) => Some(1),
        Kind::Op(Op::Index | Op::Key | Op::Count, _) | Kind::For(..) => Some(0),
        Kind::Call(callee, args) => {
            let Callee::Method(_, name) = &**callee else { return None };
            let is_plain = args.iter().all(|arg| matches!(arg, Arg::Positional(_)));
            (is_plain && only_reads(name)).then_some(0)
        }
        _ => None,
    }
}

/// Whether every built-in method of this name leaves its receiver as it is, and does not give it.
fn only_reads(method: &str) -> bool {
    let is_built_in = |it: &&bundled::Function| it.class.is_some_and(|class| !class.is_object());
    bundled::members_named(method).filter(is_built_in).all(|it| {
        let signature = it.signature();
        let stores = |param: &bundled::Param| matches!(param.takes, Takes::Item);
        !["removes", "opens"].into_iter().any(|mark| it.marks.has(mark))
            && !signature.params.iter().chain(&signature.rest).any(stores)
            && signature.result != Gives::Receiver
    })
}
