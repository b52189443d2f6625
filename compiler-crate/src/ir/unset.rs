//! Which top-level variables can be read before their declarations have run.
//!
//! A function cannot run before some statement has mentioned it, or mentioned code that does. From
//! then on it is taken to run at any moment, even after its module has thrown. So nothing here
//! depends on which operations can make a call.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{Block, Expr, FunctionId, Kind, Loads, ModuleId, Op, Origin, Program, Role, VarId};

impl Program {
    /// Notes what the order of its top levels means for their variables. They must be as they were
    /// lowered.
    pub fn follow_top_levels(&mut self) {
        let (loads, mut unset) = (Loads::sure(self), BTreeSet::new());
        let top_levels = self.modules.iter().map(|module| &self[module.body].body);
        let declared_as =
            top_levels.clone().flat_map(Block::parts).filter_map(|it| declared_code(self, it));
        let declared_as = &declared_as.collect();
        for (module, top_level) in (0..).map(ModuleId).zip(top_levels) {
            let run = Run {
                program: self,
                loads: &loads,
                module,
                declared_as,
                undeclared: top_level.parts().flat_map(declared_in).collect(),
                unloaded: loads.from(top_level.parts().flat_map(Expr::sure_loads)),
                mentioned: HashSet::default(),
                unset: &mut unset,
            };
            run.through(top_level);
        }
        self.may_be_unset = unset;
        self.retried = self.retried_modules();
    }
}

#[derive(Clone)]
struct Code<'a> {
    expr: &'a Expr,
    is_in_function: bool,
    /// The modules that have run to their end whenever it runs, as a load before it has not thrown.
    loaded: Rc<BTreeSet<ModuleId>>,
}

/// The run of one top level.
struct Run<'a> {
    program: &'a Program,
    loads: &'a Loads,
    module: ModuleId,
    /// The values that can be had only through their variables, and the code in them likewise.
    declared_as: &'a HashMap<VarId, &'a Expr>,
    undeclared: HashSet<VarId>,
    /// The modules that it has yet to load.
    unloaded: BTreeSet<ModuleId>,
    mentioned: HashSet<VarId>,
    unset: &'a mut BTreeSet<VarId>,
}

impl<'a> Run<'a> {
    fn through(mut self, top_level: &'a Block) {
        let loads = self.loads;
        for statement in top_level.parts() {
            loads.from(statement.sure_loads()).iter().for_each(|it| _ = self.unloaded.remove(it));
            // A blueprint is only for what has the code already, and names no more than that.
            let is_blueprint = matches!(statement.kind, Kind::Op(Op::Describe, _));
            if declared_code(self.program, statement).is_none() && !is_blueprint {
                self.release(statement);
            }
            declared_in(statement).iter().for_each(|variable| _ = self.undeclared.remove(variable));
        }
    }

    /// Allows for all the code that `statement` leads to, to run from now on.
    fn release(&mut self, statement: &'a Expr) {
        let mut waiting =
            vec![Code { expr: statement, is_in_function: false, loaded: Rc::default() }];
        while let Some(code) = waiting.pop() {
            self.visit(code, &mut waiting);
        }
    }

    /// Notes what some code mentions. The functions and declarations that it leads to then wait.
    fn visit(&mut self, code: Code<'a>, waiting: &mut Vec<Code<'a>>) {
        let (program, expr) = (self.program, code.expr);
        let body = |function: FunctionId| {
            self.parts_of(&program[function].body, Code { is_in_function: true, ..code.clone() })
        };
        match &expr.kind {
            Kind::Closure(function) => waiting.extend(body(*function)),
            Kind::Class(class) => waiting.extend(class.functions().flat_map(body)),
            _ => {}
        }
        if let Some(variable) = expr.as_variable().or(expr.changed_variable())
            && !code.loaded.contains(&program.module_of(variable))
            && let Some(expr) = self.mention(variable, code.is_in_function)
        {
            waiting.push(Code { expr, is_in_function: true, loaded: Rc::default() });
        }
        for expr in expr.operands() {
            self.visit(Code { expr, ..code.clone() }, waiting);
        }
        for block in expr.blocks() {
            self.parts_of(block, code.clone())
                .into_iter()
                .for_each(|part| self.visit(part, waiting));
        }
    }

    /// The parts of a block that stands in `outer`.
    fn parts_of(&self, block: &'a Block, mut outer: Code<'a>) -> Vec<Code<'a>> {
        let part = |expr: &'a Expr| {
            let (part, loads) = (Code { expr, ..outer.clone() }, expr.sure_loads());
            if !loads.is_empty() {
                Rc::make_mut(&mut outer.loaded).extend(self.loads.from(loads));
            }
            part
        };
        block.parts().map(part).collect()
    }

    /// Gives the code that a variable is declared as, the first time that it matters.
    fn mention(&mut self, variable: VarId, is_in_function: bool) -> Option<&'a Expr> {
        let (program, module) = (self.program, self.program.module_of(variable));
        if program[variable].origin != Origin::TopLevel {
            return None;
        }
        let code = self.declared_as.get(&variable).copied();
        // A named function exists from the start.
        let is_function = matches!(code.map(|it| &it.kind), Some(Kind::Closure(function))
            if program[*function].role == Role::Named(variable));
        let is_early = self.undeclared.contains(&variable) || self.unloaded.contains(&module);
        if is_early && is_in_function && !is_function {
            self.unset.insert(variable);
        }
        // A module that has been loaded has declared all that it has.
        let is_settled = !is_early && module != self.module;
        code.filter(|_| !is_settled && self.mentioned.insert(variable))
    }
}

/// The variable and the value, if all that a statement does is to keep a value there.
fn declared_code<'a>(program: &Program, statement: &'a Expr) -> Option<(VarId, &'a Expr)> {
    let Kind::Let(variable, value) = &statement.kind else { return None };
    (program[*variable].origin == Origin::TopLevel && only_holds(value))
        .then_some((*variable, value))
}

/// Whether an expression is sure to run none of the code in it, and to hand none out.
fn only_holds(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Literal(_) | Kind::Var(_) | Kind::Closure(_) | Kind::Class(_) => true,
        Kind::Array(_)
        | Kind::Block(_)
        | Kind::Let(..)
        | Kind::Op(Op::Describe | Op::Expect, _) => expr.children().all(only_holds),
        Kind::Map(_, entries) => entries
            .iter()
            .all(|(key, value)| matches!(key.kind, Kind::Literal(_)) && only_holds(value)),
        _ => false,
    }
}

fn declared_in(statement: &Expr) -> Vec<VarId> {
    let mut declared = Vec::new();
    statement.walk(&mut |expr| {
        if let Kind::Let(variable, _) = expr.kind {
            declared.push(variable);
        }
    });
    declared
}
