//! Reading what the compiler has kept of a function or class.

use zuzu_eval::modules;
use zuzu_runtime::prelude::*;

use super::blob::{CodeKind, Import};
use super::item::Item;

/// Marks the record of a bundled or built-in class, which other runtimes load as an empty subclass.
pub const STAND_IN: &str = "__zuzu_marshal_own_";

pub static BUILT_IN: [(&str, &Definition); 7] = [
    ("Exception", &builtin::EXCEPTION),
    ("TypeException", &builtin::TYPE_EXCEPTION),
    ("AssertionException", &builtin::ASSERTION_EXCEPTION),
    ("ExhaustedException", &builtin::EXHAUSTED_EXCEPTION),
    ("CancelledException", &builtin::CANCELLED_EXCEPTION),
    ("TimeoutException", &builtin::TIMEOUT_EXCEPTION),
    ("ChannelClosedException", &builtin::CHANNEL_CLOSED_EXCEPTION),
];

pub struct Blueprint {
    pub kind: CodeKind,
    /// Empty for a lambda.
    pub name: String,
    pub source: String,
    pub captures: Vec<(String, Item)>,
    pub dependencies: Vec<(String, Value)>,
    pub imports: Vec<Import>,
}

impl Blueprint {
    pub fn of(code: &Value) -> Result<Blueprint> {
        let parts = blueprint::of(code).members().unwrap_or_default();
        let [description, outer_values] = &parts[..] else {
            return Self::stand_in(code).ok_or_else(|| unmarshalable(code));
        };
        let mut lines = description.as_str().unwrap_or_default().splitn(3, '\n');
        let [name, outer_names, source] = std::array::from_fn(|_| lines.next().unwrap_or_default());
        let mut blueprint = Self::new(code, name, source.into());
        let mut values = outer_values.invoke(&[])?.members().unwrap_or_default().into_iter();
        for word in outer_names.split_whitespace() {
            match Vec::from_iter(word.split(':'))[..] {
                ["const", name] => blueprint.add(name, values.next().unwrap_or_default())?,
                ["from", name, module, export] => blueprint.import(name, (module.into(), export)),
                // A class's source declares its name.
                ["self", name] if blueprint.kind == CodeKind::Function => {
                    blueprint.add(name, code.clone())?
                }
                ["let", name] => {
                    return Err(Thrown::new(format!("Code capture '{name}' is not const")));
                }
                _ => {}
            }
        }
        Ok(blueprint)
    }

    fn new(code: &Value, name: &str, source: String) -> Blueprint {
        let (captures, dependencies, imports) = Default::default();
        Blueprint {
            kind: kind_of(code),
            name: name.into(),
            source,
            captures,
            dependencies,
            imports,
        }
    }

    fn stand_in(class: &Value) -> Option<Blueprint> {
        let (definition, name) = (Definition::of(class)?, class.as_class()?.name().as_str());
        if BUILT_IN.iter().any(|(_, known)| std::ptr::eq(*known, definition)) {
            let own = format!("{STAND_IN}{name}");
            return Some(Self::new(class, &own, format!("class {own} extends {name};")));
        }
        let mut blueprint =
            Self::new(class, name, format!("class {name} extends {STAND_IN}{name};"));
        blueprint.import(&format!("{STAND_IN}{name}"), export_of(definition)?);
        Some(blueprint)
    }

    fn add(&mut self, name: &str, value: Value) -> Result<()> {
        if let Some(scalar) = scalar(&value)? {
            self.captures.push((name.into(), scalar));
        } else if let Some(export) = Definition::of(&value).and_then(export_of) {
            self.import(name, export);
        } else if is_code(&value) {
            self.dependencies.push((name.into(), value));
        } else {
            return Err(Thrown::new(format!("Code capture '{name}' is not a scalar value")));
        }
        Ok(())
    }

    fn import(&mut self, name: &str, (module, export): (String, &str)) {
        self.imports.push(Import { name: name.into(), module, export: export.into() });
    }
}

/// The bundled module that has a definition, and its name there.
fn export_of(definition: &Definition) -> Option<(String, &'static str)> {
    modules::linked().into_iter().find_map(|(module, exports)| {
        Some((module, exports.iter().find(|(_, it)| std::ptr::eq(*it, definition))?.0))
    })
}

pub fn is_code(value: &Value) -> bool {
    value.as_class().is_some() || value.as_function().is_some_and(|it| !it.is_method())
}

pub fn kind_of(code: &Value) -> CodeKind {
    match code.as_class() {
        Some(class) if class.is_trait() => CodeKind::Trait,
        Some(_) => CodeKind::Class,
        None => CodeKind::Function,
    }
}

pub fn scalar(value: &Value) -> Result<Option<Item>> {
    Ok(Some(match value.kind() {
        Kind::Null => Item::Null,
        Kind::Bool(truth) => Item::Bool(truth),
        Kind::Num(number) if number.is_finite() => Item::Number(number),
        Kind::Num(_) => return Err(Thrown::new("A Number that is not finite is not marshalable")),
        Kind::Str(text) => Item::Text(text.to_string()),
        Kind::Bytes(bytes) => Item::Bytes(bytes.to_vec()),
        _ => return Ok(None),
    }))
}

pub fn value_of(scalar: &Item) -> Value {
    match scalar {
        Item::Bool(truth) => (*truth).into(),
        Item::Number(number) => (*number).into(),
        Item::Text(text) => text.as_str().into(),
        Item::Bytes(bytes) => Value::bytes(&bytes[..]),
        _ => Value::NULL,
    }
}

pub fn unmarshalable(value: &Value) -> Thrown {
    let why = if is_code(value) { ": it has no ZuzuScript source" } else { "" };
    Thrown::new(format!("Value of type {} is not marshalable{why}", value.type_name()))
}
