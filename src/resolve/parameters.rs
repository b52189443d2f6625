//! Parameter lists.

use super::Lowerer;
use super::declarations::{expect, expect_or_null};
use super::scope::Rules;
use crate::ir::{Expr, Kind, Literal, Op, Origin, Params, Type, VarId};
use crate::source::Span;
use crate::syntax::ast::{self, TOPIC};

impl Lowerer<'_> {
    /// Declares the parameters of the function that has been begun, and gives the code that binds
    /// and checks them.
    pub(super) fn parameters(&mut self, params: &[ast::Param], span: Span) -> Vec<Expr> {
        let (function, mut prologue) = (self.frame().id, Vec::new());
        if params.iter().any(|param| param.variadic || !is_required(param)) {
            self.program[function].params = Params::Open;
            self.open_parameters(params, self.line(span), &mut prologue);
        } else {
            self.program[function].params = Params::Fixed(
                params.iter().map(|param| self.fixed_parameter(param, &mut prologue)).collect(),
            );
            self.frame_mut().argument_count = Some(Literal::Num(params.len() as f64).into());
        }
        prologue
    }

    fn parameter_variable(&mut self, param: &ast::Param) -> VarId {
        let variable = match param.name.text.as_str() {
            TOPIC => self.declare_implicit(TOPIC, "topic", param.span),
            _ => self.declare(&param.name, Rules::CONST),
        };
        self.frame_mut().params.push(variable);
        variable
    }

    /// Declares a parameter. One that is checked to be a scalar gets a second, unboxed variable.
    fn fixed_parameter(&mut self, param: &ast::Param, prologue: &mut Vec<Expr>) -> VarId {
        let (name, line) = (&param.name.text, self.line(param.span));
        let variable = self.parameter_variable(param);
        match self.annotation(param.ty.as_ref()) {
            Some(ty @ Type::Builtin("Number" | "Boolean" | "String")) => {
                let incoming = self.variable(name, line, Origin::Local);
                self.program[variable].origin = Origin::Checked(incoming);
                prologue.push(
                    Kind::Let(variable, Box::new(expect(incoming.into(), Some(&ty), name, line)))
                        .at(line),
                );
                return incoming;
            }
            Some(ty) => prologue.push(Expr::op(
                Op::CheckType,
                line,
                [Literal::Type(ty).into(), variable.into(), Expr::word(name)],
            )),
            None => {}
        }
        variable
    }

    fn open_parameters(&mut self, params: &[ast::Param], line: u32, prologue: &mut Vec<Expr>) {
        let (single, collectors) =
            params.split_at(params.iter().take_while(|param| !param.variadic).count());
        self.check_order(single, collectors);
        let on_arguments = |op, numbers: &[usize]| {
            let numbers = numbers.iter().map(|&number| Literal::Count(number).into());
            Expr::op(
                op,
                line,
                [Literal::Arguments.into()].into_iter().chain(numbers).collect::<Vec<_>>(),
            )
        };

        let least = single.iter().rposition(is_required).map_or(0, |last| last + 1);
        let most = if collectors.iter().all(collects_named) { single.len() } else { usize::MAX };
        let check = if collectors.iter().any(collects_named) {
            Op::CheckArityAllowingNamed
        } else {
            Op::CheckArity
        };
        prologue.push(on_arguments(check, &[least, most]));
        let count = self.variable("argc", line, Origin::Temporary);
        prologue.push(Kind::Let(count, Box::new(on_arguments(Op::ArgumentCount, &[]))).into());
        self.frame_mut().argument_count = Some(count.into());

        for (position, param) in params.iter().enumerate() {
            let (ty, name) = (self.annotation(param.ty.as_ref()), &param.name.text);
            let given = on_arguments(Op::Argument, &[position]);
            let value = match &param.default {
                _ if position >= single.len() && collects_named(param) => {
                    on_arguments(Op::NamedArguments, &[])
                }
                _ if position >= single.len() => on_arguments(Op::RestArguments, &[single.len()]),
                Some(default) => {
                    let default = self.in_scope(|this| {
                        this.scope().is_block = true;
                        this.with_hoisted(|this| this.expr(default))
                    });
                    let may_be_null =
                        param.optional || matches!(default.kind, Kind::Literal(Literal::Null));
                    let value =
                        Expr::choice(on_arguments(Op::HasArgument, &[position]), given, default);
                    (if may_be_null { expect_or_null } else { expect })(
                        value,
                        ty.as_ref(),
                        name,
                        line,
                    )
                }
                None if param.optional => expect_or_null(given, ty.as_ref(), name, line),
                None => expect(given, ty.as_ref(), name, line),
            };
            prologue.push(
                Kind::Let(self.parameter_variable(param), Box::new(value))
                    .at(self.line(param.span)),
            );
        }
    }

    fn check_order(&mut self, single: &[ast::Param], collectors: &[ast::Param]) {
        if let Some(pair) =
            single.windows(2).find(|pair| !is_required(&pair[0]) && is_required(&pair[1]))
        {
            let problem = self.problem(pair[1].span, "a required parameter after an optional one");
            self.warn(problem.with_related(pair[0].span, "this can never be left out"));
        }
        for (position, param) in collectors.iter().enumerate() {
            if collectors[..position]
                .iter()
                .any(|earlier| collects_named(earlier) == collects_named(param))
            {
                self.error(param.span, "after `...` there can be one parameter for the remaining arguments and one PairList");
            }
        }
    }
}

pub fn is_required(param: &ast::Param) -> bool {
    !param.optional && param.default.is_none()
}

fn collects_named(param: &ast::Param) -> bool {
    param.ty.as_ref().is_some_and(|ty| ty.text == "PairList")
}
