//! Functions, classes and objects, whose parts depend on each other too much for a template.

use super::scope::{Function, Members, Variable};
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
        }
    }

    /// The name of the type and a space, or more often nothing.
    fn annotation(&mut self, ty: Ty) -> &'static str {
        match ty {
            _ if !self.one_in(4) => "",
            Ty::Num => "Number ",
            Ty::Str => "String ",
            Ty::Bool => "Boolean ",
            Ty::List => "Array ",
            Ty::Dict => "Dict ",
            Ty::Any => "Any ",
        }
    }

    pub(super) fn function_declaration(&mut self) -> String {
        let name = self.name();
        self.scope.declare(&name, Members::default());
        let style = self.random.usize(..8);
        let is_lambda = style == 0;
        let (function, definition) = self.definition(&name, None, !is_lambda);
        self.scope.declare(&name, Members::function(function));
        let declaration = match style {
            _ if is_lambda => format!("const {name} := function {definition};"),
            1 => format!("function {name};\nfunction {name} {definition}"),
            _ => format!("function {name} {definition}"),
        };
        format!("{declaration}\n{}", self.one_of(forms::CALLS, Ty::Any))
    }

    /// Parameters and a body. An overriding method has the signature of `inherited`.
    fn definition(
        &mut self,
        spelling: &str,
        inherited: Option<&Function>,
        may_recurse: bool,
    ) -> (Function, String) {
        let mut function = inherited.cloned().unwrap_or_else(|| self.signature(spelling));
        let outer_cost = std::mem::replace(&mut self.cost, function.cost);
        let context = self.inside_function(function.result, function.throws);
        let text = self.within(context, |this| {
            this.scoped(|this| {
                let (names, params) = this.parameters(&function);
                let result = match this.annotation(function.result) {
                    "" => String::new(),
                    annotation => format!("-> {annotation}"),
                };
                let mut lines = vec![this.statements()];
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
        (function, text)
    }

    fn signature(&mut self, spelling: &str) -> Function {
        let params: Vec<Ty> = (0..self.random.usize(..4)).map(|_| self.pick(&TYPES)).collect();
        let required =
            if self.one_in(4) { self.random.usize(..=params.len()) } else { params.len() };
        // zuzu-rust forgets what a function has assigned when it throws.
        let throws = self.dialect == Dialect::Whole && self.one_in(4);
        Function {
            spelling: spelling.into(),
            params,
            required,
            result: self.pick(&TYPES),
            throws,
            cost: 1,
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
            list.push(format!("{}{name}{default}", self.annotation(ty)));
            names.push(name);
        }
        (names, list.join(", "))
    }

    pub(super) fn class_declaration(&mut self) -> String {
        let (name, parents) = (self.unique_name(), self.scope.classes());
        let (base, mut instance) = if parents.is_empty() || self.one_in(3) {
            (String::new(), Members::default())
        } else {
            let (parent, members) = self.pick(&parents);
            (format!(" extends {parent}"), members)
        };
        let mut lines: Vec<String> =
            (0..self.random.usize(1..=2)).map(|_| self.field(&mut instance)).collect();
        for position in [self.random.usize(..2).min(instance.functions.len()), usize::MAX] {
            lines.push(self.method(&mut instance, position, !base.is_empty()));
        }
        self.scope
            .declare(&name, Members { instance: Some(Box::new(instance)), ..Members::default() });
        format!("class {name}{base} {}\n{}", braced(&lines.join("\n")), self.object_declaration())
    }

    fn field(&mut self, instance: &mut Members) -> String {
        let (name, ty) = (self.unique_name(), self.pick(&TYPES));
        let default = match self.dialect {
            Dialect::Whole => self.within(self.inside_function(ty, false), |this| this.leaf(ty)),
            // zuzu-rust copies a collection that a default names.
            Dialect::Portable => self.one_of(forms::literals(ty), ty),
        };
        instance.variables.push(Variable { spelling: name.clone(), ty, is_assignable: true });
        format!("let {}{name} with get, set := {default};", self.annotation(ty))
    }

    /// Overrides the method at `position`, or adds one. It calls only those before it.
    fn method(&mut self, instance: &mut Members, position: usize, has_parent: bool) -> String {
        let overridden = instance.functions.get(position).cloned();
        let name = overridden
            .as_ref()
            .map_or_else(|| self.unique_name(), |method| method.spelling.clone());
        let (method, definition) = self.scoped(|this| {
            let mut own = instance.clone();
            own.functions.truncate(position);
            this.scope.declare("self", own.of("self"));
            // zuzu-rust does not find an inherited field by its bare name.
            if !has_parent || this.dialect == Dialect::Whole {
                for Variable { spelling, ty, .. } in &instance.variables {
                    this.scope.declare(spelling, Members::variable(spelling, *ty, true));
                }
            }
            this.definition(&name, overridden.as_ref(), false)
        });
        match overridden {
            Some(_) => instance.functions[position] = method,
            None => instance.functions.push(method),
        }
        format!("method {name} {definition}")
    }

    pub(super) fn object_declaration(&mut self) -> String {
        let (class, members) = self.pick(&self.scope.classes());
        let field = self.pick(&members.variables);
        let args = if self.one_in(3) {
            String::new()
        } else {
            format!("{}: {}", field.spelling, self.expression(field.ty))
        };
        let name = self.name();
        self.scope.declare(&name, members.of(&name));
        format!("let {name} := new {class}( {args} );\n{}", self.one_of(forms::CALLS, Ty::Any))
    }
}
