//! Constants that are used as records: several keys of them are named, and all are fields of one
//! class. That class is a good guess, which the generated code checks once rather than at each key.

use std::collections::{HashMap, HashSet};

use super::{Facts, Storage};
use crate::ir::{ClassId, Expr, FunctionId, Kind, Literal, Op, Program, Role, Slot, Ty, VarId};

/// With fewer uses than this, checking at each costs no more.
const MIN_USES: usize = 3;

#[derive(Default)]
pub struct Records {
    guesses: HashMap<VarId, ClassId>,
    guessed: HashSet<ClassId>,
}

impl Records {
    pub fn of(program: &Program, facts: &Facts) -> Records {
        let mut keys: HashMap<VarId, Vec<&str>> = HashMap::new();
        let mut declarers: HashMap<&str, Vec<ClassId>> = HashMap::new();
        for (class, layout) in program.layouts.iter().enumerate().filter(|_| facts.specialise) {
            layout
                .slots
                .iter()
                .for_each(|slot| declarers.entry(&slot.name).or_default().push(ClassId(class)));
        }
        for id in program.function_ids().filter(|_| !declarers.is_empty()) {
            program[id].body.parts().for_each(|part| {
                find_keys(part, &|variable| is_candidate(variable, id, program, facts), &mut keys)
            });
        }
        let guess = |(variable, keys): (VarId, Vec<&str>)| {
            let has_all = |class: &&ClassId| {
                keys.iter()
                    .all(|key| declarers.get(key).is_some_and(|classes| classes.contains(class)))
            };
            let mut classes = declarers.get(keys[0])?.iter().filter(has_all);
            let class = *classes.next()?;
            // The script's own classes cannot be named from a module.
            let is_nameable =
                program[class].module == program.module_of(variable) || program[class].module.0 > 0;
            (keys.len() >= MIN_USES && classes.next().is_none() && is_nameable)
                .then_some((variable, class))
        };
        let guesses: HashMap<VarId, ClassId> = keys.into_iter().filter_map(guess).collect();
        Records { guessed: guesses.values().copied().collect(), guesses }
    }

    pub fn class_of(&self, variable: VarId) -> Option<ClassId> {
        self.guesses.get(&variable).copied()
    }

    pub fn is_guessed(&self, class: ClassId) -> bool {
        self.guessed.contains(&class)
    }

    /// The slot that `key` has if the guess about `variable` is right, and whether anything can be
    /// stored there unchecked.
    pub fn slot(&self, program: &Program, variable: VarId, key: &str) -> Option<(Slot, bool)> {
        let class = self.class_of(variable)?;
        let slot = program[class].slots.iter().find(|slot| slot.name == key)?;
        Some((Slot { index: slot.index, class: Some(class) }, slot.takes_anything))
    }
}

fn is_candidate(variable: VarId, user: FunctionId, program: &Program, facts: &Facts) -> bool {
    let known = &facts[variable];
    let is_itself =
        matches!(program[user].role, Role::Method { receiver, .. } if receiver == variable);
    program[variable].owner == user
        && known.storage == Storage::Local
        && !known.is_mutable
        && known.ty == Ty::Any
        && !is_itself
}

fn find_keys<'a>(
    expr: &'a Expr,
    is_candidate: &impl Fn(VarId) -> bool,
    found: &mut HashMap<VarId, Vec<&'a str>>,
) {
    if let Kind::Op(Op::Key | Op::SetKey, operands) = &expr.kind
        && let (Kind::Var(variable), Kind::Literal(Literal::Str(key))) =
            (&operands[0].kind, &operands[1].kind)
        && is_candidate(*variable)
    {
        found.entry(*variable).or_default().push(key);
    }
    expr.children().for_each(|child| find_keys(child, is_candidate, found));
}
