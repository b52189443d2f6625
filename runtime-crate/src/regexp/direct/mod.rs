//! Matching a plain pattern directly, for short texts and at the start of long ones.
//!
//! Most searches that a script makes are of a few bytes, and end before the linear engine would
//! have begun. This one backtracks, within a budget that is linear in the text. It finds what the
//! linear engine would, and gives up when the budget is spent.

mod program;

use std::cell::RefCell;
use std::ops::Range;

use program::{END, Op, Program, Run};
use regex_syntax::hir::Look;
use zuzu_runtime_core::Handle;
use zuzu_runtime_core::collections::Array;

/// In more bytes than this, the linear engine is quicker to find where a match could start.
const MAX_SCANNED: usize = 256;

/// The steps that a search may take: so many, and so many more for each byte.
const BUDGET: (usize, usize) = (256, 16);

/// The start of a group that has taken no part.
const UNSET: usize = usize::MAX;

pub struct Direct {
    program: Program,
    scratch: RefCell<Scratch>,
}

/// The budget is spent.
pub struct GaveUp;

struct Scratch {
    /// Where each group starts and ends.
    slots: Box<[usize]>,
    choices: Vec<Choice>,
}

/// What to do when the way that was taken fails.
#[derive(Clone, Copy)]
enum Choice {
    /// Goes on from `step`, at each place from `last` back to `first`.
    Resume { step: u32, first: usize, last: usize },
    /// Puts back what a slot held.
    Restore { slot: u32, at: usize },
}

/// The byte at a place, or [`END`].
#[inline(always)]
fn peek(text: &str, at: usize) -> usize {
    text.as_bytes().get(at).map_or(END, |&byte| byte.into())
}

impl Direct {
    /// The matcher of a pattern, if that is valid and plain.
    pub fn new(source: &str) -> Option<Self> {
        let program = Program::of(&regex_syntax::parse(source).ok()?)?;
        let slots = vec![UNSET; 2 * program.group_count].into();
        Some(Self { program, scratch: Scratch { slots, choices: Vec::new() }.into() })
    }

    /// Whether the first byte of `text` shows that it has no match. Many searches end so.
    #[inline(always)]
    pub fn rules_out(&self, text: &str) -> bool {
        let entry = self.program.steps.get(self.program.entry as usize);
        self.program.is_anchored && entry.is_some_and(|entry| !entry.starts[peek(text, 0)])
    }

    /// Whether it is the better engine for this search.
    #[inline]
    pub fn suits(&self, text: &str, from: usize) -> bool {
        self.program.is_anchored || text.len() - self.earliest_start(text, from) <= MAX_SCANNED
    }

    #[inline(always)]
    fn earliest_start(&self, text: &str, from: usize) -> usize {
        from.max(text.len().saturating_sub(self.program.reach_from_end))
    }

    /// Where the next match is.
    #[inline(always)]
    pub fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>, GaveUp> {
        let starts = &*self.program.steps[self.program.entry as usize].starts;
        let mut budget = BUDGET.0 + BUDGET.1 * text.len().saturating_sub(from);
        let mut start = self.earliest_start(text, from);
        while start <= if self.program.is_anchored { 0 } else { text.len() } {
            if !self.program.is_anchored {
                let rest = text.as_bytes()[start..].iter();
                start += rest.take_while(|&&byte| !starts[usize::from(byte)]).count();
            }
            if starts[peek(text, start)] {
                match self.attempt(text, start, &mut budget) {
                    Some(end) => return Ok(Some(start..end)),
                    None if budget == 0 => return Err(GaveUp),
                    None => {}
                }
            }
            start += 1;
        }
        Ok(None)
    }

    /// The text of the match that has just been found at `span`, and then that of each group.
    #[inline(always)]
    pub fn groups(&self, text: &str, span: Range<usize>) -> Handle<Array> {
        let slots = &self.scratch.borrow().slots;
        let group = |number: usize| match number {
            0 => text.get(span.clone()),
            _ => text.get(slots[2 * number - 2]..slots[2 * number - 1]),
        };
        super::engine::groups(self.program.group_count + 1, |it| group(it).unwrap_or(""))
    }

    /// The end of the match that starts `at` a place.
    #[inline(never)]
    fn attempt(&self, text: &str, mut at: usize, budget: &mut usize) -> Option<usize> {
        let Scratch { slots, choices } = &mut *self.scratch.borrow_mut();
        slots.iter_mut().step_by(2).for_each(|start| *start = UNSET);
        choices.clear();
        let (steps, mut step) = (&*self.program.steps, self.program.entry);
        loop {
            *budget = budget.checked_sub(1)?;
            let current = &steps[step as usize];
            step = current.next;
            let has_passed = match &current.op {
                Op::Accept => return Some(at),
                Op::Byte(byte) => {
                    at += 1;
                    text.as_bytes().get(at - 1) == Some(byte)
                }
                Op::Run(run) => take_run(run, text, at).is_some_and(|(first, end)| {
                    *budget = budget.saturating_sub(end - at);
                    if run.may_give_back && end > first {
                        choices.push(Choice::Resume { step, first, last: end - 1 });
                    }
                    at = end;
                    true
                }),
                &Op::Fork(other) => {
                    let may_start = |step: u32| steps[step as usize].starts[peek(text, at)];
                    if !may_start(step) {
                        step = other;
                    } else if may_start(other) {
                        choices.push(Choice::Resume { step: other, first: at, last: at });
                    }
                    true
                }
                &Op::Save(slot) => {
                    let old = std::mem::replace(&mut slots[slot as usize], at);
                    if !choices.is_empty() {
                        choices.push(Choice::Restore { slot, at: old });
                    }
                    true
                }
                &Op::Look(look) => holds(look, text, at),
            };
            if has_passed {
                continue;
            }
            (step, at) = loop {
                match choices.pop()? {
                    Choice::Restore { slot, at } => slots[slot as usize] = at,
                    Choice::Resume { step, first, last } => {
                        let starts = &steps[step as usize].starts;
                        if let Some(at) = (first..last + 1).rfind(|&at| starts[peek(text, at)]) {
                            if at > first {
                                choices.push(Choice::Resume { step, first, last: at - 1 });
                            }
                            break (step, at);
                        }
                    }
                }
            };
        }
    }
}

/// Where a run has its least characters, and where it has as many as it can.
#[inline(always)]
fn take_run(run: &Run, text: &str, start: usize) -> Option<(usize, usize)> {
    let rest = &text.as_bytes()[start..];
    let rest = &rest[..rest.len().min(run.most)];
    match rest.iter().position(|&byte| !run.ascii[usize::from(byte)]) {
        Some(count) if !rest[count].is_ascii() => take_wide_run(run, text, start),
        count => {
            let count = count.unwrap_or(rest.len());
            (count >= run.least).then_some((start + run.least, start + count))
        }
    }
}

#[inline(never)]
fn take_wide_run(run: &Run, text: &str, start: usize) -> Option<(usize, usize)> {
    let (mut first, mut end) = ((run.least == 0).then_some(start), start);
    let members = text.get(start..)?.chars().take(run.most).take_while(|&it| run.has(it));
    for (count, member) in (1..).zip(members) {
        end += member.len_utf8();
        first = first.or((count == run.least).then_some(end));
    }
    Some((first?, end))
}

#[inline(always)]
fn holds(look: Look, text: &str, at: usize) -> bool {
    match look {
        Look::Start => at == 0,
        Look::End => at == text.len(),
        _ => holds_between(look, text, at),
    }
}

#[inline(never)]
fn holds_between(look: Look, text: &str, at: usize) -> bool {
    let Some((before, after)) = text.split_at_checked(at) else { return false };
    let (before, after) = (before.chars().next_back(), after.chars().next());
    let is_word = |side: Option<char>| side.is_some_and(regex_syntax::is_word_character);
    match look {
        Look::StartLF => before.is_none_or(|it| it == '\n'),
        Look::EndLF => after.is_none_or(|it| it == '\n'),
        _ => (is_word(before) != is_word(after)) == (look == Look::WordUnicode),
    }
}
