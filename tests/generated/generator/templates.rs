//! Choosing a template, and writing it out.

use super::holes::Filling;
use super::{Context, Dialect, Generator, MAX_DEPTH, Ty};

impl Generator {
    /// Fills one of the `forms` that can be used here. `ty` is what `$same` stands for.
    pub(super) fn one_of(&mut self, forms: &str, ty: Ty) -> String {
        let mut filling = Filling::of(ty);
        let text = self.part(forms, &mut filling);
        filling.pending.into_iter().for_each(|(name, members)| self.scope.declare(&name, members));
        text
    }

    /// Fills one of the `forms` as a part of another template, whose names it shares.
    pub(super) fn part(&mut self, forms: &str, filling: &mut Filling) -> String {
        let (forms, ty) = (Vec::from_iter(Form::all(forms)), filling.ty);
        assert!(forms.iter().any(|form| self.suits(form, ty)), "none fits: {}", forms[0].template);
        let form = loop {
            let form = self.pick(&forms);
            if self.suits(&form, ty) {
                break form;
            }
        };
        let context = Context { depth: self.context.depth + 1, ..self.context };
        if form.conditions.contains("guarded") && !context.may_throw {
            let guarded = format!("try {{ {} }} $catch", form.template);
            return self.fill(&guarded, filling, Context { may_throw: true, ..context });
        }
        self.fill(form.template, filling, context)
    }

    pub(super) fn can_use(&self, forms: &str, ty: Ty) -> bool {
        Form::all(forms).any(|form| self.suits(&form, ty))
    }

    fn suits(&self, form: &Form, ty: Ty) -> bool {
        form.conditions.split_whitespace().all(|condition| self.holds(condition))
            && pieces(form.template).all(|(_, hole)| self.can_fill(hole, ty))
    }

    fn holds(&self, condition: &str) -> bool {
        let Context { repeats, result, in_loop, in_case, in_operand, may_throw, .. } = self.context;
        let is_whole = self.dialect == Dialect::Whole;
        let may_jump = is_whole || !in_operand;
        match condition {
            "whole" => is_whole,
            "caught" => may_throw,
            "guarded" => true,
            "shallow" => self.context.depth < MAX_DEPTH,
            "once" => repeats == 1 && result.is_none(),
            "loop" => in_loop && may_jump && (is_whole || !in_case),
            "case" => in_case && is_whole,
            "function" => result.is_some() && may_jump,
            _ => panic!("there is no condition `{condition}`"),
        }
    }

    fn fill(&mut self, template: &str, filling: &mut Filling, context: Context) -> String {
        let mut text = String::new();
        for (before, hole) in pieces(&template.replace("\n    ", "\n")) {
            text += before;
            text += &self.within(context, |this| this.hole(hole, filling));
        }
        text
    }
}

#[derive(Clone, Copy)]
struct Form<'a> {
    conditions: &'a str,
    template: &'a str,
}

impl<'a> Form<'a> {
    fn all(table: &'a str) -> impl Iterator<Item = Self> {
        let separator = if table.contains("\n\n") { "\n\n" } else { "\n" };
        table.split(separator).map(str::trim).filter(|form| !form.is_empty()).map(|form| {
            let (conditions, template) = form.split_once(" :: ").unwrap_or(("", form));
            Self { conditions, template }
        })
    }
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
