//! What using `std/eval` costs a program.

use crate::support::{Modules, assert_has};

fn rust_of(script: &str) -> String {
    Modules::NONE.rust("script.zzs", script)
}

#[test]
fn literal_text_leaves_other_names_typed() {
    let rust = rust_of(
        r#"from std/eval import eval;
        function half ( n ) { return n / 2; }
        let total := half(4);
        eval("total++");"#,
    );
    assert_has(&rust, "fn half(n: f64) -> f64");
    assert_has(&rust, r#""let total""#);
}

#[test]
fn only_named_modules_are_linked() {
    let rust = rust_of(r#"from std/eval import eval; eval( "from std/" _ "db import DB;" );"#);
    assert_has(&rust, "std/data/json");
    assert!(!rust.contains("std/db std/"), "{rust}");
    assert_has(
        &rust_of(r#"from std/eval import eval; eval("from std/db import DB;");"#),
        "std/db std/eval",
    );
}

#[test]
fn load_module_needs_it_only_for_a_computed_name() {
    let calling = |name| rust_of(&format!("from std/internals import *; load_module({name});"));
    assert!(!calling(r#""std/math""#).contains("zuzu_std::eval"));
    assert_has(&calling(r#"lc "STD/MATH""#), "zuzu_std::eval");
}
