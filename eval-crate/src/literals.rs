//! What generated code has as constants.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use zuzu_compiler::ir::{self, External, Literal};
use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

use crate::modules::{self, Exports};
use crate::translator::Translator;

pub fn value(literal: &Literal) -> Value {
    match literal {
        Literal::Null | Literal::Needs { .. } => Value::NULL,
        Literal::Bool(truth) => (*truth).into(),
        Literal::Num(number) => (*number).into(),
        Literal::Int(int) => Value::int(*int),
        Literal::Str(text) => text.as_str().into(),
        Literal::Bytes(bytes) => Value::bytes(bytes.clone()),
        Literal::Regexp { pattern, flags } => Regexp::new(pattern.as_str().into(), flags).into(),
        Literal::Word(_)
        | Literal::Count(_)
        | Literal::Name(_)
        | Literal::Type(_)
        | Literal::Slot(_)
        | Literal::Arguments
        | Literal::Definition(_) => unreachable!("only an operation has fixed operands"),
    }
}

/// The runtime takes names of types and files to last for ever, so each is kept, once.
pub fn symbol(name: &str) -> &'static Symbol<'static> {
    static SYMBOLS: Mutex<BTreeMap<&str, &Symbol>> = Mutex::new(BTreeMap::new());
    let mut symbols = SYMBOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(symbol) = symbols.get(name) {
        return symbol;
    }
    let name: &'static str = name.to_owned().leak();
    symbols.entry(name).or_insert(Box::leak(Box::new(Symbol::new(name))))
}

pub fn runtime_type(ty: &ir::Type) -> Type {
    match ty {
        ir::Type::Builtin(name) => {
            Type::builtin(name).expect("the compiler and the runtime have the same types")
        }
        ir::Type::Named(name) => Type::Named(symbol(name)),
    }
}

macro_rules! builtins {
    ($($name:ident)*) => { &[$((stringify!($name), &builtin::$name)),*] };
}

static BUILTINS: Exports = builtins! {
    ANY NULL BOOLEAN NUMBER STRING BINARY_STRING REGEXP FUNCTION CLASS TRAIT OBJECT COLLECTION
    ARRAY BAG SET DICT PAIR_LIST PAIR EXCEPTION TYPE_EXCEPTION ASSERTION_EXCEPTION
    EXHAUSTED_EXCEPTION CANCELLED_EXCEPTION TIMEOUT_EXCEPTION CHANNEL_CLOSED_EXCEPTION TASK
    TO_BINARY TO_STRING GLOBAL
};

/// A definition, or the name of one that the program lacks. That throws only if it is used.
pub struct Linked(Result<&'static Definition, &'static str>);

impl Linked {
    pub fn get(&self) -> Result<&'static Definition> {
        self.0.map_err(|name| Thrown::new(format!("`{name}` is not linked into this program")))
    }
}

impl Translator<'_> {
    pub fn definition(&self, external: &External) -> Linked {
        let (exports, name) = match *external {
            External::Builtin(name) => (Some(BUILTINS), name),
            External::Bundled { module, name } => (modules::bundled(module), name),
            External::Library { module, name } => {
                (self.language.and_then(|language| find(language.modules, module)), name)
            }
        };
        Linked(exports.and_then(|exports| find(exports, name)).ok_or(name))
    }
}

fn find<T: Copy>(list: &[(&str, T)], wanted: &str) -> Option<T> {
    list.iter().find(|(name, _)| *name == wanted).map(|&(_, found)| found)
}
