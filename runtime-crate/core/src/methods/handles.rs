//! Making the typed handles on collections. Each way makes a new collection.

use std::marker::PhantomData;

use crate::collections::{Array, Bag, Dict, PairList, Set};
use crate::raw::{
    ArrayRef, BagRef, Boxed, BytesRef, DictRef, Handle, PairListRef, SetRef, Str, Value,
};
use crate::typed::Held;

macro_rules! made_from {
    ($($handle:ident: $payload:ty;)*) => {$(
        impl From<$payload> for $handle {
            #[inline]
            fn from(payload: $payload) -> Self {
                Value::from(payload).cast()
            }
        }
    )*};
}

made_from! {
    ArrayRef: Array;
    BagRef: Bag;
    SetRef: Set;
    DictRef: Dict;
    PairListRef: PairList;
}

impl<T: Into<Value> + 'static> FromIterator<T> for ArrayRef<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Array::gather(items.into_iter().map(Into::into)).cast()
    }
}

impl<K: Into<Str>, T: Into<Value> + 'static> FromIterator<(K, T)> for DictRef<T> {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(entries: I) -> Self {
        DictRef::from(Dict::from_iter(entries)).cast()
    }
}

impl ArrayRef {
    /// `[]`
    #[inline(never)]
    pub fn empty() -> Self {
        Self(Array::with_room(0), PhantomData)
    }

    /// `[ a, b ]`
    #[inline]
    pub fn of<T: Into<Value>, const N: usize>(items: [T; N]) -> Self {
        Self(Array::literal(items), PhantomData)
    }

    /// A long literal of Numbers or of Strings.
    pub fn from_table<T: Copy + Into<Value>>(items: &[T]) -> Self {
        Self::from_vec(items.to_vec())
    }

    #[inline(never)]
    fn from_vec<T: Into<Value>>(items: Vec<T>) -> Self {
        Self::holding(items.into_iter().map(Into::into).collect())
    }

    pub(super) fn holding(items: Vec<Value>) -> Self {
        Self(Handle::new(items.into()), PhantomData)
    }
}

impl<T: Held> ArrayRef<T> {
    /// `[ a, b ]`, with typed items.
    #[inline]
    pub fn new<const N: usize>(items: [T; N]) -> Self {
        if N == 0 { ArrayRef::empty() } else { ArrayRef::of(items) }.retyped()
    }
}

impl<T: Held> DictRef<T> {
    /// `{ a: 1, b: 2 }`, with typed values.
    #[inline]
    pub fn new<const N: usize>(entries: [(Str, T); N]) -> Self {
        let boxed = |(key, value): (Str, T)| (key, value.boxed());
        if N == 0 { DictRef::empty() } else { DictRef::of(entries.map(boxed)) }.retyped()
    }
}

impl BagRef {
    pub(super) fn holding(items: Vec<Value>) -> Self {
        Bag::of(items).cast()
    }
}

impl SetRef {
    pub(super) fn holding(items: Vec<Value>) -> Self {
        Set::of(items).cast()
    }
}

impl DictRef {
    /// `{}`
    #[inline(never)]
    pub fn empty() -> Self {
        Self(Dict::with_room(0), PhantomData)
    }

    /// `{ a: 1, b: 2 }`
    #[inline]
    pub fn of<const N: usize>(entries: [(Str, Value); N]) -> Self {
        Self(Dict::literal(entries), PhantomData)
    }

    /// The same, for a [record](crate::record).
    #[inline]
    pub fn record<const N: usize>(entries: [(Str, Value); N]) -> Self {
        Self(Dict::record(entries), PhantomData)
    }
}

impl BytesRef {
    /// A BinaryString.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Value::bytes(bytes).cast()
    }
}
