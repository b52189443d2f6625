//! The names that a script has without declaring them.

use super::Lowerer;
use crate::ir::{Callee, Expr, External, Kind, Literal, Op, Type};
use crate::options::Surroundings;
use crate::source::Span;
use crate::syntax::ast::Name;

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

pub fn is_special(name: &str) -> bool {
    SPECIAL.contains(&name)
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    VALUE_TYPES.iter().chain(&OTHERS).map(|entry| entry.0).chain(SPECIAL)
}

impl Lowerer<'_> {
    pub(super) fn special_name(&mut self, name: &Name) -> Option<Expr> {
        let span = name.span;
        Some(match name.text.as_str() {
            "DEBUG" => Literal::Num(self.options.debug_level.into()).into(),
            "__argc__" => self.argument_count()?,
            "__file__" => self.file(name.span),
            "__system__" => {
                self.reads_settings = true;
                Expr::op(Op::System, span, [])
            }
            _ => return None,
        })
    }

    /// `__file__` is a `Path`, or null for code that is not in a file or may not see files.
    fn file(&mut self, span: Span) -> Expr {
        let file = self.unit().source.name().to_owned();
        if self.is_denied("fs") || self.unit().is_script && file.starts_with('<') {
            return Expr::NULL;
        }
        if self.options.surroundings == Surroundings::LeftBehind
            && !std::mem::replace(&mut self.has_named_file, true)
        {
            let problem =
                self.problem(span, "this uses `__file__`, and the executable embeds no files");
            self.warn(
                problem.with_help("name each file or folder that it reads with `--embed PATH`"),
            );
        }
        let class = self.external(External::Bundled { module: "std/io", name: "Path" });
        if let Surroundings::Embedded(folder) = &self.options.surroundings {
            let name = Surroundings::embedded_name(&folder.join(file));
            return Expr::call(Callee::Value(class), span, [Expr::text(name)]);
        }
        let path = Expr::call(Callee::Value(class), span, [Expr::text(file)]);
        if self.unit().is_script {
            path
        } else {
            Expr::call(Callee::Method(path, "absolute".into()), span, [])
        }
    }

    pub(super) fn is_denied(&self, capability: &str) -> bool {
        self.options.denied_capabilities.iter().any(|denied| denied == capability)
    }

    pub(super) fn external(&mut self, external: External) -> Expr {
        self.link(&external);
        Kind::External(external).into()
    }

    /// Makes the program depend on the module that defines `external`.
    pub(super) fn link(&mut self, external: &External) {
        if let External::Bundled { module, .. } = *external {
            self.program.bundled.insert(module);
            self.link_evaluator_for(external);
            // These look for other modules while the program runs.
            self.reads_settings |= matches!(module, "test/more" | "std/eval" | "std/internals");
        }
    }
}
