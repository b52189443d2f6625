//! Reference-counted cells.

mod free;
mod weak;

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;

use free::{destroy, destroy_object, destroy_payload};
use weak::WeakLink;
pub(crate) use weak::has_made_weak;
pub(super) use weak::upgrade;

use super::Instance;
use super::list::Array;
use super::slab::{self, Size};
use super::tally::Tally;
use super::template::Template;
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
    pub(super) tally: Tally,
    pub(super) kind: CellKind,
    /// Whether an object has been demolished, or how a text cell is used.
    pub(super) state: Cell<u8>,
    /// How many words follow the payload: an object's fields, or the room of a list.
    tail: u16,
}

impl Header {
    #[expect(clippy::declare_interior_mutable_const, reason = "it is only ever written")]
    pub(super) const VACANT: Self = Self { strong: Cell::new(0), ..Self::new(CellKind::Vacant) };

    #[inline]
    pub(super) const fn new(kind: CellKind) -> Self {
        Self {
            strong: Cell::new(1),
            weak: Cell::new(0),
            tally: Tally::new(),
            kind,
            state: Cell::new(0),
            tail: 0,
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
    ($($kind:ident: $payload:ty;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum CellKind { Vacant, Text, Object, $($kind,)* }

        $(impl Payload for $payload {
            const KIND: CellKind = CellKind::$kind;
        })*

        /// Frees any cell, by dropping its contents.
        ///
        /// # Safety
        /// The last strong count of `cell` must just have been given up.
        #[inline(never)]
        unsafe fn destroy_any(cell: *mut Header) {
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
                CellKind::Object => cell_size::<ObjectHead>(header.tail),
                $(CellKind::$kind => cell_size::<$payload>(header.tail),)*
            }
        }

        impl Value {
            /// What is in its cell, unless it has none or is text.
            #[inline(always)]
            pub(crate) fn contents(&self) -> Option<Contents<'_>> {
                if let Some(object) = self.as_object() {
                    return Some(Contents::Object(object));
                }
                if let Some(array) = self.downcast() {
                    return Some(Contents::Array(array));
                }
                // SAFETY: each arm reads the type that the header names.
                Some(Contents::Other(unsafe {
                    match self.header()?.kind {
                        CellKind::Vacant | CellKind::Text | CellKind::Object => return None,
                        $(CellKind::$kind => payload::<$payload>(self),)*
                    }
                }))
            }
        }
    };
}

payloads! {
    Bytes: Bytes;
    Array: Array;
    Bag: Bag;
    Set: Set;
    Dict: Dict;
    PairList: PairList;
    Pair: Pair;
    Regexp: Regexp;
    Function: Function;
    Class: Class;
    Variable: Var<Value>;
    Weak: WeakLink;
}

pub(crate) enum Contents<'a> {
    Object(&'a Object),
    Array(&'a Array),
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
        let sized = ptr::slice_from_raw_parts_mut(cell.cast::<Var<Value>>(), (*cell).tail.into());
        &raw mut (*(sized as *mut HeapCell<Object>)).payload
    }
}

/// The size of a cell of `T` with so many words behind it.
#[inline(always)]
fn cell_size<T>(tail: u16) -> Size {
    const { assert!(align_of::<HeapCell<T>>() == size_of::<Value>()) };
    Size::holding(size_of::<HeapCell<T>>() + size_of::<Value>() * usize::from(tail))
}

/// A value that is known to hold a `T`.
#[repr(transparent)]
pub struct Handle<T>(Value, PhantomData<T>);

impl<T: Payload> Handle<T> {
    /// Moves `payload` into a new cell.
    #[inline]
    pub fn new(payload: T) -> Self {
        Self::with_tail(0, payload).0
    }

    /// The same, with room for `tail` values behind it. Gives where that starts, too.
    #[inline(always)]
    pub(super) fn with_tail(tail: u16, payload: T) -> (Self, *mut Value) {
        let cell = slab::take(cell_size::<T>(tail)).cast::<HeapCell<T>>();
        // SAFETY: the memory is fresh and has this type's layout.
        unsafe {
            cell.write(HeapCell { header: Header { tail, ..Header::new(T::KIND) }, payload });
            (Self(own(cell.cast(), T::KIND), PhantomData), cell.add(1).cast())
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
        // SAFETY: a handle always has a cell. Knowing it spares the test.
        unsafe { std::hint::assert_unchecked(self.0.header().is_some()) };
        Self(self.0.clone(), PhantomData)
    }
}

impl Value {
    /// Allocates an object whose fields start as clones of `fields`.
    #[inline(always)]
    pub(crate) fn object(class: &Handle<Class>, fields: &Template) -> Value {
        let tail = u16::try_from(fields.values().len()).expect("classes limit their fields");
        fields.retain();
        // SAFETY: the cell has just been taken for so many fields, and they have been counted.
        unsafe {
            Self::object_in(slab::take(cell_size::<ObjectHead>(tail)), tail, class.clone(), fields)
        }
    }

    /// The same as a `T`, if `class` is one whose `fields` are just those of a `T` and that takes
    /// no call. Otherwise it gives `class` back.
    #[inline(always)]
    pub(crate) fn object_at_once<T: Instance>(
        class: Value,
        fields: fn(&Class) -> &Template,
    ) -> Result<T, Value> {
        let at_once = |class: &Class| {
            let (fields, tail) = (fields(class), u16::try_from(T::SLOTS).ok()?);
            let size = fields.is_plain_row_of(tail).then(|| cell_size::<ObjectHead>(tail))?;
            Some((ptr::from_ref(fields), tail, slab::take_offered(size)?))
        };
        let Some((fields, tail, cell)) = class.downcast().and_then(at_once) else {
            return Err(class);
        };
        // SAFETY: as above, as no field needs counting. The object keeps the class alive, and has
        // the slots that `T` asks for.
        unsafe {
            let object = Self::object_in(cell, tail, Handle(class, PhantomData), &*fields);
            let object = ManuallyDrop::new(object);
            Ok((&raw const object).cast::<T>().read())
        }
    }

    /// # Safety
    /// `cell` must just have been taken for `tail` fields, and `fields` must have so many, each
    /// with a count for its copy.
    #[inline(always)]
    unsafe fn object_in(
        cell: *mut Header,
        tail: u16,
        class: Handle<Class>,
        fields: &Template,
    ) -> Value {
        // SAFETY: the memory is fresh, and every part of it is written before it is owned.
        unsafe {
            let object = cell.cast::<HeapCell<ObjectHead>>();
            object
                .add(1)
                .cast::<Value>()
                .copy_from_nonoverlapping(fields.values().as_ptr(), tail.into());
            let payload = ObjectHead::new(class);
            cell.write(Header { tail, ..Header::new(CellKind::Object) });
            (&raw mut (*object).payload).write(payload);
            own(cell, CellKind::Object)
        }
    }

    /// Takes the payload out of its cell, if this is the only reference of either sort and
    /// nothing is behind it.
    pub(crate) fn into_unshared<T: Payload>(self) -> Result<T, Value> {
        let is_alone = |it: &Header| it.is_unique() && it.weak.get() == 0 && it.tail == 0;
        if self.downcast::<T>().is_none() || !self.header().is_some_and(is_alone) {
            return Err(self);
        }
        let cell = ManuallyDrop::new(self).address::<HeapCell<T>>();
        // SAFETY: the cell holds a `T`, and its one count has been given up.
        unsafe {
            let payload = (&raw const (*cell).payload).read();
            (*cell).header.strong.set(0);
            slab::give_back(cell.cast(), cell_size::<T>(0));
            Ok(payload)
        }
    }

    /// Sees to it that `__demolish__` never runs for this, if it is an object.
    #[inline]
    pub(crate) fn forgo_demolition(&self) {
        self.header().filter(|it| it.kind == CellKind::Object).inspect(|it| it.state.set(1));
    }

    /// A weak reference to this value's cell. Text and uncounted values stay as they are.
    pub(crate) fn downgrade(&self) -> Value {
        match self.header() {
            Some(header) if !matches!(header.kind, CellKind::Text | CellKind::Weak) => {
                header.retain_weakly();
                weak::HAS_MADE_ANY.set(true);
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
    // SAFETY: as the caller promised.
    unsafe { revive_as(cell, (*cell).kind) }
}

/// # Safety
/// As for [`revive`], and `kind` must be the cell's.
#[inline(always)]
pub(super) unsafe fn revive_as(cell: *mut Header, kind: CellKind) -> Value {
    // SAFETY: the value owns the count that is made for it.
    unsafe {
        (*cell).retain();
        own(cell, kind)
    }
}
