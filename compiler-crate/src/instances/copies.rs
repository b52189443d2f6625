//! Copying functions, and sending calls to the copies.

use std::collections::HashMap;

use super::{Instance, Purpose};
use crate::ir::{Callee, Expr, ExprId, FunctionId, Kind, Origin, Place, Program, Role, VarId};

/// The program with the copies in it.
pub(super) fn made(mut program: Program, instances: Vec<Instance>) -> Program {
    let mut owned = vec![Vec::new(); program.functions.len()];
    program.variable_ids().for_each(|variable| owned[program[variable].owner.0].push(variable));
    let (mut targets, mut declarations) = (HashMap::new(), HashMap::<_, Vec<Expr>>::new());
    for Instance { function, suffix, purpose } in instances {
        let Role::Named(original) = program[function].role else { continue };
        let mut copier = Copier {
            program: &mut program,
            owned: &owned,
            variables: HashMap::new(),
            itself: None,
        };
        let variable = copier.variable(original, None);
        copier.variables.clear();
        copier.itself = Some((original, variable));
        let copy = copier.function(function);
        (program[copy].role, program[copy].comments) = (Role::Named(variable), Vec::new());
        let instance = match program.instances.get(&function) {
            Some((first, earlier)) => (*first, format!("{earlier}_{suffix}")),
            None => (function, suffix),
        };
        program.instances.insert(copy, instance);
        match purpose {
            Purpose::Callees(callees) => {
                targets.extend(callees.into_iter().map(|it| (it, variable)))
            }
            Purpose::Guarded(guard) => {
                guard.post(&mut program, function, variable);
                program.guarded.insert(function, copy);
            }
        }
        let declaration = Kind::Let(variable, Box::new(Kind::Closure(copy).into()));
        declarations.entry(original).or_default().push(declaration.into());
    }
    // A copy still has the ids of its original, and so its calls go where that one's do.
    for function in &mut program.functions {
        function.body.parts_mut().for_each(|part| retarget(part, &targets));
        function.body.for_each_block_mut(&mut |block| {
            let copies = |it: &Expr| {
                if let Kind::Let(variable, _) = it.kind {
                    declarations.remove(&variable)
                } else {
                    None
                }
            };
            let copies = Vec::from_iter(block.statements.iter().filter_map(copies).flatten());
            block.statements.splice(..0, copies);
        });
    }
    program.number_exprs();
    program
}

fn retarget(expr: &mut Expr, targets: &HashMap<ExprId, VarId>) {
    if let Kind::Var(variable) = &mut expr.kind
        && let Some(&target) = targets.get(&expr.id)
    {
        *variable = target;
    }
    expr.for_each_child_mut(|child| retarget(child, targets));
}

/// Copies a function, with its variables and the functions inside it.
struct Copier<'a> {
    program: &'a mut Program,
    /// The variables of each function.
    owned: &'a [Vec<VarId>],
    variables: HashMap<VarId, VarId>,
    /// The variables that name the function, and its copy.
    itself: Option<(VarId, VarId)>,
}

impl Copier<'_> {
    fn variable(&mut self, id: VarId, owner: Option<FunctionId>) -> VarId {
        let (mut variable, copy) = (self.program[id].clone(), VarId(self.program.variables.len()));
        variable.owner = owner.unwrap_or(variable.owner);
        self.program.variables.push(variable);
        self.variables.insert(id, copy);
        copy
    }

    fn rename(&self, variable: &mut VarId) {
        *variable = self.variables.get(variable).copied().unwrap_or(*variable);
    }

    fn function(&mut self, id: FunctionId) -> FunctionId {
        let (mut function, copy) =
            (self.program[id].clone(), FunctionId(self.program.functions.len()));
        let mut body = std::mem::take(&mut function.body);
        self.owned[id.0].iter().for_each(|&variable| _ = self.variable(variable, Some(copy)));
        for variable in &self.owned[id.0] {
            if let Origin::Defaulted(given) = self.program[*variable].origin {
                self.program[self.variables[variable]].origin =
                    Origin::Defaulted(self.variables[&given]);
            }
        }
        let params = &mut function.params;
        let positional = params.positional.iter_mut().map(|param| &mut param.variable);
        let all =
            positional.chain(&mut params.rest).chain(&mut params.named).chain(&mut params.count);
        all.for_each(|variable| self.rename(variable));
        if let Role::Named(variable) = &mut function.role {
            self.rename(variable);
        }
        self.program.functions.push(function);
        body.parts_mut().for_each(|part| self.expr(part));
        self.program[copy].body = body;
        copy
    }

    fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            Kind::Var(variable)
            | Kind::Let(variable, _)
            | Kind::Assign(variable, _)
            | Kind::For(_, variable, ..) => self.rename(variable),
            Kind::Edit(place, ..) => {
                if let Place::Var(variable) = &mut **place {
                    self.rename(variable);
                }
            }
            Kind::Try(_, catches) => {
                catches.iter_mut().for_each(|it| self.rename(&mut it.variable))
            }
            Kind::Closure(function) => *function = self.function(*function),
            Kind::Call(callee, _) => {
                if let Callee::Value(Expr { kind: Kind::Var(variable), .. }) = &mut **callee
                    && let Some((_, copy)) =
                        self.itself.filter(|(original, _)| original == variable)
                {
                    *variable = copy;
                }
            }
            _ => {}
        }
        expr.for_each_child_mut(|child| self.expr(child));
    }
}
