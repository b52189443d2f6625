//! A value in one machine word.
//!
//! A Number is its own `f64` bits. Every other value hides among the negative NaNs that
//! arithmetic never produces: a tag in the top 16 bits, and a constant, a short string or an
//! address in the other 48. So values travel in registers, and numbers never touch the heap.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::heap::{self, CellKind, Header, Payload};
use super::list::Array;
use super::tally::Tally;
use super::text::Str;
use crate::bytes::Bytes;
use crate::class::Class;
use crate::collections::{Bag, Dict, Pair, PairList, Set};
use crate::function::Function;
use crate::object::Object;
use crate::regexp::Regexp;

/// The NaN that x86 produces, and the highest word that is a Number.
const LAST_NUMBER: u64 = 0xFFF8 << 48;
pub(super) const NULL: u64 = LAST_NUMBER + 1;
const FALSE: u64 = LAST_NUMBER + 2;
const TRUE: u64 = LAST_NUMBER + 3;

/// How many bits an integer has, if it needs no cell. The bit above them marks it.
const INT_BITS: u32 = 47;
const SMALL_INT: u64 = LAST_NUMBER | 1 << INT_BITS;

pub(super) const SHORT_TEXT: u64 = 0xFFF9;
pub(super) const STATIC_TEXT: u64 = 0xFFFA;
/// This tag and all above it point at a counted cell.
pub(super) const HEAP_TEXT: u64 = 0xFFFB;
pub(super) const ARRAY: u64 = 0xFFFC;
pub(super) const OBJECT: u64 = 0xFFFD;
/// A cell whose header must be read to learn its type.
pub(super) const OTHER: u64 = 0xFFFE;
pub(super) const WEAK: u64 = 0xFFFF;

pub(super) const LOW_BITS: u64 = (1 << 48) - 1;

/// Any ZuzuScript value. Cloning one is cheap: collections and objects are shared, not copied.
#[repr(transparent)]
pub struct Value(u64, PhantomData<*const ()>);

/// What a [`Value`] is, for `match`.
#[derive(Clone, Copy)]
pub enum Kind<'a> {
    /// `null`
    Null,
    /// A Boolean.
    Bool(bool),
    /// A Number.
    Num(f64),
    /// An integer of a sibling language, if it needs no cell.
    Int(i64),
    /// A String.
    Str(&'a Str),
    /// A BinaryString.
    Bytes(&'a [u8]),
    /// An Array.
    Array(&'a Array),
    /// A Bag.
    Bag(&'a Bag),
    /// A Set.
    Set(&'a Set),
    /// A Dict.
    Dict(&'a Dict),
    /// A PairList.
    PairList(&'a PairList),
    /// A Pair.
    Pair(&'a Pair),
    /// A Regexp.
    Regexp(&'a Regexp),
    /// A function or a method.
    Function(&'a Function),
    /// A class or a trait.
    Class(&'a Class),
    /// An instance of a class.
    Object(&'a Object),
}

impl Value {
    /// ZuzuScript's `null`.
    pub const NULL: Value = Value(NULL, PhantomData);

    /// # Safety
    /// If `tag` is a counted one, `low` must be the address of a matching cell, and the caller
    /// gives up one strong count of it. If it is a text tag, `low` must be valid for that tag.
    #[inline(always)]
    pub(super) const unsafe fn tagged(tag: u64, low: u64) -> Value {
        Value(tag << 48 | low & LOW_BITS, PhantomData)
    }

    /// # Safety
    /// As for [`tagged`](Self::tagged), and `word` must have that tag already.
    #[inline(always)]
    pub(super) unsafe fn with_tag(tag: u64, word: u64) -> Value {
        // SAFETY: as the caller promised. Knowing it spares later tests of the tag.
        unsafe { std::hint::assert_unchecked(word >> 48 == tag) };
        Value(word, PhantomData)
    }

    #[inline(always)]
    pub(super) const fn tag(&self) -> u64 {
        self.0 >> 48
    }

    #[inline(always)]
    pub(super) fn is_counted(&self) -> bool {
        self.0 >= HEAP_TEXT << 48
    }

    #[inline(always)]
    pub(super) const fn word(&self) -> &u64 {
        &self.0
    }

    #[inline(always)]
    pub(super) fn address<T>(&self) -> *mut T {
        std::ptr::with_exposed_provenance_mut((self.0 & LOW_BITS) as usize)
    }

    #[inline(always)]
    pub(super) fn header(&self) -> Option<&Header> {
        // SAFETY: a counted value keeps its cell alive, and every cell starts with a header.
        if self.is_counted() { Some(unsafe { &*self.address() }) } else { None }
    }

    /// The word itself. Equal bits mean the same scalar, or the very same collection or object.
    #[doc(hidden)]
    #[inline(always)]
    pub fn bits(&self) -> u64 {
        self.0
    }

    /// Whether a value with other bits, a Number aside, could be equal to this one.
    #[inline(always)]
    pub(crate) fn may_have_twin(&self) -> bool {
        self.tag() >= STATIC_TEXT && self.tag() != OBJECT
    }

    /// Starts to bring the first few hundred bytes of its cell into the processor's cache.
    #[inline(always)]
    pub(crate) fn prefetch(&self) {
        #[cfg(target_arch = "x86_64")]
        if self.is_counted() {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            for offset in [0, 64, 128, 192] {
                // SAFETY: every x86-64 processor has SSE, and any address may be given.
                unsafe { _mm_prefetch::<_MM_HINT_T0>(self.address::<i8>().wrapping_add(offset)) };
            }
        }
    }

    /// Lends a copy of the word to an out-of-line slow path. Lending the value itself would take
    /// its address, and so keep it out of a register on the fast path too.
    #[inline(always)]
    pub(crate) fn aside<R>(&self, slow_path: impl FnOnce(&Value) -> R) -> R {
        slow_path(&ManuallyDrop::new(Value(self.0, PhantomData)))
    }

    /// Whether this is `null`.
    #[inline(always)]
    pub fn is_null(&self) -> bool {
        self.0 == NULL
    }

    /// The Number, if this is one. Nothing is coerced.
    #[inline(always)]
    pub fn as_num(&self) -> Option<f64> {
        if self.0 <= LAST_NUMBER { Some(f64::from_bits(self.0)) } else { None }
    }

    #[inline(always)]
    pub(crate) fn small_int(int: i64) -> Option<Value> {
        let (low, spare) = (int as u64 & ((1 << INT_BITS) - 1), 64 - INT_BITS);
        if int << spare >> spare == int { Some(Value(SMALL_INT | low, PhantomData)) } else { None }
    }

    /// Like [`as_int`](Self::as_int), but only for an integer that has no cell.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline(always)]
    pub fn as_small_int(&self) -> Option<i64> {
        let (is_int, spare) = (self.0 >> INT_BITS == SMALL_INT >> INT_BITS, 64 - INT_BITS);
        if is_int { Some((self.0 << spare) as i64 >> spare) } else { None }
    }

    /// How many values share this one's cell, or zero if it has none.
    #[doc(hidden)]
    #[inline]
    pub fn owners(&self) -> u64 {
        self.header().map_or(0, Header::owners)
    }

    /// The address of its cell, if that is of a sort which can hold other values.
    #[inline(always)]
    pub(crate) fn cell_address(&self) -> Option<usize> {
        (self.tag() > HEAP_TEXT).then(|| self.address::<Header>().addr())
    }

    /// A number in such a cell, for the cycle collector's own use.
    #[inline(always)]
    pub(crate) fn tally(&self) -> Option<&Tally> {
        self.cell_address().and(self.header()).map(|header| &header.tally)
    }

    /// The Boolean, if this is one. Nothing is coerced.
    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        if self.0 | 1 == TRUE { Some(self.0 == TRUE) } else { None }
    }

    /// The String, if this is one. Nothing is coerced.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline(always)]
    pub fn as_text(&self) -> Option<&Str> {
        if self.tag().wrapping_sub(SHORT_TEXT) <= HEAP_TEXT - SHORT_TEXT {
            // SAFETY: `Str` is a transparent wrapper of a value with one of these tags.
            Some(unsafe { &*std::ptr::from_ref(self).cast() })
        } else {
            None
        }
    }

    /// The String, if this is one, or else the value back.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline(always)]
    pub fn into_text(self) -> Result<Str, Value> {
        if self.as_text().is_some() { Ok(Str(self)) } else { Err(self) }
    }

    /// The collection, function or other payload of type `T`, if this holds one.
    #[doc(hidden)]
    #[inline(always)]
    pub fn downcast<T: Payload>(&self) -> Option<&T> {
        let tag = T::KIND.tag();
        if self.tag() == tag && (tag != OTHER || self.header()?.kind == T::KIND) {
            // SAFETY: the cell is alive and holds a `T`.
            Some(unsafe { heap::payload(self) })
        } else {
            None
        }
    }

    /// The object, if this is an instance of a class.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline(always)]
    pub fn as_object(&self) -> Option<&Object> {
        // SAFETY: the tag says that the cell holds an object.
        if self.tag() == OBJECT { Some(unsafe { &*heap::record(self.address()) }) } else { None }
    }

    /// What this is, for `match`.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline]
    pub fn kind(&self) -> Kind<'_> {
        if let Some(number) = self.as_num() {
            return Kind::Num(number);
        }
        if let Some(text) = self.as_text() {
            return Kind::Str(text);
        }
        let Some(header) = self.header() else {
            let other = || self.as_small_int().map_or(Kind::Null, Kind::Int);
            return self.as_bool().map_or_else(other, Kind::Bool);
        };
        // SAFETY: each arm reads the type that the header names.
        unsafe {
            match header.kind {
                CellKind::Bytes => Kind::Bytes(heap::payload::<Bytes>(self)),
                CellKind::Array => Kind::Array(heap::payload(self)),
                CellKind::Bag => Kind::Bag(heap::payload(self)),
                CellKind::Set => Kind::Set(heap::payload(self)),
                CellKind::Dict => Kind::Dict(heap::payload(self)),
                CellKind::PairList => Kind::PairList(heap::payload(self)),
                CellKind::Pair => Kind::Pair(heap::payload(self)),
                CellKind::Regexp => Kind::Regexp(heap::payload(self)),
                CellKind::Function => Kind::Function(heap::payload(self)),
                CellKind::Class => Kind::Class(heap::payload(self)),
                CellKind::Object => Kind::Object(&*heap::record(self.address())),
                CellKind::Vacant | CellKind::Text | CellKind::Variable | CellKind::Weak => {
                    Kind::Null
                }
            }
        }
    }

    /// Whether this is a weak reference. Those exist only inside variables and collections,
    /// which [`load`](Self::load) what they hand out.
    #[doc(hidden)]
    #[inline(always)]
    pub fn is_weak(&self) -> bool {
        self.tag() == WEAK
    }

    /// Clones a stored value. A weak reference gives its target, or null once that is gone.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline(always)]
    pub fn load(&self) -> Value {
        let word = self.0;
        if self.is_counted() {
            // SAFETY: it is counted.
            let header = unsafe { self.live_header() };
            if self.is_weak() {
                return heap::upgrade(header);
            }
            header.retain();
        }
        Value(word, PhantomData)
    }

    /// Tells the optimiser that the cell has an owner, so that it can cancel a count and its drop.
    ///
    /// # Safety
    /// This value must be counted.
    #[inline(always)]
    unsafe fn live_header(&self) -> &Header {
        // SAFETY: it keeps its cell alive, by owning one of the strong counts.
        unsafe {
            let header: &Header = &*self.address();
            std::hint::assert_unchecked(header.owners() != 0);
            header
        }
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        // The word is read first. For all that the optimiser knows, counting could change it.
        let word = self.0;
        if self.is_counted() {
            // SAFETY: it is counted.
            unsafe { self.live_header() }.retain();
        }
        Value(word, PhantomData)
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_counted() {
            // SAFETY: this value owns the count that it gives up.
            unsafe { heap::release(self.address()) }
        }
    }
}

impl From<f64> for Value {
    #[inline(always)]
    fn from(number: f64) -> Self {
        // Only a NaN can lie above the limit, and the limit is a NaN too.
        let bits = number.to_bits();
        Value(if bits < LAST_NUMBER { bits } else { LAST_NUMBER }, PhantomData)
    }
}

impl Value {
    /// The same as `from`, with a branch. So a Number on its way to memory stays in its register.
    #[inline(always)]
    pub(crate) fn for_storing(number: f64) -> Self {
        #[cold]
        #[inline(never)]
        fn not_a_number(number: f64) -> f64 {
            f64::from_bits(number.to_bits().min(LAST_NUMBER))
        }

        Value(if number.is_nan() { not_a_number(number) } else { number }.to_bits(), PhantomData)
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        Value(FALSE + u64::from(truth), PhantomData)
    }
}

/// `number as i64`, except that the result is `i64::MIN` or `i64::MAX`, either, when the number is
/// out of range, and may be `i64::MIN` for a NaN. x86-64 does that in one instruction, not six.
#[inline(always)]
pub(crate) fn truncate(number: f64) -> i64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE2.
    return unsafe { std::arch::x86_64::_mm_cvttsd_si64(std::arch::x86_64::_mm_set_sd(number)) };
    #[cfg(not(target_arch = "x86_64"))]
    return number as i64;
}
