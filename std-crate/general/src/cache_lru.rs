//! `std/cache/lru`

use std::cell::RefCell;
use std::collections::BTreeMap;

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;
use zuzu_std_core::exports;

exports! {
    Cache = lazy(cache),
}

/// The slot of the only field.
const CAPACITY: usize = 0;

const DEFAULT_CAPACITY: f64 = 128.0;

fn cache() -> Value {
    ClassBuilder::new("Cache")
        .field(Field::new("capacity").typed(Type::Number).initially(DEFAULT_CAPACITY))
        .constructor(|class, args| {
            let class = zuzu_runtime::library::class_of(class);
            let [] = args.unnamed().exactly()?;
            class.complete(class.wrap(Entries::default()), args.all_named())
        })
        .method("__build__", |this, _| match capacity(this)? > 0.0 {
            true => Ok(Value::NULL),
            false => Err(Thrown::new("Cache capacity must be greater than zero")),
        })
        .method("get", get)
        .method("set", set)
        .method("peek", |this, args| {
            let ([key], [fallback]) = args.with_optional()?;
            Ok(entries(this)?.values.get(&to_key(key)?).or_else(|| fallback.cloned()).into())
        })
        .method("has", |this, args| {
            let [key] = args.exactly()?;
            Ok(entries(this)?.values.contains(&to_key(key)?).into())
        })
        .method("size", |this, args| {
            let [] = args.exactly()?;
            Ok((entries(this)?.values.len() as f64).into())
        })
        .method("capacity", |this, args| args.exactly().map(|[]| this.field(CAPACITY).get()))
        .method("empty", |this, args| {
            let [] = args.exactly()?;
            entries(this)?.clear();
            Ok(this.clone())
        })
        .build()
}

fn get(this: &Value, args: Args) -> Result<Value> {
    let [item_key, producer] = args.exactly()?;
    let (entries, key) = (entries(this)?, to_key(item_key)?);
    if let Some(value) = entries.values.get(&key) {
        entries.touch(&key);
        return Ok(value);
    }
    if producer.as_function().is_none() {
        return Err(Thrown::new("Cache.get expects a producer Function"));
    }
    let value = producer.invoke(&[item_key])?;
    // A subclass may have its own `set`.
    this.call(name!("set"), &[item_key, &value])?;
    Ok(value)
}

fn set(this: &Value, args: Args) -> Result<Value> {
    let [key, value] = args.exactly()?;
    let (entries, key) = (entries(this)?, to_key(key)?);
    entries.touch(&key);
    entries.values.replace(&key, value.clone());
    entries.shrink_to(capacity(this)? as usize);
    Ok(value.clone())
}

fn entries(this: &Value) -> Result<&Entries> {
    this.expect_native("Cache")
}

fn capacity(this: &Value) -> Result<f64> {
    this.field(CAPACITY).get().to_num()
}

fn to_key(key: &Value) -> Result<Str> {
    key.expect_str("item_key").cloned()
}

/// Dropping a value can run a `__demolish__` that uses the cache, so `values` always changes last.
#[derive(Default)]
struct Entries {
    values: Dict,
    /// When each key was last used, as a Number that counts uses.
    last_used: Dict,
    /// The same, the other way round.
    by_age: RefCell<BTreeMap<u64, Str>>,
}

traced! { Entries { values } }

impl Entries {
    fn touch(&self, key: &Str) {
        let mut by_age = self.by_age.borrow_mut();
        let now = by_age.last_key_value().map_or(0, |(latest, _)| latest + 1);
        let previous = self.last_used.replace(key, (now as f64).into());
        if let Some(previous) = previous.as_ref().and_then(Value::as_num) {
            by_age.remove(&(previous as u64));
        }
        by_age.insert(now, key.clone());
    }

    fn shrink_to(&self, capacity: usize) {
        while self.last_used.len() > capacity {
            let Some((_, oldest)) = self.by_age.borrow_mut().pop_first() else { break };
            self.last_used.remove(&oldest);
            self.values.remove(&oldest);
        }
    }

    fn clear(&self) {
        self.by_age.take();
        self.last_used.clear();
        self.values.clear();
    }
}
