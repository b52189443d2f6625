//! Writing and reading tests.
