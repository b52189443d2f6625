//! The rules by which Strings and BinaryStrings grow inside a buffer that several of them share.

use std::ops::Range;

/// Shorter data is quicker to copy than to put something in front of.
const MIN_LEN_TO_PRECEDE: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
}

/// The spare bytes of a new buffer.
pub struct Room {
    pub front: usize,
    pub back: usize,
}

impl Side {
    /// For joining data of these lengths: `Front` if the second should grow, not the first.
    #[inline]
    pub fn for_joining(first: usize, second: usize) -> Side {
        if second >= MIN_LEN_TO_PRECEDE && first < second / 4 { Side::Front } else { Side::Back }
    }

    /// `data` and what is added to it, as they then lie.
    pub fn order<T>(self, data: T, more: T) -> [T; 2] {
        if self == Side::Front { [more, data] } else { [data, more] }
    }

    /// The room for `len` bytes that have outgrown a buffer, which had some left at its front.
    /// What gains a front often gains a back next, as in `"(" _ text _ ")"`.
    pub fn room(self, len: usize, left_at_front: usize) -> Room {
        match self {
            Side::Front => Room { front: len / 4, back: len / 4 },
            Side::Back => Room { front: left_at_front.min(len / 4), back: len },
        }
    }
}

/// Where a part lies in its buffer.
pub struct Extent {
    pub part: Range<usize>,
    /// The bytes that any part may show.
    pub filled: Range<usize>,
    pub capacity: usize,
    /// Whether the buffer has no other part.
    pub is_alone: bool,
}

impl Extent {
    /// Whether no other part shows the bytes on this side of it.
    pub fn is_open(&self, side: Side) -> bool {
        self.is_alone
            || match side {
                Side::Front => self.part.start == self.filled.start,
                Side::Back => self.part.end == self.filled.end,
            }
    }

    /// Whether there are `count` bytes on this side of it.
    pub fn fits(&self, side: Side, count: usize) -> bool {
        count <= if side == Side::Front { self.part.start } else { self.capacity - self.part.end }
    }

    /// Those bytes.
    pub fn beside(&self, side: Side, count: usize) -> Range<usize> {
        match side {
            Side::Front => self.part.start - count..self.part.start,
            Side::Back => self.part.end..self.part.end + count,
        }
    }

    /// What is filled once they are.
    pub fn filled(&self, side: Side, count: usize) -> Range<usize> {
        match side {
            Side::Front => self.part.start - count..self.filled.end,
            Side::Back => self.filled.start..self.part.end + count,
        }
    }
}
