//! ZuzuScript.

#[derive(pest_derive::Parser)]
#[grammar = "zuzu.pest"]
pub struct Grammar;

/// The words that cannot be names, in order. A test holds them to the rule `reserved`.
#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "abs", "and", "as", "assert", "async", "await", "but", "butnot", "can", "case", "catch", "ceil",
    "class", "cmp", "cmpi", "const", "continue", "debug", "default", "die", "divides", "do", "does",
    "else", "eq", "eqi", "equivalentof", "extends", "false", "floor", "fn", "for", "from",
    "function", "ge", "gei", "gt", "gti", "if", "import", "in", "instanceof", "int", "intersection",
    "last", "lc", "le", "lei", "length", "let", "lt", "lti", "method", "mod", "nand", "ne", "nei",
    "new", "next", "nor", "not", "null", "onlyif", "or", "print", "return", "round", "say", "spawn",
    "sqrt", "static", "subsetof", "super", "supersetof", "switch", "throw", "trait", "true", "try",
    "typeof", "uc", "union", "unless", "warn", "while", "with", "xnor", "xor",
];
