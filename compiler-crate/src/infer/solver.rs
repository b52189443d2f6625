//! Going over the functions until no type grows.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use super::cells::{Cell, Cells};
use super::escape::Exposure;
use super::narrowing::Narrowed;
use super::{CollectionId, Kinds, Member, Site, Ty, World};
use crate::ir::{Expr, FunctionId, Literal, ModuleId, Origin, Role, Type, VarId};
use crate::operations::Repr;

pub struct Findings {
    pub cells: Cells,
    pub expressions: ByExpr<Ty>,
    pub functions: Vec<FunctionFindings>,
    pub escaped: HashSet<Site>,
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
    /// The collections that each expression makes.
    pub collections: ByExpr<CollectionId>,
    /// Sites whose escape has yet to be followed up.
    pub escaping: Vec<Site>,
    pub exposure: Exposure,
    /// Whether all that can run is settled. The other functions get types too, so that they can be
    /// written out, but nothing flows out of them.
    pub is_settled: bool,

    pub function: FunctionId,
    pub line: u32,
    /// What is known at the point being looked at, or `None` if it is not reached.
    pub narrowed: Option<Narrowed>,
}

impl<'a> Solver<'a> {
    fn new(world: &'a World<'a>) -> Self {
        let program = world.program;
        let mut solver = Solver {
            world,
            found: Findings {
                cells: Cells::new(program.variables.len(), program.functions.len()),
                expressions: ByExpr::default(),
                functions: vec![FunctionFindings::default(); program.functions.len()],
                escaped: HashSet::new(),
            },
            collections: ByExpr::default(),
            escaping: Vec::new(),
            exposure: Exposure::new(world),
            is_settled: false,
            function: program[ModuleId::SCRIPT].body,
            line: 0,
            narrowed: None,
        };
        solver.start();
        solver
    }

    pub fn solve(world: &'a World<'a>) -> Findings {
        let (program, mut solver) = (world.program, Solver::new(world));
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

    pub fn solve_cautiously(world: &'a World<'a>, is_imported: bool) -> Findings {
        let (program, mut solver) = (world.program, Solver::new(world));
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
            (self.function, self.narrowed) = (function, Some(Narrowed::default()));
            self.block(&self.world.program[function].body, false);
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
        let line = std::mem::replace(&mut self.line, program[function].line);
        let params = &program[function].params;
        params.positional.iter().for_each(|param| self.pass(param, &Ty::ANY));
        self.pass_collectors(params);
        if let (Role::Method { receiver, .. }, true) = (program[function].role, self.is_settled) {
            let ty = self.world.receiver_of(function);
            self.assign(receiver, &ty);
        }
        (self.function, self.line) = (outer, line);
    }

    pub fn read(&mut self, cell: Cell) -> Ty {
        let ty = self.found.cells.read(cell, self.function);
        if self.is_settled && ty.is_never() && !self.is_unsettled(cell) { Ty::ANY } else { ty }
    }

    fn is_unsettled(&self, cell: Cell) -> bool {
        let owner = match cell {
            Cell::Var(variable) => self.world.program[variable].owner,
            Cell::Result(function) => function,
            Cell::Slot(_) | Cell::Items(_) => return false,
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
        let place = (self.world.program[self.function].module, self.line);
        let escaping = self.found.cells.add(cell, stored, place);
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

/// A table with an entry for each expression, by its address. The program does not change or move
/// while its facts are in use.
pub struct ByExpr<T>(HashMap<usize, T, BuildHasherDefault<AddressHasher>>);

impl<T> ByExpr<T> {
    pub fn get(&self, expr: &Expr) -> Option<&T> {
        self.0.get(&std::ptr::from_ref(expr).addr())
    }

    pub fn insert(&mut self, expr: &Expr, value: T) {
        self.0.insert(std::ptr::from_ref(expr).addr(), value);
    }
}

impl<T> Default for ByExpr<T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

#[derive(Default)]
pub struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, address: usize) {
        self.0 = (self.0 ^ address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
