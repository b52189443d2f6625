//! The four types of XPath, and how they convert and compare.

use zuzu_runtime::{Str, text};

use super::model::string_value;
use super::syntax::Operator;
use crate::tree::{Id, Tree};

#[derive(Clone)]
pub enum Outcome {
    /// In document order.
    Nodes(Vec<Id>),
    Boolean(bool),
    Number(f64),
    Text(Str),
}

impl Outcome {
    pub fn into_nodes(self) -> Result<Vec<Id>, String> {
        match self {
            Outcome::Nodes(nodes) => Ok(nodes),
            _ => Err("expected nodes, got a string, a number or a Boolean".to_owned()),
        }
    }

    pub fn is_true(&self) -> bool {
        match self {
            Outcome::Nodes(nodes) => !nodes.is_empty(),
            Outcome::Boolean(truth) => *truth,
            Outcome::Number(number) => *number != 0.0 && !number.is_nan(),
            Outcome::Text(text) => !text.is_empty(),
        }
    }

    pub fn to_number(&self, tree: &Tree) -> f64 {
        match self {
            Outcome::Boolean(truth) => f64::from(*truth),
            Outcome::Number(number) => *number,
            _ => parse_number(self.to_text(tree).as_str()),
        }
    }

    pub fn to_text(&self, tree: &Tree) -> Str {
        match self {
            Outcome::Nodes(nodes) => nodes.first().map_or(Str::EMPTY, |&id| string_value(tree, id)),
            Outcome::Boolean(truth) => Str::from(*truth),
            Outcome::Number(number) => number_text(*number),
            Outcome::Text(text) => text.clone(),
        }
    }

    /// A comparison holds for nodes if it holds for any one of them.
    pub fn compare(self, operator: Operator, other: Outcome, tree: &Tree) -> bool {
        let has_boolean = [&self, &other].iter().any(|side| matches!(side, Outcome::Boolean(_)));
        let [left, right] = [self, other].map(|side| match side {
            Outcome::Nodes(_) if has_boolean => vec![Outcome::Boolean(side.is_true())],
            Outcome::Nodes(nodes) => {
                nodes.into_iter().map(|id| Outcome::Text(string_value(tree, id))).collect()
            }
            scalar => vec![scalar],
        });
        left.iter().any(|a| right.iter().any(|b| a.compare_scalar(operator, b, tree)))
    }

    fn compare_scalar(&self, operator: Operator, other: &Outcome, tree: &Tree) -> bool {
        let order = || self.to_number(tree).partial_cmp(&other.to_number(tree));
        let is_equal = || match (self, other) {
            (Outcome::Boolean(_), _) | (_, Outcome::Boolean(_)) => {
                self.is_true() == other.is_true()
            }
            (Outcome::Text(a), Outcome::Text(b)) => a == b,
            _ => order().is_some_and(|order| order.is_eq()),
        };
        match operator {
            Operator::Less => order().is_some_and(|order| order.is_lt()),
            Operator::LessOrEqual => order().is_some_and(|order| order.is_le()),
            Operator::Greater => order().is_some_and(|order| order.is_gt()),
            Operator::GreaterOrEqual => order().is_some_and(|order| order.is_ge()),
            Operator::NotEqual => !is_equal(),
            _ => is_equal(),
        }
    }
}

pub fn parse_number(text: &str) -> f64 {
    let text = Some(text.trim_ascii()).filter(|text| !text.starts_with('+'));
    text.and_then(|text| text.parse().ok())
        .filter(|number: &f64| number.is_finite())
        .unwrap_or(f64::NAN)
}

/// A fraction has 15 significant digits, as in libxml2, so that a sum of prices looks like one.
fn number_text(number: f64) -> Str {
    match number {
        f64::INFINITY => text!("Infinity"),
        f64::NEG_INFINITY => text!("-Infinity"),
        _ if number.fract() == 0.0 => Str::from(number),
        _ => Str::from(format!("{number:.14e}").parse().unwrap_or(number)),
    }
}
