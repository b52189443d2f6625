//! From records to functions and classes, by evaluating their source.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};
use std::sync::OnceLock;

use zuzu_eval::compiler::bundled;
use zuzu_eval::compiler::outline::{Item, Outline};
use zuzu_eval::{fragment, modules};
use zuzu_runtime::blueprint::Classes;
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;
use zuzu_std_core::Exports;

use super::blob::{CodeKind, Import, Record};
use super::blueprint::{BUILT_IN, Blueprint, STAND_IN, is_code, kind_of, value_of};

/// Finds any module of this build, as a blob may hold a class from one that the script does not
/// import. `zuzu-std` sets it, since only that crate knows them all.
pub static LIBRARY: OnceLock<fn(&str) -> Option<Exports>> = OnceLock::new();

/// Refuses code that names a module which this thread may not use.
pub fn check_imports(records: &[Record]) -> Result<()> {
    records.iter().flat_map(|record| &record.imports).try_for_each(|Import { module, .. }| {
        bundled::capability(module)
            .map_or(Ok(()), |capability| program::check_import(module, capability))
    })
}

/// The functions and classes of a blob.
pub struct Code {
    pub records: Vec<Record>,
    /// For each record, its value if that need not be evaluated.
    pub known: Vec<Option<Value>>,
    /// Those that a record may turn out to be.
    pub classes: Classes,
}

impl Code {
    /// A value for each record. It may be null for one that is not `wanted`.
    pub fn evaluate(self, mut wanted: Vec<usize>) -> Result<Vec<Value>> {
        let Code { records, known, classes } = self;
        let table = Rc::new(Table {
            is_begun: known.iter().map(|it| Cell::new(it.is_some())).collect(),
            values: Array::of(Vec::from_iter(known.into_iter().map(Value::from))),
            linked: RefCell::default(),
            records,
            classes,
        });
        while !wanted.is_empty() {
            wanted.into_iter().try_for_each(|id| table.value(id).map(drop))?;
            wanted = table.linked.take();
        }
        Ok(table.values.members().unwrap_or_default())
    }
}

struct Table {
    records: Vec<Record>,
    classes: Classes,
    /// An Array, with null for those that are still to be evaluated.
    values: Value,
    is_begun: Vec<Cell<bool>>,
    /// The records that evaluated code has been given links to.
    linked: RefCell<Vec<usize>>,
}

/// How one record reaches another. They may name each other, so it is read only when it is used.
struct Link {
    values: Value,
    id: usize,
    /// Gone once all are evaluated.
    table: Weak<Table>,
}

traced! { Link { values } }

impl Link {
    fn follow(&self) -> Result<Value> {
        match self.table.upgrade() {
            Some(table) => table.value(self.id),
            None => Ok(self.values.as_array().and_then(|values| values.get(self.id)).into()),
        }
    }
}

impl Table {
    fn value(self: &Rc<Self>, id: usize) -> Result<Value> {
        let (values, record) =
            (self.values.as_array().expect("it is made as one"), &self.records[id]);
        if self.is_begun[id].replace(true) {
            let value = values.get(id).filter(|value| !value.is_null());
            return value
                .ok_or_else(|| Thrown::new(format!("'{}' is made of itself", record.name)));
        }
        let value = match own_class(record).or_else(|| same_class(&self.records, id, self.classes))
        {
            Some(class) => class,
            None if self.classes == Classes::Received => self.receive(record)?,
            None => self.run(record)?,
        };
        if !is_code(&value) || kind_of(&value) != record.kind {
            return Err(Thrown::new(format!("Code record {id} gives a {}", value.type_name())));
        }
        values.set(id, value.clone())?;
        Ok(value)
    }

    /// Evaluates a copy, which does not take the place of its original.
    fn receive(self: &Rc<Self>, record: &Record) -> Result<Value> {
        let original = blueprint::class_written_as(&record.source, Classes::All);
        let copy = self.run(record)?;
        original.inspect(|original| blueprint::declare(&record.source, original));
        blueprint::receive(&record.source, &copy);
        Ok(copy)
    }

    /// zuzu-rust leaves out what its own native modules export, and hopes that it is in scope.
    /// That must not hide a field that a class inherits.
    fn unlisted(self: &Rc<Self>, record: &Record) -> Result<Vec<Item>> {
        if self.classes == Classes::Received {
            return Ok(Vec::new());
        }
        let is_parent = |&&id: &&usize| {
            words(&record.source).skip(2).take(2).eq(["extends", &self.records[id].name])
        };
        let parent = record.dependencies.iter().find(is_parent).map(|&id| self.value(id));
        let parent = Value::from(parent.transpose()?);
        let is_wanted = |name: &str| {
            record.source.contains(name)
                && parent.as_class().is_none_or(|class| class.slot_of(&name.into()).is_none())
        };
        let modules = modules::linked()
            .into_iter()
            .filter(|(module, _)| !bundled::capability(module).is_some_and(program::is_denied));
        let imports = modules.map(|(module, exports)| {
            let names = exports.iter().filter(|(name, _)| is_wanted(name));
            Item::Imports {
                module,
                names: names.map(|&(name, _)| (name.into(), name.into())).collect(),
            }
        });
        Ok(imports.collect())
    }

    fn run(self: &Rc<Self>, record: &Record) -> Result<Value> {
        let imports = record.imports.iter().map(|Import { name, module, export }| Item::Imports {
            module: module.clone(),
            names: vec![(name.clone(), export.clone())],
        });
        let (mut outline, values) = (
            Outline(self.unlisted(record)?.into_iter().chain(imports).collect()),
            Array::default(),
        );
        // A weak constant is one that is passed by reference.
        let mut pass = |name: &String, is_weak, value| {
            outline.0.push(Item::Variable {
                name: name.clone(),
                is_const: true,
                is_weak,
                ty: None,
            });
            values.push(value);
        };
        record.captures.iter().for_each(|(name, scalar)| pass(name, false, value_of(scalar)));
        self.linked.borrow_mut().extend(&record.dependencies);
        for &id in &record.dependencies {
            let link = Link { values: self.values.clone(), id, table: Rc::downgrade(self) };
            pass(&self.records[id].name, true, Function::holding(link, |link, _, _| link.follow()));
        }
        let text = match record.kind {
            CodeKind::Function => format!("( {}\n)", record.source),
            _ => format!("{}\n{};", record.source, declared_name(&record.source)),
        };
        fragment::run(&text, &outline, &values.into())
    }
}

/// A class that this thread has already, and that is the same in every part as a record.
pub fn same_class(records: &[Record], id: usize, among: Classes) -> Option<Value> {
    let class = blueprint::class_written_as(&records[id].source, among)?;
    let (mut waiting, mut seen) = (vec![(id, class.clone())], HashMap::new());
    while let Some((id, code)) = waiting.pop() {
        if seen.insert(id, code.bits()).is_some() {
            continue;
        }
        let (record, live) = (&records[id], Blueprint::of(&code).ok()?);
        let names = record.dependencies.iter().map(|&id| &records[id].name);
        let is_same = (&record.source, &record.captures, &record.imports)
            == (&live.source, &live.captures, &live.imports)
            && names.eq(live.dependencies.iter().map(|(name, _)| name));
        if !is_same {
            return None;
        }
        let live = live.dependencies.into_iter().map(|(_, code)| code);
        waiting.extend(record.dependencies.iter().copied().zip(live));
    }
    Some(class)
}

/// The bundled or built-in class that a record stands in for.
fn own_class(record: &Record) -> Option<Value> {
    if let [Import { name, module, export }] = &record.imports[..] {
        let exports = LIBRARY.get()?(module).filter(|_| name.starts_with(STAND_IN))?;
        return Some(exports.iter().find(|(name, _)| name == export)?.1.value());
    }
    let name = declared_name(&record.source).strip_prefix(STAND_IN)?;
    Some(BUILT_IN.iter().find(|(known, _)| *known == name)?.1.value())
}

/// The word after `class` or `trait`.
pub fn declared_name(source: &str) -> &str {
    words(source).find(|word| !["class", "trait"].contains(word)).unwrap_or_default()
}

fn words(source: &str) -> impl Iterator<Item = &str> {
    source.split(|c: char| c.is_whitespace() || "{;/".contains(c)).filter(|word| !word.is_empty())
}
