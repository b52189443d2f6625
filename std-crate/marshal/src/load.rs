//! From a blob to values. Everything that can hold others is made empty first, so cycles need no care.

use std::collections::HashMap;

use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;
use zuzu_std_io::exports::Path;
use zuzu_std_io::temporary::Claim;
use zuzu_std_time::exports::Time;

use super::blob::{Object, Ref};
use super::blueprint::{kind_of, value_of};
use super::run_hook;

/// `code` has the function or class of each record, and `claims` what each temporary Path holds.
pub fn load(
    root: &Ref,
    objects: &[Object],
    code: Vec<Value>,
    claims: HashMap<usize, Claim>,
) -> Result<Value> {
    let made = objects.iter().map(|_| Made::NotYet).collect();
    let mut loader = Loader { objects, code, made };
    let all = (0..objects.len()).map(|id| loader.object(id)).collect::<Result<Vec<_>>>()?;
    claims.into_iter().for_each(|(id, claim)| claim.give_to(&all[id]));

    // A Set compares its members, so they are filled before it.
    let (sets, others): (Vec<_>, Vec<_>) =
        objects.iter().zip(&all).partition(|(object, _)| matches!(object, Object::Set(_)));
    for (object, value) in others.into_iter().chain(sets.into_iter().rev()) {
        loader.fill(object, value)?;
    }
    all.iter().try_for_each(|value| run_hook(value, name!("__on_load__")))?;
    loader.value(root)
}

enum Made {
    NotYet,
    Begun,
    Done(Value),
}

struct Loader<'a> {
    objects: &'a [Object],
    code: Vec<Value>,
    made: Vec<Made>,
}

impl Loader<'_> {
    fn value(&mut self, reference: &Ref) -> Result<Value> {
        match reference {
            Ref::Scalar(scalar) => Ok(value_of(scalar)),
            Ref::Object(id) => self.object(*id),
            Ref::Weak(target) => Ok(self.value(target)?.weak()),
        }
    }

    fn object(&mut self, id: usize) -> Result<Value> {
        let value = match std::mem::replace(&mut self.made[id], Made::Begun) {
            Made::NotYet => stack::with_room(|| self.make(id))?,
            Made::Begun => {
                return Err(Thrown::new(format!("Object payload {id} is made of itself")));
            }
            Made::Done(value) => value,
        };
        self.made[id] = Made::Done(value.clone());
        Ok(value)
    }

    fn make(&mut self, id: usize) -> Result<Value> {
        Ok(match &self.objects[id] {
            Object::Pair(key, value) => {
                Pair { key: key.as_str().into(), value: self.value(value)? }.into()
            }
            Object::Array(_) => Array::default().into(),
            Object::Dict(_) => Dict::default().into(),
            Object::PairList(_) => PairList::default().into(),
            Object::Set(_) => Set::default().into(),
            Object::Bag(_) => Bag::default().into(),
            Object::Instance(class, _) => {
                match zuzu_runtime::Handle::<Class>::of(&self.value(class)?) {
                    Some(class) if !class.is_trait() => class.blank_instance(),
                    _ => {
                        return Err(Thrown::new(format!(
                            "Object payload {id} class must resolve to a Class"
                        )));
                    }
                }
            }
            Object::Code(kind, record) if *kind == kind_of(&self.code[*record]) => {
                self.code[*record].clone()
            }
            Object::Code(..) => {
                return Err(Thrown::new(format!("Object payload {id} has code of another kind")));
            }
            Object::Method(receiver, name) => {
                let (receiver, method) = (self.value(receiver)?, Symbol::new(name));
                let found = match receiver.kind() {
                    Kind::Object(object) => object.class().method(&method),
                    Kind::Class(class) => class.static_method(&method),
                    _ => None,
                };
                if found.is_none() {
                    let what = format!("Bound method object payload {id}");
                    return Err(Thrown::new(format!("{what} method '{name}' was not found")));
                }
                Function::method(Some(receiver), name.as_str().into())
            }
            Object::Time(epoch, zone) => {
                let time = Time::CLASS.invoke(&[&Value::from(*epoch)])?;
                match zone {
                    Some(zone) => time.call(name!("with_timezone"), &[&zone.as_str().into()])?,
                    None => time,
                }
            }
            Object::Path(path) => {
                program::check_import("std/io", "fs")?;
                Path::CLASS.invoke(&[&Value::from(path.as_str())])?
            }
        })
    }

    fn fill(&mut self, object: &Object, holder: &Value) -> Result<()> {
        match object {
            Object::Array(items) | Object::Set(items) | Object::Bag(items) => {
                items.iter().try_for_each(|item| put(holder, "", self.value(item)?))
            }
            Object::Dict(entries) | Object::PairList(entries) | Object::Instance(_, entries) => {
                entries.iter().try_for_each(|(key, value)| put(holder, key, self.value(value)?))
            }
            _ => Ok(()),
        }
    }
}

fn put(holder: &Value, key: &str, value: Value) -> Result<()> {
    match holder.kind() {
        Kind::Array(array) => array.push(value),
        Kind::Bag(bag) => bag.push(value),
        Kind::Set(set) => set.insert(value),
        Kind::Dict(dict) => dict.insert(key, value),
        Kind::PairList(list) => list.push(key, value),
        Kind::Object(object) => match object.class().slot_of(&key.into()) {
            // A typed field may be null, but is not given that by `new`.
            Some(slot) if value.is_null() => holder.field(slot).set(value),
            Some(slot) => object.class().fields()[slot].initialise(holder.field(slot), value)?,
            None => object.set_slot(&key.into(), value)?,
        },
        _ => {}
    }
    Ok(())
}
