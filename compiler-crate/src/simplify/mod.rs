//! Reshaping the IR, without changing its meaning, so that its Rust is easy to compile and to read.

mod base_cases;
mod chains;
mod long_bodies;
mod tables;
pub mod temporaries;

use crate::ir::Program;

pub fn program(mut program: Program, specialise: bool) -> Program {
    if specialise {
        base_cases::return_early(&mut program);
    }
    temporaries::inline(&mut program);
    if specialise {
        tables::hoist(&mut program);
    }
    chains::shorten(&mut program);
    long_bodies::cut(&mut program);
    program.number_exprs();
    program
}
