//! What fills each hole of a template.

use std::collections::HashMap;

use super::scope::{Function, Members};
use super::{Context, Generator, Ty, braced, features, forms};
use crate::program::quoted;

/// The most times that a loop's body runs.
const LOOP_REPEATS: usize = 4;

/// The state of filling one template.
#[derive(Default)]
pub struct Filling {
    pub ty: Ty,
    /// The last name that a hole chose.
    name: String,
    /// The name that only this template uses.
    private: String,
    /// More such names, by the letters that stand for them.
    letters: HashMap<String, String>,
    /// The constant keys of its Dicts.
    keys: Vec<&'static str>,
    /// The fields of the last object that it made.
    fields: Vec<String>,
    /// The members that its `$kin` have in common.
    family: Option<Members>,
    /// The last method that it named.
    method: Option<Function>,
    /// Names that come into scope with the next body, or else after the template.
    pub pending: Vec<(String, Members)>,
}

impl Filling {
    pub fn of(ty: Ty) -> Self {
        Self { ty, ..Self::default() }
    }

    pub fn among(family: Members) -> Self {
        Self { family: Some(family), ..Self::default() }
    }
}

impl Generator {
    pub(super) fn can_fill(&self, hole: &str, ty: Ty) -> bool {
        if let Some(name) = hole.strip_prefix("field_") {
            return !self.fields(type_named(name, ty).expect("it names a type")).is_empty();
        }
        match hole {
            "call" => !self.fitting_calls(ty).is_empty(),
            "miscall" => !self.refusing_calls().is_empty(),
            "method" => !self.fitting_methods().is_empty(),
            "callee" => self.can_call_values(),
            "routine" => !self.routines().is_empty(),
            "object" | "new" | "blank" | "kin" | "kind" | "instance" | "subclass" => {
                !self.scope.classes().is_empty()
            }
            _ => self.targets(hole, ty).is_none_or(|targets| !targets.is_empty()),
        }
    }

    /// What can be assigned, if the hole asks for that.
    fn targets(&self, hole: &str, same: Ty) -> Option<Vec<String>> {
        let ty = type_named(&hole.to_lowercase(), same)
            .filter(|_| hole.starts_with(char::is_uppercase))?;
        Some(self.scope.variables(|variable| variable.is_assignable && variable.ty == ty))
    }

    pub(super) fn hole(&mut self, hole: &str, filling: &mut Filling) -> String {
        if let Some(targets) = self.targets(hole, filling.ty) {
            filling.name = self.pick(&targets);
            return filling.name.clone();
        }
        if let Some(ty) = type_named(hole, filling.ty) {
            return self.expression(ty);
        }
        if let Some((kind, ty)) = hole.split_once('_') {
            let ty = type_named(ty, filling.ty).expect("it names a type");
            return self.typed_hole(kind, ty, filling);
        }
        if hole.len() == 1 {
            return filling
                .letters
                .entry(hole.into())
                .or_insert_with(|| self.unique_name())
                .clone();
        }
        if let Some(forms) = features::part(hole) {
            return self.part(forms, filling);
        }
        let (context, ty) = (self.context, filling.ty);
        let repeats = context.repeats * LOOP_REPEATS;
        let looping = Context { repeats, in_loop: true, in_case: false, ..context };
        let block = |this: &mut Self| braced(&this.statements());
        match hole {
            "" => String::new(),
            "again" => filling.name.clone(),
            "hidden" => {
                filling.private = self.unique_name();
                filling.private.clone()
            }
            "private" => filling.private.clone(),
            "one" => self.key(0, filling),
            "two" => self.key(1, filling),
            "three" => self.key(2, filling),
            "meddling" => quoted(&self.part("$alter", filling)),
            "leaf" => self.leaf(ty),
            "tag" => {
                self.tags += 1;
                format!("\"{}: \"", self.tags)
            }
            "result" => self.expression(context.result.expect("it is in a function")),
            "call" => self.call(ty),
            "miscall" => self.miscall(),
            "callee" => {
                self.charge_for_value();
                self.expression(Ty::Func)
            }
            "routine" => self.pick(&self.routines()),
            "method" => {
                let method = self.pick(&self.fitting_methods());
                filling.method.insert(method).spelling.clone()
            }
            "arguments" => self.arguments(filling.method.as_ref().expect("it named a method")),
            "function" => self.function_declaration(),
            "class" => self.class_declaration(),
            "object" => self.object_declaration(),
            "new" => {
                let (class, members) = self.pick(&self.scope.classes());
                filling.fields =
                    members.variables.into_iter().map(|field| field.spelling).collect();
                format!("new {class}()")
            }
            "field" => self.pick(&filling.fields),
            "blank" => format!("new {}()", self.pick(&self.scope.classes()).0),
            "kin" => {
                let family = self.family(filling);
                self.construction(&family)
            }
            "kind" => {
                let family = self.family(filling);
                self.descendant(&family).0
            }
            "instance" => {
                let (name, family) = (self.unique_name(), self.family(filling));
                filling.pending.push((name.clone(), self.object(&name, family)));
                name
            }
            "subclass" => self.evaluated(filling, Self::subclass_and_instance),
            "quoted" => self.evaluated(filling, Self::statements),
            "formula" => self.evaluated(filling, |this| this.expression(ty) + ";"),
            "closure" => {
                let inside = self.inside_function_value();
                self.body(filling, inside, |this| {
                    let ty = this.pick(&[Ty::Num, Ty::Num, Ty::Str, Ty::Any]);
                    this.expression(ty)
                })
            }
            "block" => self.body(filling, context, block),
            "statements" => self.body(filling, context, Self::statements),
            "loop" => self.body(filling, looping, Self::statements),
            "case" => self.body(filling, Context { in_case: true, ..context }, Self::statements),
            "risky" => self.body(filling, Context { may_throw: true, ..context }, Self::statements),
            "stage" => self.body(filling, context, |this| this.expression(ty)),
            "trial" => self
                .body(filling, Context { may_throw: true, ..context }, |this| this.expression(ty)),
            "valued" => self.body(filling, context, |this| this.valued(ty)),
            "attempt" => {
                self.body(filling, Context { may_throw: true, ..context }, |this| this.valued(ty))
            }
            "lambda" => {
                let inside = Context { repeats, ..self.inside_function(Ty::Num, false) };
                self.body(filling, inside, |this| this.expression(Ty::Num))
            }
            "replacement" => {
                let inside = Context { repeats, ..self.inside_function(Ty::Any, false) };
                self.body(filling, inside, |this| this.one_of(forms::named("short"), ty))
            }
            _ => self.one_of(forms::named(hole), ty),
        }
    }

    /// Fills a hole such as `$let_num`.
    fn typed_hole(&mut self, kind: &str, ty: Ty, filling: &mut Filling) -> String {
        filling.name = match kind {
            "leaf" => return self.leaf(ty),
            "field" => {
                filling.name = self.pick(&self.fields(ty));
                return filling.name.clone();
            }
            "topic" => "^^".into(),
            "own" => self.unique_name(),
            _ => self.name(),
        };
        let members = Members::variable(&filling.name, ty, kind == "let");
        filling.pending.push((filling.name.clone(), members));
        if kind == "topic" { String::new() } else { filling.name.clone() }
    }

    /// One of the template's three keys, as a literal.
    fn key(&mut self, position: usize, filling: &mut Filling) -> String {
        if filling.keys.is_empty() {
            let line = self.pick(&Vec::from_iter(features::KEYS.trim().lines()));
            filling.keys.extend(line.split_whitespace());
            self.random.shuffle(&mut filling.keys);
        }
        quoted(filling.keys[position])
    }

    fn family(&mut self, filling: &mut Filling) -> Members {
        filling.family.get_or_insert_with(|| self.pick(&self.scope.classes()).1).clone()
    }

    /// A literal for `eval`. The code in it cannot jump out.
    fn evaluated(
        &mut self,
        filling: &mut Filling,
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let repeats = self.context.repeats + 1;
        let context =
            Context { repeats, result: None, in_loop: false, in_case: false, ..self.context };
        quoted(&self.body(filling, context, write))
    }

    /// Writes in a scope of its own, which has the pending names.
    fn body(
        &mut self,
        filling: &mut Filling,
        context: Context,
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.scoped(|this| {
            filling
                .pending
                .drain(..)
                .for_each(|(name, members)| this.scope.declare(&name, members));
            this.within(context, write)
        })
    }

    /// A block that ends in a value.
    fn valued(&mut self, ty: Ty) -> String {
        let statement = self.statement();
        braced(&format!("{statement}\n{}", self.one_of(forms::ENDINGS, ty)))
    }
}

fn type_named(name: &str, same: Ty) -> Option<Ty> {
    Some(match name {
        "num" => Ty::Num,
        "str" => Ty::Str,
        "bool" => Ty::Bool,
        "list" => Ty::List,
        "dict" => Ty::Dict,
        "obj" => Ty::Obj,
        "func" => Ty::Func,
        "mixed" => Ty::Mixed,
        "table" => Ty::Table,
        "any" => Ty::Any,
        "same" => same,
        _ => return None,
    })
}
