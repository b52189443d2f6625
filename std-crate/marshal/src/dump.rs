//! From values to a blob.

use std::collections::{HashMap, HashSet};

use zuzu_runtime::prelude::*;
use zuzu_std_io::exports::Path;
use zuzu_std_io::temporary::Claim;
use zuzu_std_time::exports::Time;

use super::blob::{Blob, CodeKind, Entries, Object, Record, Ref};
use super::blueprint::{Blueprint, is_code, kind_of, scalar, unmarshalable};
use super::item::Item;
use super::run_hook;

pub struct Dumped {
    pub blob: Blob,
    /// The function or class of each record.
    #[cfg_attr(not(feature = "worker"), expect(dead_code))]
    pub code: Vec<Value>,
    /// What each temporary Path holds, by its object.
    #[cfg_attr(not(feature = "worker"), expect(dead_code))]
    pub claims: HashMap<usize, Claim>,
}

pub fn dump(value: &Value) -> Result<Dumped> {
    let mut dumper = Dumper::default();
    let root = dumper.value(value)?;
    let Dumper { objects, ids, records, code, weak_targets, .. } = dumper;
    let mut objects: Vec<Object> = objects.into_iter().flatten().collect();
    // What only weak references reach is left out, so they load as null.
    for stored in objects.iter_mut().flat_map(stored_in) {
        if let Ref::Weak(target) = stored
            && let Ref::Object(position) = **target
        {
            let id = ids.get(&weak_targets[position].bits());
            **target = id.map_or(Ref::Scalar(Item::Null), |(id, _)| Ref::Object(*id));
        }
    }
    let claims = ids.values().filter_map(|(id, value)| Some((*id, Claim::of(value)?))).collect();
    Ok(Dumped { blob: Blob { root, objects, code: records }, code, claims })
}

fn stored_in(object: &mut Object) -> Vec<&mut Ref> {
    match object {
        Object::Pair(_, only) => vec![only],
        Object::Array(all) | Object::Set(all) | Object::Bag(all) => all.iter_mut().collect(),
        Object::Dict(all) | Object::PairList(all) | Object::Instance(_, all) => {
            all.iter_mut().map(|(_, value)| value).collect()
        }
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Dumper {
    /// Each has its place before what it holds is dumped.
    objects: Vec<Option<Object>>,
    /// By identity. The values are kept, so that no hook can free one and have its address reused.
    ids: HashMap<u64, (usize, Value)>,
    /// Until all is dumped, a weak reference has a position in here in place of an id.
    weak_targets: Vec<Value>,
    records: Vec<Record>,
    code: Vec<Value>,
    /// The records of each function or class: one for each name that others know it by.
    record_ids: HashMap<u64, Vec<usize>>,
    names: HashSet<String>,
}

impl Dumper {
    fn value(&mut self, value: &Value) -> Result<Ref> {
        if let Some(scalar) = scalar(value)? {
            return Ok(Ref::Scalar(scalar));
        }
        if let Some(&(id, _)) = self.ids.get(&value.bits()) {
            return Ok(Ref::Object(id));
        }
        let id = self.objects.len();
        self.objects.push(None);
        self.ids.insert(value.bits(), (id, value.clone()));
        self.objects[id] = Some(stack::with_room(|| self.object(value))?);
        Ok(Ref::Object(id))
    }

    fn stored(&mut self, stored: &Value) -> Result<Ref> {
        if !stored.is_weak() {
            return self.value(stored);
        }
        self.weak_targets.push(stored.load());
        Ok(Ref::Weak(Ref::Object(self.weak_targets.len() - 1).into()))
    }

    fn items(&mut self, collection: &Value) -> Result<Vec<Ref>> {
        collection.stored().iter().map(|(_, item)| self.stored(item)).collect()
    }

    fn entries(&mut self, holder: &Value) -> Result<Entries> {
        let mut entries = holder.stored();
        if !matches!(holder.kind(), Kind::PairList(_)) {
            entries.sort_by(|a, b| a.0.cmp(&b.0));
        }
        entries.iter().map(|(key, value)| Ok((key.to_string(), self.stored(value)?))).collect()
    }

    fn object(&mut self, value: &Value) -> Result<Object> {
        let text = |value: Value| value.render().map(|text| text.to_string());
        Ok(match value.kind() {
            Kind::Pair(pair) => Object::Pair(pair.key.to_string(), self.stored(&pair.value)?),
            Kind::Array(_) => Object::Array(self.items(value)?),
            Kind::Set(_) => Object::Set(self.items(value)?),
            Kind::Bag(_) => Object::Bag(self.items(value)?),
            Kind::Dict(_) => Object::Dict(self.entries(value)?),
            Kind::PairList(_) => Object::PairList(self.entries(value)?),
            _ if is_code(value) => Object::Code(kind_of(value), self.record(value, None)?),
            Kind::Function(method) => match method.receiver().zip(method.method_name()) {
                Some((receiver, name)) => Object::Method(self.value(receiver)?, name.to_string()),
                None => return Err(unmarshalable(value)),
            },
            Kind::Object(object) if !object.is_native() => {
                run_hook(value, name!("__on_dump__"))?;
                let slots = self.entries(value)?;
                Object::Instance(self.value(&object.class().clone().into_value())?, slots)
            }
            Kind::Object(object) if Time::class().descends_from(object.class()) => {
                let zone = value.call(name!("timezone"), &[])?.call(name!("name"), &[])?;
                Object::Time(value.call(name!("epoch"), &[])?.to_num()?, Some(text(zone)?))
            }
            Kind::Object(object) if Path::class().descends_from(object.class()) => {
                Object::Path(text(value.clone())?)
            }
            _ => return Err(unmarshalable(value)),
        })
    }

    /// The record of a function or class, under the name that other code knows it by, if any does.
    fn record(&mut self, code: &Value, wanted: Option<&str>) -> Result<usize> {
        let mut known = self.record_ids.get(&code.bits()).into_iter().flatten();
        if let Some(&id) = known.find(|&&id| wanted.is_none_or(|it| it == self.records[id].name)) {
            return Ok(id);
        }
        let Blueprint { kind, name, source, captures, dependencies, imports } =
            Blueprint::of(code)?;
        let id = self.records.len();
        // The interpreters want no name twice in one blob.
        let name = match wanted {
            Some(name) => name.to_owned(),
            None if !name.is_empty() && !self.names.contains(&name) => name,
            None if kind == CodeKind::Function => format!("__zuzu_marshal_fn_{id}"),
            None => format!("__zuzu_marshal_class_{id}"),
        };
        self.names.insert(name.clone());
        self.records.push(Record {
            kind,
            name,
            source,
            captures,
            dependencies: Vec::new(),
            imports,
        });
        self.code.push(code.clone());
        self.record_ids.entry(code.bits()).or_default().push(id);
        for (name, dependency) in dependencies {
            let dependency = stack::with_room(|| self.record(&dependency, Some(&name)))?;
            self.records[id].dependencies.push(dependency);
        }
        Ok(id)
    }
}
