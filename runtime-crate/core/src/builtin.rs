//! The names that every script can use without importing them.

use crate::args::Args;
use crate::class::{Class, ClassBuilder};
use crate::collections::{Array, Bag, Dict, Pair, PairList, Set};
use crate::function::Definition;
use crate::library::{self, Data, class_of};
use crate::raw::{Boxed, BytesRef, Handle, Str, Value};
use crate::thrown::{Result, Thrown};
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

fn entries<T: FromIterator<(Str, Value)> + Into<Value>>(args: Args) -> Result<Value> {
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
pub static EXCEPTION: Definition = Definition::lazy(|| Exception::CLASS.value());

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

pub use functions::values::{to_binary as TO_BINARY, to_string as TO_STRING};
pub use functions::{to_binary, to_string};

pub use crate::task::{TASK, TaskRef};
pub use crate::thrown::Exception;

#[library::functions]
pub(crate) mod functions {
    use super::*;

    /// The UTF-8 bytes of a String. A BinaryString stays as it is.
    pub fn to_binary(text: &Data) -> Result<BytesRef> {
        match text.as_bytes() {
            Some(_) => Ok(text.clone().cast()),
            None => Ok(BytesRef::new(text.to_str()?.as_str())),
        }
    }

    /// The text of some bytes. It throws unless they are UTF-8.
    pub fn to_string(bytes: &Data) -> Result<Str> {
        let Some(bytes) = bytes.as_bytes() else { return bytes.to_str() };
        str::from_utf8(bytes)
            .map(Str::from)
            .map_err(|error| Thrown::new(format!("Invalid UTF-8 in BinaryString: {error}")))
    }
}

/// `__global__`, which all modules share.
pub static GLOBAL: Definition = Definition::lazy(|| Dict::default().into());
