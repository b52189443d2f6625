//! What a blob says, as plain data that any thread can hold. One that is read is checked whole.

use std::collections::HashSet;

use super::item::Item;

const SELF_DESCRIBED: u64 = 55799;
const MAGIC: &str = "ZUZU-MARSHAL";
const VERSION: usize = 1;

type Checked<T> = Result<T, String>;

pub struct Blob {
    pub root: Ref,
    pub objects: Vec<Object>,
    pub code: Vec<Record>,
}

#[derive(Clone)]
pub enum Ref {
    Scalar(Item),
    Object(usize),
    /// It is allowed only where a value is stored.
    Weak(Box<Ref>),
}

/// Numbered from 1 in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeKind {
    Function = 1,
    Class,
    Trait,
}

pub type Entries = Vec<(String, Ref)>;

pub enum Object {
    Pair(String, Ref),
    Array(Vec<Ref>),
    Dict(Entries),
    PairList(Entries),
    Set(Vec<Ref>),
    Bag(Vec<Ref>),
    /// Its class, and its slots.
    Instance(Ref, Entries),
    Code(CodeKind, usize),
    /// Its receiver, and its name.
    Method(Ref, String),
    /// Its seconds, and its zone.
    Time(f64, Option<String>),
    Path(String),
}

/// A function, class or trait, with what its source names.
pub struct Record {
    pub kind: CodeKind,
    pub name: String,
    pub source: String,
    pub captures: Vec<(String, Item)>,
    /// Each is known by its own name.
    pub dependencies: Vec<usize>,
    pub imports: Vec<Import>,
}

#[derive(Clone, PartialEq)]
pub struct Import {
    pub name: String,
    pub module: String,
    pub export: String,
}

impl Blob {
    pub fn to_bytes(&self) -> Vec<u8> {
        let objects = Item::list(self.objects.iter().map(Object::item));
        let code = Item::list(self.code.iter().map(Record::item));
        let envelope =
            [text(MAGIC), Item::count(VERSION), Item::Map, self.root.item(), objects, code];
        Item::Tagged(SELF_DESCRIBED, Item::list(envelope).into()).to_bytes()
    }

    pub fn from_bytes(bytes: &[u8]) -> Checked<Blob> {
        let Item::Tagged(SELF_DESCRIBED, envelope) = Item::read(bytes)? else {
            return Err(format!("Top-level item is not tag {SELF_DESCRIBED}"));
        };
        let [magic, version, options, root, objects, code] = list(*envelope, "Envelope")?
            .try_into()
            .map_err(|_| "Envelope must contain exactly 6 fields")?;
        for (found, wanted, complaint) in [
            (magic, text(MAGIC), "Envelope magic is invalid"),
            (version, Item::count(VERSION), "Unsupported Zuzu Marshal version"),
            (options, Item::Map, "Envelope options must be a map"),
        ] {
            if found != wanted {
                return Err(complaint.into());
            }
        }
        let (objects, code) = (list(objects, "Object table")?, list(code, "Code table")?);
        let sizes = Sizes { objects: objects.len(), code: code.len() };
        Ok(Blob {
            root: sizes.strong(root, "Envelope root")?,
            code: (0..).zip(code).map(|(id, it)| sizes.record(id, it)).collect::<Checked<_>>()?,
            objects: (0..)
                .zip(objects)
                .map(|(id, it)| sizes.object(id, it))
                .collect::<Checked<_>>()?,
        })
    }
}

fn text(text: &str) -> Item {
    Item::Text(text.into())
}

impl Ref {
    fn item(&self) -> Item {
        match self {
            Ref::Scalar(item) => item.clone(),
            Ref::Object(id) => Item::list([Item::count(0), Item::count(*id)]),
            Ref::Weak(target) => Item::list([Item::count(1), target.item()]),
        }
    }
}

impl Object {
    fn item(&self) -> Item {
        let items = |items: &[Ref]| items.iter().map(Ref::item).collect();
        let entries = |entries: &Entries| {
            entries.iter().map(|(key, value)| Item::list([text(key), value.item()])).collect()
        };
        let (kind, payload): (usize, Vec<Item>) = match self {
            Object::Pair(key, value) => (1, vec![text(key), value.item()]),
            Object::Array(all) => (2, items(all)),
            Object::Dict(all) => (3, entries(all)),
            Object::PairList(all) => (4, entries(all)),
            Object::Set(all) => (5, items(all)),
            Object::Bag(all) => (6, items(all)),
            Object::Instance(class, slots) => (7, vec![class.item(), Item::List(entries(slots))]),
            Object::Code(kind, id) => (7 + *kind as usize, vec![Item::count(*id)]),
            Object::Method(receiver, name) => (11, vec![receiver.item(), text(name)]),
            Object::Time(epoch, zone) => {
                (12, [Item::Number(*epoch)].into_iter().chain(zone.as_deref().map(text)).collect())
            }
            Object::Path(path) => (13, vec![text(path)]),
        };
        Item::list([Item::count(kind), Item::List(payload)])
    }
}

impl Record {
    fn item(&self) -> Item {
        let captures = self.captures.iter().map(|(name, it)| Item::list([text(name), it.clone()]));
        let own = self.dependencies.iter().map(|&id| Item::list([0, id].map(Item::count)));
        let imports = self.imports.iter().map(|Import { name, module, export }| {
            Item::list([Item::count(1), text(name), text(module), text(export)])
        });
        let (kind, needs) = (Item::count(self.kind as usize), Item::list(own.chain(imports)));
        Item::list([kind, text(&self.name), text(&self.source), Item::list(captures), needs])
    }
}

/// How many entries the tables have, which is all that checking a reference needs.
#[derive(Clone, Copy)]
struct Sizes {
    objects: usize,
    code: usize,
}

impl Sizes {
    fn stored(self, item: Item, what: &str) -> Checked<Ref> {
        match item {
            Item::List(items) => match <[Item; 2]>::try_from(items) {
                Ok([Item::Number(0.0), id]) => {
                    index(id, self.objects, &format!("{what} reference"), "object").map(Ref::Object)
                }
                Ok([Item::Number(1.0), target]) => match self.stored(target, what)? {
                    Ref::Weak(_) => Err(format!("{what} nested weak storage records are invalid")),
                    target => Ok(Ref::Weak(target.into())),
                },
                _ => Err(format!("{what} array must be [0, id] or [1, value]")),
            },
            Item::Map | Item::Tagged(..) => Err(format!("{what} is not a value")),
            Item::Number(number) if !number.is_finite() => Err(format!("{what} is not finite")),
            scalar => Ok(Ref::Scalar(scalar)),
        }
    }

    fn strong(self, item: Item, what: &str) -> Checked<Ref> {
        refuse_weak(&item, what)?;
        self.stored(item, what)
    }

    /// With `unique`, what a repeated key is called in the refusal.
    fn entries(self, all: Vec<Item>, what: &str, unique: Option<&str>) -> Checked<Entries> {
        let mut seen = HashSet::new();
        let entry = |entry| {
            let [key, value] = parts(entry, what)?;
            let key = string(key, what, "key")?;
            match unique.filter(|_| !seen.insert(key.clone())) {
                Some(noun) => Err(format!("{what} contains duplicate {noun} '{key}'")),
                None => Ok((key, self.stored(value, what)?)),
            }
        };
        all.into_iter().map(entry).collect()
    }

    fn object(self, id: usize, entry: Item) -> Checked<Object> {
        const NAMES: [&str; 13] = [
            "Pair object",
            "Array object",
            "Dict object",
            "PairList object",
            "Set object",
            "Bag object",
            "Object",
            "Function object",
            "Class object",
            "Trait object",
            "Bound method object",
            "Time object",
            "Path object",
        ];
        let [kind, payload] = parts(entry, "An entry of the object table")?;
        let kind = number(kind, "Object kind")?;
        let name = NAMES.get(kind.wrapping_sub(1));
        let what =
            &format!("{} payload {id}", name.ok_or(format!("Unsupported object kind {kind}"))?);
        let items = |payload| -> Checked<Vec<Ref>> {
            list(payload, what)?.into_iter().map(|item| self.stored(item, what)).collect()
        };
        Ok(match kind {
            1 => {
                let [key, value] = parts(payload, what)?;
                Object::Pair(string(key, what, "key")?, self.stored(value, what)?)
            }
            2 => Object::Array(items(payload)?),
            3 => Object::Dict(self.entries(list(payload, what)?, what, Some("key"))?),
            4 => Object::PairList(self.entries(list(payload, what)?, what, None)?),
            5 => Object::Set(items(payload)?),
            6 => Object::Bag(items(payload)?),
            7 => {
                let [class, slots] = parts(payload, what)?;
                let class = self.strong(class, &format!("{what} class"))?;
                Object::Instance(class, self.entries(list(slots, what)?, what, Some("slot"))?)
            }
            8..=10 => {
                let [code] = parts(payload, what)?;
                Object::Code(
                    code_kind(kind - 7)?,
                    index(code, self.code, &format!("{what} code id"), "code")?,
                )
            }
            11 => {
                let [receiver, name] = parts(payload, what)?;
                Object::Method(
                    self.strong(receiver, &format!("{what} receiver"))?,
                    string(name, what, "name")?,
                )
            }
            12 => match &list(payload, what)?[..] {
                &[Item::Number(epoch)] => Object::Time(epoch, None),
                [Item::Number(epoch), Item::Text(zone)] => Object::Time(*epoch, Some(zone.clone())),
                _ => return Err(format!("{what} must be an epoch and an optional zone")),
            },
            _ => parts(payload, what)
                .and_then(|[path]| string(path, what, "path"))
                .map(Object::Path)?,
        })
    }

    fn record(self, id: usize, entry: Item) -> Checked<Record> {
        let what = &format!("Code table entry {id}");
        let [kind, name, source, captures, needs] = parts(entry, what)?;
        let mut record = Record {
            kind: code_kind(number(kind, what)?)?,
            name: string(name, what, "binding name")?,
            source: string(source, what, "source")?,
            captures: Vec::new(),
            dependencies: Vec::new(),
            imports: Vec::new(),
        };
        for capture in list(captures, what)? {
            let [name, value] = parts(capture, &format!("Capture in code record {id}"))?;
            let name = string(name, what, "capture name")?;
            let what = format!("Capture '{name}' in code record {id}");
            match self.strong(value, &what)? {
                Ref::Scalar(value) => record.captures.push((name, value)),
                _ => return Err(format!("{what} is not a scalar")),
            }
        }
        for need in list(needs, what)? {
            let what = format!("Dependency in code record {id}");
            match &list(need, &what)?[..] {
                [Item::Number(0.0), id] => {
                    record.dependencies.push(index(id.clone(), self.code, &what, "code")?)
                }
                [Item::Number(1.0), Item::Text(name), Item::Text(module), Item::Text(export)] => {
                    let [name, module, export] = [name, module, export].map(String::clone);
                    record.imports.push(Import { name, module, export });
                }
                _ => return Err(format!("{what} must be [0, id] or [1, name, module, export]")),
            }
        }
        Ok(record)
    }
}

fn code_kind(kind: usize) -> Checked<CodeKind> {
    let kinds = [CodeKind::Function, CodeKind::Class, CodeKind::Trait];
    kinds.get(kind.wrapping_sub(1)).copied().ok_or_else(|| format!("Unsupported code kind {kind}"))
}

fn refuse_weak(item: &Item, what: &str) -> Checked<()> {
    match item {
        Item::List(items) if matches!(items[..], [Item::Number(1.0), _]) => {
            Err(format!("{what} weak storage record is not allowed here"))
        }
        _ => Ok(()),
    }
}

fn list(item: Item, what: &str) -> Checked<Vec<Item>> {
    if let Item::List(items) = item { Ok(items) } else { Err(format!("{what} must be an array")) }
}

fn parts<const N: usize>(item: Item, what: &str) -> Checked<[Item; N]> {
    list(item, what)?.try_into().map_err(|_| format!("{what} must be a list of {N}"))
}

fn string(item: Item, what: &str, part: &str) -> Checked<String> {
    if let Item::Text(text) = item {
        Ok(text)
    } else {
        Err(format!("{what} {part} must be a text string"))
    }
}

fn number(item: Item, what: &str) -> Checked<usize> {
    refuse_weak(&item, what)?;
    match item {
        Item::Number(number) if number as usize as f64 == number => Ok(number as usize),
        _ => Err(format!("{what} must be a whole number")),
    }
}

fn index(item: Item, len: usize, what: &str, table: &str) -> Checked<usize> {
    Some(number(item, what)?)
        .filter(|&id| id < len)
        .ok_or_else(|| format!("{what} is outside the {table} table"))
}
