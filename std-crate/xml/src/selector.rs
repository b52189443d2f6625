//! CSS selectors, by translation to XPath.

use zuzu_runtime::prelude::*;

/// The XPath that finds the descendants that match `selector`.
pub fn to_xpath(selector: &str) -> Result<String> {
    let mut translator = Translator { rest: selector };
    match translator.list() {
        Some(condition) if translator.rest.is_empty() => Ok(format!("descendant::*[{condition}]")),
        _ => Err(Thrown::new(format!(
            "invalid or unsupported selector '{selector}', at '{}'",
            translator.rest
        ))),
    }
}

const PSEUDO_CLASSES: [(&str, &str); 5] = [
    (":first-child", "not(preceding-sibling::*[1])"),
    (":last-child", "not(following-sibling::*[1])"),
    (":only-child", "not(preceding-sibling::*[1] or following-sibling::*[1])"),
    (":empty", "not(* or text())"),
    (":root", "not(parent::*)"),
];

/// Each method reads a part of a selector, and gives the condition that it puts on an element.
struct Translator<'a> {
    rest: &'a str,
}

impl<'a> Translator<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
    }

    fn word(&mut self) -> Option<&'a str> {
        let is_end = |c: char| !(c.is_alphanumeric() || matches!(c, '-' | '_'));
        let (word, rest) = self.rest.split_at(self.rest.find(is_end).unwrap_or(self.rest.len()));
        self.rest = rest;
        (!word.is_empty()).then_some(word)
    }

    /// An XML name. CSS would escape the colon after a prefix, but that is optional here.
    fn name(&mut self) -> Option<String> {
        let first = self.word()?;
        let is_pseudo_class = (PSEUDO_CLASSES.iter().map(|(name, _)| name))
            .chain(&[":not(", ":nth-child("])
            .any(|name| self.rest.starts_with(name));
        if self.eat("\\:") || !is_pseudo_class && self.eat(":") {
            return Some(format!("{first}:{}", self.word()?));
        }
        Some(first.to_owned())
    }

    fn list(&mut self) -> Option<String> {
        stack::check().ok()?;
        let mut alternatives = vec![self.chain()?];
        while self.eat(",") {
            alternatives.push(self.chain()?);
        }
        Some(alternatives.join(" or "))
    }

    fn chain(&mut self) -> Option<String> {
        self.skip_space();
        let mut condition = self.compound()?;
        loop {
            self.skip_space();
            if self.rest.is_empty() || self.rest.starts_with([',', ')']) {
                return Some(condition);
            }
            let relative = [
                (">", "parent::*"),
                ("+", "preceding-sibling::*[1]"),
                ("~", "preceding-sibling::*"),
            ]
            .into_iter()
            .find(|(combinator, _)| self.eat(combinator))
            .map_or("ancestor::*", |(_, step)| step);
            self.skip_space();
            condition = format!("{} and {relative}[{condition}]", self.compound()?);
        }
    }

    fn compound(&mut self) -> Option<String> {
        let mut conditions = Vec::new();
        if self.eat("*") {
            conditions.push("true()".to_owned());
        } else if let Some(name) = self.name() {
            conditions.push(format!("self::{name}"));
        }
        while self.rest.starts_with(['#', '.', '[', ':']) {
            conditions.push(self.qualifier()?);
        }
        (!conditions.is_empty()).then(|| conditions.join(" and "))
    }

    fn qualifier(&mut self) -> Option<String> {
        let (condition, close) = if self.eat("#") {
            (compare("@id", "=", self.word()?), "")
        } else if self.eat(".") {
            (compare("@class", "~=", self.word()?), "")
        } else if self.eat("[") {
            (self.attribute()?, "]")
        } else if self.eat(":not(") {
            (format!("not({})", self.list()?), ")")
        } else if self.eat(":nth-child(") {
            let test = match self.word()? {
                "odd" => "mod 2 = 0".to_owned(),
                "even" => "mod 2 = 1".to_owned(),
                position => format!("+ 1 = {}", position.parse::<u32>().ok()?),
            };
            (format!("count(preceding-sibling::*) {test}"), ")")
        } else {
            (PSEUDO_CLASSES.iter().find(|(name, _)| self.eat(name))?.1.to_owned(), "")
        };
        self.eat(close).then_some(condition)
    }

    fn attribute(&mut self) -> Option<String> {
        self.skip_space();
        let attribute = format!("@{}", self.name()?);
        self.skip_space();
        let operators = ["=", "~=", "|=", "^=", "$=", "*="];
        let Some(operator) = operators.into_iter().find(|operator| self.eat(operator)) else {
            return Some(attribute);
        };
        self.skip_space();
        let value = match ["'", "\""].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => {
                let (value, rest) = self.rest.split_once(quote)?;
                self.rest = rest;
                value
            }
            None => self.word()?,
        };
        self.skip_space();
        Some(compare(&attribute, operator, value))
    }
}

fn compare(attribute: &str, operator: &str, value: &str) -> String {
    let text = if value.contains('\'') { format!("\"{value}\"") } else { format!("'{value}'") };
    match operator {
        "=" => format!("{attribute} = {text}"),
        "|=" => format!("starts-with(concat({attribute}, '-'), concat({text}, '-'))"),
        _ if value.is_empty() => "false()".to_owned(),
        "~=" => format!(
            "contains(concat(' ', normalize-space({attribute}), ' '), concat(' ', {text}, ' '))"
        ),
        "^=" => format!("starts-with({attribute}, {text})"),
        "$=" => format!(
            "substring({attribute}, string-length({attribute}) - string-length({text}) + 1) = {text}"
        ),
        _ => format!("contains({attribute}, {text})"),
    }
}
