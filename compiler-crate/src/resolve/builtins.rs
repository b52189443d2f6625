//! The names that a script has without declaring them.

use crate::ir::{External, Type};

/// The types that the runtime tells apart without a class, and the class that stands for each.
const VALUE_TYPES: [(&str, &str); 18] = [
    ("Any", "ANY"),
    ("Null", "NULL"),
    ("Boolean", "BOOLEAN"),
    ("Number", "NUMBER"),
    ("String", "STRING"),
    ("BinaryString", "BINARY_STRING"),
    ("Regexp", "REGEXP"),
    ("Function", "FUNCTION"),
    ("Class", "CLASS"),
    ("Trait", "TRAIT"),
    ("Object", "OBJECT"),
    ("Collection", "COLLECTION"),
    ("Array", "ARRAY"),
    ("Bag", "BAG"),
    ("Set", "SET"),
    ("Dict", "DICT"),
    ("PairList", "PAIR_LIST"),
    ("Pair", "PAIR"),
];

const OTHERS: [(&str, &str); 11] = [
    ("Exception", "EXCEPTION"),
    ("TypeException", "TYPE_EXCEPTION"),
    ("AssertionException", "ASSERTION_EXCEPTION"),
    ("ExhaustedException", "EXHAUSTED_EXCEPTION"),
    ("CancelledException", "CANCELLED_EXCEPTION"),
    ("TimeoutException", "TIMEOUT_EXCEPTION"),
    ("ChannelClosedException", "CHANNEL_CLOSED_EXCEPTION"),
    ("Task", "TASK"),
    ("to_binary", "TO_BINARY"),
    ("to_string", "TO_STRING"),
    ("__global__", "GLOBAL"),
];

/// The names whose value depends on where they stand or on how the script is compiled.
const SPECIAL: [&str; 4] = ["DEBUG", "__argc__", "__file__", "__system__"];

pub fn definition(name: &str) -> Option<External> {
    VALUE_TYPES
        .iter()
        .chain(&OTHERS)
        .find(|entry| entry.0 == name)
        .map(|entry| External::Builtin(entry.1))
}

pub fn value_type(name: &str) -> Option<Type> {
    VALUE_TYPES.iter().find(|entry| entry.0 == name).map(|entry| Type::Builtin(entry.0))
}

/// The type that an annotation means by `name`.
pub fn type_named(name: &str) -> Type {
    value_type(name).unwrap_or_else(|| Type::Named(name.into()))
}

pub fn is_special(name: &str) -> bool {
    SPECIAL.contains(&name)
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    VALUE_TYPES.iter().chain(&OTHERS).map(|entry| entry.0).chain(SPECIAL)
}
