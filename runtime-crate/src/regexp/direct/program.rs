//! A plain pattern as the steps that match it.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

/// Stands for the end of the text, as UTF-8 has no such byte.
pub const END: usize = 0xFF;

/// The most characters and other parts that a plain pattern has, with its counts written out. The
/// linear engine never finds such a pattern too big.
const MAX_WEIGHT: usize = 400;

/// A set of bytes.
pub type Bytes = [bool; 256];

pub struct Program {
    pub steps: Vec<Step>,
    pub entry: u32,
    pub group_count: usize,
    /// Whether a match can only be at the start of the text.
    pub is_anchored: bool,
    /// How many bytes from the end of the text a match can start.
    pub reach_from_end: usize,
    weight: usize,
}

pub struct Step {
    pub op: Op,
    pub next: u32,
    /// Matching from here on fails before any other byte. None continues a character, unless the
    /// step is inside one.
    pub starts: Box<Bytes>,
}

pub enum Op {
    Accept,
    Byte(u8),
    Run(Box<Run>),
    /// Tries the next step, and then this one.
    Fork(u32),
    /// Notes the place in this slot.
    Save(u32),
    Look(Look),
}

/// As many characters of a class as there are, within bounds.
pub struct Run {
    pub ascii: Bytes,
    ranges: Box<[ClassUnicodeRange]>,
    pub least: usize,
    pub most: usize,
    /// Whether what follows could match after fewer.
    pub may_give_back: bool,
}

impl Run {
    pub fn has(&self, character: char) -> bool {
        if character.is_ascii() {
            return self.ascii[character as usize];
        }
        let after = self.ranges.partition_point(|range| range.end() < character);
        self.ranges.get(after).is_some_and(|range| range.start() <= character)
    }
}

fn bytes_where(test: impl Fn(usize) -> bool) -> Box<Bytes> {
    Box::new(std::array::from_fn(test))
}

fn anything() -> Box<Bytes> {
    bytes_where(|byte| !(0x80..0xC0).contains(&byte))
}

/// The class of a part that matches one character.
fn class_of(part: &Hir) -> Option<ClassUnicode> {
    match part.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let only = str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        _ => None,
    }
}

impl Program {
    /// Gives nothing for a pattern that is large, has a rare assertion, or repeats what can be empty.
    pub fn of(pattern: &Hir) -> Option<Self> {
        let facts = pattern.properties();
        let is_at_end = facts.look_set_suffix().contains(Look::End);
        let mut program = Self {
            steps: Vec::new(),
            entry: 0,
            group_count: 0,
            is_anchored: facts.look_set_prefix().contains(Look::Start),
            reach_from_end: facts.maximum_len().filter(|_| is_at_end).unwrap_or(usize::MAX),
            weight: 0,
        };
        let accept = program.add(Op::Accept, 0, anything())?;
        program.entry = program.part(pattern, accept)?;
        if program.is_anchored && matches!(program.step(program.entry).op, Op::Look(Look::Start)) {
            program.entry = program.step(program.entry).next;
        }
        Some(program)
    }

    fn step(&self, step: u32) -> &Step {
        &self.steps[step as usize]
    }

    fn add(&mut self, op: Op, next: u32, starts: Box<Bytes>) -> Option<u32> {
        self.weight += 1;
        self.steps.push(Step { op, next, starts });
        (self.weight <= MAX_WEIGHT).then_some(self.steps.len() as u32 - 1)
    }

    /// Adds a step that takes no text.
    fn add_empty(&mut self, op: Op, next: u32) -> Option<u32> {
        self.add(op, next, self.step(next).starts.clone())
    }

    fn either(&self, first: u32, second: u32) -> Step {
        let (a, b) = (&self.step(first).starts, &self.step(second).starts);
        Step { op: Op::Fork(second), next: first, starts: bytes_where(|byte| a[byte] | b[byte]) }
    }

    fn add_fork(&mut self, first: u32, second: u32) -> Option<u32> {
        let Step { op, next, starts } = self.either(first, second);
        self.add(op, next, starts)
    }

    /// Adds the steps of a part that `next` follows, and gives the first.
    fn part(&mut self, part: &Hir, next: u32) -> Option<u32> {
        match part.kind() {
            HirKind::Empty => Some(next),
            HirKind::Literal(literal) => literal.0.iter().try_rfold(next, |next, &byte| {
                self.add(Op::Byte(byte), next, bytes_where(|it| it == byte.into()))
            }),
            HirKind::Class(_) => self.run(&class_of(part)?, 1, Some(1), next),
            HirKind::Look(Look::End) => {
                self.add(Op::Look(Look::End), next, bytes_where(|byte| byte == END))
            }
            &HirKind::Look(
                look @ (Look::Start
                | Look::StartLF
                | Look::EndLF
                | Look::WordUnicode
                | Look::WordUnicodeNegate),
            ) => self.add_empty(Op::Look(look), next),
            HirKind::Look(_) => None,
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Capture(group) => {
                self.group_count = self.group_count.max(group.index as usize);
                let end = self.add_empty(Op::Save(2 * group.index - 1), next)?;
                let inside = self.part(&group.sub, end)?;
                self.add_empty(Op::Save(2 * group.index - 2), inside)
            }
            HirKind::Concat(parts) => parts.iter().try_rfold(next, |next, it| self.part(it, next)),
            HirKind::Alternation(parts) => {
                let (last, others) = parts.split_last()?;
                let last = self.part(last, next)?;
                others.iter().try_rfold(last, |later, it| {
                    let first = self.part(it, next)?;
                    self.add_fork(first, later)
                })
            }
        }
    }

    fn run(
        &mut self,
        class: &ClassUnicode,
        least: u32,
        most: Option<u32>,
        next: u32,
    ) -> Option<u32> {
        let mut ascii = [false; 256];
        for range in class.iter().take_while(|range| range.start().is_ascii()) {
            ascii[range.start() as usize..=(range.end() as usize).min(0x7F)].fill(true);
        }
        let is_wide = !class.is_ascii();
        let firsts = bytes_where(|byte| ascii[byte] | (is_wide && (0xC0..END).contains(&byte)));
        let follows = &self.step(next).starts;
        let may_give_back = firsts.iter().zip(follows.iter()).any(|(&a, &b)| a & b);
        let starts = bytes_where(|byte| firsts[byte] | (least == 0 && follows[byte]));
        self.weight = self.weight.saturating_add(most.unwrap_or(least).min(1 << 16) as usize);
        let (least, most) = (least as usize, most.map_or(usize::MAX, |most| most as usize));
        let run = Run { ascii, ranges: class.ranges().into(), least, most, may_give_back };
        self.add(Op::Run(Box::new(run)), next, starts)
    }

    fn repetition(&mut self, repetition: &Repetition, next: u32) -> Option<u32> {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        if let Some(class) = class_of(sub).filter(|_| greedy) {
            return self.run(&class, min, max, next);
        }
        if max == Some(0) || max != Some(1) && sub.properties().minimum_len()? == 0 {
            return None;
        }
        let in_order = |more| if greedy { (more, next) } else { (next, more) };
        let optional = match max {
            Some(max) => (min..max).try_fold(next, |later, _| {
                let (first, second) = in_order(self.part(sub, later)?);
                self.add_fork(first, second)
            })?,
            None => {
                // What comes after the body is not known yet, so it is taken to be anything.
                let again = self.add(Op::Accept, 0, anything())?;
                let (first, second) = in_order(self.part(sub, again)?);
                self.steps[again as usize] = self.either(first, second);
                again
            }
        };
        (0..min).try_fold(optional, |next, _| self.part(sub, next))
    }
}
