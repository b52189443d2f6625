//! Who uses what, and how.

use std::ops::Index;

use super::{Callee, ClassId, Expr, FunctionId, Kind, Literal, Op, Program, Role, VarId};

pub struct Usage {
    variables: Vec<VarUsage>,
    functions: Vec<FunctionUsage>,
}

#[derive(Clone, Default)]
pub struct VarUsage {
    pub reads: usize,
    /// How many of the reads are calls that fit the function that it names.
    pub calls: usize,
    is_assigned: bool,
    /// Whether an element or slice of it is assigned, which for a String replaces the whole.
    is_edited: bool,
    starts_as_array: bool,
    /// Whether it is part of an index, or of an operand that is taken as an integer.
    pub is_integral: bool,
    /// Whether its type is asked for.
    pub is_type_tested: bool,
    /// Whether a function could read it before its declaration has run.
    pub may_be_unset: bool,
    /// Its first value, if that is a literal.
    pub initial: Option<Literal>,
    /// The function that it is declared as.
    pub function: Option<FunctionId>,
    /// The class that it is declared as.
    pub class: Option<ClassId>,
    /// Whether a function other than its owner mentions it.
    pub is_captured: bool,
    last_user: Option<FunctionId>,
}

impl VarUsage {
    /// The literal that it holds once it is declared.
    pub fn constant(&self) -> Option<&Literal> {
        self.initial.as_ref().filter(|_| !self.is_assigned && !self.is_edited)
    }

    /// Whether it changes after its declaration.
    pub fn is_mutable(&self) -> bool {
        self.is_assigned || self.may_be_unset || self.is_edited && !self.starts_as_array
    }
}

#[derive(Clone, Default)]
pub struct FunctionUsage {
    /// The variables that its own body mentions.
    pub variables: Vec<VarId>,
    /// The functions and methods directly inside it.
    pub children: Vec<FunctionId>,
}

impl Usage {
    pub fn of(program: &Program) -> Usage {
        let mut usage = Usage {
            variables: vec![VarUsage::default(); program.variables.len()],
            functions: vec![FunctionUsage::default(); program.functions.len()],
        };
        for id in program.function_ids() {
            if let Role::Named(variable) = program[id].role {
                usage.variables[variable.0].function = Some(id);
            }
        }
        for function in program.function_ids() {
            let mut scan = Scan { program, function, usage: &mut usage };
            program[function].body.parts().for_each(|part| scan.expr(part, false));
        }
        program.may_be_unset.iter().for_each(|it| usage.variables[it.0].may_be_unset = true);
        usage
    }
}

impl Index<VarId> for Usage {
    type Output = VarUsage;

    fn index(&self, id: VarId) -> &VarUsage {
        &self.variables[id.0]
    }
}

impl Index<FunctionId> for Usage {
    type Output = FunctionUsage;

    fn index(&self, id: FunctionId) -> &FunctionUsage {
        &self.functions[id.0]
    }
}

struct Scan<'a> {
    program: &'a Program,
    function: FunctionId,
    usage: &'a mut Usage,
}

impl Scan<'_> {
    fn mention(&mut self, variable: VarId) -> &mut VarUsage {
        let usage = &mut self.usage.variables[variable.0];
        if usage.last_user.replace(self.function) != Some(self.function) {
            usage.is_captured |= self.function != self.program[variable].owner;
            self.usage.functions[self.function.0].variables.push(variable);
        }
        usage
    }

    fn expr(&mut self, expr: &Expr, is_integral: bool) {
        match &expr.kind {
            Kind::Var(variable) => {
                let usage = self.mention(*variable);
                usage.reads += 1;
                usage.is_integral |= is_integral;
            }
            Kind::Let(variable, value) => {
                let usage = self.mention(*variable);
                usage.starts_as_array =
                    matches!(value.kind, Kind::Array(_) | Kind::Op(Op::Range | Op::JoinArrays, _));
                if let Kind::Literal(literal) = &value.kind {
                    usage.initial = Some(literal.clone());
                }
            }
            Kind::Assign(variable, _) => self.mention(*variable).is_assigned = true,
            Kind::Edit(_, op, _) => {
                if let Some(variable) = expr.changed_variable() {
                    let usage = self.mention(variable);
                    usage.is_assigned |= *op == Op::Append;
                    usage.is_edited = true;
                    usage.reads += 1;
                }
            }
            Kind::For(_, variable, ..) => _ = self.mention(*variable),
            Kind::Call(callee, args) => {
                if let Callee::Value(Expr { kind: Kind::Var(variable), .. }) = &**callee {
                    let usage = &mut self.usage.variables[variable.0];
                    let fits = usage.function.is_some_and(|it| self.program[it].params.fit(args));
                    usage.calls += usize::from(fits);
                }
            }
            Kind::Op(Op::TypeOf | Op::InstanceOf | Op::HasType, operands) => {
                for operand in operands {
                    if let Kind::Var(variable) = operand.kind {
                        self.usage.variables[variable.0].is_type_tested = true;
                    }
                }
            }
            Kind::Closure(child) => self.usage.functions[self.function.0].children.push(*child),
            Kind::Class(class) => {
                self.usage.functions[self.function.0].children.extend(class.functions());
            }
            _ => {}
        }
        if let Kind::Let(variable, value) | Kind::Assign(variable, value) = &expr.kind
            && let Kind::Class(class) = &value.kind
        {
            self.usage.variables[variable.0].class = Some(class.id);
        }
        let mut position = 0;
        expr.for_each_child(|child| {
            self.expr(child, takes_integer(expr, position, is_integral));
            position += 1;
        });
    }
}

/// Whether `expr` would like its child at `position` to be an integer.
fn takes_integer(expr: &Expr, position: usize, is_integral: bool) -> bool {
    use Op::*;
    match &expr.kind {
        Kind::Op(NumAdd | NumSub | NumMul | ToNum, _) => is_integral,
        Kind::Op(NumRem | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | Range, _) => true,
        Kind::Op(Index | Slice, _) => position > 0,
        Kind::Edit(_, SetIndex, operands) => position + operands.len() == expr.operands().len(),
        Kind::Call(callee, _) => {
            position > 1 && matches!(**callee, Callee::Value(Expr { kind: Kind::External(_), .. }))
        }
        _ => false,
    }
}
