//! What is said about a script that fails as it runs.

use crate::support::{Folder, WAYS, outcome};

const GREETING: &str = "function greet ( name ) {\n\tdie \"no name\" unless name;\n}\n";

/// What a script prints as it fails, which is the same in every way.
fn failure(script: &str) -> String {
    let folder = Folder::with(&[("greeting.zzm", GREETING), ("script.zzs", script)]);
    let [typed, plain, evaluated] = WAYS.map(|way| {
        let run = folder.zz2rs(&["run", way, "-I.", "script.zzs"]).output();
        let (passed, stdout, stderr) = outcome(run.unwrap());
        assert!(!passed);
        stdout + &stderr
    });
    assert_eq!([&typed, &typed], [&plain, &evaluated]);
    typed
}

macro_rules! failures {
    ($($name:ident: $script:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(failure($script));
        }
    )*};
}

failures! {
    an_uncaught_exception_shows_the_calls_that_led_to_it: r#"from greeting import greet;
class Host {
	method welcome ( names ) {
		names.map( -> greet(^^) );
	}
}
function __main__ () {
	new Host().welcome( [ "a", "" ] );
}
"#,
    functions_on_one_line_keep_their_names:
        r#"function a ( Number n ) { n; } function b () { a("1"); } b();"#,
    a_rethrow_keeps_the_origin: r#"from greeting import greet;
function attempt () {
	try { greet(""); } catch ( Exception e ) { return e; }
}
const kept := attempt();
throw kept;
"#,
    a_failed_assertion_gives_its_line: r#"from test/more import *;
function is_small ( n ) {
	ok( n < 3, "small" );
}
is( 1 + 1, 3, "sum" );
is_small(2);
is_small(4);
done_testing();
"#,
}

/// Nothing can catch a destructor's exception, so one script can show many.
#[test]
fn hints_name_the_function_or_the_nearest_member() {
    let script = r#"from greeting import greet;
from std/string import trim;
class Show { let act; method __demolish__ () { act(); } }
class Account { let owner with get; method withdraw ( n ) { n; } static method open () { 1; } }
class Savings extends Account;
new Show( act: fn () -> new Savings().withdrw(1) );
new Show( act: fn () -> Account.opne() );
new Show( act: fn () -> [].psuh(1) );
new Show( act: fn () -> new Account( onwer: 1 ) );
new Show( act: fn () -> greet() );
new Show( act: fn () -> greet( "a", loud: true ) );
new Show( act: fn () -> new Account().withdraw() );
new Show( act: fn () -> new Account().get_owner(1) );
new Show( act: fn () -> [].map() );
new Show( act: fn () -> [ 1 ].map( fn ( a, b ) -> a ) );
new Show( act: fn () -> trim() );
try { [].psuh(1); } catch ( Exception e ) { die e{message}; }
"#;
    let printed = failure(script);
    let headlines = printed.lines().filter(|line| !line.starts_with(' '));
    insta::assert_snapshot!(Vec::from_iter(headlines).join("\n"));
}
