//! Variables, classes, enums and grains.

use super::{Node, Praia, Rule, ops};
use crate::ir::{Expr, Kind, Literal};
use crate::siblings::lower::{Access, Lowerer, count, declare, int};

/// The variable that holds a grain's map of exports. It is a keyword, so no script declares it.
const EXPORTS: &str = "export";

impl Lowerer<'_, Praia> {
    pub(super) fn declaration(&mut self, node: &Node) -> Expr {
        let (value, mut code) = (self.expr_or_null(node.children.get(1)), Vec::new());
        self.destructure(&node[0], value, &mut code);
        Expr::sequence(code)
    }

    /// Declares a name, or those of a pattern.
    pub(super) fn destructure(&mut self, pattern: &Node, value: Expr, code: &mut Vec<Expr>) {
        if pattern.rule == Rule::name {
            return code.push(self.define(pattern, Access::Mutable, value));
        }
        let whole = self.temporary("whole", value, code);
        for (position, part) in pattern.children.iter().enumerate() {
            let (op, keys) = match (pattern.rule, part.rule) {
                (Rule::array_pattern, Rule::rest) => (ops::UNPACK_REST, vec![count(position)]),
                (Rule::array_pattern, _) => (ops::UNPACK_ITEM, vec![count(position)]),
                (_, Rule::rest) => (
                    ops::UNPACK_OTHERS,
                    pattern.all(Rule::renamed).map(|it| Expr::text(it[0].text)).collect(),
                ),
                _ => (ops::UNPACK_ENTRY, vec![Expr::text(part[0].text)]),
            };
            let value = self.op(op, part, [vec![whole.clone()], keys].concat());
            code.push(self.define(part.children.last().unwrap_or(part), Access::Mutable, value));
        }
    }

    pub(super) fn class(&mut self, node: &Node) -> Expr {
        let mut code = Vec::new();
        let parent = self.expr_or_null(node.find(Rule::base).map(|base| &base[0]));
        let mut class = Expr::NULL;
        code.extend(self.scoped(|this| {
            let declaration =
                node.has(Rule::base).then(|| this.bind("super", node, Access::Constant));
            let (mut methods, mut statics) = (Vec::new(), Vec::new());
            for method in node.all(Rule::method) {
                let is_static = method.has(Rule::shared);
                if let Some(decorator) = method.find(Rule::decorator) {
                    this.unsupported(decorator, "decorators on methods");
                }
                let function = this.closure(method, |this| this.definition(method, !is_static));
                if is_static { &mut statics } else { &mut methods }
                    .extend([Expr::text(method.get(Rule::name).text), function]);
            }
            let [methods, statics] = [methods, statics].map(|table| this.op(ops::MAP, node, table));
            class = this.op(
                ops::CLASS,
                node,
                [declaration.map_or(Expr::NULL, Expr::from), methods, statics],
            );
            Vec::from_iter(declaration.map(|variable| declare(variable, parent)))
        }));
        self.define(&node[0], Access::Mutable, Expr::after(code, class))
    }

    /// A variant without a value has one more than the variant before it.
    pub(super) fn enumeration(&mut self, node: &Node) -> Expr {
        let (mut setup, mut entries, mut previous) = (Vec::new(), Vec::new(), int(-1));
        for variant in node.all(Rule::variant) {
            let value = match (variant.children.get(1), &previous.kind) {
                (Some(value), _) => self.expr(value),
                (None, &Kind::Literal(Literal::Int(before))) if before < i64::MAX => {
                    int(before + 1)
                }
                (None, _) => self.op(ops::ADD, variant, [previous, int(1)]),
            };
            previous = self.temporary("variant", value, &mut setup);
            entries.extend([Expr::text(variant[0].text), previous.clone()]);
        }
        let map = Expr::after(setup, self.op(ops::MAP, node, entries));
        self.define(&node[0], Access::Mutable, map)
    }

    /// `use "path" as name`
    pub(super) fn grain(&mut self, node: &Node) -> Expr {
        let Kind::Literal(Literal::Str(path)) = self.expr(&node[0]).kind else {
            return self.error(&node[0], "the path of a grain cannot be interpolated");
        };
        let stem = path.trim_end_matches(".praia");
        let paths = [
            format!("{stem}.praia"),
            format!("grains/{stem}.praia"),
            format!("../grains/{stem}.praia"),
        ];
        let (load, exports) = match self.import(&node[0], stem, &paths) {
            Some(import) => (import.load.clone(), import.variable(EXPORTS)),
            None => (Expr::NULL, None),
        };
        let name = node
            .find(Rule::name)
            .map_or(stem.rsplit('/').next().unwrap_or(stem), |alias| alias.text);
        let exports = exports.map_or_else(|| self.op(ops::MAP, node, []), Expr::from);
        Expr::sequence(vec![load, self.define_as(name, node, Access::Mutable, exports)])
    }

    pub(super) fn exports(&mut self, node: &Node) -> Expr {
        let entries = Vec::from_iter(
            node.children.iter().flat_map(|name| [Expr::text(name.text), self.expr(name)]),
        );
        self.define_as(EXPORTS, node, Access::Constant, self.op(ops::MAP, node, entries))
    }
}
