//! Parameter lists.

use super::Lowerer;
use crate::ir::{Expr, Kind, Literal, Origin, Param, Params, VarId};
use crate::resolve::scopes::Rules;
use crate::resolve::sugar::{expect, expect_or_null};
use crate::source::Span;
use crate::syntax::ast::{self, TOPIC};

impl Lowerer<'_> {
    /// Declares the parameters of the function that has been begun, and gives the code that fills
    /// in and checks the optional ones.
    pub(super) fn parameters(&mut self, params: &[ast::Param], span: Span) -> Vec<Expr> {
        let (single, collectors) =
            params.split_at(params.iter().take_while(|param| !param.variadic).count());
        self.check_order(single, collectors);
        let least = single.iter().rposition(is_required).map_or(0, |last| last + 1);
        let (mut lowered, mut prologue) = (Params { least, ..Params::default() }, Vec::new());
        let leading = single.iter().take_while(|param| is_required(param)).count();
        lowered.count =
            (leading < params.len()).then(|| self.variable("argc", span, Origin::Temporary));
        self.scopes.frame_mut().argument_count =
            Some(lowered.count.map_or(Literal::Num(leading as f64).into(), Expr::from));

        for param in &single[..leading] {
            let check = self.annotation(param.ty.as_ref());
            let variable = self.parameter_variable(param);
            lowered.positional.push(Param { variable, check, has_default: false });
        }
        for (position, param) in single.iter().enumerate().skip(leading) {
            lowered.positional.push(self.optional_parameter(param, position, &mut prologue));
        }
        for param in collectors {
            param.ty.iter().for_each(|ty| self.note_use(ty));
            let variable = Some(self.parameter_variable(param));
            *(if collects_named(param) { &mut lowered.named } else { &mut lowered.rest }) =
                variable;
        }
        let function = self.scopes.frame().id;
        self.program[function].params = lowered;
        prologue
    }

    fn parameter_variable(&mut self, param: &ast::Param) -> VarId {
        let variable = match param.name.text.as_str() {
            TOPIC => self.scopes.declare_implicit(&mut self.program, TOPIC, "topic", param.span),
            _ => self.declare(&param.name, Rules::CONST),
        };
        self.scopes.frame_mut().params.push(variable);
        variable
    }

    /// Its check is part of the `prologue`, as it must wait for the defaults before it.
    fn optional_parameter(
        &mut self,
        param: &ast::Param,
        position: usize,
        prologue: &mut Vec<Expr>,
    ) -> Param {
        let (ty, name) = (self.annotation(param.ty.as_ref()), &param.name.text);
        let default = param.default.as_ref().map(|default| {
            self.in_scope(|this| {
                this.scopes.start_block(Default::default());
                this.with_hoisted(default)
            })
        });
        let default = default.filter(|it| !matches!(it.kind, Kind::Literal(Literal::Null)));
        let may_be_null = param.optional || param.default.is_some() && default.is_none();
        let check = if may_be_null { expect_or_null } else { expect };
        let (variable, span) = (self.parameter_variable(param), param.span);
        let Some(default) = default else {
            prologue.extend(ty.map(|ty| check(variable.into(), Some(&ty), name, span)));
            return Param { variable, check: None, has_default: false };
        };
        let given = self.variable(name, span, Origin::Local);
        self.program[variable].origin = Origin::Defaulted(given);
        let value = check(Kind::Given(position, Box::new(default)).into(), ty.as_ref(), name, span);
        prologue.push(Kind::Let(variable, Box::new(value)).at(span));
        Param { variable: given, check: None, has_default: true }
    }

    fn check_order(&mut self, single: &[ast::Param], collectors: &[ast::Param]) {
        if let Some(pair) =
            single.windows(2).find(|pair| !is_required(&pair[0]) && is_required(&pair[1]))
        {
            let problem =
                self.reporter.problem(pair[1].span, "a required parameter after an optional one");
            self.reporter.warn(problem.with_related(pair[0].span, "this can never be left out"));
        }
        for (position, param) in collectors.iter().enumerate() {
            if collectors[..position]
                .iter()
                .any(|earlier| collects_named(earlier) == collects_named(param))
            {
                self.reporter.error(param.span, "after `...` there can be one parameter for the remaining arguments and one PairList");
            }
        }
    }
}

pub fn is_required(param: &ast::Param) -> bool {
    !param.optional && param.default.is_none()
}

pub fn collects_named(param: &ast::Param) -> bool {
    param.ty.as_ref().is_some_and(|ty| ty.text == "PairList")
}
