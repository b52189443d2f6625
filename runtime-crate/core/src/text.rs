//! Strings: measuring, indexing, comparing and joining them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::ops::{Add, AddAssign, Range};
use std::sync::atomic::Ordering::Relaxed;

use crate::num;
use crate::raw::{LongText, MIN_SHARED_LEN, Str, Value};
use crate::thrown::{Result, Thrown};

/// The [`Str`] of a string literal, without allocating.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! text {
    ($text:literal) => {
        $crate::Literal::get(
            {
                static LITERAL: $crate::Literal = $crate::Literal::new($text);
                &LITERAL
            },
            const { $crate::Str::short($text) },
        )
    };
}

/// The same as a `&'static Str`, which leaves nothing to drop.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! str {
    ($text:literal) => {
        $crate::LentLiteral::get(
            {
                static LITERAL: $crate::LentLiteral = $crate::LentLiteral::new($text);
                &LITERAL
            },
            const { &$crate::Str::short($text) },
        )
    };
}

/// Text that is only read this near its ends, as by a parser that eats it, is not indexed.
const NEAR_END: usize = 16;

/// The most bytes that one call may make, so that a wild count is an exception rather than a
/// failed allocation.
const MAX_MADE: usize = 512 << 20;

/// Throws if a string of this many bytes is too long for `function` to make.
#[inline]
pub fn check_size(bytes: usize, function: &str) -> Result<()> {
    #[cold]
    fn too_long(function: &str) -> Thrown {
        Thrown::new(format!("{function}() would make a string of more than {} MiB", MAX_MADE >> 20))
    }

    if bytes <= MAX_MADE { Ok(()) } else { Err(too_long(function)) }
}

impl Str {
    /// Whether this is `""`.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bits() == Str::EMPTY.bits()
    }

    /// A String as a condition.
    #[inline]
    pub fn has_text(&self) -> bool {
        !self.is_empty()
    }

    /// The length in characters.
    #[inline(always)]
    pub fn char_count(&self) -> usize {
        match self.long().map(|text| text.char_count.load(Relaxed)) {
            Some(count @ 1..) => count as usize,
            _ => self.lend_copy(Self::count_chars),
        }
    }

    #[inline(never)]
    fn count_chars(&self) -> usize {
        self.long().map_or_else(|| self.short_char_count(), count_long)
    }

    /// The byte offset of the character at `index`, or the length in bytes if there is none.
    #[inline(always)]
    pub fn offset_of(&self, index: usize) -> usize {
        let Some(text) = self.long() else { return self.short_offset(index) };
        let len = text.as_str().len();
        let count = self.char_count();
        if count == len || index >= count {
            if index < count { index } else { len }
        } else {
            text.known_offset(index).unwrap_or_else(|| self.find_offset(index, count - 1 - index))
        }
    }

    #[inline(never)]
    fn find_offset(&self, index: usize, from_end: usize) -> usize {
        if index < NEAR_END {
            self.walk_to(index)
        } else if from_end < NEAR_END {
            self.as_str().char_indices().nth_back(from_end).map_or(0, |(at, _)| at)
        } else {
            self.listed_offset(index)
        }
    }

    #[inline(always)]
    fn walk_to(&self, index: usize) -> usize {
        let bytes = self.as_str().as_bytes();
        let mut starts = (0..bytes.len()).filter(|&at| bytes[at] as i8 >= -0x40);
        starts.nth(index).unwrap_or(bytes.len())
    }

    /// Its bytes, if it is long and has been found to be all ASCII.
    #[inline(always)]
    pub fn known_ascii(&self) -> Option<&[u8]> {
        self.long().filter(|text| text.is_known_ascii()).map(|text| text.as_str().as_bytes())
    }

    /// The index of the character that starts at the byte `offset`.
    #[inline]
    pub fn index_of(&self, offset: usize) -> usize {
        if self.char_count() == self.as_str().len() { offset } else { self.find_index(offset) }
    }

    #[inline(never)]
    fn find_index(&self, offset: usize) -> usize {
        let (before, after) = self.as_str().split_at(offset);
        if before.len() < NEAR_END {
            before.chars().count()
        } else if after.len() < NEAR_END {
            self.char_count() - after.chars().count()
        } else {
            self.listed_index(offset)
        }
    }

    /// The character at `index`, in constant time.
    #[inline(always)]
    pub fn char_at(&self, index: usize) -> Option<Str> {
        let known = self.long().and_then(|text| match text.is_known_ascii() {
            true => text.ascii_char(index),
            false => text.indexed_char(index),
        });
        known.or_else(|| Some(self.lend_copy(|it| it.other_char(index))).filter(Str::has_text))
    }

    /// The same, or else `""`. Less of it is inlined.
    #[inline(always)]
    pub fn char_or_empty(&self, index: usize) -> Str {
        let ascii = self.long().filter(|text| text.is_known_ascii());
        let known = ascii.and_then(|text| text.ascii_char(index));
        known.unwrap_or_else(|| self.lend_copy(|it| it.other_char(index)))
    }

    #[inline(never)]
    fn other_char(&self, index: usize) -> Str {
        match self.long() {
            Some(text) => text.indexed_char(index).unwrap_or_else(|| self.char_not_indexed(index)),
            None => self.short_char(index),
        }
    }

    #[inline(never)]
    fn char_not_indexed(&self, index: usize) -> Str {
        self.char_from(self.offset_of(index)).unwrap_or_default()
    }

    /// The character that starts at the byte `offset`.
    #[inline(always)]
    pub(crate) fn char_from(&self, offset: usize) -> Option<Str> {
        match *self.as_str().as_bytes().get(offset)? {
            byte @ ..0x80 => Some(Str::ascii(byte)),
            byte => Str::short(self.as_str().get(offset..offset + byte.leading_ones() as usize)?),
        }
    }

    /// The characters in `range`, which is cut off at the end of the string.
    pub fn substring(&self, range: Range<usize>) -> Str {
        match self.long().filter(|text| text.is_known_ascii()) {
            Some(text) if range.len() <= 6 => text.short_ascii(range.start, range.len()),
            _ => None,
        }
        .unwrap_or_else(|| self.any_substring(range))
    }

    #[inline(never)]
    fn any_substring(&self, range: Range<usize>) -> Str {
        let count = self.char_count();
        let (first, last) = (range.start.min(count), range.end.max(range.start).min(count));
        if last - first == count {
            return self.clone();
        }
        let bytes = match count == self.as_str().len() {
            true => first..last,
            false => self.offset_of(first)..self.offset_of(last),
        };
        self.counted_between(bytes, Some(last - first))
    }

    /// A `slice` of this text, which is shared rather than copied where it can be.
    #[inline(always)]
    pub fn part(&self, slice: &str) -> Str {
        if slice.len() == self.as_str().len() {
            self.clone()
        } else if slice.len() < MIN_SHARED_LEN {
            Str::new(slice)
        } else {
            let start = slice.as_ptr().addr() - self.as_str().as_ptr().addr();
            self.between(start..start + slice.len())
        }
    }

    /// Appends a range of the bytes of `text`. Those of a long one may be shared. A range that runs
    /// backwards is empty.
    #[inline(always)]
    pub fn push_between(&mut self, text: &Str, bytes: Range<usize>) {
        let is_most = bytes.len() > (text.as_str().len() / 2).max(self.as_str().len());
        if is_most && bytes.len() >= MIN_SHARED_LEN {
            self.push(&text.between(bytes));
        } else {
            self.push_str(text.as_str().get(bytes).unwrap_or_default());
        }
    }

    /// This text with `part` at a range of its bytes. If nothing shares it, it may be changed in
    /// place.
    pub(crate) fn spliced(mut self, bytes: Range<usize>, part: &Str) -> Str {
        if bytes.len() == part.as_str().len() && self.overwrite(bytes.start, part.as_str()) {
            return self;
        }
        let kept = [0..bytes.start, bytes.end..self.as_str().len()];
        let [head, tail] = kept.map(|bytes| self.between(bytes));
        drop(self);
        head + part + &tail
    }

    /// `uc self`
    pub fn to_upper(&self) -> Str {
        let ascii = self.recased(u8::is_ascii_lowercase, str::make_ascii_uppercase);
        ascii.unwrap_or_else(|| self.as_str().to_uppercase().into())
    }

    /// `lc self`
    pub fn to_lower(&self) -> Str {
        let ascii = self.recased(u8::is_ascii_uppercase, str::make_ascii_lowercase);
        ascii.unwrap_or_else(|| self.as_str().to_lowercase().into())
    }

    /// Text that is all ASCII, with the case of some of its letters changed.
    #[inline(always)]
    fn recased(&self, changes: fn(&u8) -> bool, recase: fn(&mut str)) -> Option<Str> {
        let text = Some(self.as_str()).filter(|text| text.is_ascii())?;
        Some(if text.as_bytes().iter().any(changes) {
            Str::edited(text, recase)
        } else {
            self.clone()
        })
    }

    /// A hash for tables. Long text remembers it.
    #[inline]
    pub fn hash_code(&self) -> u64 {
        self.known_hash_code().unwrap_or_else(|| self.hash_long())
    }

    /// The same, unless the text would have to be read.
    #[inline(always)]
    pub(crate) fn known_hash_code(&self) -> Option<u64> {
        match self.long().map(|text| text.hash.load(Relaxed)) {
            None => Some(mix(self.bits())),
            Some(0) => None,
            Some(hash) => Some(mix(hash.into())),
        }
    }

    #[inline(never)]
    fn hash_long(&self) -> u64 {
        let hash = (foldhash::fast::FixedState::default().hash_one(self.as_str()) as u32).max(1);
        if let Some(text) = self.long() {
            text.hash.store(hash, Relaxed);
        }
        mix(hash.into())
    }
}

#[inline(never)]
fn count_long(text: &LongText) -> usize {
    let all = text.as_str();
    let count = if all.is_ascii() { all.len() } else { all.chars().count() };
    text.char_count.store(count as u32, Relaxed);
    count
}

/// Multiplying by this carries each bit of a word to those above it.
pub(crate) const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

/// Spreads the bits of a word over the whole of a hash.
#[inline(always)]
pub(crate) fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(SPREAD);
    product as u64 ^ (product >> 64) as u64
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Str) -> bool {
        self.bits() == other.bits()
            || matches!((self.long(), other.long()), (Some(a), Some(b)) if same_bytes(a, b))
    }
}

#[inline(never)]
fn same_bytes(a: &LongText, b: &LongText) -> bool {
    if a.as_str().len() <= 32 { a.is_same_key(b) } else { a.as_str() == b.as_str() }
}

impl LongText {
    /// Whether they are equal, for text that is seldom more than a few words long. It makes no call.
    #[inline(always)]
    pub fn is_same_key(&self, other: &LongText) -> bool {
        let (a, b) = (self.as_str().as_bytes(), other.as_str().as_bytes());
        a.len() == b.len()
            && match a.last_chunk::<8>() {
                Some(last) => {
                    Some(last) == b.last_chunk()
                        && a.as_chunks::<8>().0.iter().zip(b.as_chunks().0).all(|(a, b)| a == b)
                }
                None => {
                    a.first_chunk::<4>() == b.first_chunk() && a.last_chunk::<4>() == b.last_chunk()
                }
            }
    }
}

impl Eq for Str {}

impl PartialEq<&str> for Str {
    #[inline(always)]
    fn eq(&self, literal: &&str) -> bool {
        self.is_text(literal)
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// `self ≡ "literal"`
    #[inline]
    pub fn is_text(&self, literal: &str) -> bool {
        match Str::short_bits(literal) {
            Some(bits) => self.bits() == bits,
            None => self.as_text().and_then(Str::long).is_some_and(|it| it.as_str() == literal),
        }
    }
}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Str) -> Ordering {
        // Most Strings differ in their first few bytes, which compare as one integer.
        match self.leading_key().cmp(&other.leading_key()) {
            Ordering::Equal if self.bits() != other.bits() => order_in_full(self, other),
            order => order,
        }
    }
}

#[inline(never)]
fn order_in_full(a: &Str, b: &Str) -> Ordering {
    a.as_str().cmp(b.as_str())
}

impl Default for Str {
    #[inline]
    fn default() -> Self {
        Str::EMPTY
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Write for Str {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        self.push_str(more);
        Ok(())
    }
}

impl From<&str> for Str {
    fn from(text: &str) -> Self {
        Str::new(text)
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        Str::new(&text)
    }
}

impl From<char> for Str {
    #[inline]
    fn from(character: char) -> Self {
        if character.is_ascii() {
            Str::ascii(character as u8)
        } else {
            Str::short(character.encode_utf8(&mut [0; 4])).unwrap_or_default()
        }
    }
}

impl From<f64> for Str {
    fn from(number: f64) -> Self {
        Str::EMPTY + number
    }
}

impl From<bool> for Str {
    fn from(truth: bool) -> Self {
        Str::EMPTY + truth
    }
}

impl AddAssign<&str> for Str {
    #[inline]
    fn add_assign(&mut self, more: &str) {
        self.push_str(more);
    }
}

impl AddAssign<&Str> for Str {
    #[inline]
    fn add_assign(&mut self, more: &Str) {
        self.push(more);
    }
}

impl AddAssign<&Value> for Str {
    /// Appends a value that has no `to_String` to run.
    fn add_assign(&mut self, more: &Value) {
        match (more.as_text(), more.as_num()) {
            (Some(text), _) => *self += text,
            (_, Some(number)) => *self += number,
            _ => *self += &more.render_plain(),
        }
    }
}

impl AddAssign<f64> for Str {
    fn add_assign(&mut self, number: f64) {
        num::append(self, number);
    }
}

impl AddAssign<bool> for Str {
    fn add_assign(&mut self, truth: bool) {
        self.push_str(if truth { "true" } else { "false" });
    }
}

impl<T> Add<T> for Str
where
    Str: AddAssign<T>,
{
    type Output = Str;

    #[inline]
    fn add(mut self, more: T) -> Str {
        self += more;
        self
    }
}
