//! Calling a closure out of line, with what it holds and what it gives in registers.
//!
//! Rust passes anything of more than two words through memory, and a `Result` too unless both of
//! its sides are whole words.

use std::mem::{ManuallyDrop, MaybeUninit};

type Word = MaybeUninit<u64>;

/// A `T`, as the words of a `W` that has room for it.
#[repr(C)]
union Packed<T, W: Copy> {
    whole: ManuallyDrop<T>,
    words: W,
}

impl<T, W: Copy> Packed<T, W> {
    const FITS: bool = size_of::<T>() <= size_of::<W>();

    /// # Safety
    /// Any bytes, even uninitialised ones, must make a `W`.
    #[inline(always)]
    unsafe fn split(whole: T) -> W {
        // SAFETY: as the caller promised.
        unsafe { Self { whole: ManuallyDrop::new(whole) }.words }
    }

    /// # Safety
    /// A `T` must fit, and the `words` must be from [`split`](Self::split) and be joined only once.
    #[inline(always)]
    unsafe fn join(words: W) -> T {
        // SAFETY: as the caller promised.
        ManuallyDrop::into_inner(unsafe { Self { words }.whole })
    }
}

/// Gives what `work` does, from a function of its own.
#[inline(always)]
pub(crate) fn apart<T, E, F: FnOnce() -> Result<T, E>>(work: F) -> Result<T, E> {
    #[inline(never)]
    fn plainly<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(never)]
    unsafe fn in_words<T, E, F: FnOnce() -> Result<T, E>>(
        a: Word,
        b: Word,
        c: Word,
        d: Word,
        e: Word,
    ) -> Result<Word, E> {
        // SAFETY: the one caller has split an `F`.
        unsafe { Packed::<F, _>::join([a, b, c, d, e])().map(|it| Packed::split(it)) }
    }

    if !(Packed::<F, [Word; 5]>::FITS && Packed::<T, Word>::FITS) {
        return plainly(work);
    }
    // SAFETY: both fit, and each is joined once.
    unsafe {
        let [a, b, c, d, e]: [Word; 5] = Packed::split(work);
        in_words::<T, E, F>(a, b, c, d, e).map(|word| Packed::join(word))
    }
}
