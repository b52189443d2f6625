//! The warnings of `zz2rs check`.

use zuzu_compiler::diagnostic::Severity;

use crate::support::{Modules, render};

const MODULES: Modules =
    Modules(&[("greeting", "function greet ( String name ) { let unused; return name; }\n")]);

fn warnings(name: &str, text: &str) -> String {
    let found = MODULES.check(name, text);
    assert!(found.iter().all(|it| it.severity == Severity::Warning), "{}", render(&found));
    render(&found)
}

macro_rules! warnings {
    ($($name:ident in $file:literal: $text:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(warnings($file, $text));
        }
    )*};
}

warnings! {
    wrong_numbers_of_arguments in "a.zzs": r#"from greeting import greet;
from std/string import trim;
class Box { let size with get; method grow ( by, unit := "cm" ) { by _ unit; } }
function a () { greet(); }
function b () { greet( "Ann", loud: true ); }
function c () { new Box().grow( 1, 2, 3 ); }
function d () { new Box().get_size(1); }
function e () { [ 1 ].map(); }
function f () { trim( "a", "b" ); }
function g () { const n := 2; n(1); }
"#,
    wrong_types in "a.zzs": r#"from greeting import greet;
class Box { let Number size with set; }
function scale ( Box box, Number by := 2 ) -> Number { return `${box} × ${by}`; }
function a () { greet(3); }
function b () { scale( new Box(), "twice" ); }
function c () { scale( [] ); }
function d () { new Box( size: "large" ); }
function e () { new Box().set_size(true); }
function f () { let String name := 1 + 2; say name; }
function g () -> Number { say "nothing"; }
"#,
    unknown_names in "a.zzs": r#"class Account {
	let balance := 0;
	method withdraw ( n ) { balance -= n; }
	static method open () { new Account(); }
}
function pay ( account ) { account.withdrw(1); }
function a () { Account.opne(); }
function b () { [].psuh(1); }
function c () { "a,b".split(","); }
function d () { new Account( balanse: 1 ); }
function e () { new Account(5); }
function f () { say new Account(){balence}; }
function g () { new Account(){ballance} := 2; }
function h ( Acount x, Int y, Zebra z ) { new Exception( mesage: "m" ); }
pay( Account.open() );
"#,
    mistakes_with_the_library in "a.zzs": r#"from std/db import DB;
from std/io import Path;
from std/math import Math;
from std/data/json import JSON;
from std/time import Time;
function a () { DB.temp( { auto_comit: false } ).rolback(); }
function b () { new Path("a").parent.chld("x"); }
function c () { Math.sine(1); }
function d () { Math.sin( [] ); }
function e () { Math.pow(1); }
function f () { new JSON( prety: true ); }
function g () { new Path("a").spew_utf8(5); }
function h () { new Path("a").each_line("x"); }
function i () { new Time().is_before("noon"); }
function j () { Time.parse( "2024-01-15", timezon: "UTC" ); }
function k () { [ 1 ].map(2); }
"#,
    misspelt_keys in "a.zzs": r#"function hit_of ( line ) { return { status: 200, path: line }; }
const hits := [ hit_of("/") ];
say hits.map( fn hit -> hit{staus} );
// None of these is a slip.
say hits[0]{referrer}, { size: 1 }{sizes}, { sizes: 2 };
const later := { name: "a" };
later{names} := [];
say later{names};
"#,
    mistakes_in_a_module in "a.zzm": r#"class Shape {
	let name;
	method area () { return self.outline().size(); }
	method label () { return self{nmae} _ self.aera(); }
}
function show ( Shape shape, Elsewhere other ) { say shape.lable(), shape.sides(); }
"#,
    what_does_nothing in "a.zzs": r#"from std/string import trim, split as cut;
let total := 0;
total := trim(" 1 ");
function first ( items ) {
	const spare := 1;
	if ( #items ) { return items[0]; } else { die "empty"; }
	say "never";
	say "nor this";
}
first( [ 1 ] );
"#,
}

#[test]
fn what_may_well_be_right_gets_none() {
    let script = r#"from std/defer import Guard;
from std/io import Path;
from test/more import exception;
from test/more import *;
class Node { let parent; let hook; method up () { parent.name() if parent; hook() if hook; } }
class Any_ { method __call__ ( name, args, named ) { name; } }
class Base { method run () { self.step(); } }
class Derived extends Base { method step () { 1; } }
function show ( x ) {
	return x.name() if x can name;
	const kind := typeof x;
	return kind eq "Array" ? x.join(",") : x;
}
function sign ( n ) -> Number { if ( n < 0 ) { return -1; } if ( n ≥ 0 ) { return 1; } }
function read ( Path file, Method after?, ... rest ) { file.slurp(); }
function hold () { const guard := new Guard( callback: fn () -> 1 ); const _spare := 1; }
const node := new Node();
node{extra} := 1;
const checked := 1;
assert checked;
say node.up(), node{extra}, new Any_().whatever(), show(1), sign(1), sign( ...[ 1 ] );
say exception( fn () -> sign() );
"#;
    assert_eq!(warnings("a.zzs", script), "");
    let module = "from greeting import greet;\nlet handler := 0;\nconst LIMIT := 3;\nfunction go () { handler.run(); }\n";
    assert_eq!(warnings("a.zzm", module), "");
}
