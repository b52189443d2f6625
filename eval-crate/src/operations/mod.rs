//! Operations, each made from its row in the compiler's table.

mod macros;
mod operands;

use zuzu_compiler::ir::{self, Expr, Kind, Literal, Op};
use zuzu_compiler::operations::{Repr, Spelling};
use zuzu_runtime::prelude::*;

use crate::code::Site;
pub use crate::code::{Code, code, run_all};
use crate::translator::Translator;
pub use operands::Operands;

macro_rules! core {
    (operators { $($operators:tt)* } support { $($support:tt)* } fields $fields:tt edits { $($edits:tt)* }) => {
        core! { @ [$($operators)* $($support)*] [$($edits)*] }
    };
    (@ [$($(#[$doc:meta])* $name:ident: $($kinds:tt -> $result:ident $($throws:ident)? = $how:ident $(($($what:tt)*))?),+;)*]
        [$($edit:ident: ($($kind:ident),*) -> Null throws = Method($method:ident);)*]
    ) => {
        fn translate(op: Op, operands: &mut Operands) -> Code {
            let translate: fn(&mut Operands) -> Code = match op {
                $(Op::$name => crate::operation!($([$kinds $result [$($throws)?] $how [$($($what)*)?]])+),)*
                $(Op::$edit => |all| crate::operation!(@form all run [(Place $(, $kind)*) Null [throws] Method [$method]]),)*
                Op::Field | Op::SetField | Op::Library(_) => unreachable!("these have no row here"),
            };
            translate(operands)
        }
    };
}

zuzu_compiler::core_operations!(core);

impl Translator<'_> {
    pub fn operation(
        &mut self,
        op: Op,
        place: Option<&ir::Place>,
        operands: &[Expr],
        site: Site,
    ) -> Code {
        match (op, operands) {
            (_, [only]) if changes_nothing(op, only) => self.expr(only),
            (Op::Field | Op::SetField, [object, slot, value @ ..]) => {
                self.field_access(object, operands::position(slot), value.first())
            }
            (Op::Library(op), _) => {
                let language = self.language.expect("a program comes with its language");
                (language.operation)(op.name, &mut Operands::new(self, place, operands, site))
            }
            _ => translate(op, &mut Operands::new(self, place, operands, site)),
        }
    }
}

/// Whether `op` converts to a type that `operand` is sure to have.
fn changes_nothing(op: Op, operand: &Expr) -> bool {
    let ty = match &operand.kind {
        Kind::Op(inner, _) => inner.candidates(true).last().map_or(Repr::Any, |form| form.result),
        Kind::And(..) | Kind::Or(..) | Kind::Literal(Literal::Bool(_)) => Repr::Bool,
        Kind::Literal(Literal::Num(_)) => Repr::Num,
        Kind::Literal(Literal::Int(_)) => Repr::Int,
        Kind::Literal(Literal::Str(_)) => Repr::Str,
        _ => return false,
    };
    op.candidates(true).iter().any(|form| form.spelling == Spelling::Same && form.result == ty)
}
