//! `std/path/simple`: keys, indexes and wildcards, as in `store.books[*].author`.

use pest::Parser;
use zuzu_std_core::prelude::*;

use crate::assignment::Assignment;
use crate::grammar::{failure_offset, on_parser_stack};
use crate::location::Location;
use crate::selector::{self, Selector, Want};

module! {
    /// A small path language of keys, indexes and wildcards.
    classes: SimplePath;
}

/// A path such as `store.books[*].author`.
#[library::class(parts(SELECTING), setup = selector::fields)]
impl SimplePath {
    /// The text that it was made from.
    pub fn expression(&self) -> Value {
        selector::source(self)
    }
}

selector::methods!(SimplePath: Steps, searches Data, refers by FunctionRef);

#[derive(pest_derive::Parser)]
#[grammar = "path_simple/simple.pest"]
struct Grammar;

struct Steps(Vec<Step>);

enum Step {
    Key(Str),
    /// Counts from the end if it is negative.
    Index(f64),
    EveryValue,
    EveryItem,
}

fn parse(source: &str) -> Result<Vec<Step>, String> {
    let pairs = Grammar::parse(Rule::path, source).map_err(|error| {
        let token: String = source[failure_offset(&error)..].chars().take(1).collect();
        format!("unexpected token '{token}'")
    })?;
    pairs
        .filter(|pair| pair.as_rule() != Rule::EOI)
        .map(|pair| match pair.as_rule() {
            Rule::key => Ok(Step::Key(pair.as_str().into())),
            Rule::index => Ok(Step::Index(pair.as_str().parse().unwrap_or(f64::INFINITY))),
            Rule::every_value => Ok(Step::EveryValue),
            Rule::every_item => Ok(Step::EveryItem),
            Rule::last_dot => Err("expected name or * after '.'".to_owned()),
            Rule::empty_key => Err("empty key".to_owned()),
            Rule::unclosed_bracket => Err("missing closing ']'".to_owned()),
            _ => Err(format!("unsupported bracket token '{}'", pair.as_str())),
        })
        .collect()
}

impl Step {
    fn follow(&self, from: &Location, found: &mut Vec<Location>) {
        let entry = |(key, value)| from.entry(key, value);
        let item = |(index, value)| from.item(index, value);
        match (self, from.value.unwrapped().kind()) {
            (Step::Key(key), _) => found.extend(from.lookup(key)),
            (&Step::Index(index), Kind::Array(array)) => {
                let index = if index < 0.0 { index + array.len() as f64 } else { index };
                let value = array.get(index as usize).filter(|_| index >= 0.0);
                found.extend(value.map(|value| from.item(index as usize, value)));
            }
            (Step::EveryValue, Kind::Dict(dict)) => {
                found.extend(dict.entries().into_iter().map(entry));
            }
            (Step::EveryValue, Kind::PairList(list)) => {
                found.extend(list.entries().into_iter().map(entry));
            }
            (Step::EveryItem, Kind::Array(_) | Kind::Bag(_) | Kind::Set(_)) => {
                found.extend(from.value.members().into_iter().flatten().enumerate().map(item));
            }
            _ => {}
        }
    }
}

impl Selector for Steps {
    type Match = Location;
    type Reference = FunctionRef;

    const CLASS: &str = "SimplePath";
    const NO_MATCH: &str = "SimplePath assignment found no matches";
    const ALLOWS_WEAK: bool = false;

    fn compile(_: &Value, source: &str) -> Result<Self> {
        on_parser_stack(|| parse(source))
            .map(Self)
            .map_err(|problem| Thrown::new(format!("SimplePath parse error: {problem}")))
    }

    fn select(&self, _: &Value, root: &Value, _: Want) -> Result<Vec<Location>> {
        Ok(self.0.iter().fold(vec![Location::root(root)], |current, step| {
            let mut found = Vec::new();
            current.iter().for_each(|location| step.follow(location, &mut found));
            found
        }))
    }

    fn value(found: &Location) -> Result<Value> {
        Ok(found.value.clone())
    }

    fn reference(found: &Location) -> Result<FunctionRef> {
        found.reference(Self::CLASS)
    }
}
