//! The standard modules that come with zz2rs, as far as the compiler needs to know them.
//!
//! They are written in Rust, in `zuzu-std`. `bundled.txt` has one line for each, with its
//! exports. A `$` marks a variable that scripts may assign.

pub mod catalogue;
pub mod signature;

const LIST: &str = include_str!("../bundled.txt");

/// What the compiler could not use in the text of a `library.txt`.
pub fn problems_in(text: &'static str) -> Vec<String> {
    catalogue::Catalogue::parse(text).problems()
}

#[derive(Clone, Copy, Debug)]
pub struct Module {
    pub name: &'static str,
    exports: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Export {
    pub name: &'static str,
    pub is_variable: bool,
}

pub fn modules() -> impl Iterator<Item = Module> {
    let entries = LIST.lines().filter_map(|line| line.split_once(':'));
    entries.map(|(name, exports)| Module { name, exports })
}

pub fn find(name: &str) -> Option<Module> {
    modules().find(|module| module.name == name)
}

impl Module {
    pub fn exports(self) -> impl Iterator<Item = Export> {
        self.exports.split_whitespace().map(|word| match word.strip_prefix('$') {
            Some(name) => Export { name, is_variable: true },
            None => Export { name: word, is_variable: false },
        })
    }
}

/// The cargo feature of `zuzu-std` that turns a module on.
pub fn feature(module: &str) -> String {
    module.strip_prefix("std/").unwrap_or(module).replace('/', "-")
}

/// The name of a module inside `zuzu_std`.
pub fn rust_name(module: &str) -> String {
    feature(module).replace('-', "_")
}

/// The capability that a module needs, whether or not it is bundled.
pub fn capability(module: &str) -> Option<&'static str> {
    const NEEDS: [(&str, &str); 8] = [
        ("std/io/socks", "net"),
        ("std/io", "fs"),
        ("std/net", "net"),
        ("std/proc", "proc"),
        ("std/db", "db"),
        ("std/clib", "clib"),
        ("std/gui", "gui"),
        ("std/worker", "worker"),
    ];
    let is_within = |family: &str| {
        module.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    NEEDS.iter().find(|(family, _)| is_within(family)).map(|&(_, capability)| capability)
}

/// The standard modules that upstream writes in ZuzuScript, and that zz2rs compiles from there.
pub fn upstream_modules() -> impl Iterator<Item = &'static str> + Clone {
    "std/data/json/schema std/data/json/schema/core std/data/json/schema/format \
     std/data/json/schema/model std/data/json/schema/output std/data/json/schema/relative_pointer \
     std/data/json/schema/validation std/data/kdl std/data/kdl/json std/data/kdl/xml std/data/toon \
     std/lingua/en std/mail std/path/kdl std/path/z/context std/path/z/evaluate \
     std/path/z/functions std/path/z/lexer std/path/z/node std/path/z/operators std/path/z/parser \
     std/path/zz/functions std/path/zz/operators std/string/quoted_printable std/web \
     std/web/session std/web/static std/zuzuzoo"
        .split(' ')
}

/// Whether it needs a toolkit or another language's interpreter, which zz2rs will not carry.
pub fn is_left_out(module: &str) -> bool {
    matches!(module, "javascript" | "perl") || capability(module) == Some("gui")
}
