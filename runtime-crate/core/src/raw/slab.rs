//! The memory of every cell but text: pages that each hold cells of one size.
//!
//! A thread has its own pages, so taking and returning a cell is a few instructions, and the cycle
//! collector can find every cell without any being registered.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr;

use super::heap::{self, CellKind, Header};
use super::tally::Tally;
use super::word::Value;
use crate::cycles;

const WORD: usize = size_of::<u64>();

/// Sizes up to this many words have pages of their own. Larger ones go by powers of two.
const EXACT_WORDS: usize = 64;

/// Enough for an object with the most fields that a class can have.
const SIZES: usize = EXACT_WORDS + 12;

/// Pages grow from the least to the most, so that a thread which does little takes little.
const PAGE_BYTES: (usize, usize) = (512, 32 << 10);

/// A cell that is not in use, which leads to the next.
#[repr(C)]
struct Vacancy {
    header: Header,
    next: *mut Vacancy,
}

/// The position of a size among the [`SIZES`].
#[derive(Clone, Copy)]
pub(super) struct Size(usize);

impl Size {
    #[inline(always)]
    pub(super) fn holding(bytes: usize) -> Size {
        #[cold]
        #[inline(never)]
        fn large(words: usize) -> usize {
            EXACT_WORDS + (words.next_power_of_two() / EXACT_WORDS).ilog2() as usize
        }

        assert!(bytes >= size_of::<Vacancy>());
        match bytes.div_ceil(WORD) {
            words @ ..=EXACT_WORDS => Size(words),
            words => {
                Size(Some(large(words)).filter(|&size| size < SIZES).expect("no cell is so large"))
            }
        }
    }

    fn bytes(self) -> usize {
        WORD * if self.0 <= EXACT_WORDS { self.0 } else { EXACT_WORDS << (self.0 - EXACT_WORDS) }
    }
}

/// Every cell of a page has a header at all times.
#[derive(Clone, Copy)]
struct Page {
    start: *mut Header,
    size: Size,
    count: usize,
}

/// The vacancies of one page, linked, and how many they are.
struct Chain(*mut Vacancy, usize);

struct Pages {
    all: Vec<Page>,
    /// Vacancies that are not yet on offer, by size.
    spare: [Vec<Chain>; SIZES],
    bytes: [usize; SIZES],
}

thread_local! {
    static ON_OFFER: [Cell<*mut Vacancy>; SIZES] = const { [const { Cell::new(ptr::null_mut()) }; SIZES] };
    static PAGES: ManuallyDrop<RefCell<Pages>> = const {
        let spare = [const { Vec::new() }; SIZES];
        ManuallyDrop::new(RefCell::new(Pages { all: Vec::new(), spare, bytes: [0; SIZES] }))
    };
    /// How many calls of [`for_each_cell`] are under way. No page is freed meanwhile.
    static WALKS: Cell<usize> = const { Cell::new(0) };
}

impl Page {
    /// A page whose cells are all vacant, and linked from its start.
    fn new(size: Size, count: usize) -> Page {
        let mut page = Page { start: ptr::null_mut(), size, count };
        // SAFETY: a page has at least one cell, so its size is not zero.
        page.start = heap::checked(unsafe { alloc::alloc(page.layout()) }, page.layout());
        page.cells().rfold(ptr::null_mut(), |next, cell| {
            // SAFETY: each cell is inside the page, and has room for a link.
            unsafe { cell.cast::<Vacancy>().write(Vacancy { header: Header::VACANT, next }) };
            cell.cast()
        });
        page
    }

    fn layout(self) -> Layout {
        Layout::from_size_align(self.count * self.size.bytes(), WORD).expect("a page is small")
    }

    fn cells(self) -> impl DoubleEndedIterator<Item = *mut Header> {
        let bytes = self.size.bytes();
        (0..self.count).map(move |at| self.start.wrapping_byte_add(at * bytes))
    }

    /// # Safety
    /// The page must not have been freed, and none of its vacancies may be in another chain.
    unsafe fn link_vacancies(self) -> Chain {
        self.cells().rfold(Chain(ptr::null_mut(), 0), |Chain(next, count), cell| {
            // SAFETY: the cell has a header, and if it is vacant it has room for a link.
            unsafe {
                if (*cell).kind != CellKind::Vacant {
                    return Chain(next, count);
                }
                (*cell.cast::<Vacancy>()).next = next;
            }
            Chain(cell.cast(), count + 1)
        })
    }
}

impl Pages {
    /// Some that are spare, or else a new page of at `most` so many.
    fn vacancies(&mut self, size: Size, most: usize) -> Chain {
        self.spare[size.0].pop().unwrap_or_else(|| {
            let wanted = self.bytes[size.0].clamp(PAGE_BYTES.0, PAGE_BYTES.1);
            let page = Page::new(size, wanted.div_ceil(size.bytes()).min(most));
            self.bytes[size.0] += page.layout().size();
            self.all.push(page);
            Chain(page.start.cast(), page.count)
        })
    }
}

/// A cell whose header says that it is vacant. The caller fills it before it runs any other code.
#[inline(always)]
pub(super) fn take(size: Size) -> *mut Header {
    take_offered(size).unwrap_or_else(|| restock(size))
}

/// The same, if one is on offer.
#[inline(always)]
pub(super) fn take_offered(size: Size) -> Option<*mut Header> {
    if cfg!(debug_assertions) && cycles::is_eager() {
        return None;
    }
    take_first(size)
}

#[inline(always)]
fn take_first(size: Size) -> Option<*mut Header> {
    ON_OFFER.with(|offers| {
        let offer = &offers[size.0];
        // SAFETY: what is on offer is a vacancy.
        Some(offer.replace(unsafe { offer.get().as_ref() }?.next).cast())
    })
}

/// # Safety
/// `cell` must have been taken for this size, and have no count of either sort.
#[inline(always)]
pub(super) unsafe fn give_back(cell: *mut Header, size: Size) {
    // SAFETY: nothing else refers to the cell, and it has room for a link.
    ON_OFFER.with(|offers| unsafe {
        (*cell).kind = CellKind::Vacant;
        (*cell.cast::<Vacancy>()).next = offers[size.0].replace(cell.cast());
    });
}

/// Puts more vacancies on offer, and takes the first.
#[cold]
#[inline(never)]
fn restock(size: Size) -> *mut Header {
    cycles::collect_if_due();
    // With a page to each cell, Valgrind sees every one come and go.
    let most = if cycles::is_eager() { 1 } else { usize::MAX };
    loop {
        let Chain(first, count) = PAGES.with(|pages| pages.borrow_mut().vacancies(size, most));
        ON_OFFER.with(|offers| offers[size.0].set(first));
        cycles::note_cells(count * size.bytes());
        if let Some(cell) = take_first(size) {
            return cell;
        }
    }
}

/// Sends the next [`take`] of each size to the collector. A [`sweep`] finds the vacancies again.
pub(crate) fn withdraw_offers() {
    ON_OFFER.with(|offers| offers.iter().for_each(|offer| offer.set(ptr::null_mut())));
}

/// Visits each cell that has an owner, if it `is_wanted` by the number of those and by its tally.
/// The value that is lent is one more owner.
#[inline(always)]
pub(crate) fn for_each_cell(
    is_wanted: impl Fn(u64, &Tally) -> bool,
    mut visit: impl FnMut(&Value),
) {
    WALKS.set(WALKS.get() + 1);
    for page in (0..).map_while(page_at) {
        let (mut cell, end) = (page.start, page.start.wrapping_byte_add(page.layout().size()));
        let bytes = page.size.bytes();
        while cell != end {
            // SAFETY: the page is still there, and a cell's contents are whole while it has an
            // owner. That is asked again, as `is_wanted` may have done anything.
            unsafe {
                let owners = (*cell).owners();
                if owners > 0 && is_wanted(owners, &(*cell).tally) && (*cell).owners() > 0 {
                    // An `inline(always)` visitor is then made for each of the commonest sorts.
                    match (*cell).kind {
                        CellKind::Object => visit(&heap::revive_as(cell, CellKind::Object)),
                        CellKind::Array => visit(&heap::revive_as(cell, CellKind::Array)),
                        _ => visit_other(&mut visit, &heap::revive(cell)),
                    }
                }
            }
            cell = cell.wrapping_byte_add(bytes);
        }
    }
    WALKS.set(WALKS.get() - 1);
}

#[inline(never)]
fn visit_other(visit: &mut impl FnMut(&Value), cell: &Value) {
    visit(cell);
}

#[inline(never)]
fn page_at(position: usize) -> Option<Page> {
    PAGES.with(|pages| pages.borrow().all.get(position).copied())
}

/// Frees the empty pages, and links the vacancies of the others in the order of their addresses.
/// Gives the bytes in use, and those in all pages.
pub(crate) fn sweep() -> (usize, usize) {
    if WALKS.get() > 0 {
        return (0, 0);
    }
    withdraw_offers();
    PAGES.with(|pages| {
        let Pages { all, spare, bytes } = &mut *pages.borrow_mut();
        spare.fill_with(Vec::new);
        let mut in_use = 0;
        all.retain(|&page| {
            // SAFETY: every chain has just been forgotten.
            let chain = unsafe { page.link_vacancies() };
            let used = page.count - chain.1;
            in_use += used * page.size.bytes();
            if used == 0 {
                bytes[page.size.0] -= page.layout().size();
                // SAFETY: nothing refers to a vacancy but a chain, and this one is dropped.
                unsafe { alloc::dealloc(page.start.cast(), page.layout()) };
            } else if chain.1 > 0 {
                spare[page.size.0].push(chain);
            }
            used > 0
        });
        if all.is_empty() {
            *all = Vec::new();
        }
        (in_use, bytes.iter().sum())
    })
}
