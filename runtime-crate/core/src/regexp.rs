//! Regexps as values. Matching them is in `zuzu-runtime`.

use std::cell::{OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::ops::Range;

use hashbrown::HashTable;

use crate::collections::Array;
use crate::raw::{Handle, Str, Value};
use crate::thrown::Result;

/// The value of a regexp literal. Each thread compiles it once, when it is first matched.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! regexp {
    ($pattern:literal, $flags:literal) => {{
        static REGEXP: $crate::function::Definition = $crate::function::Definition::lazy(|| {
            $crate::regexp::Regexp::new($pattern.into(), $flags).into()
        });
        REGEXP.value()
    }};
}

/// How many computed patterns are remembered. One more, and all are forgotten.
const CACHE_SIZE: usize = 256;

thread_local! {
    static CACHE: ManuallyDrop<RefCell<HashTable<Handle<Regexp>>>> = const { ManuallyDrop::new(RefCell::new(HashTable::new())) };
}

/// Frees this thread's cache, as it ends.
pub(crate) fn forget_all() {
    drop(CACHE.with(|cache| cache.take()));
}

/// A Regexp: a pattern and its flags.
pub struct Regexp {
    pattern: Str,
    flags: Str,
    is_global: bool,
    /// A trait object, so that being able to drop a value does not link the engines.
    engine: OnceCell<Box<dyn Engine>>,
}

/// One match, with its groups.
pub struct Match {
    /// Where it is, in bytes.
    pub span: Range<usize>,
    /// The whole match, then each group. A group that took no part is empty.
    pub groups: Handle<Array>,
}

impl Regexp {
    /// A Regexp that is not compiled until it is needed.
    pub fn new(pattern: Str, flags: &str) -> Self {
        let is_global = flags.as_bytes().contains(&b'g');
        Self { pattern, flags: flags.into(), is_global, engine: OnceCell::new() }
    }

    /// The value of a regexp with interpolations. A recent pattern is not compiled again.
    pub fn of(pattern: &Str, flags: &str) -> Value {
        Self::cached(pattern, flags).into_value()
    }

    /// A Regexp as it is, or anything else as the pattern of one.
    #[inline]
    pub fn coerce(value: &Value) -> Result<Handle<Regexp>> {
        match Handle::<Self>::of(value) {
            Some(regexp) => Ok(regexp.clone()),
            None => Ok(Self::cached(&value.to_str()?, "")),
        }
    }

    fn cached(pattern: &Str, flags: &str) -> Handle<Regexp> {
        CACHE.with(|cache| {
            let (mut cache, hash) = (cache.borrow_mut(), pattern.hash_code());
            let is_same =
                |old: &Handle<Self>| old.pattern == *pattern && old.flags.as_str() == flags;
            if let Some(regexp) = cache.find(hash, is_same) {
                return regexp.clone();
            }
            if cache.len() == CACHE_SIZE {
                cache.clear();
            }
            let regexp = Handle::new(Self::new(pattern.clone(), flags));
            cache.insert_unique(hash, regexp.clone(), |old| old.pattern.hash_code());
            regexp
        })
    }

    /// The text of the pattern.
    pub fn pattern(&self) -> &Str {
        &self.pattern
    }

    /// The letters of the flags.
    pub fn flags(&self) -> &Str {
        &self.flags
    }

    /// Whether it has the flag `g`. That is for callers to heed: the searches ignore it.
    #[inline]
    pub fn is_global(&self) -> bool {
        self.is_global
    }

    /// The compiled pattern, which `compile` makes from the pattern and the flags the first time.
    #[inline]
    pub fn engine(
        &self,
        compile: fn(&str, &str) -> Result<Box<dyn Engine>>,
    ) -> Result<&dyn Engine> {
        self.engine.get().map_or_else(|| self.compile(compile), |engine| Ok(&**engine))
    }

    #[cold]
    #[inline(never)]
    fn compile(&self, compile: fn(&str, &str) -> Result<Box<dyn Engine>>) -> Result<&dyn Engine> {
        let engine = compile(self.pattern.as_str(), self.flags.as_str())?;
        Ok(&**self.engine.get_or_init(|| engine))
    }
}

/// A compiled pattern. Searches start at the byte `from`, but anchors and look-behind see all of
/// `text`.
pub trait Engine {
    /// Whether it matches anywhere.
    fn is_match(&self, text: &str) -> Result<bool>;
    /// Where the next match is.
    fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>>;
    /// The next match, with its groups.
    fn capture(&self, text: &str, from: usize) -> Result<Option<Match>>;
    /// The position among a match's groups of the one written `(?<name>…)`.
    fn group_named(&self, name: &str) -> Option<usize>;
}
