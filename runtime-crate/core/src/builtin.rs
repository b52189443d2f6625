//! The names that every script can use without importing them.

use crate::args::Args;
use crate::class::{Class, ClassBuilder, Field};
use crate::collections::{Array, Bag, Dict, Pair, PairList, Set};
use crate::function::Definition;
use crate::library::class_of;
use crate::raw::{Handle, Value};
use crate::thrown::{MESSAGE, Result, Thrown};
use crate::types::Type;

macro_rules! types {
    ($($name:ident: $ty:ident $(=> $make:expr)?,)*) => {$(
        #[doc = concat!("`", stringify!($ty), "`")]
        pub static $name: Definition = Definition::lazy(|| {
            let class = ClassBuilder::new(Type::$ty.name()).primitive(Type::$ty);
            class$(.constructor(|class, args| collection(class_of(class), args, $make)))?.build()
        });
    )*};
}

types! {
    ANY: Any,
    NULL: Null,
    BOOLEAN: Boolean,
    NUMBER: Number,
    STRING: String,
    BINARY_STRING: BinaryString,
    REGEXP: Regexp,
    FUNCTION: Function,
    CLASS: Class,
    TRAIT: Trait,
    OBJECT: Object,
    COLLECTION: Collection,
    ARRAY: Array => |args| Ok(Array::of(items(args))),
    BAG: Bag => |args| Ok(Bag::of(items(args))),
    SET: Set => |args| Ok(Set::of(items(args))),
    DICT: Dict => entries::<Dict>,
    PAIR_LIST: PairList => entries::<PairList>,
    PAIR: Pair => pair,
}

/// Constructs a built-in collection, or an instance of a subclass that stands for one.
fn collection(class: &Handle<Class>, args: Args, make: fn(Args) -> Result<Value>) -> Result<Value> {
    if class.is_primitive() {
        make(args)
    } else {
        class.complete(class.wrap(make(args.unnamed())?), args.all_named())
    }
}

fn items(args: Args) -> Vec<Value> {
    args.positional().iter().map(|&item| item.clone()).collect()
}

fn entries<T: FromIterator<(crate::Str, Value)> + Into<Value>>(args: Args) -> Result<Value> {
    let listed = args.named("list").and_then(Value::members).unwrap_or_default();
    let pairs = args.positional().iter().copied().chain(&listed).map(Pair::like);
    Ok(pairs.map(|pair| pair.map(|pair| (pair.key, pair.value))).collect::<Result<T>>()?.into())
}

fn pair(args: Args) -> Result<Value> {
    let pair = match (args.positional(), args.named("pair")) {
        (&[key, value], _) => Pair { key: key.render()?, value: value.clone() },
        (&[pair], _) | (&[], Some(pair)) => Pair::like(pair)?,
        _ => {
            return Err(Thrown::new(
                "Pair constructor expects a named 'pair' or two positional values",
            ));
        }
    };
    Ok(pair.into())
}

/// `Exception`
pub static EXCEPTION: Definition = Definition::lazy(|| {
    let class = ClassBuilder::new("Exception").exception();
    // In the order of the slots that `thrown` names.
    let class = ["message", "file", "line", "code"]
        .into_iter()
        .map(Field::new)
        .fold(class, ClassBuilder::field);
    class
        .method("message", |this, args| args.exactly().map(|[]| this.field(MESSAGE).get()))
        .method("to_String", |this, args| args.exactly().and_then(|[]| describe_exception(this)))
        .build()
});

/// `Class: message`, without saying the class twice.
fn describe_exception(this: &Value) -> Result<Value> {
    let (class, message) = (this.type_name(), this.field(MESSAGE).get().render()?);
    Ok(match message.as_str().strip_prefix(class.as_str()) {
        Some(rest) if rest.is_empty() || rest.starts_with(':') => message,
        _ if message.is_empty() => class,
        _ => class + ": " + &message,
    }
    .into())
}

/// A subclass of a native exception class, with nothing of its own.
pub fn exception_class(name: &str, parent: &'static Definition) -> Value {
    ClassBuilder::new(name).child_of(&parent.class()).build()
}

macro_rules! exceptions {
    ($($name:ident: $class:literal extends $parent:ident,)*) => {$(
        #[doc = concat!("`", $class, "`")]
        pub static $name: Definition = Definition::lazy(|| exception_class($class, &$parent));
    )*};
}

exceptions! {
    TYPE_EXCEPTION: "TypeException" extends EXCEPTION,
    ASSERTION_EXCEPTION: "AssertionException" extends EXCEPTION,
    EXHAUSTED_EXCEPTION: "ExhaustedException" extends EXCEPTION,
    CANCELLED_EXCEPTION: "CancelledException" extends EXCEPTION,
    TIMEOUT_EXCEPTION: "TimeoutException" extends CANCELLED_EXCEPTION,
    CHANNEL_CLOSED_EXCEPTION: "ChannelClosedException" extends EXCEPTION,
}

pub use crate::task::TASK;

/// `to_binary(text)`
pub static TO_BINARY: Definition = Definition::function(|args| {
    let [text] = args.exactly()?;
    if text.as_bytes().is_some() {
        Ok(text.clone())
    } else {
        Ok(Value::bytes(text.to_str()?.as_str()))
    }
})
.named("to_binary");

/// `to_string(bytes)`, which throws unless they are UTF-8.
pub static TO_STRING: Definition = Definition::function(|args| {
    let [value] = args.exactly()?;
    let Some(bytes) = value.as_bytes() else { return value.to_str().map(Value::from) };
    str::from_utf8(bytes)
        .map(Value::from)
        .map_err(|error| Thrown::new(format!("Invalid UTF-8 in BinaryString: {error}")))
})
.named("to_string");

/// `__global__`, which all modules share.
pub static GLOBAL: Definition = Definition::lazy(|| Dict::default().into());
