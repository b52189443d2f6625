//! Records: naming their structs, making them, and reading and writing their entries.

use std::collections::{BTreeSet, HashMap};

use super::conversions::convert;
use super::reprs::boxable;
use super::{Known, Specialiser};
use crate::infer::Facts;
use crate::ir::{self, Arg, Callee, ExprId, Literal, Op, RecordId};
use crate::operations::Repr;
use crate::typed::{Expr, Kind, Operation, Part, Record};

/// What the name of a function that gives a record often begins with.
const VERBS: [&str; 10] =
    ["as", "build", "create", "empty", "get", "make", "new", "parse", "read", "to"];

pub fn all<'a>(facts: &'a Facts<'a>) -> Vec<Record<'a>> {
    let (program, mut clues) = (facts.program, HashMap::new());
    let makers = facts.records().iter().flat_map(|record| &record.makers);
    for function in BTreeSet::from_iter(makers.map(|&(function, _)| function)) {
        let mut note = |expr: &'a ir::Expr| {
            clues.extend(name_in(program, function, expr).map(|(value, name)| (value.id, name)));
        };
        program[function].body.parts().for_each(|part| part.walk(&mut note));
    }
    let record = |record: &'a crate::infer::Record| {
        let name_of = |(_, literal): &(_, ExprId)| clues.get(literal).cloned();
        let keys =
            || Vec::from_iter(record.entries.iter().take(2).map(|(key, _)| &**key)).join("_");
        let at_home = record.makers.iter().filter(|(it, _)| program[*it].module == record.module);
        let lines = at_home.map(|&(function, _)| program.line(function, program[function].span));
        let entry =
            |(key, ty): &'a (String, _)| (&**key, boxable(facts.repr_of(ty, record.module)));
        Record {
            name: camel_case(&record.makers.iter().find_map(name_of).unwrap_or_else(keys)),
            module: record.module,
            line: lines.min().unwrap_or_default(),
            entries: record.entries.iter().map(entry).collect(),
        }
    };
    facts.records().iter().map(record).collect()
}

/// The operand that `expr` gives a name, or a place among others that have one, and that name.
fn name_in<'e>(
    program: &ir::Program,
    function: ir::FunctionId,
    expr: &'e ir::Expr,
) -> Option<(&'e ir::Expr, String)> {
    let own = |variable: ir::VarId| {
        Some(&program[variable]).filter(|it| it.origin != ir::Origin::Temporary)
    };
    let one_of = |collection: &ir::Expr| {
        let plural = match &collection.kind {
            ir::Kind::Var(variable) => &own(*variable)?.name,
            ir::Kind::Op(Op::Field, operands) => {
                let ir::Kind::Literal(Literal::Slot(slot)) = operands[1].kind else { return None };
                &program[slot.class?].slots.iter().find(|it| it.index == slot.index)?.name
            }
            _ => return None,
        };
        let singular = plural.strip_suffix("ies").map(|stem| format!("{stem}y"));
        let singular = singular.or_else(|| Some(plural.strip_suffix('s')?.to_owned()));
        singular.filter(|it| !it.ends_with('s'))
    };
    match &expr.kind {
        ir::Kind::Let(variable, value) | ir::Kind::Assign(variable, value) => {
            Some((value, own(*variable)?.name.clone()))
        }
        ir::Kind::Return(value) => {
            let name = program[function].own_name()?.trim_start_matches('_');
            let noun = name.split_once('_').filter(|(verb, _)| VERBS.contains(verb));
            Some((value, noun.map_or(name, |(_, noun)| noun).into()))
        }
        ir::Kind::Op(Op::SetKey, operands) => Some((&operands[2], one_of(&operands[0])?)),
        ir::Kind::Call(callee, args) => match (&**callee, args.last()?) {
            (Callee::Method(receiver, _), Arg::Positional(value)) => {
                Some((value, one_of(receiver)?))
            }
            _ => None,
        },
        _ => None,
    }
}

/// It is made of ASCII letters and digits, and begins with a capital.
fn camel_case(name: &str) -> String {
    let words = name.split(|next: char| !next.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let capitalised = |word: &str| match word.contains(char::is_lowercase) {
        true => word[..1].to_uppercase() + &word[1..],
        false => word[..1].to_owned() + &word[1..].to_lowercase(),
    };
    let name = String::from_iter(words.map(capitalised));
    if name.starts_with(char::is_uppercase) { name } else { format!("Record{name}") }
}

impl<'a> Specialiser<'a> {
    /// The record that all of an operand's values are, apart from null, if its struct is in reach.
    fn record_of(&self, ty: &crate::infer::Ty) -> Option<RecordId> {
        self.facts
            .record_of(ty)
            .filter(|record| self.can_name(self.program.records[record.0].module))
    }

    /// A literal as its struct, if it has one.
    pub(super) fn record(&mut self, literal: &'a ir::Expr) -> Option<Expr> {
        let ir::Kind::Map(_, entries) = &literal.kind else { return None };
        let record = self.record_of(&self.facts.type_of(literal))?;
        let value = |(position, (_, value)): (usize, &'a (_, ir::Expr))| {
            self.value_as(value, self.program.records[record.0].entries[position].1)
        };
        let values = Vec::from_iter(entries.iter().enumerate().map(value));
        Some(Operation::Record(record).on(values, Repr::Record(record), 0))
    }

    /// The entry that `record{key}` is, if the key is one of its own.
    pub(super) fn entry_named(&self, operands: &[Known]) -> Option<(RecordId, usize)> {
        let Kind::Literal(Literal::Str(key)) = &operands[1].expr.kind else { return None };
        let record = self.record_of(&operands[0].ty)?;
        let position =
            self.program.records[record.0].entries.iter().position(|(own, _)| own == key);
        Some((record, position?))
    }

    /// `record{key}`, or an assignment to it.
    pub(super) fn entry(
        &mut self,
        (record, position): (RecordId, usize),
        mut operands: Vec<Known>,
        line: u32,
    ) -> Expr {
        let (part, repr) =
            (Part::Entry(record, position), self.program.records[record.0].entries[position].1);
        let mut setup = Vec::new();
        let holder = self.holder_of_key(&mut operands, Repr::Record(record), line, &mut setup);
        let access = match operands.pop() {
            Some(value) => {
                Operation::Set(part).on([holder, convert(value.expr, repr)], Repr::Null, 0)
            }
            None => Operation::Get(part).on([holder], repr, 0),
        };
        Expr::after(setup, access)
    }
}
