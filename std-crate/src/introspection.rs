//! `std/internals`

use zuzu_runtime::Handle;
use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

#[cfg(feature = "eval")]
use crate::evaluation::load_module;

exports! {
    ansi_esc = function(ansi_esc),
    class_name = function(class_name),
    classof = function(classof),
    getprop = function(getprop),
    getupperprop = function(getupperprop),
    load_module = function(load_module),
    make_instance = function(make_instance),
    object_slots = function(object_slots),
    ref_id = function(ref_id),
    setprop = function(setprop),
    setupperprop = function(setupperprop),
    to_Boolean = function(to_boolean),
    to_Number = function(to_number),
    to_Regexp = function(to_regexp),
    to_Regexp_with_flags = function(to_regexp_with_flags),
    to_String = function(to_string),
    to_binary = lazy(to_binary),
}

fn ansi_esc(args: Args) -> Result<Value> {
    args.exactly().map(|[]| text!("\x1b").into())
}

fn class_name(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    Ok(matches!(value.kind(), Kind::Object(_) | Kind::Pair(_)).then(|| value.type_name()).into())
}

fn classof(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    let class = match value.kind() {
        Kind::Null | Kind::Bool(_) | Kind::Num(_) | Kind::Int(_) | Kind::Str(_) => {
            return Ok(Value::NULL);
        }
        Kind::Object(object) => return Ok(object.class().as_value().clone()),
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
    Ok(class.value())
}

/// A copy of the slots whose names do not start with `_`.
fn object_slots(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    Ok(match value.kind() {
        Kind::Object(object) => {
            let slots = object.slots().entries().into_iter();
            slots.filter(|(name, _)| !name.as_str().starts_with('_')).collect::<Dict>().into()
        }
        Kind::Pair(_) => Dict::of([(text!("pair"), value.key(&text!("pair"))?)]),
        _ => Value::NULL,
    })
}

/// Text that no other collection, object or class has while this one lives.
fn ref_id(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    let is_shared = matches!(value.kind(), Kind::Object(_) | Kind::Class(_) | Kind::Pair(_))
        || value.item_count().is_some();
    Ok(is_shared.then(|| format!("{:#x}", value.bits())).into())
}

/// The compiler resolves a call with literal arguments, and turns `eval` on for any other use.
#[cfg(not(feature = "eval"))]
fn load_module(_: Args) -> Result<Value> {
    Err(Thrown::new("load_module needs the `eval` feature of zuzu-std"))
}

/// Like `new`, without `__build__`.
fn make_instance(args: Args) -> Result<Value> {
    let ([class], [slots]) = args.with_optional()?;
    let class = Handle::<Class>::of(class)
        .filter(|class| !class.is_trait())
        .ok_or_else(|| Thrown::new("make_instance expects a user class"))?;
    let slots = match slots.map_or(Kind::Null, |slots| slots.unwrapped().kind()) {
        Kind::Null => Vec::new(),
        Kind::Dict(slots) => slots.entries(),
        _ => return Err(Thrown::new("make_instance slot values must be Dict")),
    };
    let named: Vec<_> = slots.iter().map(|(name, value)| (name, value)).collect();
    let instance = class.blank_instance();
    class.fill(&instance, &named).map(|()| instance)
}

fn setprop(args: Args) -> Result<Value> {
    let [key, value] = args.exactly()?;
    props::set(0, prop_key(key, "setprop")?, value.clone());
    Ok(value.clone())
}

fn setupperprop(args: Args) -> Result<Value> {
    let [level, key, value] = args.exactly()?;
    props::set(level.to_num()? as usize, prop_key(key, "setupperprop")?, value.clone());
    Ok(value.clone())
}

fn getprop(args: Args) -> Result<Value> {
    let [key] = args.exactly()?;
    Ok(props::get(0, prop_key(key, "getprop")?))
}

fn getupperprop(args: Args) -> Result<Value> {
    let [level, key] = args.exactly()?;
    Ok(props::get(level.to_num()? as usize, prop_key(key, "getupperprop")?))
}

fn prop_key<'a>(key: &'a Value, function: &str) -> Result<&'a Str> {
    key.as_text().ok_or_else(|| Thrown::new(format!("{function} key must be String")))
}

fn to_boolean(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    value.is_true().map(Value::from)
}

fn to_number(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    value.to_num().map(Value::from)
}

fn to_string(args: Args) -> Result<Value> {
    let [value] = args.exactly()?;
    value.to_str().map(Value::from)
}

fn to_regexp(args: Args) -> Result<Value> {
    let [pattern] = args.exactly()?;
    if pattern.as_regexp().is_some() { Ok(pattern.clone()) } else { compile(pattern, "") }
}

fn to_regexp_with_flags(args: Args) -> Result<Value> {
    let [pattern, flags] = args.exactly()?;
    compile(pattern, flags.to_str()?.as_str())
}

fn compile(pattern: &Value, flags: &str) -> Result<Value> {
    let regexp = Regexp::coerce(&Regexp::of(&pattern.to_str()?, flags))?;
    regexp.validate().map(|()| regexp.into_value())
}

fn to_binary() -> Value {
    builtin::TO_BINARY.value()
}
