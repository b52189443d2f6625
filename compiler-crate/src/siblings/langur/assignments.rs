//! Declarations and assignments, of one name or of several.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Block, Expr, Kind, Op};
use crate::siblings::lower::{Access, Lowerer, Target, boolean, int, not};
use crate::source::Span;

/// The left of `=`.
struct Targets<'n, 's> {
    nodes: Vec<&'n Node<'s>>,
    /// Whether the last takes all the items that are left.
    gathers: bool,
    /// How they are declared, if they are.
    access: Option<Access>,
}

impl<'n, 's> Targets<'n, 's> {
    fn new(nodes: &'n [Node<'s>], access: Option<Access>) -> Self {
        let gathers = nodes.last().is_some_and(|last| last.rule == Rule::expansion);
        Self {
            nodes: nodes[..nodes.len() - usize::from(gathers)].iter().collect(),
            gathers,
            access,
        }
    }
}

impl Lowerer<'_, Langur> {
    pub(super) fn declaration(&mut self, node: &Node) -> Expr {
        let access = if node.has(Rule::mutable) { Access::Mutable } else { Access::Constant };
        let targets = Targets::new(&node.get(Rule::targets).children, Some(access));
        match node.find(Rule::values) {
            Some(values) => self.distribute(node, targets, &values.children),
            None if access == Access::Constant => {
                self.error(node, "expected `=` and a value after `val`")
            }
            None => {
                let names = targets.nodes.into_iter();
                Expr::after(
                    names.map(|name| self.define(name, access, Expr::NULL)).collect(),
                    Expr::NULL,
                )
            }
        }
    }

    /// An assignment that declares, as at the head of `if` or `for`.
    pub(super) fn implied_declaration(&mut self, node: &Node, access: Access) -> Expr {
        let targets = Targets::new(&node.children[..node.children.len() - 1], Some(access));
        match node.rule {
            Rule::assign => self.distribute(node, targets, &node.children[1..]),
            Rule::several => self.distribute(node, targets, &node.last().children),
            _ => self.error(node, "expected a name, `=` and a value"),
        }
    }

    pub(super) fn assignment_to_several(&mut self, node: &Node) -> Expr {
        self.distribute(
            node,
            Targets::new(&node.children[..node.children.len() - 1], None),
            &node.last().children,
        )
    }

    fn distribute(&mut self, at: &Node, targets: Targets, values: &[Node]) -> Expr {
        let mut code = Vec::new();
        match (&targets.nodes[..], values, targets.access) {
            ([name], [function], Some(Access::Constant))
                if function.rule == Rule::function && name.rule == Rule::name =>
            {
                self.function_declaration(name, function)
            }
            ([target], [value], access) if !targets.gathers => {
                let value = if value.rule == Rule::function {
                    self.function(value, target.text)
                } else {
                    self.expr(value)
                };
                self.put(target, access, value)
            }
            (_, [whole], _) => self.decouple(at, targets, whole),
            (nodes, _, access) if nodes.len() == values.len() && !targets.gathers => {
                let values = Vec::from_iter(
                    self.exprs(values).into_iter().map(|it| self.temporary("value", it, &mut code)),
                );
                code.extend(
                    nodes
                        .iter()
                        .zip(&values)
                        .map(|(target, value)| self.put(target, access, value.clone())),
                );
                Expr::after(code, values[0].clone())
            }
            _ => self.error(at, "expected one value, or one for each name"),
        }
    }

    /// Gives each target an item of one value. This is true if there are enough.
    fn decouple(&mut self, at: &Node, targets: Targets, whole: &Node) -> Expr {
        let (whole, mut setup) = (self.expr(whole), Vec::new());
        let whole = self.temporary("whole", whole, &mut setup);
        let needed = (targets.nodes.len() - usize::from(targets.gathers)) as i64;
        let mut stores = Vec::new();
        for (position, target) in (1..).zip(targets.nodes) {
            let (op, operand) =
                if position > needed { (ops::REST, needed) } else { (ops::INDEX, position) };
            stores.push(self.put(
                target,
                targets.access,
                self.op(op, target, [whole.clone(), int(operand)]),
            ));
        }
        let has_enough =
            not(Expr::op(Op::IntLt, Span::NONE, [self.op(ops::LENGTH, at, [whole]), int(needed)]));
        let filled = Block { value: Some(Box::new(boolean(true))), ..Block::of(stores) };
        Expr::after(setup, Kind::If(vec![(has_enough, filled)], Some(boolean(false).into())).into())
    }

    /// Declares or assigns one target, and gives its value. `_` takes nothing.
    fn put(&mut self, target: &Node, access: Option<Access>, value: Expr) -> Expr {
        let mut setup = Vec::new();
        let place = match access {
            _ if target.text == "_" => return value,
            Some(access) if target.rule == Rule::name => {
                return Expr::after(vec![self.define(target, access, value)], self.callee(target));
            }
            _ => self.target(target, &mut setup),
        };
        self.store(setup, place, value, target)
    }

    pub(super) fn assignment(&mut self, node: &Node) -> Expr {
        let (span, mut setup) = (node.span, Vec::new());
        let target = self.target(&node[0], &mut setup);
        let mut value = self.expr(node.last());
        if node.rule == Rule::update {
            let mut current = target.read(span);
            if let (Rule::index, Some(alternative)) = (node[0].rule, node[0].children.get(2)) {
                let alternative = self.expr(alternative);
                current = self.catch(current.into(), |_, _| alternative.into());
            }
            value = match (&target, node[1].rule) {
                (Target::Variable(_), Rule::append) => self.op(ops::EXTEND, node, [current, value]),
                _ => self.binary(&node[1], current, value),
            };
        }
        self.store(setup, target, value, node)
    }

    fn target(&mut self, node: &Node, setup: &mut Vec<Expr>) -> Target {
        match node.rule {
            Rule::name => self.named_target(node),
            Rule::index | Rule::key => {
                let (whole, key) = (self.target(&node[0], setup), self.expr(&node[1]));
                self.path_target([ops::INDEX, ops::WITH_ITEM], whole, key, setup)
            }
            _ => self.no_target(node),
        }
    }
}
