//! Methods that only Sets have.

use super::arguments::{Callback, Callee, position, values};
use super::{Table, wrong_receiver};
use crate::args::Args;
use crate::collections::Set;
use crate::raw::Value;
use crate::thrown::{Result, Thrown};

pub const METHODS: Table = &[
    (&["add", "push"], |this, args| add(this, args, Value::clone)),
    (&["add_weak", "push_weak"], |this, args| add(this, args, Value::weak)),
    (&["get"], get),
    (&["remove"], remove),
    (&["remove_if"], remove_if),
    (&["union"], |this, args| combine(this, args, Set::union)),
    (&["intersection"], |this, args| combine(this, args, Set::intersection)),
    (&["difference"], |this, args| combine(this, args, Set::difference)),
    (&["symmetric_difference"], |this, args| combine(this, args, symmetric_difference)),
    (&["is_subset"], |this, args| combine(this, args, Set::is_subset)),
    (&["is_superset"], |this, args| combine(this, args, |a, b| b.is_subset(a))),
    (&["is_disjoint"], |this, args| combine(this, args, Set::is_disjoint)),
    (&["equals"], |this, args| combine(this, args, |a, b| a.len() == b.len() && a.is_subset(b))),
];

fn set(this: &Value) -> &Set {
    this.as_set().unwrap_or_else(|| wrong_receiver())
}

fn add(this: &Value, args: Args, store: impl Fn(&Value) -> Value) -> Result<Value> {
    values(args)?.iter().for_each(|item| set(this).insert(store(item)));
    Ok(this.clone())
}

fn get(this: &Value, args: Args) -> Result<Value> {
    let ([index], [fallback]) = args.with_optional()?;
    let member = position(set(this).len(), index)?.and_then(|at| set(this).get(at));
    Ok(member.or_else(|| fallback.cloned()).into())
}

fn remove(this: &Value, args: Args) -> Result<Value> {
    let [unwanted] = args.exactly()?;
    set(this).remove(unwanted);
    Ok(this.clone())
}

fn remove_if(this: &Value, args: Args) -> Result<Value> {
    let members = set(this).to_vec();
    let verdicts = Callee::sole(args)?.verdicts(&members)?;
    for (member, _) in members.iter().zip(verdicts).filter(|&(_, is_doomed)| is_doomed) {
        set(this).remove(member);
    }
    Ok(this.clone())
}

/// Unlike the set operators, these methods take nothing but another Set.
fn combine<T: Into<Value>>(this: &Value, args: Args, how: fn(&Set, &Set) -> T) -> Result<Value> {
    let [other] = args.exactly()?;
    match other.unwrapped().as_set() {
        Some(other) => Ok(how(set(this), other).into()),
        None => Err(Thrown::new(format!(
            "Set method expects a Set argument, got {}",
            other.type_name()
        ))),
    }
}

fn symmetric_difference(a: &Set, b: &Set) -> Set {
    a.difference(b).union(&b.difference(a))
}
