//! The URI templates of RFC 6570.
//!
//! They are expanded here because `std-uritemplate` lets quotes and control characters through
//! `{+name}`, and `iri-string` refuses a space between expressions, which the interpreters keep.

use percent_encoding::{AsciiSet, utf8_percent_encode};

use crate::url::ESCAPED;

const RESERVED: &str = ":/?#[]@!$&'()*+,;=";
const LONGEST_PREFIX: usize = 9999;

pub enum Variable {
    Text(String),
    List(Vec<String>),
    Pairs(Vec<(String, String)>),
}

/// `find` gives `None` for a variable that is undefined. An error is its cause, in words.
pub fn expand<'v>(
    template: &str,
    find: impl Fn(&str) -> Option<&'v Variable>,
) -> Result<String, String> {
    let (mut url, mut rest) = (String::new(), template);
    loop {
        let (literal, opened) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
        if literal.contains('}') {
            return Err("a '}' closes nothing".into());
        }
        url.extend(utf8_percent_encode(literal, &AsciiSet::EMPTY));
        let Some(opened) = opened.strip_prefix('{') else { return Ok(url) };
        let (expression, after) = opened.split_once('}').ok_or("a '{' is not closed")?;
        let (style, list) = Style::of(expression);
        let mut lead = style.lead;
        for text in list.split(',') {
            let spec = Spec::parse(text)?;
            for part in find(spec.name).map_or(Ok(Vec::new()), |it| style.parts(&spec, it))? {
                url.extend([std::mem::replace(&mut lead, style.separator), &part]);
            }
        }
        rest = after;
    }
}

/// `name`, `name:3` or `name*`.
struct Spec<'t> {
    name: &'t str,
    prefix: Option<usize>,
    explodes: bool,
}

impl<'t> Spec<'t> {
    fn parse(text: &'t str) -> Result<Self, String> {
        let spec = match text.split_once(':') {
            Some((name, digits)) => {
                let length = digits.parse().ok().filter(|&length| length <= LONGEST_PREFIX);
                let length = length.filter(|_| !digits.starts_with(['0', '+']));
                let length = length.ok_or(format!("'{digits}' is not the length of a prefix"))?;
                Self { name, prefix: Some(length), explodes: false }
            }
            None => {
                let name = text.strip_suffix('*').unwrap_or(text);
                Self { name, prefix: None, explodes: name != text }
            }
        };
        let is_allowed = |letter: char| letter.is_alphanumeric() || "_.%".contains(letter);
        if spec.name.is_empty() || !spec.name.chars().all(is_allowed) {
            return Err(format!("'{}' is not the name of a variable", spec.name));
        }
        Ok(spec)
    }
}

/// What the operator of an expression chooses.
struct Style {
    lead: &'static str,
    separator: &'static str,
    /// If values have their names, what follows the name of an empty one.
    after_bare_name: Option<&'static str>,
    keeps_reserved: bool,
}

impl Style {
    /// The style of an expression, and its list of variables.
    fn of(expression: &str) -> (Self, &str) {
        let list = expression.strip_prefix(['+', '#', '.', '/', ';', '?', '&']);
        let operator = list.map_or("", |_| &expression[..1]);
        let (lead, separator, after_bare_name) = match operator {
            "#" => ("#", ",", None),
            "." => (".", ".", None),
            "/" => ("/", "/", None),
            ";" => (";", ";", Some("")),
            "?" => ("?", "&", Some("=")),
            "&" => ("&", "&", Some("=")),
            _ => ("", ",", None),
        };
        let keeps_reserved = matches!(operator, "+" | "#");
        (Self { lead, separator, after_bare_name, keeps_reserved }, list.unwrap_or(expression))
    }

    /// What a variable puts between the separators.
    fn parts(&self, spec: &Spec, variable: &Variable) -> Result<Vec<String>, String> {
        let items: Vec<String> = match (variable, spec.prefix) {
            (Variable::Text(text), prefix) => {
                let kept: String = text.chars().take(prefix.unwrap_or(usize::MAX)).collect();
                vec![self.encoded(&kept)]
            }
            (_, Some(_)) => {
                return Err(format!("'{}' is not a String, so it has no prefix", spec.name));
            }
            (Variable::List(items), None) => items.iter().map(|item| self.encoded(item)).collect(),
            (Variable::Pairs(pairs), None) if spec.explodes => {
                let pair = |(key, value): &(String, String)| {
                    self.pair(&self.encoded(key), &self.encoded(value))
                };
                return Ok(pairs.iter().map(pair).collect());
            }
            (Variable::Pairs(pairs), None) => (pairs.iter())
                .flat_map(|(key, value)| [self.encoded(key), self.encoded(value)])
                .collect(),
        };
        let items = if spec.explodes || items.is_empty() { items } else { vec![items.join(",")] };
        Ok(match self.after_bare_name {
            Some(_) => items.iter().map(|item| self.pair(spec.name, item)).collect(),
            None => items,
        })
    }

    fn pair(&self, name: &str, value: &str) -> String {
        match self.after_bare_name {
            Some(after) if value.is_empty() => format!("{name}{after}"),
            _ => format!("{name}={value}"),
        }
    }

    fn encoded(&self, text: &str) -> String {
        let mut encoded = String::new();
        for (at, letter) in text.char_indices() {
            let digits = text.as_bytes().get(at + 1..at + 3);
            let is_escape =
                letter == '%' && digits.is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
            if self.keeps_reserved && (is_escape || RESERVED.contains(letter)) {
                encoded.push(letter);
            } else {
                encoded.extend(utf8_percent_encode(&text[at..at + letter.len_utf8()], ESCAPED));
            }
        }
        encoded
    }
}
