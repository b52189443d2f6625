//! Writing and reading tests.

#[cfg(feature = "test-more")]
pub mod test_more;
