//! Adding to long text that cannot grow in its own cell.
//!
//! A *buffer* is a text cell that only views hold. Its text is the bytes that they may show, and it
//! has room on either side of those. A view that reaches that room may fill it.

use std::sync::atomic::Ordering::Relaxed;

use super::view::VIEW;
use super::{Str, TextCell};
use crate::raw::growth::{Extent, Side};
use crate::raw::heap::Header;

/// The `state` of a cell that was made by adding to text, and has not been added to since.
const GROWN: u8 = VIEW + 1;
const BUFFER: u8 = VIEW + 2;

impl Str {
    /// This text with `more` on one side. Together they must be long.
    #[inline(never)]
    pub(super) fn extended(&self, side: Side, more: &str) -> Str {
        let (text, owner) = (self.as_str(), self.owner());
        let (len, [first, second]) = (text.len() + more.len(), side.order(text, more));
        let char_count = match self.long().map_or(0, |text| text.char_count.load(Relaxed)) {
            0 => 0,
            count => count as usize + more.chars().count(),
        };
        let room = match self.extent().filter(|extent| extent.is_open(side)) {
            Some(extent) if extent.fits(side, more.len()) => {
                // SAFETY: the extent is this view's, and `more` then adjoins it in the buffer.
                return unsafe {
                    Str::view(owner.clone(), owner.fill(&extent, side, more), len, char_count)
                };
            }
            Some(extent) => side.room(len, extent.part.start),
            // Text that nothing shares can go on growing in a cell of its own.
            None if side == Side::Back && self.is_unshared() && self.state() != VIEW => {
                return Str::grown(first, second, 2 * len);
            }
            // A part that many Strings have in common is given a buffer only once.
            None if owner.state() == GROWN => {
                owner.set_state(0);
                side.room(len, 0)
            }
            None if side == Side::Back => return Str::grown(first, second, self.capacity_for(len)),
            None => return Str::grown(first, second, len + size_of::<u64>()),
        };
        let buffer = Str::allocate_at(room.front, first, second, room.front + len + room.back);
        buffer.set_state(BUFFER);
        let start = buffer.long().map_or(text.as_ptr(), |text| text.bytes);
        // SAFETY: the view is of all the text of the buffer, which is long.
        unsafe { Str::view(buffer, start, len, char_count) }
    }

    fn grown(first: &str, second: &str, capacity: usize) -> Str {
        let grown = Str::allocate(first, second, capacity);
        grown.set_state(GROWN);
        grown
    }

    /// Where a view lies in its owner, if that is a buffer. One that nothing else holds is.
    fn extent(&self) -> Option<Extent> {
        let owner = self.owner();
        let is_alone = owner.is_unshared();
        if self.state() != VIEW || !is_alone && owner.state() != BUFFER {
            return None;
        }
        let floor = owner.0.address::<TextCell<Header>>().wrapping_add(1).addr();
        let [part, filled] = [self.long()?, owner.long()?].map(|text| {
            let start = text.bytes.addr() - floor;
            start..start + text.len as usize
        });
        Some(Extent { part, filled, capacity: owner.long()?.capacity as usize, is_alone })
    }

    /// Writes `more` beside a part of this buffer, and gives the start of them both.
    ///
    /// # Safety
    /// `extent` must be that of a view of this buffer, and be open and have room on that side.
    unsafe fn fill(&self, extent: &Extent, side: Side, more: &str) -> *const u8 {
        let (added, filled) = (extent.beside(side, more.len()), extent.filled(side, more.len()));
        self.set_state(BUFFER);
        // SAFETY: only views reach the cell, and none keeps a reference into its fixed part or its
        // table. The bytes that are written are in no view yet.
        unsafe {
            let cell = self.0.address::<TextCell<Header>>();
            let (floor, text) = (cell.add(1).cast::<u8>(), &mut (*cell).text);
            floor.add(added.start).copy_from_nonoverlapping(more.as_ptr(), more.len());
            (text.bytes, text.len) = (floor.add(filled.start), filled.len() as u32);
            *text.char_count.get_mut() = 0;
            match text.offsets.get_mut().as_mut() {
                Some(offsets) if side == Side::Back => {
                    let kept = (added.start - filled.start) as u32;
                    while offsets.pop_if(|at| *at >= kept).is_some() {}
                    offsets.extend(more.char_indices().map(|(at, _)| kept + at as u32));
                }
                _ => text.forget_offsets(),
            }
            floor.add(added.start.min(extent.part.start))
        }
    }
}
