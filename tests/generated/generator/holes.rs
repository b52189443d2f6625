//! Choosing a template, and filling its holes.

use super::scope::{Function, Members};
use super::{Context, Dialect, Generator, Ty, braced, forms};

/// The most times that a loop's body runs.
const LOOP_REPEATS: usize = 4;

/// The most statements that one call in the program may account for.
const CALL_BUDGET: usize = 400;

/// The state of filling one template.
#[derive(Default)]
struct Filling {
    ty: Ty,
    /// The last name that a hole chose.
    name: String,
    /// The name that only this template uses.
    private: String,
    /// The fields of the last object that it made.
    fields: Vec<String>,
    /// Names that come into scope with the next body, or else after the template.
    pending: Vec<(String, Members)>,
}

impl Generator {
    /// Fills one of the lines of `forms` that can be used here. `ty` is what `$same` stands for.
    pub(super) fn one_of(&mut self, forms: &str, ty: Ty) -> String {
        let forms: Vec<&str> = forms.trim().lines().map(str::trim).collect();
        loop {
            let form = self.pick(&forms);
            let (conditions, template) = form.split_once(" :: ").unwrap_or(("", form));
            if conditions.split_whitespace().all(|condition| self.holds(condition))
                && pieces(template).all(|(_, hole)| self.can_fill(hole, ty))
            {
                let context = Context { depth: self.context.depth + 1, ..self.context };
                return self.fill(template, ty, context);
            }
        }
    }

    fn holds(&self, condition: &str) -> bool {
        let Context { repeats, result, in_loop, in_case, in_operand, may_throw, .. } = self.context;
        let is_whole = self.dialect == Dialect::Whole;
        let may_jump = is_whole || !in_operand;
        match condition {
            "whole" => is_whole,
            "caught" => may_throw,
            "once" => repeats == 1 && result.is_none(),
            "loop" => in_loop && may_jump && (is_whole || !in_case),
            "case" => in_case && is_whole,
            "function" => result.is_some() && may_jump,
            _ => panic!("there is no condition `{condition}`"),
        }
    }

    fn can_fill(&self, hole: &str, ty: Ty) -> bool {
        match hole {
            "call" => !self.fitting_calls(ty).is_empty(),
            "object" | "new" => !self.scope.classes().is_empty(),
            _ => self.targets(hole, ty).is_none_or(|targets| !targets.is_empty()),
        }
    }

    /// What can be assigned, if the hole asks for that.
    fn targets(&self, hole: &str, same: Ty) -> Option<Vec<String>> {
        let ty = type_named(&hole.to_lowercase(), same)
            .filter(|_| hole.starts_with(char::is_uppercase))?;
        Some(self.scope.variables(|variable| variable.is_assignable && variable.ty == ty))
    }

    pub(super) fn fitting_calls(&self, ty: Ty) -> Vec<Function> {
        let fits = |function: &&Function| {
            (ty == Ty::Any || function.result == ty)
                && (self.context.may_throw || !function.throws)
                && function.cost * self.context.repeats <= CALL_BUDGET
        };
        self.scope.functions().filter(fits).cloned().collect()
    }

    fn fill(&mut self, template: &str, ty: Ty, context: Context) -> String {
        let mut filling = Filling { ty, ..Filling::default() };
        let mut text = String::new();
        for (before, hole) in pieces(template) {
            text += before;
            text += &self.within(context, |this| this.hole(hole, &mut filling));
        }
        filling.pending.into_iter().for_each(|(name, members)| self.scope.declare(&name, members));
        text
    }

    fn hole(&mut self, hole: &str, filling: &mut Filling) -> String {
        if let Some(targets) = self.targets(hole, filling.ty) {
            filling.name = self.pick(&targets);
            return filling.name.clone();
        }
        if let Some(ty) = type_named(hole, filling.ty) {
            return self.expression(ty);
        }
        if let Some((binder, ty)) = hole.split_once('_') {
            let ty = type_named(ty, filling.ty).expect("a binder names a type");
            filling.name = match binder {
                "topic" => "^^".into(),
                "own" => self.unique_name(),
                _ => self.name(),
            };
            let members = Members::variable(&filling.name, ty, binder == "let");
            filling.pending.push((filling.name.clone(), members));
            return if binder == "topic" { String::new() } else { filling.name.clone() };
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
            "leaf" => self.leaf(ty),
            "tag" => {
                self.tags += 1;
                format!("\"{}: \"", self.tags)
            }
            "result" => self.expression(context.result.expect("it is in a function")),
            "call" => self.call(ty),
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

    fn call(&mut self, ty: Ty) -> String {
        // The latest function is the likeliest, so that most are called.
        let functions = self.fitting_calls(ty);
        let function = if self.one_in(2) { functions[0].clone() } else { self.pick(&functions) };
        self.cost += function.cost * self.context.repeats;
        let count = self.random.usize(function.required..=function.params.len());
        let args: Vec<String> =
            function.params[..count].iter().map(|&ty| self.expression(ty)).collect();
        let (callee, args) = (function.spelling, args.join(", "));
        match self.random.usize(..10) {
            0 => format!("{callee}( ...[ {args} ] )"),
            1 if !callee.contains('.') => format!("( [ {callee} ][0] )( {args} )"),
            _ => format!("{callee}( {args} )"),
        }
    }
}

fn type_named(name: &str, same: Ty) -> Option<Ty> {
    Some(match name {
        "num" => Ty::Num,
        "str" => Ty::Str,
        "bool" => Ty::Bool,
        "list" => Ty::List,
        "dict" => Ty::Dict,
        "any" => Ty::Any,
        "same" => same,
        _ => return None,
    })
}

/// Each stretch of text, with the name of the hole after it. The last has none.
fn pieces(template: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = Some(template);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let is_hole = |&(at, _): &(usize, _)| text[at + 1..].starts_with(char::is_alphabetic);
        let Some((start, _)) = text.match_indices('$').find(is_hole) else {
            return Some((text, ""));
        };
        let after = &text[start + 1..];
        let end = after.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(after.len());
        rest = Some(&after[end..]);
        Some((&text[..start], &after[..end]))
    })
}
