//! The Rust for a whole script.

use std::fs;

use super::convert;
use crate::support::project_path;

#[test]
fn their_rust_is_as_recorded() {
    for extension in ["praia", "zaid"] {
        let path = project_path(&format!("benches/subjects/loops.{extension}"));
        let script = fs::read_to_string(path).unwrap();
        insta::assert_snapshot!(extension, convert(extension, &script).unwrap());
    }
}
