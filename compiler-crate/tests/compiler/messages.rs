//! What is said about a script that parses but cannot be compiled.

use zuzu_compiler::diagnostic::Severity;

use crate::support::{Modules, render};

const MODULES: Modules = Modules(&[
    ("greeting", "function greet ( name ) {\n\tdie \"no name\" unless name;\n}\n"),
    ("faulty", "let a := 1;\nsay b;\n"),
    ("hen", "from egg import *;\n"),
    ("egg", "from hen import *;\n"),
]);

/// Whether the script is free of errors, and all that is said about it.
fn checked(script: &str) -> (bool, String) {
    let found = MODULES.check("script.zzs", script);
    (found.iter().all(|it| it.severity != Severity::Error), render(&found))
}

macro_rules! refusals {
    ($($name:ident: $script:literal,)*) => {$(
        #[test]
        fn $name() {
            let (passed, message) = checked($script);
            assert!(!passed);
            insta::assert_snapshot!(message);
        }
    )*};
}

refusals! {
    every_unknown_name_at_once: "let colour := 1;\nsay color;\nsay substr(\"abc\", 1);\nsay zzz;\n",
    use_before_declaration: "function a () { return b(); }\nfunction b () { return c; }\nlet c := 1;\n",
    redeclaration: "let a := 1;\nfunction a () {}\nclass C { let f; let f; method m () {} method m () {} }\n",
    assignment_to_a_constant: "const a := 1;\na := 2;\nfunction f ( p ) { p++; }\nclass C { const k := 1; method m () { k += 1; } }\n",
    assignment_to_a_non_target: "let a := {};\na.size := 1;\n1 + a := 2;\n",
    misplaced_statements: "next;\nreturn 1;\nfunction f () { await { 1; }; super(); }\nsay ^^, self;\n",
    misplaced_arrow: "let a := 1;\nsay a -> 2;\na ~= /x/;\n",
    bad_declarations: "class C { let f with got; }\nfunction f ( ... a, b ) {}\nsay /x/q;\n",
    missing_modules: "from std/strnig import split;\nfrom nowhere import x;\nfrom std/nothing import y;\n",
    missing_export: "from greeting import gret;\n",
    error_in_a_module: "from faulty import a;\n",
    circular_import: "from hen import *;\n",
}

#[test]
fn comparison_as_a_statement_is_a_warning() {
    let (passed, message) = checked("let x := 0;\nx = 1;\nsay x;\n");
    assert!(passed);
    insta::assert_snapshot!(message);
}
