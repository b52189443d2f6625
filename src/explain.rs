//! What inference could not prove, for an author who wants a faster script.

use std::collections::HashSet;
use std::fmt;

use crate::infer::Facts;
use crate::ir::{Expr, FunctionId, Kind, ModuleId, Origin, Program, Role, Ty, VarId};

/// A function, or a module's top level, with the variables in it that stayed dynamic.
#[derive(Debug)]
pub struct Explanation {
    pub function: String,
    pub start: Location,
    /// Each name, with the line that made it dynamic.
    pub variables: Vec<(String, Location)>,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub file: String,
    pub line: u32,
}

/// One explanation for each function that needs one, in the order of the source.
pub(crate) fn types(program: &Program, facts: &Facts) -> Vec<Explanation> {
    let locate = |module: ModuleId, line: u32| Location {
        file: program[module].file.clone(),
        line: line.max(1),
    };
    let exempt = exempt(program);
    let mut dynamic = vec![Vec::new(); program.functions.len()];
    for (id, variable) in program.variable_ids().zip(&program.variables) {
        if facts[id].ty == Ty::Any && variable.origin != Origin::Temporary && !exempt.contains(&id)
        {
            let (module, line) = facts[id].dynamic_since;
            dynamic[variable.owner.0].push((variable.name.clone(), locate(module, line)));
        }
    }
    let mut functions: Vec<_> =
        program.function_ids().zip(dynamic).filter(|(_, found)| !found.is_empty()).collect();
    functions.sort_by_key(|&(id, _)| (program[id].module, program[id].line));
    let explain = |(id, variables)| Explanation {
        function: title(program, id),
        start: locate(program[id].module, program[id].line),
        variables,
    };
    functions.into_iter().map(explain).collect()
}

/// The variables that no edit could give a type: the names of functions and classes, receivers,
/// and parameters as they are before their annotations are checked.
fn exempt(program: &Program) -> HashSet<VarId> {
    fn add_classes(expr: &Expr, exempt: &mut HashSet<VarId>) {
        if let Kind::Let(variable, value) | Kind::Assign(variable, value) = &expr.kind
            && matches!(value.kind, Kind::Class(_))
        {
            exempt.insert(*variable);
        }
        expr.for_each_child(|child| add_classes(child, exempt));
    }

    let mut exempt = HashSet::new();
    for function in &program.functions {
        if let Role::Named(variable) | Role::Method { receiver: variable, .. } = function.role {
            exempt.insert(variable);
        }
        function.body.parts().for_each(|part| add_classes(part, &mut exempt));
    }
    for variable in &program.variables {
        if let Origin::Checked(unchecked) = variable.origin {
            exempt.insert(unchecked);
        }
    }
    exempt
}

fn title(program: &Program, id: FunctionId) -> String {
    let name = &program[id].name;
    match program[id].role {
        Role::TopLevel => "the top level".into(),
        Role::Anonymous => "an anonymous function".into(),
        Role::Named(_) => format!("function {name}"),
        Role::Method { class, .. } => format!("method {}.{name}", program[class].name),
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: in {}", self.start, self.function)?;
        let mut variables = self.variables.iter();
        variables.try_for_each(|(name, cause)| writeln!(f, "  `{name}` is dynamic from {cause}"))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
