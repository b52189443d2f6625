//! The names that a program has declared so far.

use std::collections::HashSet;

use super::{Generator, Ty};

/// Names that Rust, its prelude, the runtime or the compiler has a use for, and some that differ
/// only in what the compiler changes about a name.
const NAMES: &str = "a b c i n s x X x_ x_2 X_2 é maxDepth max_depth MAX_DEPTH __ _a a__b \
    box crate dyn enum gen impl loop macro match move mut pub ref struct type unsafe use where yield \
    Box Clone Err From Into Iterator None Ok Option Self Sized Some Vec bool drop f64 i64 std str usize \
    Args At Field Flow Global Never Place Result Shared Str Type Value \
    attempt builtin file FILE load main name num ops program range script stack text \
    _scope argc args first_case is_empty item left old operand stage thrown topic value value_2";

#[derive(Clone)]
pub struct Variable {
    pub spelling: String,
    pub ty: Ty,
    pub is_assignable: bool,
}

#[derive(Clone)]
pub struct Function {
    pub spelling: String,
    pub params: Vec<Ty>,
    /// How many of the parameters need an argument.
    pub required: usize,
    /// The positions of the parameters that refuse a value of another type.
    pub checked: Vec<usize>,
    pub takes_rest: bool,
    pub takes_named: bool,
    pub result: Ty,
    pub throws: bool,
    /// How many statements a call may run.
    pub cost: usize,
    /// Higher than that of all that it calls, and all that an override of it calls.
    pub rank: usize,
}

/// What a name gives access to. An object has many members, and a plain variable one.
#[derive(Clone, Default)]
pub struct Members {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// If the name is a class, the members of its instances.
    pub instance: Option<Box<Members>>,
    /// If the name is a trait, the members that it needs an instance to have.
    pub host: Option<Box<Members>>,
}

impl Members {
    pub fn variable(spelling: &str, ty: Ty, is_assignable: bool) -> Self {
        let variable = Variable { spelling: spelling.into(), ty, is_assignable };
        Self { variables: vec![variable], ..Self::default() }
    }

    pub fn function(function: Function) -> Self {
        Self { functions: vec![function], ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        let Self { variables, functions, instance, host } = self;
        variables.is_empty() && functions.is_empty() && instance.is_none() && host.is_none()
    }

    /// The same members, as they are spelt from outside `object`.
    pub fn of(mut self, object: &str) -> Self {
        for field in &mut self.variables {
            field.spelling = format!("{object}{{{}}}", field.spelling);
        }
        for method in &mut self.functions {
            method.spelling = format!("{object}.{}", method.spelling);
        }
        self
    }

    /// The same members, reached through `alias` instead of `name`.
    pub fn renamed(mut self, name: &str, alias: &str) -> Self {
        let variables = self.variables.iter_mut().map(|variable| &mut variable.spelling);
        let functions = self.functions.iter_mut().map(|function| &mut function.spelling);
        for spelling in variables.chain(functions) {
            *spelling = spelling.replacen(name, alias, 1);
        }
        self
    }

    /// Whether these members of an instance include those of `ancestor`. Fields tell, as each class
    /// adds one whose name is unique.
    pub fn descends_from(&self, ancestor: &Self) -> bool {
        let has =
            |field: &Variable| self.variables.iter().any(|own| own.spelling == field.spelling);
        ancestor.variables.iter().all(has)
    }
}

#[derive(Default)]
pub struct Scope {
    declared: Vec<(String, Members)>,
    /// Where each open block starts in `declared`.
    blocks: Vec<usize>,
    /// Every name that has been given out.
    taken: HashSet<String>,
}

impl Scope {
    pub fn open(&mut self) {
        self.blocks.push(self.declared.len());
    }

    pub fn close(&mut self) {
        self.declared.truncate(self.blocks.pop().expect("a block is open"));
    }

    pub fn declare(&mut self, name: &str, members: Members) {
        self.declared.push((name.into(), members));
    }

    pub fn count(&self) -> usize {
        self.declared.len()
    }

    /// Ends a file, and gives the names of its top level.
    pub fn take(&mut self) -> Vec<(String, Members)> {
        std::mem::take(&mut self.declared)
    }

    fn visible(&self) -> impl Iterator<Item = &(String, Members)> {
        let mut seen = HashSet::new();
        self.declared.iter().rev().filter(move |(name, _)| seen.insert(name))
    }

    pub fn variables(&self, is_wanted: impl Fn(&Variable) -> bool) -> Vec<String> {
        let all = self.visible().flat_map(|(_, members)| &members.variables);
        all.filter(|variable| is_wanted(variable))
            .map(|variable| variable.spelling.clone())
            .collect()
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.visible().flat_map(|(_, members)| &members.functions)
    }

    pub fn classes(&self) -> Vec<(String, Members)> {
        let class =
            |(name, members): &(String, Members)| Some((name.clone(), *members.instance.clone()?));
        self.visible().filter_map(class).collect()
    }

    /// The traits that suit an instance with these members.
    pub fn traits_for(&self, instance: &Members) -> Vec<String> {
        let suits = |members: &Members| {
            members.host.as_ref().is_some_and(|host| instance.descends_from(host))
        };
        self.visible().filter(|(_, members)| suits(members)).map(|(name, _)| name.clone()).collect()
    }
}

impl Generator {
    /// A name that the program has nowhere else.
    pub(super) fn unique_name(&mut self) -> String {
        let mut name = self.pick(&NAMES.split_whitespace().collect::<Vec<_>>()).to_owned();
        while !self.scope.taken.insert(name.clone()) {
            name += "_2";
        }
        name
    }

    /// A name that the current block can declare. It may well hide another.
    ///
    /// zuzu-rust looks names up as it runs, so there a closure would see a later declaration.
    pub(super) fn name(&mut self) -> String {
        let (outer, own) =
            self.scope.declared.split_at(self.scope.blocks.last().copied().unwrap_or(0));
        let mut choices: Vec<String> = outer.iter().map(|(name, _)| name.clone()).collect();
        choices.retain(|name| {
            name != "^^" && name != "self" && own.iter().all(|(taken, _)| taken != name)
        });
        if !choices.is_empty() && self.whole_and_one_in(4) {
            self.pick(&choices)
        } else {
            self.unique_name()
        }
    }
}
