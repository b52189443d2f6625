//! How compiled code describes its names to code that is lowered while the program runs.
//!
//! An outline is text, such as `let total; const limit; from std/math Math`, so that generated
//! code holds one literal for it. The values of its items travel beside it, in the same order.

use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline(pub Vec<Item>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Variable {
        name: String,
        is_const: bool,
        is_weak: bool,
        ty: Option<String>,
    },
    /// A constant that holds a class or trait, which an import may have renamed.
    Class {
        name: String,
        declared_as: String,
        fields: Vec<String>,
    },
    /// Names from a bundled module: each as it is known here, and as it is exported.
    Imports {
        module: String,
        names: Vec<(String, String)>,
    },
    /// The object of the running method, and those of its fields that are in scope.
    Receiver {
        fields: Vec<String>,
        has_unknown_fields: bool,
    },
    /// The name of the running method. Its value is the class that defines it.
    Method(String),
    /// `__argc__` of the running function.
    ArgumentCount,
}

/// How the value of an item travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    /// As a function that reads when given no argument, and writes when given one.
    ByReference,
}

impl Item {
    /// `None` for an item that has no value.
    pub fn passing(&self) -> Option<Passing> {
        match self {
            Item::Imports { .. } => None,
            Item::Variable { is_const: false, .. } | Item::Variable { is_weak: true, .. } => {
                Some(Passing::ByReference)
            }
            _ => Some(Passing::ByValue),
        }
    }

    fn parse(text: &str) -> Option<Item> {
        let (text, is_weak) = text.strip_suffix(" but weak").map_or((text, false), |it| (it, true));
        let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        Some(match text.split(' ').collect::<Vec<_>>()[..] {
            [keyword @ ("let" | "const"), ref ty @ .., name] => Item::Variable {
                name: name.into(),
                is_const: keyword == "const",
                is_weak,
                ty: ty.first().map(|&ty| ty.into()),
            },
            ["class", name, ref fields @ ..] => {
                let (name, declared_as) = split_alias(name);
                Item::Class { name, declared_as, fields: owned(fields) }
            }
            ["from", module, ref names @ ..] => Item::Imports {
                module: module.into(),
                names: names.iter().copied().map(split_alias).collect(),
            },
            ["self", ref fields @ .., "..."] => {
                Item::Receiver { fields: owned(fields), has_unknown_fields: true }
            }
            ["self", ref fields @ ..] => {
                Item::Receiver { fields: owned(fields), has_unknown_fields: false }
            }
            ["method", name] => Item::Method(name.into()),
            ["argc"] => Item::ArgumentCount,
            _ => return None,
        })
    }

    fn words(&self) -> Vec<String> {
        let (first, rest): (&str, Vec<String>) = match self {
            Item::Variable { name, is_const, is_weak, ty } => (
                if *is_const { "const" } else { "let" },
                ty.iter()
                    .chain([name])
                    .cloned()
                    .chain(is_weak.then(|| "but weak".into()))
                    .collect(),
            ),
            Item::Class { name, declared_as, fields } => {
                ("class", [&[join_alias(name, declared_as)], &fields[..]].concat())
            }
            Item::Imports { module, names } => {
                let names = names.iter().map(|(name, original)| join_alias(name, original));
                ("from", [module.clone()].into_iter().chain(names).collect())
            }
            Item::Receiver { fields, has_unknown_fields } => {
                let more = has_unknown_fields.then(|| "...".into());
                ("self", fields.iter().cloned().chain(more).collect())
            }
            Item::Method(name) => ("method", vec![name.clone()]),
            Item::ArgumentCount => ("argc", Vec::new()),
        };
        [vec![first.into()], rest].concat()
    }
}

fn join_alias(name: &str, original: &str) -> String {
    if name == original { name.into() } else { format!("{name}={original}") }
}

fn split_alias(word: &str) -> (String, String) {
    let (name, original) = word.split_once('=').unwrap_or((word, word));
    (name.into(), original.into())
}

impl Outline {
    /// Reads what [`Display`](fmt::Display) writes.
    pub fn parse(text: &str) -> Outline {
        Outline(text.split("; ").filter_map(Item::parse).collect())
    }

    /// One for each value that goes with the outline.
    pub fn passings(&self) -> impl Iterator<Item = Passing> {
        self.0.iter().filter_map(Item::passing)
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<String> = self.0.iter().map(|item| item.words().join(" ")).collect();
        f.write_str(&items.join("; "))
    }
}

#[cfg(test)]
mod tests {
    use super::Outline;
    use super::Passing::{ByReference, ByValue};

    #[test]
    fn an_outline_reads_back_as_it_was_written() {
        let text = "let Number n; const owner but weak; const k; class P=Point x y; \
                    from std/math Math pi=π; self x ...; method area; argc";
        let outline = Outline::parse(text);
        assert_eq!(outline.to_string(), text);
        assert_eq!(
            outline.passings().collect::<Vec<_>>(),
            [ByReference, ByReference, ByValue, ByValue, ByValue, ByValue, ByValue]
        );
        assert_eq!(Outline::parse(""), Outline::default());
    }
}
