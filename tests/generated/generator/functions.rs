//! Functions, whose parts depend on each other too much for a template.

use super::features::FUNCTIONS;
use super::scope::{Function, Members};
use super::{Context, Dialect, Generator, Ty, braced, forms};

const TYPES: [Ty; 9] =
    [Ty::Num, Ty::Num, Ty::Num, Ty::Str, Ty::Str, Ty::Bool, Ty::List, Ty::Dict, Ty::Any];

/// How many times a recursive function calls itself, at most.
const RECURSION: usize = 3;

impl Generator {
    pub(super) fn inside_function(&self, result: Ty, may_throw: bool) -> Context {
        Context {
            depth: self.context.depth,
            repeats: 1,
            result: Some(result),
            in_loop: false,
            in_case: false,
            in_operand: false,
            may_throw,
            ceiling: self.context.ceiling,
        }
    }

    /// A type for a parameter, a result or a field.
    pub(super) fn some_type(&mut self) -> Ty {
        let extra: Vec<Ty> =
            self.features.iter().flat_map(|feature| feature.types).copied().collect();
        if !extra.is_empty() && self.one_in(3) { self.pick(&extra) } else { self.pick(&TYPES) }
    }

    /// The name of the type and a space, or more often nothing.
    pub(super) fn annotation(&mut self, ty: Ty) -> &'static str {
        if self.one_in(4) { type_name(ty) } else { "" }
    }

    pub(super) fn function_declaration(&mut self) -> String {
        let name = self.name();
        self.scope.declare(&name, Members::default());
        let style = self.random.usize(..8);
        let is_lambda = style == 0;
        let (function, definition) = self.definition(&name, None, !is_lambda);
        let shown = function.result.widened();
        self.scope.declare(&name, Members::function(function));
        let declaration = match style {
            _ if is_lambda => format!("const {name} := function {definition};"),
            1 => format!("function {name};\nfunction {name} {definition}"),
            _ => format!("function {name} {definition}"),
        };
        format!("{declaration}\n{}", self.one_of(forms::CALLS, shown))
    }

    /// Parameters and a body. An overriding method has the signature and the rank of `inherited`.
    pub(super) fn definition(
        &mut self,
        spelling: &str,
        inherited: Option<&Function>,
        may_recurse: bool,
    ) -> (Function, String) {
        let mut function = inherited.cloned().unwrap_or_else(|| self.signature(spelling));
        let outer_cost = std::mem::replace(&mut self.cost, function.cost);
        let outer_rank = std::mem::take(&mut self.rank);
        let mut context = self.inside_function(function.result, function.throws);
        if inherited.is_some() && self.dialect == Dialect::Whole {
            context.ceiling = function.rank;
        }
        let text = self.within(context, |this| {
            this.scoped(|this| {
                let (names, params) = this.parameters(&function);
                let result = match this.annotation(function.result) {
                    "" => String::new(),
                    annotation => format!("-> {annotation}"),
                };
                let mut lines = this.uses_of(&names, &function.params);
                lines.push(this.statements());
                if this.uses(&FUNCTIONS) && this.one_in(2) {
                    lines.push(this.one_of("say $tag, __argc__, \" \", $leaf_mixed;", Ty::Any));
                }
                if inherited.is_some() {
                    lines.push(format!("say super( {} );", names.join(", ")));
                } else if may_recurse
                    && function.params.first() == Some(&Ty::Num)
                    && !names.iter().any(|name| name == spelling)
                {
                    let (count, args) = (&names[0], names.join(", "));
                    let args = args.replacen(count, &format!("{count} - 1"), 1);
                    lines.insert(
                        0,
                        format!(
                            "say {spelling}( {args} ) if {count} > 0 and {count} <= {RECURSION};"
                        ),
                    );
                    this.cost *= RECURSION + 1;
                }
                lines.push(this.one_of(forms::LAST_STATEMENTS, function.result));
                format!("( {params} ) {result}{}", braced(&lines.join("\n")))
            })
        });
        function.cost = std::mem::replace(&mut self.cost, outer_cost);
        function.rank = function.rank.max(std::mem::replace(&mut self.rank, outer_rank) + 1);
        (function, text)
    }

    /// Statements that call the functions and objects among the parameters.
    fn uses_of(&mut self, names: &[String], types: &[Ty]) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, ty) in names.iter().zip(types) {
            let form = match ty {
                Ty::Func if self.can_call_values() => {
                    self.charge_for_value();
                    format!("say $tag, {name}( $leaf_num );")
                }
                Ty::Obj => format!("guarded :: say $tag, {name}$send, {name}$read;"),
                _ => continue,
            };
            lines.push(self.briefly(|this| this.one_of(&form, Ty::Any)));
        }
        lines
    }

    fn signature(&mut self, spelling: &str) -> Function {
        let params: Vec<Ty> = (0..self.random.usize(..4)).map(|_| self.some_type()).collect();
        let required =
            if self.one_in(4) { self.random.usize(..=params.len()) } else { params.len() };
        // zuzu-rust forgets what a function has assigned when it throws.
        let throws = self.whole_and_one_in(4);
        let is_elaborate = self.uses(&FUNCTIONS);
        let mut checked = Vec::from_iter(0..params.len());
        checked.retain(|&at| {
            is_elaborate && !matches!(params[at], Ty::Any | Ty::Obj) && self.one_in(2)
        });
        Function {
            spelling: spelling.into(),
            params,
            required,
            checked,
            takes_rest: is_elaborate && self.one_in(4),
            takes_named: is_elaborate && self.one_in(4),
            result: self.some_type(),
            throws,
            cost: 1,
            // A rank higher than it needs leaves an override something to call.
            rank: if self.whole_and_one_in(3) { 4 } else { 1 },
        }
    }

    /// Declares them, and gives their names and their list.
    fn parameters(&mut self, function: &Function) -> (Vec<String>, String) {
        let (mut names, mut list) = (Vec::new(), Vec::new());
        for (position, &ty) in function.params.iter().enumerate() {
            let default = match ty {
                _ if position < function.required => String::new(),
                Ty::Any => "?".into(),
                // zuzu-rust does not let a default see the parameters before it.
                _ if self.dialect == Dialect::Portable => {
                    format!(" := {}", self.one_of(forms::literals(ty), ty))
                }
                _ => format!(" := {}", self.expression(ty)),
            };
            let name = self.name();
            self.scope.declare(&name, Members::variable(&name, ty, false));
            let is_checked = function.checked.contains(&position);
            let annotation = if is_checked { type_name(ty) } else { self.annotation(ty) };
            list.push(format!("{annotation}{name}{default}"));
            names.push(name);
        }
        list.extend(self.collectors(function));
        (names, list.join(", "))
    }

    /// Declares the parameters after `...`, and gives their list.
    fn collectors(&mut self, function: &Function) -> Option<String> {
        let mut list = Vec::new();
        if function.takes_rest {
            let name = self.unique_name();
            self.scope.declare(&name, Members::variable(&name, Ty::Mixed, false));
            list.push(name);
        }
        if function.takes_named {
            let name = self.unique_name();
            self.scope.declare(&name, Members::variable("k", Ty::Any, false).of(&name));
            list.push(format!("PairList {name}"));
        }
        (!list.is_empty()).then(|| format!("... {}", list.join(", ")))
    }
}

/// An annotation that every value of the type passes, and a space.
fn type_name(ty: Ty) -> &'static str {
    match ty {
        Ty::Num => "Number ",
        Ty::Str => "String ",
        Ty::Bool => "Boolean ",
        Ty::List | Ty::Mixed => "Array ",
        Ty::Dict | Ty::Table => "Dict ",
        Ty::Func => "Function ",
        Ty::Obj | Ty::Any => "Any ",
    }
}
