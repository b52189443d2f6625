//! Operators on collections.

use crate::collections::{PairList, Set};
use crate::raw::{Handle, Kind, Str, Value};
use crate::thrown::{Result, Thrown};

/// `item ∈ collection`. A Dict or PairList holds its keys, and a scalar holds nothing.
#[inline]
pub fn is_in(item: &Value, collection: &Value) -> Result<bool> {
    collection.as_set().map_or_else(|| is_in_any(item, collection), |set| Ok(set.contains(item)))
}

#[inline(never)]
fn is_in_any(item: &Value, collection: &Value) -> Result<bool> {
    Ok(match collection.unwrapped().kind() {
        Kind::Array(array) => array.iter().any(|candidate| candidate == *item),
        Kind::Bag(bag) => bag.iter().any(|candidate| candidate == *item),
        Kind::Set(set) => set.contains(item),
        Kind::Dict(dict) => dict.contains(&item.render()?),
        Kind::PairList(list) => list.contains(&item.render()?),
        _ => false,
    })
}

/// `item ∉ collection`
#[inline]
pub fn not_in(item: &Value, collection: &Value) -> Result<bool> {
    is_in(item, collection).map(|found| !found)
}

fn as_set(value: &Value) -> Result<Handle<Set>> {
    if let Some(set) = Handle::<Set>::of(value.unwrapped()) {
        return Ok(set.clone());
    }
    match value.members() {
        Some(members) => Ok(Handle::new(members.into_iter().collect())),
        None => Err(Thrown::new(format!(
            "Set operator expects Array, Dict, Set, Bag, or PairList, got {}",
            value.type_name()
        ))),
    }
}

/// `a ⋃ b`
pub fn union(a: &Value, b: &Value) -> Result<Value> {
    Ok(as_set(a)?.union(&*as_set(b)?).into())
}

/// `a ⋂ b`
pub fn intersection(a: &Value, b: &Value) -> Result<Value> {
    Ok(as_set(a)?.intersection(&*as_set(b)?).into())
}

/// `a ∖ b`
pub fn difference(a: &Value, b: &Value) -> Result<Value> {
    Ok(as_set(a)?.difference(&*as_set(b)?).into())
}

/// `a ⊂ b`
pub fn subset(a: &Value, b: &Value) -> Result<bool> {
    Ok(as_set(a)?.is_subset(&*as_set(b)?))
}

/// `a ⊃ b`
pub fn superset(a: &Value, b: &Value) -> Result<bool> {
    subset(b, a)
}

/// `a ⊂⊃ b`
pub fn equivalent(a: &Value, b: &Value) -> Result<bool> {
    let (a, b) = (as_set(a)?, as_set(b)?);
    Ok(a.is_subset(&b) && b.is_subset(&a))
}

/// `given default fallbacks`: a copy of `given`, with the entries whose keys it lacks.
pub fn default(given: &Value, fallbacks: &Value) -> Result<Value> {
    match given.unwrapped().kind() {
        Kind::Null => Ok(PairList::of(fallback_entries(fallbacks)?)),
        Kind::Dict(given) => {
            let merged = given.copy();
            let missing =
                fallback_entries(fallbacks)?.into_iter().filter(|(key, _)| !merged.contains(key));
            missing.for_each(|(key, value)| merged.insert(key, value));
            Ok(merged.into())
        }
        Kind::PairList(given) => {
            let merged = given.copy();
            let missing =
                fallback_entries(fallbacks)?.into_iter().filter(|(key, _)| !given.contains(key));
            missing.for_each(|(key, value)| merged.push(key, value));
            Ok(merged.into())
        }
        _ => Err(Thrown::new(format!(
            "default operator left operand expects Dict, PairList, or Null, got {}",
            given.type_name()
        ))),
    }
}

fn fallback_entries(fallbacks: &Value) -> Result<Vec<(Str, Value)>> {
    match fallbacks.unwrapped().kind() {
        Kind::Dict(dict) => Ok(dict.entries()),
        Kind::PairList(list) => Ok(list.entries()),
        _ => Err(Thrown::new(format!(
            "default operator right operand expects Dict or PairList, got {}",
            fallbacks.type_name()
        ))),
    }
}
