//! Variables, and what is built in.

use super::{Node, Praia, Rule, ops};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Kind, Literal, Op};
use crate::siblings::FrontEnd;
use crate::siblings::lower::Lowerer;

const UNSUPPORTED: &str = "CancellationToken Channel Lock Queue SharedMap base64 bytes crypto fmt fs \
    futures http json loadNative net path plist random secrets sqlite time unicode url withCancel xml \
    yaml zlib";

impl Lowerer<'_, Praia> {
    pub(super) fn name(&mut self, name: &Node) -> Expr {
        let variable = self.lookup(name.text).map(|binding| binding.variable.into());
        variable.or_else(|| Praia::LIBRARY.global(name.text)).unwrap_or_else(|| match name.text {
            "this" => self.error(name, "`this` is outside any method"),
            module if is_unsupported(module) => self.refuse(name, &format!("`{module}`")),
            module if Praia::LIBRARY.has_module(module) => {
                self.refuse(name, &format!("`{module}` as a value"))
            }
            _ => self.report(self.unknown(name)),
        })
    }

    /// Whether calling this makes a tagged value.
    pub(super) fn is_tag(&mut self, node: &Node) -> bool {
        node.rule == Rule::name
            && node.text.starts_with(char::is_uppercase)
            && !is_unsupported(node.text)
            && self.lookup(node.text).is_none()
    }

    /// What `module.name` is, if the module is built in.
    pub(super) fn built_in_member(&mut self, member: &Node) -> Option<Expr> {
        let (module, name) = (member[0].text, &member[1]);
        if member[0].rule != Rule::name
            || !Praia::LIBRARY.has_module(module)
            || self.lookup(module).is_some()
        {
            return None;
        }
        Some(match (module, name.text) {
            ("math", "PI") => Literal::Num(std::f64::consts::PI).into(),
            ("math", "E") => Literal::Num(std::f64::consts::E).into(),
            ("math", "INF") => Literal::Num(f64::INFINITY).into(),
            ("sys", "args") => self.op(Op::ProgramArguments, name, []),
            _ => Praia::LIBRARY
                .member(module, name.text)
                .unwrap_or_else(|| self.refuse_with(name, self.unknown_member(module, name))),
        })
    }

    /// `super.name`
    pub(super) fn inherited(&mut self, node: &Node) -> Expr {
        match self.lookup("super").zip(self.lookup("this")) {
            Some((parent, this)) => self.op(
                ops::SUPER_MEMBER,
                node,
                [parent.variable.into(), this.variable.into(), Expr::text(node[0].text)],
            ),
            None => {
                self.error(node, "`super` is outside any method of a class that extends another")
            }
        }
    }

    pub(super) fn refuse(&mut self, node: &Node, feature: &str) -> Expr {
        self.refuse_with(node, self.problem(node, format!("zz2rs does not support {feature}")))
    }

    /// In a grain's function this is an error only when it is reached, so that a script can use
    /// the rest of the grain.
    fn refuse_with(&mut self, node: &Node, refusal: Diagnostic) -> Expr {
        if self.is_imported() && self.is_in_function() {
            Kind::Throw(ops::THROW, vec![Expr::text(refusal.message)]).at(node.span)
        } else {
            self.report(refusal)
        }
    }
}

fn is_unsupported(name: &str) -> bool {
    UNSUPPORTED.split_whitespace().any(|known| known == name)
}
