//! What the IR is translated to.

use zuzu_runtime::prelude::*;
use zuzu_runtime::thrown::SourceFile;

use crate::frame::{Exit, Frame, Leaving, Outcome};

/// An expression, ready to run. The commonest leaves need no call.
pub enum Code {
    /// One of the frame's near slots.
    Slot(usize),
    Constant(Value),
    Closure(Box<dyn Fn(&Frame) -> Outcome>),
}

impl Code {
    pub const NULL: Code = Code::Constant(Value::NULL);

    #[inline(always)]
    pub fn run(&self, frame: &Frame) -> Outcome {
        match self {
            Code::Slot(slot) => Ok(frame.near(*slot).get()),
            Code::Constant(value) => Ok(value.clone()),
            Code::Closure(run) => run(frame),
        }
    }

    /// The same, for where size matters more than speed.
    #[inline(never)]
    pub fn run_apart(&self, frame: &Frame) -> Outcome {
        self.run(frame)
    }

    /// Runs a condition, which is a Boolean.
    #[inline(always)]
    pub fn holds(&self, frame: &Frame) -> Outcome<bool> {
        let truth = std::mem::ManuallyDrop::new(self.run(frame)?);
        Ok(truth.as_bool() == Some(true))
    }
}

pub fn code(run: impl Fn(&Frame) -> Outcome + 'static) -> Code {
    Code::Closure(Box::new(run))
}

/// Code that hands the result of `value` to `store`, and gives null.
pub fn storing(value: Code, store: impl Fn(&Frame, Value) + 'static) -> Code {
    code(move |frame| {
        store(frame, value.run(frame)?);
        Ok(Value::NULL)
    })
}

/// Operands, which are released last first.
#[derive(Default)]
pub struct Held(pub Vec<Value>);

impl Drop for Held {
    fn drop(&mut self) {
        while self.0.pop().is_some() {}
    }
}

pub fn run_all(codes: &[Code], frame: &Frame) -> Outcome<Held> {
    let mut held = Held(Vec::with_capacity(codes.len()));
    for code in codes {
        held.0.push(code.run(frame)?);
    }
    Ok(held)
}

/// The place that an exception from some code is reported at.
#[derive(Clone, Copy)]
pub struct Site {
    pub file: &'static SourceFile,
    pub mark: u32,
}

impl Site {
    #[inline(always)]
    pub fn note<T>(&self, frame: &Frame, result: Result<T>) -> Outcome<T> {
        result.map_err(|thrown| self.throw(frame, thrown))
    }

    #[cold]
    #[inline(never)]
    fn throw(&self, frame: &Frame, thrown: Thrown) -> Leaving {
        frame.leave(Exit::Throw(self.passed_by(thrown)))
    }

    pub fn passed_by(&self, thrown: Thrown) -> Thrown {
        if self.mark == 0 { thrown } else { thrown.passing(self.file, self.mark) }
    }
}

/// Code nests as deeply as its source. This looks at the stack before it runs or frees `inner`.
pub fn guarded(inner: Code, site: Site) -> Code {
    let guard = Guard(inner);
    code(move |frame| guard.run(frame, &site))
}

struct Guard(Code);

impl Guard {
    fn run(&self, frame: &Frame, site: &Site) -> Outcome {
        site.note(frame, stack::check())?;
        self.0.run(frame)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        stack::with_room(|| self.0 = Code::NULL);
    }
}
