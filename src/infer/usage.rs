//! Who uses what, and how.

use crate::ir::{Block, Callee, Expr, FunctionId, Kind, Literal, Op, Program, Role, VarId};

pub struct Usage {
    pub variables: Vec<VarUsage>,
    pub functions: Vec<FunctionUsage>,
    /// Whether a script can tell when an object is freed.
    pub has_demolisher: bool,
}

#[derive(Clone, Default)]
pub struct VarUsage {
    pub reads: usize,
    /// How many of the reads are calls that fit the function that it names.
    pub calls: usize,
    /// How many of those calls are statements.
    pub calls_for_effect: usize,
    pub is_assigned: bool,
    /// Whether an element or slice of it is assigned, which for a String replaces the whole.
    pub is_edited: bool,
    pub starts_as_array: bool,
    /// Its first value, if that is a literal.
    pub initial: Option<Literal>,
    /// The function that it is declared as.
    pub function: Option<FunctionId>,
    /// The functions whose own bodies mention it.
    pub users: Vec<FunctionId>,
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
            has_demolisher: false,
        };
        for id in program.function_ids() {
            if let Role::Named(variable) = program[id].role {
                usage.variables[variable.0].function = Some(id);
            }
        }
        for function in program.function_ids() {
            Scan { program, function, usage: &mut usage }.block(&program[function].body);
        }
        usage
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
        if usage.users.last() != Some(&self.function) {
            usage.users.push(self.function);
            self.usage.functions[self.function.0].variables.push(variable);
        }
        usage
    }

    fn block(&mut self, block: &Block) {
        block.statements.iter().for_each(|statement| self.expr(statement, true));
        block.value.iter().for_each(|value| self.expr(value, false));
    }

    fn expr(&mut self, expr: &Expr, is_statement: bool) {
        match &expr.kind {
            Kind::Var(variable) => self.mention(*variable).reads += 1,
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
                    *(if *op == Op::Append {
                        &mut usage.is_assigned
                    } else {
                        &mut usage.is_edited
                    }) = true;
                    usage.reads += 1;
                }
            }
            Kind::For(_, variable, ..) => {
                self.mention(*variable);
            }
            Kind::Call(callee, args) => {
                if let Callee::Value(Expr { kind: Kind::Var(variable), .. }) = &**callee {
                    let usage = &mut self.usage.variables[variable.0];
                    if usage
                        .function
                        .is_some_and(|function| super::fits(&self.program[function].params, args))
                    {
                        usage.calls += 1;
                        usage.calls_for_effect += usize::from(is_statement);
                    }
                }
            }
            Kind::Closure(child) => self.usage.functions[self.function.0].children.push(*child),
            Kind::Class(class) => {
                self.usage.functions[self.function.0].children.extend(class.functions());
                self.usage.has_demolisher |=
                    class.methods.iter().any(|method| method.name == "__demolish__");
            }
            _ => {}
        }
        expr.operands().into_iter().for_each(|operand| self.expr(operand, false));
        expr.blocks().into_iter().for_each(|block| self.block(block));
    }
}
