//! Places in scripts, as a trace shows them.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, PoisonError};

/// Gives the results in a generated module an `at(line)`, which notes where an error passed by,
/// and a `within(file, line)` for a check that is made on behalf of another file.
///
/// After the name of the file come the lines of each function that can throw. Where functions share
/// a line, the second calls it `100000000 + line`, the third `200000000 + line`, and so on.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! source_file {
    ($file:literal $(, $first:literal..=$last:literal => $function:literal)* $(,)?) => {
        pub static FILE: $crate::thrown::SourceFile = $crate::thrown::SourceFile {
            name: $file,
            functions: &[$(($first, $last, $function)),*],
        };

        trait At {
            fn at(self, line: u32) -> Self;
            fn within(self, file: &'static $crate::thrown::SourceFile, line: u32) -> Self;
        }

        impl<T> At for $crate::thrown::Result<T> {
            #[inline(always)]
            fn at(self, line: u32) -> Self {
                match self {
                    Ok(value) => Ok(value),
                    Err(thrown) => Err(thrown.passing(&FILE, line)),
                }
            }

            #[inline(always)]
            fn within(self, file: &'static $crate::thrown::SourceFile, line: u32) -> Self {
                match self {
                    Ok(value) => Ok(value),
                    Err(thrown) => Err(thrown.passing(file, line)),
                }
            }
        }
    };
}

/// What is added to a line for each earlier function that has it too.
const SHARED_LINE: u32 = 100_000_000;

/// A longer line is cut short.
const MAX_QUOTED_CHARS: usize = 160;

/// The text of each file that a trace can quote, by its name.
static TEXTS: Mutex<BTreeMap<&str, &str>> = Mutex::new(BTreeMap::new());

/// Lets traces show the lines of a file.
pub fn quote_from(file: &'static str, text: &'static str) {
    TEXTS.lock().unwrap_or_else(PoisonError::into_inner).insert(file, text);
}

/// What a trace knows of a script or a module.
#[derive(Debug)]
pub struct SourceFile {
    /// As messages name it.
    pub name: &'static str,
    /// The first and last line of each stretch of a function, and its name.
    pub functions: &'static [(u32, u32, &'static str)],
}

/// A place in a script that an exception has passed through.
#[derive(Clone, Copy)]
pub struct Frame {
    file: &'static SourceFile,
    site: u32,
}

impl Frame {
    pub(super) fn new(file: &'static SourceFile, site: u32) -> Self {
        Self { file, site }
    }

    /// The name of the script's file.
    pub fn file(&self) -> &str {
        self.file.name
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.site % SHARED_LINE
    }

    /// The innermost function around it that has a name, such as `total` or `Basket.add`. The top
    /// level has none.
    pub fn function(&self) -> Option<&str> {
        let mut functions = self.file.functions.iter();
        functions.find(|&&(first, last, _)| (first..=last).contains(&self.site)).map(|it| it.2)
    }

    /// The code of the line, if the program carries that, with nothing that a terminal acts on.
    pub(super) fn quotation(&self) -> Option<String> {
        let text = *TEXTS.lock().unwrap_or_else(PoisonError::into_inner).get(self.file.name)?;
        let mut code = text.lines().nth((self.line() as usize).checked_sub(1)?)?.trim().chars();
        let shown = code.by_ref().take(MAX_QUOTED_CHARS);
        let mut quoted: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        quoted.extend(code.next().map(|_| '…'));
        (!quoted.is_empty()).then_some(quoted)
    }

    pub(super) fn is_on_line_of(&self, other: &Frame) -> bool {
        (self.file(), self.line()) == (other.file(), other.line())
    }
}

/// `pricing.zzm:12, in total`
impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file(), self.line())?;
        self.function().iter().try_for_each(|function| write!(f, ", in {function}"))
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
