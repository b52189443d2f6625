//! Control flow.

use super::Lowerer;
use super::blocks::Ending;
use crate::ir::{Block, Catch, Expr, Kind, Label, Literal, Origin, Role, Type, VarId};
use crate::resolve::scopes::{Binding, Enclosing, Rules};
use crate::resolve::sugar::truth;
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOp, Comparison, Mutability, Name, StmtKind, TOPIC};

impl Lowerer<'_> {
    pub(super) fn if_statement(&mut self, choice: &ast::If, ending: Ending) -> Expr {
        let branches = choice
            .branches
            .iter()
            .map(|branch| (self.condition(&branch.condition), self.block(&branch.body, ending)))
            .collect();
        Kind::If(branches, choice.otherwise.as_ref().map(|otherwise| self.block(otherwise, ending)))
            .into()
    }

    /// Lowers a body, and gives what its jumps made of `enclosing`.
    fn enclosed(&mut self, enclosing: Enclosing, body: &ast::Block) -> (Block, Enclosing) {
        self.scopes.frame_mut().enclosing.push(enclosing);
        let body = self.block(body, Ending::Discard);
        (body, self.scopes.frame_mut().enclosing.pop().unwrap_or(enclosing))
    }

    pub(super) fn while_loop(&mut self, repeat: &ast::While) -> Expr {
        let (label, condition) = (self.scopes.label(), self.condition(&repeat.condition));
        Kind::While(
            label,
            Box::new(condition),
            self.enclosed(Enclosing::Loop(label), &repeat.body).0,
        )
        .into()
    }

    pub(super) fn for_loop(&mut self, each: &ast::For) -> Expr {
        let (label, span, items) =
            (self.scopes.label(), each.iterable.span, self.expr(&each.iterable));
        let (variable, mut body) = self.in_scope(|this| {
            let variable = match each.variable.text.as_str() {
                TOPIC => this.scopes.declare_implicit(
                    &mut this.program,
                    TOPIC,
                    "topic",
                    each.variable.span,
                ),
                _ => this.declare(
                    &each.variable,
                    Rules {
                        is_const: each.mutability == Some(Mutability::Const),
                        ..Rules::default()
                    },
                ),
            };
            (variable, this.enclosed(Enclosing::Loop(label), &each.body).0)
        });
        let Some(otherwise) = &each.otherwise else {
            return Kind::For(label, variable, Box::new(items), body).at(span);
        };
        let is_empty = self.variable("is_empty", span, Origin::Temporary);
        let truth = |truth| Box::new(Literal::Bool(truth).into());
        body.statements.insert(0, Kind::Assign(is_empty, truth(false)).into());
        Expr::sequence(vec![
            Kind::Let(is_empty, truth(true)).into(),
            Kind::For(label, variable, Box::new(items), body).at(span),
            Kind::If(vec![(is_empty.into(), self.block(otherwise, Ending::Discard))], None).into(),
        ])
    }

    /// `next`, `last` or `continue`.
    pub(super) fn jump(&mut self, statement: &StmtKind, span: Span) -> Expr {
        match self.scopes.jump(statement) {
            Some(jump) => Kind::Jump(jump).into(),
            None => {
                let keyword = self.modules.source().text()[span.range()]
                    .split(|c: char| !c.is_alphabetic())
                    .next()
                    .unwrap_or_default();
                self.reporter.error(span, format!("`{keyword}` is not valid outside a loop"))
            }
        }
    }

    pub(super) fn switch(&mut self, switch: &ast::Switch) -> Expr {
        let subject = self.expr(&switch.subject);
        self.in_scope(|this| {
            let (topic, mut statements) = this.topic_of(&switch.subject, subject);
            let (mut conditions, mut bodies) = (Vec::new(), Vec::new());
            for case in &switch.cases {
                let tests =
                    case.tests.iter().map(|test| this.case_test(topic.into(), test, switch));
                let any = tests.reduce(|a, b| Kind::Or(Box::new(a), Box::new(b)).into());
                conditions.push(any.unwrap_or(Literal::Bool(false).into()));
                bodies.push(this.case_body(&case.body));
            }
            bodies.extend(switch.default.as_ref().map(|default| this.case_body(default)));
            this.sugar().cases(conditions, bodies, &mut statements);
            Expr::sequence(statements)
        })
    }

    /// Makes `^^` stand for the subject of a `switch`. A constant needs no copy.
    fn topic_of(&mut self, subject: &ast::Expr, value: Expr) -> (VarId, Vec<Expr>) {
        if let ast::ExprKind::Variable(name) = &subject.kind
            && let Some(binding @ Binding::Var(constant, _)) = self.scopes.visible(&name.text)
            && !binding.can_change()
        {
            self.scopes.bind_implicit(TOPIC, subject.span, binding);
            return (constant, Vec::new());
        }
        let topic = self.scopes.declare_implicit(&mut self.program, TOPIC, "topic", subject.span);
        (topic, vec![Kind::Let(topic, Box::new(value)).at(subject.span)])
    }

    fn case_test(&mut self, subject: Expr, test: &ast::CaseTest, switch: &ast::Switch) -> Expr {
        let kind = test
            .comparator
            .or(switch.comparator)
            .map_or(BinaryOp::CompareNumbers(Comparison::Equal), |op| op.kind);
        let outcome =
            self.binary(subject, ast::Operator { kind, span: test.value.span }, &test.value);
        truth(outcome, test.value.span)
    }

    /// The body, and the label that `continue` leaves it by, if it does.
    fn case_body(&mut self, body: &ast::Block) -> (Block, Option<Label>) {
        let label = self.scopes.label();
        let (body, enclosing) = self.enclosed(Enclosing::Case(label, false), body);
        (body, matches!(enclosing, Enclosing::Case(_, true)).then_some(label))
    }

    /// A cancelled task is unwound by an exception that is not even of the type `Any`.
    pub(super) fn type_caught(&mut self, annotation: Option<&Name>) -> Option<Type> {
        let is_in_task =
            self.scopes.frame().may_await && self.scopes.frame().role != Role::TopLevel;
        self.annotation(annotation).or(is_in_task.then_some(Type::Builtin("Any")))
    }

    pub(super) fn try_catch(
        &mut self,
        body: &ast::Block,
        catches: &[ast::Catch],
        ending: Ending,
    ) -> Expr {
        self.scopes.frame_mut().try_depth += 1;
        let body = self.block(body, ending);
        self.scopes.frame_mut().try_depth -= 1;
        let catches = catches.iter().map(|catch| {
            self.in_scope(|this| {
                let implicit = Name { text: "e".into(), span: catch.span };
                let variable =
                    this.declare(catch.name.as_ref().unwrap_or(&implicit), Rules::default());
                Catch {
                    ty: this.type_caught(catch.ty.as_ref()),
                    variable,
                    body: this.block(&catch.body, ending),
                }
            })
        });
        Kind::Try(body, catches.collect()).into()
    }
}
