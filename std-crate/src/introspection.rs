//! `std/internals`

use zuzu_std_core::prelude::*;

#[cfg(feature = "eval")]
use crate::evaluation::load_module as load;

module! {
    /// What modules need to know of objects, scopes and the language's own conversions.
    functions: objects, properties, conversions;
}

#[library::functions]
pub mod objects {
    use super::*;

    /// The name of the class of an object or a Pair, and null for anything else.
    pub fn class_name(value: &Data) -> Option<Str> {
        matches!(value.kind(), Kind::Object(_) | Kind::Pair(_)).then(|| value.type_name())
    }

    /// The class of a value. Null, a Boolean, a Number and a String have none.
    #[reveals_classes]
    pub fn classof(value: &Value) -> Value {
        let class = match value.kind() {
            Kind::Null | Kind::Bool(_) | Kind::Num(_) | Kind::Int(_) | Kind::Str(_) => {
                return Value::NULL;
            }
            Kind::Object(object) => return object.class().as_value().clone(),
            Kind::Bytes(_) => &builtin::BINARY_STRING,
            Kind::Array(_) => &builtin::ARRAY,
            Kind::Bag(_) => &builtin::BAG,
            Kind::Set(_) => &builtin::SET,
            Kind::Dict(_) => &builtin::DICT,
            Kind::PairList(_) => &builtin::PAIR_LIST,
            Kind::Pair(_) => &builtin::PAIR,
            Kind::Regexp(_) => &builtin::REGEXP,
            Kind::Function(_) => &builtin::FUNCTION,
            Kind::Class(class) if class.is_trait() => &builtin::TRAIT,
            Kind::Class(_) => &builtin::CLASS,
        };
        class.value()
    }

    /// A new Dict of the slots of an object or a Pair, without those whose names start with `_`.
    /// For anything else it gives null.
    pub fn object_slots(value: &Value) -> Result<Option<DictRef>> {
        Ok(match value.kind() {
            Kind::Object(object) => {
                let slots = object.slots().entries().into_iter();
                Some(slots.filter(|(name, _)| !name.as_str().starts_with('_')).collect())
            }
            Kind::Pair(_) => Some(DictRef::of([(text!("pair"), value.key(&text!("pair"))?)])),
            _ => None,
        })
    }

    /// Text that no other collection, object or class has while this one lives. For anything else
    /// it gives null.
    pub fn ref_id(value: &Data) -> Option<Str> {
        let is_shared = matches!(value.kind(), Kind::Object(_) | Kind::Class(_) | Kind::Pair(_))
            || value.item_count().is_some();
        is_shared.then(|| format!("{:#x}", value.bits()).into())
    }

    /// An instance with the fields in the Dict `slots`, as `new` would make it but without running
    /// `__build__`.
    #[assigns_fields]
    pub fn make_instance(class: &Value, slots: Option<Slots>) -> Result<Value> {
        let class = Handle::<Class>::of(class)
            .filter(|class| !class.is_trait())
            .ok_or_else(|| Thrown::new("make_instance expects a user class"))?;
        let Slots(slots) = slots.unwrap_or_default();
        let named: Vec<_> = slots.iter().map(|(name, value)| (name, value)).collect();
        let instance = class.blank_instance();
        class.fill(&instance, &named).map(|()| instance)
    }

    /// Loads a module by its name, and gives a Dict of its exports, or the one called `symbol`.
    #[runs_code]
    #[assigns_fields]
    pub fn load_module(module: &Data, symbol: Option<&Data>) -> Result<Value> {
        load(module, symbol)
    }
}

/// The compiler resolves a call with literal arguments, and turns `eval` on for any other use.
#[cfg(not(feature = "eval"))]
fn load(_: &Data, _: Option<&Data>) -> Result<Value> {
    Err(Thrown::new("load_module needs the `eval` feature of zuzu-std"))
}

#[derive(Default)]
struct Slots(Vec<(Str, Value)>);

impl Parameter<'_> for Slots {
    const TAKES: &'static str = "Value<Dict,Null>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        match value.unwrapped().kind() {
            Kind::Null => Ok(Self::default()),
            Kind::Dict(slots) => Ok(Self(slots.entries())),
            _ => Err(Thrown::new("make_instance slot values must be Dict")),
        }
    }
}

// The path operators make instances of the class in the property `paths`, so setting one is marked.
#[library::functions]
pub mod properties {
    use super::*;

    /// Sets a property until the running block ends, and gives `value` back.
    #[assigns_fields]
    #[sets_properties]
    pub fn setprop(key: Key, value: &Value) -> Result<Value> {
        props::set(0, key.0, value.clone());
        Ok(value.clone())
    }

    /// The same as `setprop`, for the scope that is `level` further out.
    #[assigns_fields]
    #[sets_properties]
    pub fn setupperprop(level: f64, key: Key, value: &Value) -> Result<Value> {
        props::set(level as usize, key.0, value.clone());
        Ok(value.clone())
    }

    /// The value that a property has here, or null.
    pub fn getprop(key: Key) -> Result<Value> {
        Ok(props::get(0, key.0))
    }

    /// The same as `getprop`, for the scope that is `level` further out.
    pub fn getupperprop(level: f64, key: Key) -> Result<Value> {
        Ok(props::get(level as usize, key.0))
    }
}

/// The name of a property.
struct Key<'a>(&'a Str);

impl<'a> Parameter<'a> for Key<'a> {
    const TAKES: &'static str = "Data<String>";

    fn take(value: &'a Value, call: &str) -> Result<Self> {
        value.as_text().map(Self).ok_or_else(|| Thrown::new(format!("{call} key must be String")))
    }
}

#[library::functions]
pub mod conversions {
    use super::*;

    /// The escape character, which starts a terminal's control sequences.
    pub fn ansi_esc() -> Str {
        text!("\x1b")
    }

    /// The value as `if` takes it.
    pub fn to_Boolean(value: bool) -> bool {
        value
    }

    /// The value as `+` takes it.
    pub fn to_Number(value: f64) -> f64 {
        value
    }

    /// The value as the string operators take it, which refuse a collection.
    pub fn to_String(value: &Data) -> Result<Str> {
        value.to_str()
    }

    /// A Regexp as it is, and anything else as the text of one.
    pub fn to_Regexp(pattern: &Value) -> Result<Value> {
        if pattern.as_regexp().is_some() { Ok(pattern.clone()) } else { compile(pattern, "") }
    }

    /// A Regexp of the text of `pattern`, with flags such as `i`.
    pub fn to_Regexp_with_flags(pattern: &Data, flags: &Data) -> Result<Value> {
        compile(pattern, flags.to_str()?.as_str())
    }

    /// The built-in function that gives the bytes of a String.
    #[constant]
    pub fn to_binary() -> FunctionRef {
        builtin::TO_BINARY.value().cast()
    }
}

fn compile(pattern: &Value, flags: &str) -> Result<Value> {
    let regexp = Regexp::coerce(&Regexp::of(&pattern.to_str()?, flags))?;
    regexp.validate().map(|()| regexp.into_value())
}
