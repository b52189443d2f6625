//! What is said about a script that parses but cannot be compiled, or that fails as it runs.

use crate::support::{Expect, Folder, outcome};

const MODULES: [(&str, &str); 4] = [
    ("greeting.zzm", "function greet ( name ) {\n\tdie \"no name\" unless name;\n}\n"),
    ("faulty.zzm", "let a := 1;\nsay b;\n"),
    ("hen.zzm", "from egg import *;\n"),
    ("egg.zzm", "from hen import *;\n"),
];

fn checked(script: &str) -> (bool, String) {
    let folder = Folder::with(&MODULES);
    folder.write("script.zzs", script);
    let (passed, stdout, stderr) =
        outcome(folder.zz2rs(&["check", "-I.", "script.zzs"]).output().unwrap());
    (passed, stdout + &stderr)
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

#[test]
fn an_uncaught_exception_shows_the_calls_that_led_to_it() {
    let folder = Folder::with(&MODULES);
    folder.write("script.zzs", "from greeting import greet;\nfunction all ( names ) {\n\tnames.map( -> greet(^^) );\n}\nall( [ \"a\", \"\" ] );\n");
    let [native, evaluated] = ["--engine=native", "--engine=eval"]
        .map(|engine| folder.zz2rs(&["run", engine, "-I.", "script.zzs"]).fails());
    assert_eq!(native, evaluated);
    insta::assert_snapshot!(native);
}
