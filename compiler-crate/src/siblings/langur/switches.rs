//! `switch`, and the `catch` that has cases.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Block, Expr, Jump, Kind, Op};
use crate::siblings::lower::{Lowerer, assign, int, or};
use crate::source::Span;

/// A value that the cases are tested against, and how.
struct Subject<'n, 's> {
    value: Expr,
    /// Without one, they must be equal.
    operator: Option<&'n Node<'s>>,
    is_on_the_left: bool,
}

impl Lowerer<'_, Langur> {
    /// Where no case applies, that of a `catch` throws the exception again.
    pub(super) fn switch(&mut self, node: &Node, catch: Option<&Node>) -> Expr {
        self.scoped_value(|this| {
            let mut setup = Vec::new();
            let subjects = node.get(Rule::subjects).children.iter();
            let subjects =
                Vec::from_iter(subjects.map(|subject| this.subject(subject, &mut setup)));
            let (mut tests, mut bodies, mut otherwise) = (Vec::new(), Vec::new(), None);
            let mut waiting = None;
            for case in &node.children {
                match case.rule {
                    Rule::otherwise => otherwise = Some(case.last()),
                    Rule::short_case if case.last().rule == Rule::tests => {
                        otherwise = this.short_default(node, case)
                    }
                    Rule::case | Rule::short_case => {
                        let test = this.case_test(case, &subjects, node.find(Rule::joiner));
                        let test = waiting
                            .take()
                            .into_iter()
                            .fold(test, |later, earlier| or(earlier, later));
                        // A case without statements shares those of the next.
                        if case.last().rule == Rule::statements && case.last().children.is_empty() {
                            waiting = Some(test);
                        } else {
                            tests.push(test);
                            bodies.push(case.last());
                        }
                    }
                    _ => {}
                }
            }
            let last_resort =
                catch.filter(|_| otherwise.is_none()).map(|catch| this.throw(catch, None));
            bodies.extend(otherwise);
            Expr::after(setup, this.dispatch(tests, &bodies, last_resort))
        })
    }

    fn subject<'n, 's>(&mut self, partial: &'n Node<'s>, setup: &mut Vec<Expr>) -> Subject<'n, 's> {
        let (value, operator) = parts(partial);
        let value = match operator.filter(|_| partial.rule == Rule::lacks_left) {
            Some(operator) => self.right_operand(operator, value),
            None => self.expr(value),
        };
        let value = self.temporary("subject", value, setup);
        Subject { value, operator, is_on_the_left: partial.rule == Rule::lacks_right }
    }

    /// The value that ends `switch(…; value)`.
    fn short_default<'n, 's>(&mut self, switch: &Node, case: &'n Node<'s>) -> Option<&'n Node<'s>> {
        match &case.last().children[..] {
            [only] if only.children.len() == 1 && case.span == switch.last().span => {
                return Some(&only[0]);
            }
            _ => self.error(case, "expected `:` and a value after this test"),
        };
        None
    }

    /// One test applies to every subject. Several apply in turn, and any left over to the last.
    fn case_test(&mut self, case: &Node, subjects: &[Subject], joiner: Option<&Node>) -> Expr {
        let (tests, own_joiner) =
            (&case.get(Rule::tests).children, case.find(Rule::joiner).or(joiner));
        let mut parts = Vec::new();
        for position in 0..if tests.len() == 1 { subjects.len().max(1) } else { tests.len() } {
            let test = &tests[position.min(tests.len() - 1)];
            if test.text.trim_end() != "_" {
                let test = self.compared(subjects.get(position).or(subjects.last()), test);
                parts.push((own_joiner.map(|joiner| &joiner[0]), test));
            }
        }
        let mut connective = joiner.map(|joiner| &joiner[0]);
        for condition in case.all(Rule::conditions).flat_map(|conditions| &conditions.children) {
            match condition.rule {
                Rule::connective => connective = Some(&condition[0]),
                _ => parts.push((connective, self.expr(condition))),
            }
        }
        let mut parts = parts.into_iter();
        let Some((_, first)) = parts.next() else {
            return self.error(case, "this case has no test");
        };
        let whole = parts.fold(first, |earlier, (connective, later)| match connective {
            Some(connective) => self.binary(connective, earlier, later),
            None => or(self.truth(earlier), self.truth(later)),
        });
        self.truth(whole)
    }

    /// A test's own operator comes before that of the subject.
    fn compared(&mut self, subject: Option<&Subject>, test: &Node) -> Expr {
        let (operand, own_operator) = parts(test);
        let Some(subject) = subject else {
            return if own_operator.is_some() {
                self.error(test, "this lacks an operand")
            } else {
                self.expr(operand)
            };
        };
        let (operator, is_on_the_left) = match own_operator {
            Some(operator) => (Some(operator), test.rule == Rule::lacks_left),
            None => (subject.operator, subject.is_on_the_left),
        };
        let is_typed = |operator: &Node| matches!(operator.rule, Rule::is | Rule::is_not);
        let names_a_type = !subject.is_on_the_left && subject.operator.is_some_and(is_typed);
        if names_a_type != (!is_on_the_left && operator.is_some_and(is_typed)) {
            return self
                .error(test, "`is` needs a type on its right, and no other operator takes one");
        }
        let (left, right) = match operator.filter(|_| is_on_the_left) {
            Some(operator) => (subject.value.clone(), self.right_operand(operator, operand)),
            None => (self.expr(operand), subject.value.clone()),
        };
        match operator {
            Some(operator) => self.binary(operator, left, right),
            None => self.op(ops::EQUAL, test, [right, left]),
        }
    }

    /// There is a body for each test, and perhaps one more for when all fail.
    fn dispatch(&mut self, tests: Vec<Expr>, bodies: &[&Node], last_resort: Option<Expr>) -> Expr {
        let falls =
            |body: &&Node| body.descendants(|_| false).any(|inner| inner.rule == Rule::fallthrough);
        if !bodies.iter().any(falls) {
            let blocks = Vec::from_iter(bodies.iter().map(|body| self.inner_block(body)));
            return first_that_holds(tests, blocks.into_iter().chain(last_resort.map(Block::from)));
        }
        let mut code = Vec::new();
        let chosen = first_that_holds(tests, (0..).map(|number| int(number).into()));
        let (case, value) =
            (self.scratch("case", chosen, &mut code), self.scratch("value", Expr::NULL, &mut code));
        let is_at = |number| Expr::op(Op::IntEq, Span::NONE, [case.into(), int(number)]);
        for (number, body) in (0..).zip(bodies) {
            let label = self.label();
            let block = self
                .with_jumps(&[("fallthrough", Jump::Break(label))], |this| this.inner_block(body));
            // Only a body that runs to its end stops the next from being taken.
            let steps = [
                assign(case, int(number + 1)),
                assign(value, Kind::Block(block).into()),
                assign(case, int(-1)),
            ];
            code.push(Expr::when(is_at(number), Kind::Labelled(label, Block::of(steps)).into()));
        }
        code.extend(
            last_resort.map(|last_resort| Expr::when(is_at(bodies.len() as i64), last_resort)),
        );
        Expr::after(code, value.into())
    }
}

/// The operand of a test, and the operator that it may have on one side.
fn parts<'n, 's>(partial: &'n Node<'s>) -> (&'n Node<'s>, Option<&'n Node<'s>>) {
    match partial.rule {
        Rule::lacks_left => (&partial[1], Some(&partial[0])),
        _ => (&partial[0], partial.children.get(1)),
    }
}

/// The block after those for the tests is for when none holds.
fn first_that_holds(tests: Vec<Expr>, mut blocks: impl Iterator<Item = Block>) -> Expr {
    let (branches, otherwise) = (Vec::from_iter(tests.into_iter().zip(&mut blocks)), blocks.next());
    if branches.is_empty() {
        Kind::Block(otherwise.unwrap_or_default())
    } else {
        Kind::If(branches, otherwise)
    }
    .into()
}
