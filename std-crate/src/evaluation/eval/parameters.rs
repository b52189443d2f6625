//! Fitting a call's arguments to a function's parameters.

use zuzu_compiler::ir::{Params, VarId};
use zuzu_runtime::prelude::*;

use super::code::Site;
use super::literals::runtime_type;
use super::translator::Translator;
use super::variables::Slot;

/// The slots that a call fills.
pub struct Parameters {
    positional: Vec<usize>,
    /// The position, annotation, name and place of each that is checked.
    checks: Vec<(usize, Type, String, Site)>,
    least: usize,
    most: usize,
    rest: Option<usize>,
    named: Option<usize>,
    count: Option<usize>,
}

impl Parameters {
    pub fn bind(&self, args: Args, slots: &mut [Slot]) -> Result<()> {
        (if self.named.is_some() { args.unnamed() } else { args }).expect(self.least, self.most)?;
        for (position, ty, name, site) in &self.checks {
            ty.check(args.positional()[*position], name)
                .map_err(|thrown| site.passed_by(thrown))?;
        }
        for (position, &slot) in self.positional.iter().enumerate() {
            slots[slot] = Slot::Own(args.get(position));
        }
        if let Some(slot) = self.rest {
            slots[slot] = Slot::Own(args.rest(self.positional.len()));
        }
        if let Some(slot) = self.named {
            slots[slot] = Slot::Own(args.pairs());
        }
        if let Some(slot) = self.count {
            slots[slot] = Slot::Own(args.count().into());
        }
        Ok(())
    }
}

impl Translator<'_> {
    pub fn parameters(&mut self, params: &Params) -> Parameters {
        let checks = params.positional.iter().enumerate().filter_map(|(position, param)| {
            let (ty, variable) = (param.check.as_ref()?, &self.program[param.variable]);
            Some((position, runtime_type(ty), variable.name.clone(), self.site(variable.line)))
        });
        let checks = checks.collect();
        let mut slot = |variable: VarId| self.slot(variable);
        Parameters {
            positional: params.positional.iter().map(|param| slot(param.variable)).collect(),
            checks,
            least: params.least,
            most: params.most(),
            rest: params.rest.map(&mut slot),
            named: params.named.map(&mut slot),
            count: params.count.map(slot),
        }
    }
}
