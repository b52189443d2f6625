//! Fitting a call's arguments to a function's parameters.
//!
//! The positional parameters have the first slots of a frame, and the other kinds follow.

use zuzu_compiler::ir::Function;
use zuzu_runtime::prelude::*;

use crate::code::{Code, Site};
use crate::frame::Frame;
use crate::literals::runtime_type;
use crate::program::Binder;
use crate::translator::Translator;
use crate::variables::Local;

pub struct Parameters {
    /// The name of their function, if it has one.
    function: Box<str>,
    least: usize,
    most: usize,
    /// The names of the positional ones.
    names: Box<[String]>,
    /// The position, annotation and place of each that is checked.
    checks: Box<[(usize, Type, Site)]>,
    rest: Option<usize>,
    named: Option<usize>,
    count: Option<usize>,
    is_open: bool,
    binder: Option<Binder>,
    /// The variables that need their cells before the body starts.
    shared: Vec<Local>,
    /// Whether [`complete`](Self::complete) has anything to do.
    pub is_elaborate: bool,
}

impl Parameters {
    /// Whether so many positional arguments need only be put in their slots.
    #[inline(always)]
    pub fn take_plainly(&self, count: usize) -> bool {
        self.least <= count && count <= self.names.len() && !self.is_open
    }

    /// Fills the slots of the positional parameters, and of those that collect the others.
    #[inline(always)]
    pub fn bind(&self, frame: &Frame, args: Args) -> Result<()> {
        if !self.take_plainly(frame.given) || !args.all_named().is_empty() {
            return self.bind_elaborately(frame, args);
        }
        for (slot, &argument) in args.positional().iter().enumerate() {
            frame.slot(slot).set(argument.clone());
        }
        Ok(())
    }

    #[inline(never)]
    fn bind_elaborately(&self, frame: &Frame, args: Args) -> Result<()> {
        let positional = match self.binder {
            _ if self.is_open => return Ok(()),
            Some(bind) => bind(args, &Vec::from_iter(self.names.iter().map(String::as_str)))?,
            None => {
                let counted = if self.named.is_some() { args.unnamed() } else { args };
                counted
                    .expect(self.least, self.most)
                    .map_err(|it| it.in_call_of(&self.function))?;
                args.positional().iter().copied().take(self.names.len()).collect()
            }
        };
        for (slot, argument) in positional.into_iter().enumerate() {
            frame.slot(slot).set(argument.clone());
        }
        Ok(())
    }

    /// Does all else that must be done before the body starts.
    #[inline(never)]
    pub fn complete(&self, frame: &Frame) -> Result<()> {
        for (slot, ty, site) in &self.checks {
            let checked = ty.check(&frame.slot(*slot).get(), &self.names[*slot]);
            checked.map_err(|thrown| site.passed_by(thrown))?;
        }
        if let Some(slot) = self.rest {
            frame.slot(slot).set(frame.args.rest(self.names.len()));
        }
        if let Some(slot) = self.named {
            frame.slot(slot).set(frame.args.pairs());
        }
        if let Some(slot) = self.count {
            frame.slot(slot).set((frame.given as f64).into());
        }
        for local in &self.shared {
            local.declare(frame, frame.slot(local.slot).replace(Value::NULL));
        }
        Ok(())
    }
}

impl Translator<'_> {
    /// Declares the parameters. The variables of `ahead` have their cells from the start too.
    pub fn parameters(
        &mut self,
        function: &Function,
        ahead: impl FnOnce(&mut Self) -> Vec<Local>,
    ) -> Parameters {
        let (params, program) = (&function.params, self.program);
        let mut shared = Vec::from_iter(params.variables().map(|it| self.declare(it)));
        shared.extend(ahead(self));
        shared.retain(|local| local.is_shared);
        let checks = params.positional.iter().enumerate().filter_map(|(position, param)| {
            let site = self.site(program[param.variable].span);
            Some((position, runtime_type(param.check.as_ref()?), site))
        });
        let checks: Box<[_]> = checks.collect();
        let names = params.positional.iter().map(|it| program[it.variable].name.clone());
        let mut slots = params.positional.len()..;
        let [rest, named, count] =
            [params.rest, params.named, params.count].map(|it| it.and_then(|_| slots.next()));
        Parameters {
            function: function.own_name().unwrap_or_default().into(),
            least: params.least,
            most: params.most(),
            names: names.collect(),
            is_elaborate: !checks.is_empty()
                || !shared.is_empty()
                || rest.or(named).or(count).is_some(),
            checks,
            rest,
            named,
            count,
            is_open: params.is_open,
            binder: self.language.and_then(|it| it.binder).filter(|_| function.is_lenient),
            shared,
        }
    }

    /// Reads the positional parameter at `position`.
    pub fn parameter(&mut self, position: usize) -> Code {
        let function = self.layout().function.expect("code is always inside a function");
        self.address(self.program[function].params.positional[position].variable).reader()
    }
}
