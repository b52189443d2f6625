//! Programs far larger, in one dimension, than people write.

use std::path::Path;

use crate::assert_pass;
use crate::support::Folder;

fn repeated(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn long_and_deep_programs_build_and_run() {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(40), close.repeat(40));
    let scripts = [
        ("sum", format!("let x := 1; is( {}, 3000 );", repeated(3000, " + ", |_| "x".into()))),
        (
            "branches",
            format!(
                "function f ( x ) {{ {} }} is( f(4999), 9998 );",
                repeated(5000, " else ", |n| format!("if ( x = {n} ) {{ return {}; }}", 2 * n))
            ),
        ),
        ("numbers", format!("is( #[ {} ], 50000 );", repeated(50_000, ", ", |n| n.to_string()))),
        (
            "mixed",
            format!(
                "is( [ {} ][49999], {{ k: [ null, true ] }} );",
                repeated(25_000, ", ", |n| format!("\"{n}\", {{ k: [ null, true ] }}"))
            ),
        ),
        (
            "table",
            format!(
                "function make () {{ return [ {} ]; }}
                 make()[0][0] := 1;
                 let row := [ -1.5, {{ a: 1, a: 2 }}, {{{{ a: [], a: false }}}}, \"é\" ];
                 is( make()[0], row ); is( make()[99], row ); is( #make(), 100 );",
                repeated(100, ", ", |_| "[ -1.5, { a: 1, a: 2 }, {{ a: [], a: false }}, \"é\" ]"
                    .into())
            ),
        ),
        (
            "statements",
            format!(
                "function fill ( t, stop ) {{ let n := 0; {} return n; }}
                 let t := {{}};
                 is( fill( t, 2500 ), -2500 ); is( #t, 2501 ); is( fill( t, -1 ), 3000 );",
                repeated(3000, " ", |n| match n {
                    2501 => "return -( n - 1 ) if stop > 0; t.set( \"last\", n++ );".into(),
                    _ => format!("t.set( \"k{n}\", n++ );"),
                })
            ),
        ),
        (
            "variable",
            format!(
                "function make ( x ) {{ return {{ {}, last: x }}; }}
                 is( make(7){{last}}, 7 ); is( make(7){{k4999}}, [ 4999 ] ); is( #make(7), 5001 );",
                repeated(5000, ", ", |n| format!("k{n}: [ {n} ]"))
            ),
        ),
        (
            "lineage",
            format!(
                "class C0 {{ let a := 1; method m () {{ return a; }} }} {}
                 is( new C99( a: 5 ).m(), 5 );",
                repeated(99, " ", |n| format!("class C{} extends C{n};", n + 1))
            ),
        ),
        ("brackets", format!("is( {}, 1 );", nested("(", ")"))),
        ("arrays", format!("is( {}{}, 1 );", nested("[ ", " ]"), "[0]".repeat(40))),
        ("dicts", format!("let d := {}; is( d{}, 1 );", nested("{ k: ", " }"), "{k}".repeat(40))),
        (
            "lambdas",
            format!("let f := {}; is( f{}, 1 );", nested("fn () -> ", ""), "()".repeat(40)),
        ),
    ];
    let folder = Folder::with(&[]);
    for (name, script) in scripts {
        folder.write(
            &format!("{name}.zzs"),
            format!("from test/more import *;\n{script}\ndone_testing();"),
        );
    }
    assert_pass(&folder, Path::new("."));
}
