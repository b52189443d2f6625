//! The functions that look for a regex, or for a plain string.

use std::rc::Rc;

use regex::{Captures, Match, Regex};
use zuzu_runtime::prelude::*;

use crate::langur::calls::{one, required, string};
use crate::langur::errors::bad_argument;
use crate::langur::values::{Range, View, hash_of, integer, show, truthy, view};
use crate::shared::{boxed_plain, count, pattern};

/// One match, with what it was found in and by.
pub struct Found<'a> {
    subject: &'a str,
    regex: &'a Regex,
    groups: Captures<'a>,
}

type Report = fn(&Found) -> Result<Value>;

fn regex_of(by: Option<&Value>) -> Result<Rc<Regex>> {
    let by = required(by, "by")?;
    match view(by) {
        View::Regex(regex) => Ok(Rc::clone(&regex.compiled)),
        _ => pattern::compiled(&regex::escape(string(by)?)),
    }
}

/// A negative `max` is no limit.
fn limit(max: Option<&Value>) -> Result<usize> {
    Ok(max.map_or(Ok(-1), integer)?.try_into().unwrap_or(usize::MAX))
}

fn reports(
    subject: &Value,
    by: Option<&Value>,
    limit: usize,
    report: Report,
) -> Result<Vec<Value>> {
    let (subject, regex) = (&show(subject)?, &regex_of(by)?);
    let all = regex.captures_iter(subject).take(limit);
    all.map(|groups| report(&Found { subject, regex, groups })).collect()
}

pub fn each(args: Args, report: Report) -> Result<Value> {
    let (subject, [by, max]) = one(args, ["by", "max"])?;
    reports(subject, by, limit(max)?, report).map(Array::of)
}

pub fn first(args: Args, report: Report, otherwise: Value) -> Result<Value> {
    let (subject, [by, alternative]) = one(args, ["by", "alt"])?;
    Ok(reports(subject, by, 1, report)?.pop().or_else(|| alternative.cloned()).unwrap_or(otherwise))
}

pub fn matching(args: Args) -> Result<Value> {
    first(args, |_| Ok(true.into()), false.into())
}

pub fn first_match(args: Args) -> Result<Value> {
    first(args, whole_text, Value::NULL)
}

pub fn index(args: Args) -> Result<Value> {
    first(args, whole_span, Value::NULL)
}

impl Found<'_> {
    fn span(&self, group: Option<Match>) -> Value {
        let Some(group) = group else { return Value::NULL };
        let before = self.subject[..group.start()].chars().count();
        boxed_plain(Range(count(before + 1), count(before + group.as_str().chars().count())))
    }
}

fn text(group: Option<Match>) -> Value {
    group.map_or("", |group| group.as_str()).into()
}

pub fn whole_text(found: &Found) -> Result<Value> {
    Ok(text(found.groups.get(0)))
}

pub fn whole_span(found: &Found) -> Result<Value> {
    Ok(found.span(found.groups.get(0)))
}

pub fn group_texts(found: &Found) -> Result<Value> {
    Ok(Array::from_iter(found.groups.iter().skip(1).map(text)).into())
}

pub fn group_spans(found: &Found) -> Result<Value> {
    Ok(Array::from_iter(found.groups.iter().skip(1).map(|group| found.span(group))).into())
}

/// Every group under its number, and also under its name if it has one.
pub fn group_hash(found: &Found) -> Result<Value> {
    let groups = found.groups.iter().zip(found.regex.capture_names()).enumerate();
    hash_of(groups.flat_map(|(number, (group, name))| {
        [count(number)].into_iter().chain(name.map(Value::from)).map(move |key| (key, text(group)))
    }))
}

/// `with` is a string, a function, or a list of those to take in turn, where `_` keeps the match.
pub fn replace(args: Args) -> Result<Value> {
    let (subject, [by, with, max, expands]) = one(args, ["by", "with", "max", "interp"])?;
    let (subject, regex) = (show(subject)?, regex_of(by)?);
    let expands = by.is_some_and(|by| by.as_text().is_none()) && expands.is_none_or(truthy);
    let with = with.cloned().unwrap_or_else(|| "".into());
    let turns = with.as_array().map_or_else(|| vec![with.clone()], Array::to_vec);
    let (mut replaced, mut end) = (String::new(), 0);
    for (groups, turn) in regex.captures_iter(&subject).take(limit(max)?).zip(turns.iter().cycle())
    {
        let whole = groups.get(0).map_or(0..0, |whole| whole.range());
        replaced += &subject[end..whole.start];
        end = whole.end;
        match view(turn) {
            View::Null => replaced += &groups[0],
            View::String(template) if expands => groups.expand(template, &mut replaced),
            View::String(text) => replaced += text,
            _ => replaced += &show(&turn.invoke(&[&groups[0].into()])?)?,
        }
    }
    Ok((replaced + &subject[end..]).into())
}

pub fn split(args: Args) -> Result<Value> {
    let (subject, [delimiter, max]) = one(args, ["delim", "max"])?;
    let (subject, limit) = (show(subject)?, limit(max)?);
    let pieces = match delimiter.map(|delimiter| (delimiter, view(delimiter))) {
        None | Some((_, View::String(""))) => in_lengths(&subject, 1, limit),
        Some((_, View::Regex(regex))) if regex.is_empty() => in_lengths(&subject, 1, limit),
        Some((length, View::Number)) => match integer(length)? {
            0 => return bad_argument("a string cannot be split by 0"),
            length => in_lengths(&subject, length, limit),
        },
        Some(_) => regex_of(delimiter)?.splitn(&subject, limit).map(String::from).collect(),
    };
    Ok(Array::from_iter(pieces).into())
}

/// The last piece has what is left over. With a negative length it is the first.
fn in_lengths(text: &str, length: i64, limit: usize) -> Vec<String> {
    if length < 0 {
        let backwards = |text: &str| String::from_iter(text.chars().rev());
        let pieces = in_lengths(&backwards(text), length.saturating_neg(), limit);
        return pieces.iter().rev().map(|piece| backwards(piece)).collect();
    }
    let starts = text.char_indices().step_by(length as usize).take(limit).map(|(start, _)| start);
    let bounds = Vec::from_iter(starts.chain([text.len()]));
    bounds.windows(2).map(|piece| text[piece[0]..piece[1]].into()).collect()
}
