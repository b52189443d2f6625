//! `std/cache/lru`

use std::cell::RefCell;
use std::collections::BTreeMap;

use zuzu_runtime::traced;
use zuzu_std_core::prelude::*;

module! {
    /// A cache of limited size.
    classes: Cache;
}

/// The slot of the only field.
const CAPACITY: usize = 0;

const DEFAULT_CAPACITY: f64 = 128.0;

/// Values by their keys. When it is full, it drops the one that has gone unused the longest.
#[library::class(setup = setup)]
impl Cache {
    /// Makes an empty cache with room for `capacity` values, or else 128.
    #[constructor]
    pub fn construct(class: &Handle<Class>, #[options(&[])] named: Named) -> Result<Value> {
        class.complete(class.wrap(Entries::default()), named)
    }

    /// The value for `key`. If there is none, it calls `producer` with the key and keeps the result.
    pub fn get(&self, key: Key, producer: &Value) -> Result<Value> {
        let (entries, Key(key)) = (self.entries()?, key);
        if let Some(value) = entries.values.get(key) {
            entries.touch(key);
            return Ok(value);
        }
        if producer.as_function().is_none() {
            return Err(Thrown::new("Cache.get expects a producer Function"));
        }
        let value = producer.invoke(&[key.as_value()])?;
        // A subclass may have its own `set`.
        self.call(name!("set"), &[key.as_value(), &value])?;
        Ok(value)
    }

    /// Keeps `value` under `key`, and gives it back.
    pub fn set(&self, key: Key, value: &Value) -> Result<Value> {
        let entries = self.entries()?;
        entries.touch(key.0);
        entries.values.replace(key.0, value.clone());
        entries.shrink_to(self.capacity().to_num()? as usize);
        Ok(value.clone())
    }

    /// The value for `key`, or else `fallback`. This does not count as a use.
    pub fn peek(&self, key: Key, fallback: Option<&Value>) -> Result<Value> {
        Ok(self.entries()?.values.get(key.0).or_else(|| fallback.cloned()).into())
    }

    /// Whether it has a value for `key`. This does not count as a use.
    pub fn has(&self, key: Key) -> Result<bool> {
        Ok(self.entries()?.values.contains(key.0))
    }

    /// How many values it has.
    pub fn size(&self) -> Result<Count> {
        Ok(self.entries()?.values.len() as Count)
    }

    /// How many values it has room for.
    pub fn capacity(&self) -> Value {
        self.field(CAPACITY).get()
    }

    /// Drops every value.
    pub fn empty(&self) -> Result<&Self> {
        self.entries()?.clear();
        Ok(self)
    }

    fn entries(&self) -> Result<&Entries> {
        self.expect_native("Cache")
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    let check = |this: &Value, _: Args| match this.field(CAPACITY).get().to_num()? > 0.0 {
        true => Ok(Value::NULL),
        false => Err(Thrown::new("Cache capacity must be greater than zero")),
    };
    class
        .field(Field::new("capacity").typed(Type::Number).initially(DEFAULT_CAPACITY))
        .method("__build__", check)
}

struct Key<'a>(&'a Str);

impl<'a> Parameter<'a> for Key<'a> {
    const TAKES: &'static str = "Data<String>";

    #[inline]
    fn take(value: &'a Value, _: &str) -> Result<Self> {
        value.expect_str("item_key").map(Self)
    }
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
