//! Writing and reading tests.

#[cfg(feature = "test-more")]
pub mod test_more;
#[cfg(feature = "test-parser")]
pub mod test_parser;
