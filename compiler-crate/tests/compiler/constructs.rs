//! The typed IR and the Rust of each construct, in the smallest script that shows it.

use std::fs;

use crate::support::{Modules, project_path};

const MODULES: Modules =
    Modules(&[("shop", "const RATE := 0.2;\nfunction tax ( net ) { return net * RATE; }\n")]);

/// The Rust, without the lines that every script starts and ends with.
fn rust_of(script: &str) -> String {
    let rust = MODULES.rust("a.zzs", script);
    let (_, rust) = rust.split_once("prelude::*;\n").unwrap();
    let (before, main) = rust.split_once("pub fn main()").unwrap();
    let (_, after) = main.split_once("\n}\n").unwrap();
    let after = after.replacen("source_file!(\"a.zzs\");", "", 1);
    [before.trim(), after.trim()].join("\n\n")
}

macro_rules! constructs {
    ($($name:ident: $script:literal,)*) => {$(
        #[test]
        fn $name() {
            let (ir, rust) = (MODULES.typed_ir("a.zzs", $script), rust_of($script));
            insta::assert_snapshot!(format!("{}\n--- IR\n{ir}--- Rust\n{rust}", $script));
        }
    )*};
}

constructs! {
    whole_numbers: "let sum := 0;\nfor ( const i in [ 1 ... 9 ] ) { sum += i * i mod 7; }\nsay sum;",
    annotation_checked_by_the_caller: "function half ( Number n ) { return n / 2; }\nsay half(1), half( [ 1, \"a\" ][0] );",
    optional_parameter: "function greet ( name, word? ) { return ( word ?: \"Hi \" ) _ name; }\nsay greet(\"A\"), greet( \"B\", \"Yo \" );",
    default_parameter: "function step ( n, by := 1 ) { return n + by; }\nsay step(1.5), step( 1.5, 2 );",
    rest_parameter: "function count ( ... items ) { return #items; }\nsay count( 1, 2 );",
    operands_released_at_once: "class Lock { method __demolish__ () { say 0; } method id () { return 1; } }\nfunction lock () { return new Lock(); }\nsay lock().id() + lock().id();",
    recursion: "function fact ( n ) { return n < 2 ? 1 : n * fact( n - 1 ); }\nsay fact(5);",
    narrowing_by_instanceof: "function size ( x ) { return x instanceof String ? length x : 0; }\nsay size(\"ab\"), size( [] );",
    narrowing_by_typeof: "function twice ( x ) { return x * 2 if typeof x eq \"Number\"; return 0; }\nsay twice(1), twice(\"a\");",
    annotation_of_a_lost_object: "class P { let x with get := 0; }\n__global__{p} := new P();\nfunction x_of ( P p ) { return p.get_x(); }\nsay x_of( __global__{p} );",
    likely_receivers: "class P { method length () { return 0; } }\n__global__{p} := new P();\nsay __global__{p}.length();",
    pairs: "for ( const pair in {{ a: 1, b: 2 }}.enumerate() ) { say pair.key, pair.value + 1; }",
    table_made_once: "function is_void ( tag ) { return tag in [ \"br\", \"hr\", \"img\" ]; }\nsay is_void(\"p\");",
    match_that_is_tested: "function name ( line ) {\nif ( let found := line ~ /(.)=/ ) { return found[1]; }\nreturn \"\";\n}\nsay name(\"a=1\");",
    fields: "class P { let x := 0; method move ( by ) { x += by; } }\nnew P( x: 1 ).move(2);",
    accessors: "class P { let String name with get, set; }\nconst p := new P( name: \"a\" );\np.set_name(\"b\");\nsay p.get_name;",
    nullable_link: "class Node { let tail; method size () { return tail ≡ null ? 1 : 1 + tail.size(); } }\nsay new Node( tail: new Node() ).size();",
    overriding_and_super: "class A { method f () { return 1; } }\nclass B extends A { method f () { return super() + 1; } }\nfor ( const x in [ new A(), new B() ] ) { say x.f(); }",
    trait_method: "trait T { method twice () { return self.once() * 2; } }\nclass C with T { method once () { return 1; } }\nsay new C().twice();",
    static_method: "class C { static method make () { return new C(); } }\nsay typeof C.make();",
    computed_method_name: "class C { method a () { return 1; } }\nconst name := lc \"A\";\nsay new C().(name)();",
    array_elements: "const row := [];\nrow.push(1.5);\nfor ( const x in row ) { say x * 2; }",
    item_of_an_item: "const grid := [ [ 1.5 ], [ 2.5 ] ];\nfor ( const i in [ 0 ... #grid ] ) { say grid[i][0] * 2, grid[i][i]; }",
    reads_before_a_loop: "function blur ( grid, y ) { for ( const x in [ 1 ... 8 ] ) { grid[y][x] := grid[ y - 1 ][x] / 2; } }\nblur( [ [ 1.5 ], [ 2.5 ] ], 1 );",
    read_that_a_callee_changes: "let row := [ 1.5 ];\nfunction reset () { row := [ 0.5 ]; }\nfor ( const x in [ 0 ... 8 ] ) { say row[x] + 1; reset(); }",
    last_use: "const lines := [];\nlet line := \"\";\nfor ( const c in \"a b\" ) { line _= c; lines.push(line); lines.push(line); line := \"\"; }",
    copy_for_whole_numbers: "function gcd ( a, b ) { return b = 0 ? a : gcd( b, a mod b ); }\nfunction __main__ ( argv ) { say gcd( +argv[0], 12 ); }",
    use_that_rules_out_null: "class P { let x := 1.5; }\nconst p := [ new P() ].pop();\nsay p{x} * p{x};",
    number_or_null: "let best := null;\nfor ( const n in [ 1.5, 0.5 ] ) { best := n if best ≡ null or n < best; }\nsay best;",
    known_callback: "function by ( key ) { return fn ( a, b ) → key(a) <=> key(b); }\nfunction negated ( n ) { return -n; }\nsay [ 1, 2 ].map(negated).sort( by(negated) );",
    dict_entries: "const ages := { a: 1.5 };\nages.set( \"b\", 2 );\nsay ages.get( \"b\", 0 ) + 1;",
    aliased_collection: "const a := [ 1 ];\nconst b := a;\nb.push(\"x\");\nfor ( const x in a ) { say x; }",
    callback_as_a_rust_closure: "const by := 1.5;\nsay [ 1, 2 ].map( fn x -> x * by ).sum();",
    escaping_closure: "function counter () { let n := 0; return fn () -> ++n; }\nconst c := counter();\nsay c();",
    record: "function parse_hit ( path ) { return { path: path, status: 200, referrer: null }; }\nconst hit := parse_hit(\"/\");\nhit{referrer} := \"/home\";\nsay hit{status} + 0.5, hit{path};",
    tuple: "const pair := [ 1.5, 2.5 ];\npair[0] := pair[1] * 2;\nfor ( const n in pair ) { say n / 2; }",
    instances: "function same ( x ) { return x; }\nsay same(1.5) + 1, same(\"s\") _ \"!\";",
    instance_beside_a_dynamic_caller: "from std/eval import eval;\nfunction half ( x ) { return x / 2; }\nsay half(1.5), eval(\"half(3)\");",
    annotated_fields_beside_eval: "from std/eval import eval;\nclass P { let Number x := 1.5; let String name; let other; }\nfunction __main__ ( argv ) { eval( argv[0] ); }",
    library_class: "from std/io import Path;\nfrom std/math import Math;\nconst file := new Path(\"a/b\").parent.child(\"c\");\nsay file.basename, Math.sin(0.5);",
    library_callback: "from std/io import STDIN;\nlet size := 0;\nSTDIN.each_line( function ( line ) { size += length line; } );\nsay size;",
    library_argument_that_is_converted: "from std/string import contains;\nfunction __main__ ( argv ) { say contains( argv[0], \"-\" ); }",
    method_of_a_collection_or_null: "const groups := {};\ngroups{( \"a\" _ 1 )} := [];\ngroups{( \"a\" _ 2 )}.push(1.5);",
    one_library_call_untypes_nothing: "from std/colour import parse_colour;\nclass P { let x := 1.5; }\nconst p := new P();\ntry { throw p; } catch {}\nsay parse_colour(\"red\"), p{x} * 2;",
    bundled_function: "from std/string import substr, chr;\nsay substr( \"abc\", 1, 1 ) _ chr(167);",
    switch_on_strings: "function f ( s ) { switch ( s: eq ) { case \"a\", \"b\": return 1; case \"c\": return 2; case \"d\": return 3; default: return 4; } }\nsay f(\"a\");",
    exceptions: "function f ( n ) { die \"no\" if n < 0; }\ntry { f(-1); } catch ( Exception e ) { say e{message}; }",
    reference: "let open := 1;\nlet closed := 2.5;\nconst r := \\open;\nr(\"a\");\nsay open, closed;",
    module: "from shop import tax;\nsay tax(10);",
}

/// The lines of the README's first code block in a language.
fn readme_block(fence: &str) -> String {
    let readme = fs::read_to_string(project_path("README.md")).unwrap();
    let (_, rest) = readme.split_once(&format!("```{fence}\n")).unwrap();
    rest.split_once("```").unwrap().0.into()
}

#[test]
fn the_readme_shows_real_output() {
    let rust = rust_of(&readme_block("zuzu"));
    for excerpt in readme_block("rust,ignore").split("// …\n") {
        assert!(rust.contains(excerpt.trim()), "no\n{excerpt}\nin\n{rust}");
    }
}
