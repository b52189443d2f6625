//! What can be proven about a program: where each variable lives, and which values each
//! expression, variable, field and collection can have.
//!
//! Types start empty and only grow. A function is gone over when it is first called, and again
//! whenever something that it has read grows, until nothing does. Within a function a type belongs
//! to a point, so a test or an assignment narrows it.
//!
//! A value that reaches code which inference cannot see *escapes*: from then on that code may call
//! it, fill it or hand it back. Everything else is known in full.

mod annotations;
mod calls;
mod cells;
mod classes;
mod collections;
mod entries;
mod escape;
mod flow;
mod holders;
mod interval;
mod kinds;
mod library;
mod narrowing;
mod objects;
mod operations;
mod records;
mod shapes;
mod sites;
mod solver;
mod storage;
mod strangers;
mod ty;
mod world;

use std::ops::Deref;

use crate::ir::{ClassId, Expr, FunctionId, Kind, ModuleId, Program};
use crate::source::Span;

pub use cells::Cell;
pub use classes::{BUILD, Classes, FieldFacts, Member};
pub use interval::Interval;
pub use kinds::Kinds;
pub use library::{fits, library_function};
pub use operations::{accepts, annotation_of};
pub use records::Record;
pub use sites::{CollectionId, Family, Site};
pub use storage::{Homes, Storage};
pub use ty::Ty;
pub use world::World;

use holders::InertSites;
use records::Records;
use solver::{Findings, Solver};

/// Without `specialise`, the script's variables, fields, parameters and results are all dynamic.
pub fn program(program: &Program, specialise: bool) -> Facts<'_> {
    let world = World::of(program, specialise, program.interface.is_some());
    let findings = Solver::solve(&world);
    let facts = Facts::new(world, findings);
    Facts { inert: InertSites::of(&facts), ..facts }
}

/// What holds of the code that can run, with no bounds on the Numbers that change. Finding those
/// takes most of the time of [`program`].
pub fn roughly(program: &Program) -> Facts<'_> {
    let world = World::of(program, true, program.interface.is_some());
    let findings = Solver::solve_roughly(&world);
    Facts::new(world, findings)
}

/// What holds even if the functions that nothing calls were called. A module `is_imported` by code
/// that may do anything with its top level.
pub fn cautiously(program: &Program, is_imported: bool) -> Facts<'_> {
    let mut world = World::of(program, true, is_imported);
    // A function that nothing calls is meant for objects that are not here.
    world.has_unknown_objects = true;
    let findings = Solver::solve_cautiously(&world, is_imported);
    Facts::new(world, findings)
}

pub struct Facts<'a> {
    world: World<'a>,
    findings: Findings,
    records: Records,
    inert: InertSites,
}

impl<'a> Deref for Facts<'a> {
    type Target = World<'a>;

    fn deref(&self) -> &World<'a> {
        &self.world
    }
}

impl<'a> Facts<'a> {
    fn new(world: World<'a>, findings: Findings) -> Self {
        let (records, inert) = (Records::of(world.program, &findings), InertSites::default());
        Facts { world, findings, records, inert }
    }

    /// The type of one of the program's own expressions, where it stands.
    pub fn type_of(&self, expr: &Expr) -> Ty {
        match &expr.kind {
            Kind::Literal(literal) => self.literal(literal),
            _ => self.findings.expressions.get(expr.id).cloned().unwrap_or_default(),
        }
    }

    pub fn held_in(&self, cell: Cell) -> Ty {
        self.findings.cells.get(cell).map(|contents| contents.ty.clone()).unwrap_or_default()
    }

    /// The code that last gave a cell a new sort of value.
    pub fn cause(&self, cell: Cell) -> Option<(ModuleId, Span)> {
        self.findings.cells.get(cell)?.since
    }

    /// The items, or the values, of the collections among `ty`.
    pub fn items_of(&self, ty: &Ty) -> Ty {
        collections::item_cells(ty)
            .map(|cell| cell.map_or(Ty::ANY, |cell| self.held_in(cell)))
            .collect()
    }

    /// A type in words, such as `Number or String`.
    pub fn describe(&self, ty: &Ty) -> String {
        if Kinds::ANY.without(ty.bare_kinds()) == Kinds::NONE {
            return "anything".into();
        }
        let others =
            [("Function", Kinds::FUNCTION), ("Class", Kinds::CLASS), ("integer", Kinds::INT)];
        let kinds = Kinds::NAMES.iter().chain(&others).filter(|(_, kinds)| ty.may_be(*kinds));
        let classes = ty.sites().iter().filter_map(|site| match *site {
            Site::Instance(class) => Some(&*self.program[class].name),
            Site::LibraryInstance(class) => Some(class.name()),
            _ => None,
        });
        let unknown = ty.bare_kinds().meets(Kinds::OBJECT).then_some("an object of any class");
        Vec::from_iter(kinds.map(|(name, _)| *name).chain(classes).chain(unknown)).join(" or ")
    }

    /// Whether a function can run at all.
    pub fn is_reached(&self, function: FunctionId) -> bool {
        self.findings.functions[function.0].is_reached
    }

    /// Whether code that inference cannot see may call a function.
    pub fn is_open(&self, function: FunctionId) -> bool {
        self.findings.functions[function.0].is_open
    }

    /// Whether code that inference cannot see may use a class.
    pub fn has_escaped(&self, class: ClassId) -> bool {
        self.findings.escaped.contains(&Site::Class(class))
    }

    /// Whether code that inference cannot see may hold one of its instances.
    pub fn has_escaped_instance(&self, class: ClassId) -> bool {
        self.findings.escaped.contains(&Site::Instance(class))
    }

    pub fn is_result_used(&self, function: FunctionId) -> bool {
        self.findings.functions[function.0].is_result_used
    }
}
