//! What generated code has as constants.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use zuzu_compiler::ir::{self, Expr, External, Kind, Literal};
use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

use super::modules;

/// Whether this is one of the literals that are not values.
pub fn is_fixed(operand: &Expr) -> bool {
    matches!(&operand.kind, Kind::Literal(literal) if value_if_any(literal).is_none())
}

pub fn value(literal: &Literal) -> Value {
    value_if_any(literal).expect("only an operation has fixed operands")
}

fn value_if_any(literal: &Literal) -> Option<Value> {
    Some(match literal {
        Literal::Null => Value::NULL,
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
        | Literal::Definition(_) => return None,
    })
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

fn definition(external: &External) -> Option<&'static Definition> {
    macro_rules! builtins {
        ($($name:ident)*) => { &[$((stringify!($name), &builtin::$name)),*] };
    }
    static BUILTINS: crate::Exports = builtins! {
        ANY NULL BOOLEAN NUMBER STRING BINARY_STRING REGEXP FUNCTION CLASS TRAIT OBJECT COLLECTION
        ARRAY BAG SET DICT PAIR_LIST PAIR EXCEPTION TYPE_EXCEPTION ASSERTION_EXCEPTION
        EXHAUSTED_EXCEPTION CANCELLED_EXCEPTION TIMEOUT_EXCEPTION CHANNEL_CLOSED_EXCEPTION TASK
        TO_BINARY TO_STRING GLOBAL
    };
    let (exports, wanted) = match *external {
        External::Builtin(name) => (BUILTINS, name),
        External::Bundled { module, name } => (modules::bundled(module)?, name),
        External::Library { .. } => return None,
    };
    exports.iter().find(|(name, _)| *name == wanted).map(|&(_, definition)| definition)
}

/// Finds a definition now, and throws for one that the program lacks only if it is used.
pub fn linked(external: &External) -> impl Fn() -> Result<&'static Definition> + use<> {
    let found = definition(external);
    let (External::Builtin(name) | External::Bundled { name, .. } | External::Library { name, .. }) =
        *external;
    move || found.ok_or_else(|| Thrown::new(format!("`{name}` is not linked into this program")))
}
