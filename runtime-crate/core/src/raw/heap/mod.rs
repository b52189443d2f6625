//! Reference-counted cells.

mod free;
mod weak;

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;

use free::{destroy_object, destroy_payload};
use weak::WeakLink;
pub(super) use weak::upgrade;

use super::list::Array;
use super::slab::{self, Size};
use super::var::Var;
use super::word::{self, Value};
use crate::bytes::Bytes;
use crate::class::Class;
use crate::collections::{Bag, Dict, Pair, PairList, Set};
use crate::function::Function;
use crate::object::{Object, ObjectHead};
use crate::regexp::Regexp;
use crate::trace::Trace;

#[repr(C)]
pub(super) struct Header {
    strong: Cell<u64>,
    /// How many weak references keep the memory, though not the contents, of this cell. Once it
    /// is at its limit it stays there, and so does the memory.
    weak: Cell<u16>,
    /// For the cycle collector to count in. Nothing here relies on it.
    pub(super) tally: Cell<u16>,
    pub(super) kind: CellKind,
    /// Whether an object has been demolished, or how a text cell is used.
    pub(super) state: Cell<u8>,
    field_count: u16,
}

impl Header {
    #[expect(clippy::declare_interior_mutable_const, reason = "it is only ever written")]
    pub(super) const VACANT: Self = Self { strong: Cell::new(0), ..Self::new(CellKind::Vacant) };

    #[inline]
    pub(super) const fn new(kind: CellKind) -> Self {
        Self {
            strong: Cell::new(1),
            weak: Cell::new(0),
            tally: Cell::new(0),
            kind,
            state: Cell::new(0),
            field_count: 0,
        }
    }

    /// Counts one more owner. Counting to 2^64 would take centuries, so this cannot overflow.
    #[inline(always)]
    pub(super) fn retain(&self) {
        self.strong.set(self.strong.get().wrapping_add(1));
    }

    fn retain_weakly(&self) {
        self.weak.set(self.weak.get().saturating_add(1));
    }

    #[inline]
    pub(super) fn owners(&self) -> u64 {
        self.strong.get()
    }

    #[inline]
    pub(super) fn is_unique(&self) -> bool {
        self.strong.get() == 1
    }
}

#[repr(C)]
struct HeapCell<T: ?Sized> {
    header: Header,
    payload: T,
}

/// A head followed, in the same allocation, by a fixed number of variables.
#[repr(C)]
pub struct Record<H> {
    pub(crate) head: H,
    pub(crate) fields: [Var<Value>],
}

/// A type that a [`Value`] can hold in a cell.
pub trait Payload: Trace + Sized {
    /// [`CellKind`] cannot be named outside this module, which seals the trait.
    #[doc(hidden)]
    const KIND: CellKind;
}

macro_rules! payloads {
    ($($kind:ident: $payload:ty,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum CellKind { Vacant, Text, Object, $($kind,)* }

        $(impl Payload for $payload {
            const KIND: CellKind = CellKind::$kind;
        })*

        /// # Safety
        /// The last strong count of `cell` must just have been given up.
        // Cold, so that callers save their registers only on the way here.
        #[cold]
        #[inline(never)]
        unsafe fn destroy(cell: *mut Header) {
            // SAFETY: the header names the payload's type, and nothing else owns it.
            unsafe {
                match (*cell).kind {
                    CellKind::Vacant => {}
                    CellKind::Text => super::text::free(cell),
                    CellKind::Object => destroy_object(cell),
                    $(CellKind::$kind => destroy_payload::<$payload>(cell),)*
                }
            }
        }

        #[cold]
        fn size(header: &Header) -> Size {
            match header.kind {
                CellKind::Vacant | CellKind::Text => unreachable!("it is never weakly held"),
                CellKind::Object => object_size(header.field_count),
                $(CellKind::$kind => cell_size::<$payload>(),)*
            }
        }

        impl Value {
            /// What is in its cell, unless it has none or is text.
            #[inline]
            pub(crate) fn contents(&self) -> Option<Contents<'_>> {
                // SAFETY: each arm reads the type that the header names.
                Some(unsafe {
                    match self.header()?.kind {
                        CellKind::Vacant | CellKind::Text => return None,
                        CellKind::Object => Contents::Object(&*record(self.address())),
                        $(CellKind::$kind => Contents::Other(payload::<$payload>(self)),)*
                    }
                })
            }
        }
    };
}

payloads! {
    Bytes: Bytes,
    Array: Array,
    Bag: Bag,
    Set: Set,
    Dict: Dict,
    PairList: PairList,
    Pair: Pair,
    Regexp: Regexp,
    Function: Function,
    Class: Class,
    Variable: Var<Value>,
    Weak: WeakLink,
}

pub(crate) enum Contents<'a> {
    Object(&'a Object),
    Other(&'a dyn Trace),
}

impl CellKind {
    #[inline(always)]
    pub(super) const fn tag(self) -> u64 {
        match self {
            CellKind::Text => word::HEAP_TEXT,
            CellKind::Array => word::ARRAY,
            CellKind::Object => word::OBJECT,
            CellKind::Weak => word::WEAK,
            _ => word::OTHER,
        }
    }
}

/// Memory that has just been asked for, if it was given, and at addresses that fit in a value.
#[inline(always)]
pub(super) fn checked(memory: *mut u8, layout: Layout) -> *mut Header {
    if memory.is_null() || (memory.addr() + layout.size()) as u64 > word::LOW_BITS {
        alloc::handle_alloc_error(layout);
    }
    memory.cast()
}

/// # Safety
/// `cell` must be initialised, and the caller gives up one strong count of it.
#[inline(always)]
pub(super) unsafe fn own(cell: *mut Header, kind: CellKind) -> Value {
    // SAFETY: as the caller promised.
    unsafe { Value::tagged(kind.tag(), cell.expose_provenance() as u64) }
}

/// # Safety
/// `value` must hold a cell of `T`.
#[inline(always)]
pub(super) unsafe fn payload<T: Payload>(value: &Value) -> &T {
    // SAFETY: as the caller promised.
    unsafe { &(*value.address::<HeapCell<T>>()).payload }
}

/// # Safety
/// `cell` must be an object's cell.
#[inline(always)]
pub(super) unsafe fn record(cell: *mut Header) -> *mut Object {
    // SAFETY: the header records how many fields were allocated behind it.
    unsafe {
        let sized =
            ptr::slice_from_raw_parts_mut(cell.cast::<Var<Value>>(), (*cell).field_count.into());
        &raw mut (*(sized as *mut HeapCell<Object>)).payload
    }
}

#[inline(always)]
const fn cell_size<T>() -> Size {
    const { assert!(align_of::<HeapCell<T>>() <= size_of::<u64>()) };
    Size::holding(size_of::<HeapCell<T>>())
}

#[inline(always)]
fn object_size(field_count: u16) -> Size {
    type Fixed = HeapCell<(ObjectHead, [Value; 0])>;
    const { assert!(align_of::<Fixed>() <= size_of::<u64>()) };
    Size::holding(size_of::<Fixed>() + size_of::<Value>() * usize::from(field_count))
}

/// A value that is known to hold a `T`.
#[repr(transparent)]
pub struct Handle<T>(Value, PhantomData<T>);

impl<T: Payload> Handle<T> {
    /// Moves `payload` into a new cell.
    #[inline]
    pub fn new(payload: T) -> Self {
        let cell = slab::take(cell_size::<T>());
        // SAFETY: the memory is fresh and has this type's layout.
        unsafe {
            cell.cast::<HeapCell<T>>().write(HeapCell { header: Header::new(T::KIND), payload });
            Self(own(cell, T::KIND), PhantomData)
        }
    }

    /// Views `value` as a handle, if it holds a `T`.
    #[inline]
    pub fn of(value: &Value) -> Option<&Self> {
        // SAFETY: a handle is a transparent wrapper of a value that holds a `T`.
        value.downcast::<T>().map(|_| unsafe { &*ptr::from_ref(value).cast() })
    }

    /// Lends it as a value.
    #[inline]
    pub fn as_value(&self) -> &Value {
        &self.0
    }

    /// Turns it into a value.
    #[inline]
    pub fn into_value(self) -> Value {
        self.0
    }
}

impl<T: Payload> Deref for Handle<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: both constructors establish the type.
        unsafe { payload(&self.0) }
    }
}

impl<T> Clone for Handle<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl Value {
    /// Allocates an object whose fields start as clones of `fields`.
    #[inline(always)]
    pub(crate) fn object(head: ObjectHead, fields: &[Value]) -> Value {
        let field_count =
            u16::try_from(fields.len()).expect("classes limit their number of fields");
        let cell = slab::take(object_size(field_count));
        // SAFETY: the memory is fresh, and every part of it is written before it is owned.
        unsafe {
            cell.write(Header { field_count, ..Header::new(CellKind::Object) });
            let object = record(cell);
            (&raw mut (*object).head).write(head);
            let first = (&raw mut (*object).fields).cast::<Var<Value>>();
            for (slot, field) in fields.iter().enumerate() {
                first.add(slot).write(Var::new(field.clone()));
            }
            own(cell, CellKind::Object)
        }
    }

    /// Takes the payload out of its cell, if this is the only reference of either sort.
    pub(crate) fn into_unshared<T: Payload>(self) -> Result<T, Value> {
        let is_alone = |header: &Header| header.is_unique() && header.weak.get() == 0;
        if self.downcast::<T>().is_none() || !self.header().is_some_and(is_alone) {
            return Err(self);
        }
        let cell = ManuallyDrop::new(self).address::<HeapCell<T>>();
        // SAFETY: the cell holds a `T`, and its one count has been given up.
        unsafe {
            let payload = (&raw const (*cell).payload).read();
            (*cell).header.strong.set(0);
            slab::give_back(cell.cast(), cell_size::<T>());
            Ok(payload)
        }
    }

    /// Sees to it that `__demolish__` never runs for this, if it is an object.
    pub(crate) fn forgo_demolition(&self) {
        self.header().filter(|it| it.kind == CellKind::Object).inspect(|it| it.state.set(1));
    }

    /// A weak reference to this value's cell. Text and uncounted values stay as they are.
    pub(crate) fn downgrade(&self) -> Value {
        match self.header() {
            Some(header) if !matches!(header.kind, CellKind::Text | CellKind::Weak) => {
                header.retain_weakly();
                Handle::new(WeakLink(self.address())).into_value()
            }
            _ => self.clone(),
        }
    }
}

/// # Safety
/// The caller gives up one strong count of `cell`.
#[inline(always)]
pub(super) unsafe fn release(cell: *mut Header) {
    // SAFETY: the count being given up has kept the cell alive.
    unsafe {
        let remaining = (*cell).strong.get().wrapping_sub(1);
        (*cell).strong.set(remaining);
        if remaining == 0 {
            destroy(cell);
        }
    }
}

/// # Safety
/// The contents of `cell` must not have been dropped.
pub(super) unsafe fn revive(cell: *mut Header) -> Value {
    // SAFETY: the value owns the count that is made for it.
    unsafe {
        (*cell).retain();
        own(cell, (*cell).kind)
    }
}
