//! Random programs that are valid, and that end soon.
//!
//! A program grows from the templates in [`forms`], and in a few of the [`features`]. Each
//! expression is asked for by its type, so that an exception is thrown only where one will be
//! caught. Every loop has a bound, a function calls only those of a lower rank or itself with a
//! smaller number, and a call is made only if the statements that it may run fit a budget.

mod calls;
mod classes;
mod features;
mod forms;
mod functions;
mod holes;
mod modules;
mod objects;
mod scope;
mod templates;

use fastrand::Rng;

use crate::program::Program;
use features::Feature;
use scope::Scope;

/// How deep templates nest, before only names and literals fill their holes.
const MAX_DEPTH: usize = 5;

/// How much of the language to use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Whole,
    /// Only what zuzu-rust gets right.
    Portable,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Ty {
    Num,
    Str,
    Bool,
    /// An Array of Numbers.
    List,
    /// A Dict of Numbers.
    Dict,
    /// An object of any class, or null.
    Obj,
    /// A function that takes a Number, gives anything, and does not throw.
    Func,
    /// Any of those, or null.
    #[default]
    Any,
    /// An Array of `Any`.
    Mixed,
    /// A Dict of `Any`.
    Table,
}

impl Ty {
    /// `Any` if that includes this type. It leaves out the collections that hold it, or a loop
    /// could double their size on each turn.
    fn widened(self) -> Self {
        if matches!(self, Self::Mixed | Self::Table) { self } else { Self::Any }
    }

    fn fits(self, wanted: Self) -> bool {
        wanted == self || wanted == self.widened()
    }
}

/// What the code around a statement or an expression allows it.
#[derive(Clone, Copy)]
struct Context {
    depth: usize,
    /// How many times it may run, for each run of its function.
    repeats: usize,
    /// What its function returns, if it is in one.
    result: Option<Ty>,
    in_loop: bool,
    in_case: bool,
    in_operand: bool,
    may_throw: bool,
    /// It may call only what has a lower rank than this.
    ceiling: usize,
}

struct Generator {
    random: Rng,
    dialect: Dialect,
    features: Vec<&'static Feature>,
    scope: Scope,
    context: Context,
    /// How many statements the function so far may run.
    cost: usize,
    /// The highest rank that the function so far calls.
    rank: usize,
    /// Numbers each `say`, so that a line of output leads to its statement.
    tags: usize,
}

/// The same seed always gives the same program. Its script has `size` statements outside any block.
pub fn program(seed: u64, size: u64, dialect: Dialect) -> Program {
    let context = Context {
        depth: 0,
        repeats: 1,
        result: None,
        in_loop: false,
        in_case: false,
        in_operand: false,
        may_throw: false,
        ceiling: usize::MAX,
    };
    let (mut random, scope) = (Rng::with_seed(seed), Scope::default());
    let features = match dialect {
        Dialect::Whole => features::choose(&mut random),
        Dialect::Portable => Vec::new(),
    };
    let mut generator =
        Generator { random, dialect, features, scope, context, cost: 0, rank: 0, tags: 0 };
    let modules = generator.modules();
    let script = generator.script(&modules, size);
    let fixed = generator.features.iter().flat_map(|feature| feature.modules);
    let fixed = fixed.map(|&(name, text)| (name.into(), text.into()));
    Program {
        script,
        modules: modules.into_iter().map(|it| (it.name, it.text)).chain(fixed).collect(),
    }
}

impl Generator {
    fn script(&mut self, modules: &[modules::Module], size: u64) -> String {
        let mut lines = self.imports(modules);
        let variables = if self.features.is_empty() { 3 } else { 1 };
        lines.extend((0..variables).map(|_| self.one_of(forms::VARIABLES, Ty::Any)));
        lines.extend(self.openings());
        lines.extend((0..size).map(|_| self.statement()));
        lines.push(self.everything_said());
        lines.extend(self.features.iter().filter_map(|feature| feature.closing).map(String::from));
        lines.join("\n") + "\n"
    }

    /// Happens only in the whole dialect, and draws no random number in the other.
    fn whole_and_one_in(&mut self, chances: usize) -> bool {
        self.dialect == Dialect::Whole && self.one_in(chances)
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.random.usize(..chances) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn within<T>(&mut self, context: Context, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let written = write(self);
        self.context = outer;
        written
    }

    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.open();
        let written = write(self);
        self.scope.close();
        written
    }

    /// Grows less likely with depth, which keeps programs small enough to read.
    fn should_nest(&mut self) -> bool {
        self.random.usize(..MAX_DEPTH) >= self.context.depth
    }

    fn expression(&mut self, ty: Ty) -> String {
        let forms = match self.random.usize(..8) {
            _ if !self.should_nest() => return self.leaf(ty),
            0 | 1 => forms::OF_EVERY_TYPE,
            2 if self.fitting_calls(ty).is_empty() => return self.leaf(ty),
            2 => "$call",
            _ => self.feature_expressions(ty).unwrap_or(forms::compound(ty)),
        };
        self.within(Context { in_operand: true, ..self.context }, |this| this.one_of(forms, ty))
    }

    fn leaf(&mut self, ty: Ty) -> String {
        let variables = self.scope.variables(|variable| variable.ty.fits(ty));
        if variables.is_empty() || self.one_in(3) {
            self.one_of(forms::literals(ty), ty)
        } else {
            self.pick(&variables)
        }
    }

    fn statement(&mut self) -> String {
        self.cost += self.context.repeats;
        if let Some(statement) = self.feature_statement() {
            return statement;
        }
        let forms = match self.random.usize(..10) {
            0 => forms::VARIABLES,
            1 | 2 if self.context.depth <= 1 => forms::DEFINITIONS,
            1..=5 if self.should_nest() => forms::CONTROL,
            _ => forms::SIMPLE,
        };
        self.one_of(forms, Ty::Any)
    }

    fn statements(&mut self) -> String {
        let count = self.random.usize(1..=3);
        let mut lines: Vec<String> = (0..count).map(|_| self.statement()).collect();
        if self.one_in(3) {
            lines.push(self.one_of("say $tag, $any;", Ty::Any));
        }
        lines.join("\n")
    }

    fn everything_said(&self) -> String {
        format!("say \"end \", [ {} ];", self.scope.variables(|_| true).join(", "))
    }
}

fn braced(lines: &str) -> String {
    format!("{{\n\t{}\n}}", lines.replace('\n', "\n\t"))
}
