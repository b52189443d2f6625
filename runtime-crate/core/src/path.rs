//! The path operators: `@`, `@@` and `@?`.
//!
//! They know no path language. A path is any object with the methods `first`, `query`, `exists`,
//! `assign_*` and `ref_*`, and generated code calls those on what [`compile`] gives.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use hashbrown::HashTable;

use crate::args::Args;
use crate::collections::Array;
use crate::function::Definition;
use crate::raw::{Str, Value};
use crate::thrown::{Result, Thrown};
use crate::{name, props, text};

/// More than a program has literal paths. The cache starts afresh when computed ones fill it.
const CACHE_CAPACITY: usize = 1024;

struct Compiled {
    language: Value,
    source: Str,
    path: Value,
}

thread_local! {
    static CACHE: ManuallyDrop<RefCell<HashTable<Compiled>>> = const { ManuallyDrop::new(RefCell::new(HashTable::new())) };
}

/// Frees this thread's cache, as it ends.
pub(crate) fn forget_all() {
    drop(CACHE.with(|cache| cache.take()));
}

/// Makes `class` the path language until the running block ends.
pub fn use_language(class: &Value) {
    props::set(0, &text!("paths"), class.clone());
}

/// The path object for the right operand of a path operator.
pub fn compile(path: &Value, default_language: &'static Definition) -> Result<Value> {
    let Some(source) = path.as_text() else {
        return path.as_object().map(|_| path.clone()).ok_or_else(|| {
            let found = path.type_name();
            Thrown::new(format!("path operand must be String or path object, got {found}"))
        });
    };
    let chosen = props::get(0, &text!("paths"));
    let language = if chosen.is_null() { default_language.value() } else { chosen };
    if let Some(compiled) = recall(&language, source) {
        return Ok(compiled);
    }
    let compiled = language.apply(Args::mixed(&(&[], &[(&text!("path"), path)])))?;
    remember(Compiled { language, source: source.clone(), path: compiled.clone() });
    Ok(compiled)
}

fn recall(language: &Value, source: &Str) -> Option<Value> {
    let matches =
        |entry: &Compiled| entry.language.bits() == language.bits() && entry.source == *source;
    CACHE.with(|cache| Some(cache.borrow().find(source.hash_code(), matches)?.path.clone()))
}

fn remember(entry: Compiled) {
    let hash = |entry: &Compiled| entry.source.hash_code();
    CACHE.with(|cache| {
        if cache.borrow().len() >= CACHE_CAPACITY {
            // Dropped outside the borrow, since a `__demolish__` may use a path.
            drop(cache.take());
        }
        cache.borrow_mut().insert_unique(hash(&entry), entry, hash);
    });
}

/// `++` or `--` on `haystack operator path`, where `operator` is `@`, `@@` or `@?`.
pub fn step(
    path: &Value,
    haystack: &Value,
    operator: &str,
    delta: f64,
    postfix: bool,
) -> Result<Value> {
    let stepped = |old: &Value| old.to_num().map(|number| Value::from(number + delta));
    let compound = if delta < 0.0 { "-=" } else { "+=" };
    let change = [haystack, &delta.abs().into(), &compound.into()];
    match operator {
        "@" => {
            let old = path.call(name!("first"), &[haystack, &Value::NULL])?;
            let new = stepped(&old)?;
            path.call(name!("assign_first"), &[haystack, &new, &":=".into()])?;
            Ok(if postfix { old } else { new })
        }
        "@@" => {
            let old = path.call(name!("query"), &[haystack])?;
            let items =
                old.as_array().ok_or_else(|| Thrown::new("@@ query did not return an Array"))?;
            let new = items.iter().map(|item| stepped(&item)).collect::<Result<Array>>()?;
            path.call(name!("assign_all"), &change)?;
            Ok(if postfix { old } else { new.into() })
        }
        _ => {
            let exists = path.call(name!("exists"), &[haystack])?.is_true()?;
            if exists {
                path.call(name!("assign_maybe"), &change)?;
            }
            Ok(exists.into())
        }
    }
}
