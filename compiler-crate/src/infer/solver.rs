//! Going over the functions until no type grows.

use super::cells::{Bounds, Cell, Cells};
use super::escape::{Escaped, Exposure};
use super::narrowing::Narrowed;
use super::shapes::Shapes;
use super::{Kinds, Member, Site, Ty, World};
use crate::ir::{ExprTable, FunctionId, Literal, ModuleId, Origin, Role, Type, VarId};
use crate::operations::Repr;
use crate::source::Span;

/// How many functions may be under way at once.
const MAX_DEPTH: usize = 24;

pub struct Findings {
    pub cells: Cells,
    pub expressions: ExprTable<Ty>,
    pub functions: Vec<FunctionFindings>,
    pub escaped: Escaped,
    pub shapes: Shapes,
}

#[derive(Clone, Default)]
pub struct FunctionFindings {
    pub is_reached: bool,
    pub is_open: bool,
    pub is_result_used: bool,
}

pub struct Solver<'a> {
    pub world: &'a World<'a>,
    pub found: Findings,
    /// Sites whose escape has yet to be followed up.
    pub escaping: Vec<Site>,
    pub exposure: Exposure,
    /// Whether all that can run is settled. The other functions get types too, so that they can be
    /// written out, but nothing flows out of them.
    pub is_settled: bool,

    /// How many functions are under way.
    depth: usize,
    pub function: FunctionId,
    pub span: Span,
    /// What is known at the point being looked at, or `None` if it is not reached.
    pub narrowed: Option<Narrowed>,
}

impl<'a> Solver<'a> {
    fn new(world: &'a World<'a>, bounds: Bounds) -> Self {
        let program = world.program;
        let mut solver = Solver {
            world,
            found: Findings {
                cells: Cells::new(program.variables.len(), program.functions.len(), bounds),
                expressions: ExprTable::new(program),
                functions: vec![FunctionFindings::default(); program.functions.len()],
                escaped: Escaped::default(),
                shapes: Shapes::default(),
            },
            escaping: Vec::new(),
            exposure: Exposure::new(world),
            is_settled: false,
            depth: 0,
            function: program[ModuleId::SCRIPT].body,
            span: Span::NONE,
            narrowed: None,
        };
        solver.start();
        solver
    }

    pub fn solve(world: &'a World<'a>) -> Findings {
        let (program, mut solver) = (world.program, Solver::new(world, Bounds::Sought));
        solver.run();
        solver.is_settled = true;
        for function in program.function_ids() {
            if !solver.found.functions[function.0].is_reached {
                solver.assume_anything(function);
                solver.found.cells.enqueue(function);
            }
        }
        solver.run();
        solver.found
    }

    pub fn solve_roughly(world: &'a World<'a>) -> Findings {
        let mut solver = Solver::new(world, Bounds::Dropped);
        solver.run();
        solver.found
    }

    pub fn solve_cautiously(world: &'a World<'a>, is_imported: bool) -> Findings {
        let (program, mut solver) = (world.program, Solver::new(world, Bounds::Dropped));
        if is_imported {
            let is_export = |&it: &VarId| program[it].origin == Origin::TopLevel;
            program.variable_ids().filter(is_export).for_each(|it| solver.leak(Cell::Var(it)));
            for &(_, variable, can_change) in program.naming.iter().flat_map(|it| &it.variables) {
                if can_change && is_export(&variable) {
                    solver.assign(variable, &Ty::ANY);
                }
            }
        }
        solver.run();
        for id in program.function_ids() {
            let may_run = is_imported || program[id].module == ModuleId::SCRIPT;
            if may_run && !solver.found.functions[id.0].is_reached {
                let receiver = match program[id].role {
                    Role::Method { class, is_static: false, .. } => {
                        world.instances(&Ty::of(Kinds::OBJECT), class)
                    }
                    _ => Ty::of(Kinds::CLASS),
                };
                solver.open_member(Member::Method(id), &receiver);
                solver.run();
            }
        }
        solver.found
    }

    /// Sets what does not come from inside the program.
    fn start(&mut self) {
        let program = self.world.program;
        self.reach(self.function);
        for variable in program.variable_ids() {
            if self.world.usage[variable].may_be_unset {
                self.assign(variable, &Ty::NULL);
            }
        }
        for function in program.function_ids() {
            if let Role::Named(variable) = program[function].role {
                self.assign(variable, &Site::Function(function).into());
            }
        }
        for (entry, declared) in program.interface.iter().flat_map(|it| it.entries()) {
            for (position, param) in program[entry].params.variables().enumerate() {
                let ty = declared.get(position).and_then(|(_, ty)| ty.as_ref());
                self.assign(param, &Ty::of_repr(ty.and_then(Type::unboxed).unwrap_or(Repr::Any)));
            }
            self.reach(entry);
            self.found.functions[entry.0].is_result_used = true;
            if !program.interface.as_ref().is_some_and(|it| it.copies(entry)) {
                self.leak(Cell::Result(entry));
            }
        }
    }

    fn run(&mut self) {
        loop {
            while let Some(site) = self.escaping.pop() {
                self.follow_escape(site);
            }
            let Some(function) = self.found.cells.next_waiting() else { return };
            self.go_over(function);
        }
    }

    fn go_over(&mut self, function: FunctionId) {
        let outer = std::mem::replace(&mut self.function, function);
        let (narrowed, span) = (self.narrowed.replace(Narrowed::default()), self.span);
        (self.depth, self.span) = (self.depth + 1, Span::NONE);
        self.block(&self.world.program[function].body, false);
        (self.depth, self.function, self.narrowed, self.span) =
            (self.depth - 1, outer, narrowed, span);
    }

    /// Reaches a function, and the first time goes over it at once. Its caller then has a result
    /// to go on with, and need not be gone over again for that.
    pub fn enter(&mut self, function: FunctionId) {
        let is_new = !self.found.functions[function.0].is_reached;
        self.reach(function);
        if is_new && self.depth < MAX_DEPTH && self.found.cells.take_waiting(function) {
            self.go_over(function);
        }
    }

    pub fn reach(&mut self, function: FunctionId) {
        if !self.is_settled
            && !std::mem::replace(&mut self.found.functions[function.0].is_reached, true)
        {
            self.found.cells.enqueue(function);
        }
    }

    /// Gives a function any arguments that its annotations allow.
    pub fn assume_anything(&mut self, function: FunctionId) {
        let (program, outer) =
            (self.world.program, std::mem::replace(&mut self.function, function));
        let span = std::mem::replace(&mut self.span, program[function].span);
        let params = &program[function].params;
        params.positional.iter().for_each(|param| self.pass(param, &Ty::ANY));
        self.collect(function, &[Ty::ANY], &[Ty::ANY]);
        if let (Role::Method { receiver, .. }, true) = (program[function].role, self.is_settled) {
            let ty = self.world.receiver_of(function);
            self.assign(receiver, &ty);
        }
        (self.function, self.span) = (outer, span);
    }

    pub fn read(&mut self, cell: Cell) -> Ty {
        let ty = self.found.cells.read(cell, self.function);
        if self.is_settled && ty.is_never() && !self.is_unsettled(cell) { Ty::ANY } else { ty }
    }

    /// The same, for a cell that may well stay empty.
    pub fn read_as_it_is(&mut self, cell: Cell) -> Ty {
        self.found.cells.read(cell, self.function)
    }

    fn is_unsettled(&self, cell: Cell) -> bool {
        let owner = match cell {
            Cell::Var(variable) => self.world.program[variable].owner,
            Cell::Result(function) => function,
            _ => return false,
        };
        !self.found.functions[owner.0].is_reached
    }

    pub fn store(&mut self, cell: Cell, ty: &Ty) {
        if ty.is_never() || self.is_settled && !self.is_unsettled(cell) {
            return;
        }
        let is_temporary = |it: VarId| self.world.program[it].origin == Origin::Temporary;
        let is_typed = self.world.specialise || matches!(cell, Cell::Var(it) if is_temporary(it));
        let stored = if is_typed { ty } else { self.escape(ty) };
        let place = (self.world.program[self.function].written_in, self.span);
        let escaping = self.found.cells.add(cell, stored, place, &self.found.escaped);
        escaping.into_iter().for_each(|site| self.escape_site(site));
    }

    /// Adds to all that a variable holds. What a weak one holds can vanish.
    pub fn assign(&mut self, variable: VarId, ty: &Ty) {
        self.store(Cell::Var(variable), ty);
        if self.world.program[variable].may_be_weak {
            self.store(Cell::Var(variable), &Ty::NULL);
        }
    }
}

impl World<'_> {
    /// Only ZuzuScript's own Numbers become integers.
    pub fn literal(&self, literal: &Literal) -> Ty {
        let ty = Ty::of_literal(literal);
        if self.specialise && self.program.library.is_none() { ty } else { ty.blurred() }
    }

    /// What a method that nothing calls is written for.
    fn receiver_of(&self, method: FunctionId) -> Ty {
        match self.program[method].role {
            Role::Method { class, is_static: false, .. } if !self.classes[class].is_trait() => {
                self.instance(class)
            }
            Role::Method { is_static: false, .. } => Ty::of(Kinds::OBJECT),
            _ => Ty::of(Kinds::CLASS),
        }
    }
}
