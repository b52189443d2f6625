//! Which function each line of a trace is in.
//!
//! An exception notes only a file and a line as it passes, so that success costs nothing. Where
//! functions share a line, each gets its own number for it.

use std::collections::{BTreeMap, HashMap};

use crate::ir::{Expr, FunctionId, Kind, Module, ModuleId, Program, Role, Stretch};

/// What is added to a line for each earlier function that has it too, as the runtime expects.
const SHARED_LINE: u32 = 100_000_000;
const MAX_SHARERS: usize = (u32::MAX / SHARED_LINE) as usize;

/// The named function that some code is written in, unless it is at the top level.
type Owner = Option<FunctionId>;

/// Numbers the lines, and gives each module its stretches.
pub fn number(program: &mut Program) {
    let owners = owners(program);
    // The top level comes last, as what it has on a function's line seldom throws.
    let mut order = Vec::from_iter(program.function_ids());
    order.sort_by_key(|function| owners[function.0].is_none());

    let mut sharers: HashMap<(ModuleId, u32), Vec<Owner>> = HashMap::new();
    let mut sites = vec![BTreeMap::new(); program.modules.len()];
    for id in order {
        let (function, owner) = (&mut program.functions[id.0], owners[id.0]);
        let module = function.module;
        let mut renumber = |line: &mut u32| {
            let sharers = sharers.entry((module, *line)).or_default();
            if !sharers.contains(&owner) && sharers.len() < MAX_SHARERS {
                sharers.push(owner);
            }
            let position = sharers.iter().position(|&it| it == owner);
            *line += SHARED_LINE * position.unwrap_or(MAX_SHARERS) as u32;
            sites[module.0].insert(*line, position.and(owner));
        };
        for param in function.params.positional.iter().filter(|param| param.check.is_some()) {
            renumber(&mut program.variables[param.variable.0].line);
        }
        function.body.parts_mut().for_each(|part| each_line(part, &mut renumber));
    }
    for (module, sites) in sites.into_iter().enumerate() {
        program.modules[module].stretches = stretches(program, &Vec::from_iter(sites));
    }
}

/// A function is made after the one that it is written in.
fn owners(program: &Program) -> Vec<Owner> {
    let mut owners = vec![None; program.functions.len()];
    for id in program.function_ids() {
        let owner = program[id].own_name().map(|_| id).or(owners[id.0]);
        owners[id.0] = owner;
        for part in program[id].body.parts() {
            part.walk(&mut |expr| {
                if let Kind::Closure(inner) = expr.kind {
                    owners[inner.0] = owner;
                }
            });
        }
    }
    owners
}

fn each_line(expr: &mut Expr, visit: &mut impl FnMut(&mut u32)) {
    if expr.line > 0 && !matches!(expr.kind, Kind::Let(..) | Kind::Assign(..) | Kind::Return(_)) {
        visit(&mut expr.line);
    }
    expr.for_each_child_mut(|child| each_line(child, visit));
}

fn stretches(program: &Program, sites: &[(u32, Owner)]) -> Vec<Stretch> {
    let stretch = |run: &[(u32, Owner)]| {
        let function = &program[run[0].1?];
        let name = match function.role {
            Role::Method { class, .. } => format!("{}.{}", program[class].name, function.name),
            _ => function.name.clone(),
        };
        Some(Stretch { first: run[0].0, last: run[run.len() - 1].0, function: name })
    };
    sites.chunk_by(|a, b| a.1 == b.1).filter_map(stretch).collect()
}

/// The text of each module, with the lines left empty that no trace could show, such as comments.
pub fn quotable(program: &Program) -> Vec<String> {
    let lines = |module: &Module| module.source.text().lines().count();
    let mut is_code = Vec::from_iter(program.modules.iter().map(|it| vec![false; lines(it)]));
    for function in &program.functions {
        let mut note = |line: u32| {
            let position = (line % SHARED_LINE).wrapping_sub(1) as usize;
            is_code[function.module.0].get_mut(position).into_iter().for_each(|it| *it = true);
        };
        function.params.variables().for_each(|param| note(program[param].line));
        function.body.parts().for_each(|part| part.walk(&mut |expr| note(expr.line)));
    }
    let text = |(module, is_code): (&Module, Vec<bool>)| {
        let lines = module.source.text().lines().zip(is_code);
        lines.flat_map(|(line, is_code)| [if is_code { line.trim() } else { "" }, "\n"]).collect()
    };
    program.modules.iter().zip(is_code).map(text).collect()
}
