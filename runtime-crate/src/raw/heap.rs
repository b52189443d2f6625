//! Reference-counted cells.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;

use super::list::Array;
use super::slab::{self, Size};
use super::var::Var;
use super::word::{self, Value};
use crate::bytes::Bytes;
use crate::class::Class;
use crate::collections::{self, Bag, Dict, Pair, PairList, Set};
use crate::function::Function;
use crate::object::{self, Object, ObjectHead};
use crate::regexp::Regexp;
use crate::trace::{Trace, Tracer};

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

/// Owns one weak count of a cell.
pub struct WeakLink(*mut Header);

impl Trace for WeakLink {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.weakly(&self.target());
    }
}

impl WeakLink {
    fn target(&self) -> Value {
        // SAFETY: the weak count keeps the target's header readable. Its contents are alive while
        // it has a strong owner.
        unsafe { if (*self.0).strong.get() == 0 { Value::NULL } else { revive(self.0) } }
    }
}

impl Drop for WeakLink {
    fn drop(&mut self) {
        // SAFETY: the weak count kept the memory until now.
        unsafe { release_weak(self.0) }
    }
}

/// The target of the weak link whose header this is, or null.
#[cold]
pub(super) fn upgrade(link: &Header) -> Value {
    assert!(link.kind == CellKind::Weak);
    let link = ptr::with_exposed_provenance::<HeapCell<WeakLink>>(ptr::from_ref(link).addr());
    // SAFETY: the cell holds a link.
    unsafe { (*link).payload.target() }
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
/// The caller gives up one weak count of `cell`.
#[inline]
unsafe fn release_weak(cell: *mut Header) {
    // SAFETY: `free` holds a weak count until the contents are dropped, so with no count of
    // either sort left, only the memory remains.
    unsafe {
        let weak = &(*cell).weak;
        weak.set(weak.get() - u16::from(weak.get() < u16::MAX));
        if weak.get() == 0 && (*cell).strong.get() == 0 {
            slab::give_back(cell, size(&*cell));
        }
    }
}

/// Cells nested deeper than this are set aside and freed from the top, so that freeing a long
/// chain needs little stack.
const MAX_DROP_DEPTH: u32 = 200;

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_SET_ASIDE: Cell<bool> = const { Cell::new(false) };
    static SET_ASIDE: ManuallyDrop<RefCell<Vec<Value>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// # Safety
/// `cell` must hold an object, and have no strong owner.
#[inline(never)]
unsafe fn destroy_object(cell: *mut Header) {
    // SAFETY: while `__demolish__` runs the cell has an owner again, and it is freed when that
    // one, or whichever the script has made of it, is dropped.
    unsafe {
        if (*record(cell)).has_demolisher() && (*cell).state.replace(1) == 0 {
            return object::demolish(revive(cell));
        }
        free(cell, record(cell), object_size((*cell).field_count));
    }
}

/// # Safety
/// `cell` must hold a `T`, and have no strong owner.
#[inline(never)]
unsafe fn destroy_payload<T: Payload>(cell: *mut Header) {
    // SAFETY: as the caller promised.
    unsafe { free(cell, &raw mut (*cell.cast::<HeapCell<T>>()).payload, cell_size::<T>()) }
}

/// # Safety
/// `cell` must have no strong owner, and `contents` and `size` must be its own.
#[inline(always)]
unsafe fn free<T: ?Sized>(cell: *mut Header, contents: *mut T, size: Size) {
    let depth = DROP_DEPTH.get();
    // SAFETY: nothing can reach the contents now. The memory stays while weak references do, and
    // one more is counted while the contents, which may hold the last of them, are dropped.
    unsafe {
        if depth >= MAX_DROP_DEPTH {
            return set_aside(revive(cell));
        }
        DROP_DEPTH.set(depth + 1);
        if (*cell).weak.get() == 0 {
            ptr::drop_in_place(contents);
            slab::give_back(cell, size);
        } else {
            free_weakly_held(cell, contents);
        }
    }
    if depth == 0 && HAS_SET_ASIDE.get() {
        drop_set_aside();
    }
    DROP_DEPTH.set(depth);
}

/// # Safety
/// As for [`free`].
#[cold]
unsafe fn free_weakly_held<T: ?Sized>(cell: *mut Header, contents: *mut T) {
    // SAFETY: as the caller promised.
    unsafe {
        (*cell).retain_weakly();
        collections::note_end_of(cell.addr());
        ptr::drop_in_place(contents);
        release_weak(cell);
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

#[cold]
fn set_aside(value: Value) {
    HAS_SET_ASIDE.set(true);
    SET_ASIDE.with(|values| values.borrow_mut().push(value));
}

#[cold]
fn drop_set_aside() {
    while SET_ASIDE.with(|values| values.borrow_mut().pop()).is_some() {}
    SET_ASIDE.with(|values| values.take());
    HAS_SET_ASIDE.set(false);
}
