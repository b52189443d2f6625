//! The path operators, which work through the methods of a compiled path.

use super::{Sugar, truth};
use crate::ir::{Callee, Expr, Literal, Op};
use crate::resolve::evaluation::PATH_LANGUAGE;
use crate::source::Span;
use crate::syntax::ast::{AssignOp, BinaryOp, Operator, Step};

impl Sugar<'_> {
    pub fn path_query(&mut self, haystack: Expr, op: BinaryOp, path: Expr, span: Span) -> Expr {
        let mut setup = Vec::new();
        let haystack = self.temporary("haystack", haystack, &mut setup);
        let path = self.compiled_path(path, span);
        let call = |method: &str, args: &[Expr]| {
            Expr::call(Callee::Method(path, method.into()), span, args.to_vec())
        };
        let query = match op {
            BinaryOp::PathFirst => call("first", &[haystack, Expr::NULL]),
            BinaryOp::PathAll => call("query", &[haystack]),
            _ => truth(call("exists", &[haystack]), span),
        };
        Expr::after(setup, query)
    }

    /// `++` or `--` on `haystack @ path` or its kin.
    pub fn step_path(
        &mut self,
        op: Operator<Step>,
        path: Expr,
        kind: BinaryOp,
        haystack: Expr,
        is_postfix: bool,
    ) -> Expr {
        let amount = Literal::Num(if op.kind == Step::Increment { 1.0 } else { -1.0 }).into();
        let spelling = Expr::word(by_path_operator(kind, ["@", "@@", "@?"]));
        let path = self.compiled_path(path, op.span);
        Expr::op(
            Op::StepPath,
            op.span,
            [path, haystack, spelling, amount, Literal::Bool(is_postfix).into()],
        )
    }

    /// `\` on the same.
    pub fn path_reference(
        &mut self,
        path: Expr,
        kind: BinaryOp,
        haystack: Expr,
        span: Span,
    ) -> Expr {
        let method = by_path_operator(kind, ["ref_first", "ref_all", "ref_maybe"]);
        Expr::call(Callee::Method(self.compiled_path(path, span), method.into()), span, [haystack])
    }

    /// An assignment to the same, of a `value` that has been evaluated.
    pub fn assign_path(
        &mut self,
        op: Operator<AssignOp>,
        path: Expr,
        kind: BinaryOp,
        haystack: Expr,
        value: Expr,
    ) -> Expr {
        let method = by_path_operator(kind, ["assign_first", "assign_all", "assign_maybe"]);
        let method = Callee::Method(self.compiled_path(path, op.span), method.into());
        let is_weak = Literal::Bool(op.kind == AssignOp::SetWeak).into();
        Expr::call(method, op.span, [haystack, value, Expr::text(spelling(op.kind)), is_weak])
    }

    /// The right operand of a path operator, as an object.
    fn compiled_path(&mut self, path: Expr, span: Span) -> Expr {
        self.linker.link(&PATH_LANGUAGE);
        Expr::op(Op::CompilePath, span, [path, Literal::Definition(PATH_LANGUAGE).into()])
    }
}

fn spelling(op: AssignOp) -> &'static str {
    match op {
        AssignOp::Set | AssignOp::SetWeak => ":=",
        AssignOp::Replace => "~=",
        AssignOp::Compound(BinaryOp::Add) => "+=",
        AssignOp::Compound(BinaryOp::Subtract) => "-=",
        AssignOp::Compound(BinaryOp::Multiply) => "*=",
        AssignOp::Compound(BinaryOp::Divide) => "/=",
        AssignOp::Compound(BinaryOp::Power) => "**=",
        AssignOp::Compound(BinaryOp::Concat) => "_=",
        AssignOp::Compound(_) => "?:=",
    }
}

fn by_path_operator(op: BinaryOp, [first, all, exists]: [&'static str; 3]) -> &'static str {
    match op {
        BinaryOp::PathFirst => first,
        BinaryOp::PathAll => all,
        _ => exists,
    }
}
