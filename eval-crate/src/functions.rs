//! Functions and closures.

use std::rc::Rc;

use zuzu_compiler::ir::{FunctionId, Kind, Origin, Role, VarId};
use zuzu_runtime::prelude::*;
use zuzu_runtime::{Var, function, traced};

use crate::blocks::Block;
use crate::code::{Code, Site, code, run_all};
use crate::frame::{Exit, Frame, NEAR_SLOTS, Outcome};
use crate::parameters::Parameters;
use crate::translator::Translator;
use crate::variables::{Address, Holder, Holding, Layout, Local};

/// A function without its captures.
struct Body {
    block: Block,
    params: Parameters,
    /// How many slots its frames have.
    height: usize,
}

impl Body {
    #[inline(always)]
    fn run(&self, frame: &Frame) -> Result<Value> {
        if self.params.is_elaborate {
            self.params.complete(frame)?;
        }
        self.block.run_and_keep_variables(frame).or_else(|leaving| match frame.exit(leaving) {
            Exit::Return(value) => Ok(value),
            Exit::Throw(thrown) => Err(thrown),
            Exit::Jump(_) => unreachable!("a jump is inside its target"),
        })
    }
}

/// A function, and what reads its captures in the frame that it is made in.
pub struct Template {
    body: Rc<Body>,
    captures: Vec<Code>,
}

impl Template {
    pub fn close(&self, frame: &Frame) -> Outcome<Closure> {
        Ok(self.close_over(std::mem::take(&mut run_all(&self.captures, frame)?.0)))
    }

    /// The closure, if it needs no frame to be made in.
    pub fn close_at_once(&self) -> Option<Closure> {
        self.captures.is_empty().then(|| self.close_over(Vec::new()))
    }

    fn close_over(&self, captures: Vec<Value>) -> Closure {
        Closure { body: Rc::clone(&self.body), captures }
    }

    pub fn into_code(self) -> Code {
        code(move |frame| self.close(frame).map(Function::of))
    }
}

/// A function with its captures. Its body holds no other variables but those of modules.
pub struct Closure {
    body: Rc<Body>,
    captures: Vec<Value>,
}

traced! { Closure { captures } }

impl function::Body for Closure {
    fn call(&self, this: &Value, args: Args) -> Result<Value> {
        let Body { params, height, .. } = &*self.body;
        let far: Vec<_> = (NEAR_SLOTS..*height).map(|_| Var::new(Value::NULL)).collect();
        let slots = (NEAR_SLOTS.min(*height), &far[..]);
        let frame = Frame::new(slots, (this, &self.captures), args.positional().len(), args);
        params.bind(&frame, args)?;
        self.body.run(&frame)
    }
}

impl Closure {
    /// Calls a top level.
    pub fn run(&self) -> Result<Value> {
        function::Body::call(self, &Value::NULL, Args::NONE)
    }

    /// Whether [`enter`](Self::enter) can take so many arguments.
    #[inline(always)]
    pub fn admits(&self, count: usize) -> bool {
        self.body.params.take_plainly(count) && self.body.height <= NEAR_SLOTS
    }

    /// A call from evaluated code, whose arguments go straight to their slots.
    #[inline(always)]
    pub fn enter(&self, this: &Value, args: &[Code], caller: &Frame, site: &Site) -> Outcome {
        let slots = (self.body.height, &[][..]);
        let frame = Frame::new(slots, (this, &self.captures), args.len(), Args::NONE);
        for (slot, argument) in args.iter().enumerate() {
            // The slot is empty.
            std::mem::forget(frame.near(slot).replace(argument.run(caller)?));
        }
        site.note(caller, stack::check())?;
        site.note(caller, self.body.run(&frame))
    }
}

impl Translator<'_> {
    pub fn template(&mut self, id: FunctionId) -> Template {
        let (body, captures) = self.body(id, Vec::new());
        Template {
            body: Rc::new(body),
            captures: captures.into_iter().map(Holder::reader).collect(),
        }
    }

    /// The top level of a module, or of a whole program.
    pub fn top_level(&mut self, id: FunctionId) -> Closure {
        self.with_variables(id, Vec::new(), Vec::new())
    }

    /// That of a fragment, which finds the variables of `known` among its `captures`.
    pub fn with_variables(
        &mut self,
        id: FunctionId,
        known: Vec<(VarId, Address)>,
        captures: Vec<Value>,
    ) -> Closure {
        Closure { body: Rc::new(self.body(id, known).0), captures }
    }

    /// The function, and where the function around it has each of its captures.
    fn body(&mut self, id: FunctionId, known: Vec<(VarId, Address)>) -> (Body, Vec<Holder>) {
        let function = &self.program[id];
        let mut layout = Layout::of(id);
        layout.addresses.extend(known);
        // A function that captured itself would never be freed.
        if let Role::Method { receiver: this, .. } | Role::Named(this) = function.role {
            layout
                .addresses
                .insert(this, Address { holder: Holder::This, holding: Holding::Value });
        }
        self.layouts.push(layout);
        let params = self.parameters(function, |this| this.declare_top_level(id));
        let block = self.function_body(&function.body);
        let Layout { height, captures, .. } = self.layouts.pop().expect("it was pushed above");
        (Body { block, params, height }, captures)
    }

    /// A function may name a top-level variable above its declaration.
    fn declare_top_level(&mut self, id: FunctionId) -> Vec<Local> {
        let program = self.program;
        let declared = program[id].body.statements.iter().filter_map(|it| match it.kind {
            Kind::Let(variable, _) if program[variable].origin == Origin::TopLevel => {
                Some(variable)
            }
            _ => None,
        });
        let own = Vec::from_iter(declared.filter(|it| self.in_modules[it.0].is_none()));
        if !own.iter().any(|&variable| self.usage[variable].is_captured) {
            return Vec::new();
        }
        own.into_iter().map(|it| self.declare_as(it, self.usage[it].is_captured)).collect()
    }
}
