//! What the IR is translated to.

use zuzu_compiler::ir::Jump;
use zuzu_runtime::prelude::*;

use super::variables::Slot;

/// An expression, ready to run.
pub type Code = Box<dyn Fn(&mut Frame) -> Outcome>;

pub type Outcome<T = Value> = Result<T, Exit>;

/// A way of leaving an expression without a value.
pub enum Exit {
    Throw(Thrown),
    Return(Value),
    Jump(Jump),
}

impl From<Thrown> for Exit {
    fn from(thrown: Thrown) -> Self {
        Exit::Throw(thrown)
    }
}

/// One call of a function.
pub struct Frame<'a> {
    pub slots: Vec<Slot>,
    pub args: Args<'a>,
}

pub fn code(run: impl Fn(&mut Frame) -> Outcome + 'static) -> Code {
    Box::new(run)
}

pub fn constant(value: Value) -> Code {
    code(move |_| Ok(value.clone()))
}

/// Operands, which are released last first.
#[derive(Default)]
pub struct Held(pub Vec<Value>);

impl Drop for Held {
    fn drop(&mut self) {
        while self.0.pop().is_some() {}
    }
}

pub fn run_all(codes: &[Code], frame: &mut Frame) -> Outcome<Held> {
    let mut held = Held(Vec::with_capacity(codes.len()));
    for code in codes {
        held.0.push(code(frame)?);
    }
    Ok(held)
}

/// The line that an exception from some code is reported at.
#[derive(Clone, Copy)]
pub struct Site {
    pub file: &'static str,
    pub line: u32,
}

impl Site {
    pub fn note<T>(self, result: Result<T>) -> Outcome<T> {
        result.map_err(|thrown| self.passed_by(thrown).into())
    }

    pub fn passed_by(self, thrown: Thrown) -> Thrown {
        if self.line == 0 { thrown } else { thrown.passing(&self.file, self.line) }
    }
}

/// Code nests as deeply as its source. This looks at the stack before it runs or frees `inner`.
pub fn guarded(inner: Code, site: Site) -> Code {
    let guard = Guard(inner);
    code(move |frame| guard.run(frame, site))
}

struct Guard(Code);

impl Guard {
    fn run(&self, frame: &mut Frame, site: Site) -> Outcome {
        site.note(stack::check())?;
        (self.0)(frame)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        stack::with_room(|| self.0 = code(|_| Ok(Value::NULL)));
    }
}
