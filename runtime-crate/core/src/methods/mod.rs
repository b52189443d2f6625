//! Methods of the built-in types. They are declared as the library's are, on the typed handles.

mod arguments;
mod array;
mod array_items;
mod bag;
mod collection;
mod dict;
mod handles;
mod items;
mod keyed;
mod pair_list;
mod scalar;
mod set;
mod sort;

use std::sync::OnceLock;

pub(crate) use array_items::item_from_end;

use crate::entry::Entry;
use crate::library::{ClassDescription, Entries};
use crate::raw::{
    ArrayRef, BagRef, BytesRef, DictRef, FunctionRef, Kind, PairListRef, PairRef, Scalar, SetRef,
    Str, Value,
};
use crate::symbol::{Symbol, intern};

/// Lists the Rust types that have methods: the types of value that each stands for, and its parts.
macro_rules! built_in {
    ($($(#[doc = $doc:literal])* $ty:ident as $($name:ident)+: $($part:ident)*;)*) => {
        /// The built-in types, for the compiler.
        pub const DESCRIPTIONS: &[ClassDescription] = &[$(ClassDescription {
            names: &[$(stringify!($name)),+],
            ty: stringify!($ty),
            parent: None,
            definition: None,
            parts: &[$($ty::$part.signatures),*],
            marks: &[],
            doc: concat!($($doc, "\n"),*),
        }),*];

        /// Where two entries for one type have the same name, the later one wins.
        const ENTRIES: &[(&[Family], &[Entries])] =
            &[$((&[$(Family::$name),+], &[$($ty::$part.entries),*])),*];
    };
}

built_in! {
    /// Items in an order.
    ArrayRef as Array: COLLECTION ITEMS SEQUENCE PUSH OWN TYPED;
    /// Items in no order, which may repeat.
    BagRef as Bag: COLLECTION ITEMS SEQUENCE PUSH OWN;
    /// Items in no order, which are all different.
    SetRef as Set: COLLECTION ITEMS OWN;
    /// Values by their keys.
    DictRef as Dict: COLLECTION KEYED SET OWN TYPED;
    /// Keys and values in an order. A key may repeat.
    PairListRef as PairList: COLLECTION KEYED SET OWN;
    /// A key and a value.
    PairRef as Pair: OWN;
    /// A function, which may be an iterator.
    FunctionRef as Function: OWN;
    /// Text.
    Str as String: OWN;
    /// Bytes.
    BytesRef as BinaryString: OWN;
    /// A scalar can stand in for the node that a path query gives.
    Scalar as Null Boolean Number String BinaryString Regexp: OWN;
    /// Null is empty.
    Scalar as Null: OF_NULL;
}

/// The types of value that have methods.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Array,
    Bag,
    Set,
    Dict,
    PairList,
    Pair,
    Function,
    Null,
    Boolean,
    Number,
    String,
    BinaryString,
    Regexp,
}

/// What one name means to each family.
type Row = [Option<Entry>; Family::Regexp as usize + 1];

static ROWS: OnceLock<Vec<Row>> = OnceLock::new();

/// A quicker [`find`], which knows no name on its first use.
#[inline(always)]
pub(crate) fn find_known(receiver: &Value, name: &Symbol) -> Option<Entry> {
    let family = if receiver.as_array().is_some() { Family::Array } else { family_of(receiver)? };
    ROWS.get()?.get(name.cached_id() as usize)?[family as usize]
}

/// A built-in method. It may only be given the receiver that it was found for.
#[inline]
pub(crate) fn find(receiver: &Value, name: &Symbol) -> Option<Entry> {
    let family = family_of(receiver)?;
    ROWS.get_or_init(rows_by_name).get(name.id() as usize)?[family as usize]
}

/// The names of all the methods that [`find`] would find.
pub(crate) fn names_for(receiver: &Value) -> impl Iterator<Item = &'static str> + use<> {
    let family = family_of(receiver);
    every_entry().filter(move |entry| Some(entry.0) == family).map(|(_, name, _)| name)
}

#[inline(always)]
fn family_of(receiver: &Value) -> Option<Family> {
    Some(match receiver.kind() {
        Kind::Array(_) => Family::Array,
        Kind::Bag(_) => Family::Bag,
        Kind::Set(_) => Family::Set,
        Kind::Dict(_) => Family::Dict,
        Kind::PairList(_) => Family::PairList,
        Kind::Pair(_) => Family::Pair,
        Kind::Function(function) if function.is_iterator() => Family::Function,
        Kind::Null => Family::Null,
        Kind::Bool(_) => Family::Boolean,
        Kind::Num(_) | Kind::Int(_) => Family::Number,
        Kind::Str(_) => Family::String,
        Kind::Bytes(_) => Family::BinaryString,
        Kind::Regexp(_) => Family::Regexp,
        Kind::Function(_) | Kind::Class(_) | Kind::Object(_) => return None,
    })
}

fn every_entry() -> impl Iterator<Item = (Family, &'static str, Entry)> {
    let mut all = Vec::new();
    for &(families, parts) in ENTRIES {
        for &(names, _, entry) in parts.iter().copied().flatten() {
            for &family in families {
                all.extend(names.iter().map(|&name| (family, name, entry)));
            }
        }
    }
    all.into_iter()
}

#[cold]
fn rows_by_name() -> Vec<Row> {
    let mut rows = Vec::new();
    for (family, name, entry) in every_entry() {
        let id = intern(name) as usize;
        rows.resize(rows.len().max(id + 1), Row::default());
        rows[id][family as usize] = Some(entry);
    }
    rows
}
