//! Methods of the built-in types.

mod arguments;
mod array;
mod array_ref;
mod bag;
mod collection;
mod dict;
mod dict_ref;
mod items;
mod keyed;
mod likely;
mod pair_list;
mod scalar;
mod set;
mod sort;

use std::sync::OnceLock;

use crate::args::Args;
use crate::raw::{Kind, Value};
use crate::symbol::{Symbol, intern};
use crate::thrown::Result;

/// A built-in method. It may only be given the receiver that it was found for.
pub(crate) type Native = fn(&Value, Args) -> Result<Value>;

/// Methods, each with all of its names.
type Table = &'static [(&'static [&'static str], Native)];

/// The types that have the same methods.
#[derive(Clone, Copy)]
enum Family {
    Array,
    Bag,
    Set,
    Dict,
    PairList,
    Pair,
    Iterator,
    /// The scalars that have a length.
    Measurable,
    Scalar,
}

/// Where two tables of a family have the same name, the later one wins.
const FAMILIES: [(Family, &[Table]); 9] = [
    (Family::Array, &[collection::METHODS, items::METHODS, array::SHARED, array::METHODS]),
    (Family::Bag, &[collection::METHODS, items::METHODS, array::SHARED, bag::METHODS]),
    (Family::Set, &[collection::METHODS, items::METHODS, set::METHODS]),
    (Family::Dict, &[collection::METHODS, keyed::METHODS, dict::METHODS]),
    (Family::PairList, &[collection::METHODS, keyed::METHODS, pair_list::METHODS]),
    (Family::Pair, &[pair_list::PAIR_METHODS]),
    (Family::Iterator, &[collection::ITERATOR_METHODS]),
    (Family::Measurable, &[scalar::METHODS, scalar::LENGTH_METHODS]),
    (Family::Scalar, &[scalar::METHODS]),
];

/// What one name means to each family.
type Row = [Option<Native>; FAMILIES.len()];

static ROWS: OnceLock<Vec<Row>> = OnceLock::new();

/// A quicker [`find`], which knows only Arrays and Dicts, and no name on its first use.
#[inline(always)]
pub(crate) fn find_for_common_type(receiver: &Value, name: &Symbol) -> Option<Native> {
    let family = if receiver.as_array().is_some() {
        Family::Array
    } else {
        receiver.as_dict().map(|_| Family::Dict)?
    };
    ROWS.get()?.get(name.cached_id() as usize)?[family as usize]
}

#[inline]
pub(crate) fn find(receiver: &Value, name: &Symbol) -> Option<Native> {
    let family = family_of(receiver)?;
    ROWS.get_or_init(rows_by_name).get(name.id() as usize)?[family as usize]
}

/// The names of all the methods that [`find`] would find.
pub(crate) fn names_for(receiver: &Value) -> impl Iterator<Item = &'static str> + use<> {
    let tables = family_of(receiver).map_or(&[][..], |family| FAMILIES[family as usize].1);
    tables.iter().copied().flatten().flat_map(|(names, _)| names.iter().copied())
}

#[inline]
fn family_of(receiver: &Value) -> Option<Family> {
    Some(match receiver.kind() {
        Kind::Array(_) => Family::Array,
        Kind::Bag(_) => Family::Bag,
        Kind::Set(_) => Family::Set,
        Kind::Dict(_) => Family::Dict,
        Kind::PairList(_) => Family::PairList,
        Kind::Pair(_) => Family::Pair,
        Kind::Function(function) if function.is_iterator() => Family::Iterator,
        Kind::Null | Kind::Str(_) | Kind::Bytes(_) => Family::Measurable,
        Kind::Bool(_) | Kind::Num(_) | Kind::Int(_) | Kind::Regexp(_) => Family::Scalar,
        Kind::Function(_) | Kind::Class(_) | Kind::Object(_) => return None,
    })
}

#[cold]
fn rows_by_name() -> Vec<Row> {
    let mut rows = Vec::new();
    for (family, tables) in FAMILIES {
        for &(names, method) in tables.iter().copied().flatten() {
            for id in names.iter().map(|name| intern(name) as usize) {
                rows.resize(rows.len().max(id + 1), Row::default());
                rows[id][family as usize] = Some(method);
            }
        }
    }
    rows
}

#[cold]
fn wrong_receiver() -> ! {
    unreachable!("a built-in method is only called on the type that it was found for")
}

/// A count or an index as a Number.
#[inline]
fn number(count: usize) -> Value {
    (count as i64 as f64).into()
}
