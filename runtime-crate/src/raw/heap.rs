//! Reference-counted cells.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;

use super::var::Var;
use super::word::{self, Value};
use crate::class::Class;
use crate::collections::{Array, Bag, Dict, Pair, PairList, Set};
use crate::function::Function;
use crate::object::{self, Object, ObjectHead};
use crate::regexp::Regexp;

#[repr(C)]
pub(super) struct Header {
    strong: Cell<u64>,
    /// How many weak references keep the memory, though not the contents, of this cell.
    weak: Cell<u32>,
    pub(super) kind: CellKind,
    demolished: Cell<bool>,
    field_count: u16,
}

impl Header {
    #[inline]
    pub(super) fn new(kind: CellKind) -> Self {
        Self {
            strong: Cell::new(1),
            weak: Cell::new(0),
            kind,
            demolished: Cell::new(false),
            field_count: 0,
        }
    }

    /// Counts one more owner. Counting to 2^64 would take centuries, so this cannot overflow.
    #[inline(always)]
    pub(super) fn retain(&self) {
        self.strong.set(self.strong.get().wrapping_add(1));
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
pub trait Payload: Sized + 'static {
    /// [`CellKind`] cannot be named outside this module, which seals the trait.
    #[doc(hidden)]
    const KIND: CellKind;
}

macro_rules! payloads {
    ($($kind:ident: $payload:ty,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum CellKind { Text, Object, $($kind,)* }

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
                    CellKind::Text => super::text::free(cell),
                    CellKind::Object => destroy_object(cell),
                    $(CellKind::$kind => destroy_payload::<$payload>(cell),)*
                }
            }
        }

        #[cold]
        fn layout(header: &Header) -> Layout {
            match header.kind {
                CellKind::Text => unreachable!("text cells know their own size"),
                CellKind::Object => object_layout(header.field_count),
                $(CellKind::$kind => Layout::new::<HeapCell<$payload>>(),)*
            }
        }
    };
}

payloads! {
    Bytes: Vec<u8>,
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

/// Allocates a cell, at an address that fits in a value.
#[inline(always)]
pub(super) fn allocate(layout: Layout) -> *mut Header {
    // SAFETY: every cell has a header, so the size is not zero.
    let cell = unsafe { super::pool::allocate(layout) };
    if cell.is_null() || cell.addr() as u64 > word::LOW_BITS {
        alloc::handle_alloc_error(layout);
    }
    cell.cast()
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

#[inline]
fn object_layout(field_count: u16) -> Layout {
    let fixed = Layout::new::<HeapCell<(ObjectHead, [Value; 0])>>();
    let size = fixed.size() + size_of::<Value>() * usize::from(field_count);
    // SAFETY: the alignment comes from a layout, and the size is far below `isize::MAX`.
    unsafe { Layout::from_size_align_unchecked(size, fixed.align()) }
}

/// A value that is known to hold a `T`.
#[repr(transparent)]
pub struct Handle<T>(Value, PhantomData<T>);

impl<T: Payload> Handle<T> {
    /// Moves `payload` into a new cell.
    #[inline]
    pub fn new(payload: T) -> Self {
        let cell = allocate(Layout::new::<HeapCell<T>>());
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
        let cell = allocate(object_layout(field_count));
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

    /// A weak reference to this value's cell. Text and uncounted values stay as they are.
    pub(crate) fn downgrade(&self) -> Value {
        match self.header() {
            Some(header) if !matches!(header.kind, CellKind::Text | CellKind::Weak) => {
                // One count is kept spare for `free`.
                assert!(header.weak.get() < u32::MAX - 1, "too many weak references");
                header.weak.set(header.weak.get() + 1);
                Handle::new(WeakLink(self.address())).into_value()
            }
            _ => self.clone(),
        }
    }
}

/// Owns one weak count of a cell.
pub struct WeakLink(*mut Header);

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
    // SAFETY: the cell holds a link, whose weak count keeps the target's header readable. The
    // target's contents are alive while it has a strong owner.
    unsafe {
        let link = ptr::with_exposed_provenance::<HeapCell<WeakLink>>(ptr::from_ref(link).addr());
        let target = (*link).payload.0;
        if (*target).strong.get() == 0 { Value::NULL } else { revive(target) }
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
/// The caller gives up one weak count of `cell`.
#[inline]
unsafe fn release_weak(cell: *mut Header) {
    // SAFETY: `free` holds a weak count until the contents are dropped, so with no count of
    // either sort left, only the memory remains.
    unsafe {
        let remaining = (*cell).weak.get() - 1;
        (*cell).weak.set(remaining);
        if remaining == 0 && (*cell).strong.get() == 0 {
            super::pool::release(cell.cast(), layout(&*cell));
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
        if (*record(cell)).has_demolisher() && !(*cell).demolished.replace(true) {
            return object::demolish(revive(cell));
        }
        free(cell, record(cell), object_layout((*cell).field_count));
    }
}

/// # Safety
/// `cell` must hold a `T`, and have no strong owner.
#[inline(never)]
unsafe fn destroy_payload<T: Payload>(cell: *mut Header) {
    // SAFETY: as the caller promised.
    unsafe {
        free(cell, &raw mut (*cell.cast::<HeapCell<T>>()).payload, Layout::new::<HeapCell<T>>())
    }
}

/// # Safety
/// `cell` must have no strong owner, and `contents` and `layout` must be its own.
#[inline(always)]
unsafe fn free<T: ?Sized>(cell: *mut Header, contents: *mut T, layout: Layout) {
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
            super::pool::release(cell.cast(), layout);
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
        (*cell).weak.set((*cell).weak.get() + 1);
        ptr::drop_in_place(contents);
        release_weak(cell);
    }
}

/// # Safety
/// The contents of `cell` must not have been dropped.
unsafe fn revive(cell: *mut Header) -> Value {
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
    HAS_SET_ASIDE.set(false);
}
