//! Calls: which can be made, and with what arguments.

use super::scope::Function;
use super::{Context, Generator, Ty};

/// The most statements that one call in the program may account for.
const CALL_BUDGET: usize = 400;

/// The rank of every function value, since a call of one may reach any of them.
const VALUE_RANK: usize = 2;

/// The most statements that a function value may run.
const VALUE_COST: usize = 25;

impl Generator {
    fn can_call(&self, function: &Function) -> bool {
        (self.context.may_throw || !function.throws)
            && function.cost * self.context.repeats <= CALL_BUDGET
            && function.rank < self.context.ceiling
    }

    pub(super) fn fitting_calls(&self, ty: Ty) -> Vec<Function> {
        let fits = |function: &&Function| function.result.fits(ty) && self.can_call(function);
        self.scope.functions().filter(fits).cloned().collect()
    }

    /// The methods to try on an object of an unknown class.
    pub(super) fn fitting_methods(&self) -> Vec<Function> {
        let methods = self.scope.classes().into_iter().flat_map(|(_, members)| members.functions);
        methods.filter(|method| method.result.fits(Ty::Any) && self.can_call(method)).collect()
    }

    pub(super) fn call(&mut self, ty: Ty) -> String {
        // The latest function is the likeliest, so that most are called.
        let functions = self.fitting_calls(ty);
        let function = if self.one_in(2) { functions[0].clone() } else { self.pick(&functions) };
        let args = self.positional(&function);
        let (callee, named) = (&function.spelling, self.named(&function));
        let list = |args: &[String]| [args, &named].concat().join(", ");
        let spread = |args: &[String]| format!("...[ {} ]", args.join(", "));
        match self.random.usize(..10) {
            0 => format!("{callee}( {} )", list(&[spread(&args)])),
            1 if !callee.contains('.') => format!("( [ {callee} ][0] )( {} )", list(&args)),
            2 if !args.is_empty() && self.whole_and_one_in(2) => {
                format!("{callee}( {} )", list(&[args[0].clone(), spread(&args[1..])]))
            }
            _ => format!("{callee}( {} )", list(&args)),
        }
    }

    pub(super) fn arguments(&mut self, function: &Function) -> String {
        [self.positional(function), self.named(function)].concat().join(", ")
    }

    /// The positional arguments of a call, which is charged to the current function.
    fn positional(&mut self, function: &Function) -> Vec<String> {
        self.charge(function.cost, function.rank);
        let most = function.params.len() + if function.takes_rest { 2 } else { 0 };
        let count = self.random.usize(function.required..=most);
        let types = (0..count).map(|at| function.params.get(at).copied().unwrap_or(Ty::Any));
        types.map(|ty| self.expression(ty)).collect()
    }

    fn named(&mut self, function: &Function) -> Vec<String> {
        const NAMED: &str = "k: $any\nk: $num, k: $str\nj: $num\n...{ k: $any }";
        let is_given = function.takes_named && !self.one_in(3);
        Vec::from_iter(is_given.then(|| self.one_of(NAMED, Ty::Any)))
    }

    fn charge(&mut self, cost: usize, rank: usize) {
        self.cost += cost * self.context.repeats;
        self.rank = self.rank.max(rank);
    }

    /// The functions that some list of arguments is wrong for.
    pub(super) fn refusing_calls(&self) -> Vec<Function> {
        let refuses = |function: &&Function| !function.takes_rest && self.can_call(function);
        self.scope.functions().filter(refuses).cloned().collect()
    }

    /// A call that throws before the body runs.
    pub(super) fn miscall(&mut self) -> String {
        let function = self.pick(&self.refusing_calls());
        self.charge(function.cost, function.rank);
        let mut args: Vec<String> = function.params.iter().map(|&ty| self.expression(ty)).collect();
        match self.random.usize(..6) {
            0 if function.required > 0 => args.truncate(function.required - 1),
            1 if !function.takes_named => args.push("k: 1".into()),
            2.. if !function.checked.is_empty() => {
                let at = self.pick(&function.checked);
                let mut others = vec![Ty::Num, Ty::Str, Ty::Bool];
                others.retain(|&ty| ty != function.params[at]);
                let ty = self.pick(&others);
                args[at] = if self.one_in(4) { "null".into() } else { self.expression(ty) };
            }
            _ => args.push(self.expression(Ty::Any)),
        }
        format!("{}( {} )", function.spelling, args.join(", "))
    }

    pub(super) fn can_call_values(&self) -> bool {
        VALUE_RANK < self.context.ceiling
    }

    /// Accounts for a call of a function value.
    pub(super) fn charge_for_value(&mut self) {
        self.charge(VALUE_COST, VALUE_RANK);
    }

    pub(super) fn inside_function_value(&self) -> Context {
        let repeats = CALL_BUDGET / VALUE_COST;
        Context { repeats, ceiling: VALUE_RANK, ..self.inside_function(Ty::Any, false) }
    }

    /// The named functions that can serve as function values.
    pub(super) fn routines(&self) -> Vec<String> {
        let serves = |function: &&Function| {
            matches!(function.params.first(), Some(Ty::Num | Ty::Any))
                && function.required <= 1
                && function.result.fits(Ty::Any)
                && !function.throws
                && function.cost <= VALUE_COST
                && function.rank <= VALUE_RANK
                && !function.spelling.contains('.')
        };
        self.scope.functions().filter(serves).map(|function| function.spelling.clone()).collect()
    }
}
