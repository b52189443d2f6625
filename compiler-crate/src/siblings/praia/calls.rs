//! Calls and pipes.

use super::{Node, Praia, Rule, ops};
use crate::ir::{Arg, Callee, Expr, Kind};
use crate::siblings::lower::Lowerer;

impl Lowerer<'_, Praia> {
    /// `piped` is what a pipe puts before the arguments.
    pub(super) fn call(
        &mut self,
        at: &Node,
        callee: &Node,
        piped: Option<Expr>,
        args: &[Node],
    ) -> Expr {
        let is_plain = args.iter().all(|arg| !matches!(arg.rule, Rule::named | Rule::spread));
        if self.is_tag(callee) {
            let values = self.array(at, piped, args);
            return self.op(ops::TAGGED, at, [Expr::word(callee.text), values]);
        }
        if let ("len", None, [only]) = (callee.text, &piped, args)
            && is_plain
            && self.lookup("len").is_none()
        {
            let only = self.expr(only);
            return self.op(ops::LENGTH, at, [only]);
        }
        let mut setup = Vec::new();
        let piped = piped.map(|value| self.temporary("piped", value, &mut setup));
        let built_in =
            (callee.rule == Rule::member).then(|| self.built_in_member(callee)).flatten();
        if built_in.is_none() && callee.rule == Rule::member && is_plain {
            let mut operands = self.exprs(&callee.children);
            operands.extend(piped.into_iter().chain(self.exprs(args)));
            return Expr::after(setup, self.op(ops::CALL_METHOD, at, operands));
        }
        let callee = Callee::Value(built_in.unwrap_or_else(|| self.expr(callee)));
        let args = piped.map(Arg::Positional).into_iter().chain(self.arguments(args)).collect();
        Expr::after(setup, Kind::Call(Box::new(callee), args).at(at.span))
    }

    fn arguments(&mut self, args: &[Node]) -> Vec<Arg> {
        let argument = |(position, arg): (usize, &Node)| {
            let mut earlier =
                args[..position].iter().rev().take_while(|earlier| earlier.rule == Rule::named);
            match arg.rule {
                Rule::named if earlier.any(|earlier| earlier[0].text == arg[0].text) => {
                    Arg::Positional(
                        self.error(&arg[0], format!("`{}` is given twice", arg[0].text)),
                    )
                }
                Rule::named => Arg::Named(Expr::text(arg[0].text), self.expr(&arg[1])),
                _ if earlier.next().is_some() => {
                    Arg::Positional(self.error(arg, "only a named argument can follow another"))
                }
                Rule::spread => {
                    let array = self.expr(&arg[0]);
                    Arg::Spread(self.op(ops::SPREAD_ARRAYS, arg, [array]))
                }
                _ => Arg::Positional(self.expr(arg)),
            }
        };
        args.iter().enumerate().map(argument).collect()
    }

    /// `value |> f(x)` is `f(value, x)`.
    pub(super) fn pipe(&mut self, at: &Node, value: Expr, into: &Node) -> Expr {
        match into.rule {
            Rule::call => self.call(at, &into[0], Some(value), &into.children[1..]),
            _ => self.call(at, into, Some(value), &[]),
        }
    }

    /// `value |?> handler` pipes what `value` throws, if it does.
    pub(super) fn rescue(&mut self, node: &Node) -> Expr {
        let body = self.expr(&node[0]).into();
        self.catch(body, |this, exception| {
            this.pipe(node, this.op(ops::CAUGHT, node, [exception]), &node[1]).into()
        })
    }
}
