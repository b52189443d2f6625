//! `zuzu!`

use std::cell::RefCell;
use std::panic::catch_unwind;

use zuzu_runtime::{zuzu, Result, Value};

/// What `say` would print for each script.
macro_rules! assert_shows {
    ($(($($script:tt)*) => $shown:literal,)*) => {$(
        let value: Value = zuzu!($($script)*).unwrap();
        assert_eq!(value.to_string(), $shown, stringify!($($script)*));
    )*};
}

#[test]
fn bare_tokens_keep_their_meaning() {
    assert_shows! {
        (let a := 2; a **= 3; a ** 2) => "64",
        (1 <=> 2) => "-1",
        (2 and? 3) => "3",
        (2 and 3 ? "a" : "b") => "a",
        (3 |> ^^ + 1 |> ^^ * 2) => "8",
        (let s := "a" _ 1; s _= "b"; s) => "a1b",
        (<< 1, 2 >> union << 3 >>) => "<< 1, 2, 3 >>",
        (#<<< 1, 1 >>>) => "2",
        (let a := 5; let b := 2; a - -b) => "7",
        (let a := 5; a--; a) => "4",
        ([1...3]) => "[1, 2, 3]",
        (null ?: 0x1F + 1E2) => "131",
        ("a  b" ~ /^a  b$/ ? "kept" : "lost") => "kept",
        ("""a""" _ "\t") => "a\t",
        ([1, 2].("length")()) => "2",
        ("only a string") => "only a string",
    }
}

#[test]
fn a_power_survives_rustfmt() -> Result<()> {
    let results: [f64; 2] = [zuzu!(3 * 2 * *-1)?, zuzu!("a" ~ /^a* *$/ ? 1 : 0)?];
    assert_eq!(results, [1.5, 1.0]);
    Ok(())
}

#[test]
fn comments_are_not_code() -> Result<()> {
    let n: u8 = zuzu! {
        /// To Rust, this is an attribute.
        let n := 1; // This is nothing.
        n /** + 1 */ + 2
    }?;
    assert_eq!(n, 3);
    Ok(())
}

#[test]
fn another_macros_arguments_stay_whole() -> Result<()> {
    macro_rules! doubled {
        ($script:expr) => {
            zuzu!(2 * $script)
        };
    }
    macro_rules! passed_on {
        ($script:literal) => {
            zuzu!($script)
        };
    }
    let n = 1;
    let results: [i32; 2] = [doubled!(n + 2)?, passed_on!(r"n × 5")?];
    assert_eq!(results, [6, 5]);
    Ok(())
}

#[test]
fn variables_are_borrowed_and_copied() -> Result<()> {
    let (tags, r#type, value_0) = (vec![String::from("new")], "kind", Some(2_usize));
    let count: usize = zuzu!(tags.push(type); let value_0 := value_0 + #tags; value_0)?;
    assert_eq!((count, tags.len()), (4, 1));

    let shared = Value::from([1]);
    let _: Value = zuzu!(shared.push(2))?;
    assert_eq!(shared.to::<Vec<u8>>()?, [1, 2]);

    let huge = u64::MAX;
    let refused: Result<f64> = zuzu!(huge + 1);
    assert_eq!(refused.unwrap_err().class(), "TypeException");
    Ok(())
}

#[test]
fn a_whole_script_starts_afresh_but_its_modules_do_not() -> Result<()> {
    let run = |start: i32| -> Result<String> {
        zuzu!(
            r#"
            from shop/rates import vat, lookups;
            from std/string import join;
            let n := start;
            class Till { method ring () { return ++n × ( 1 + vat() ); } }
            return "nothing" if start < 0;
            let till := new Till();
            join( " ", [ till.ring(), lookups ] )
            "#
        )
    };
    assert_eq!([run(4)?, run(9)?, run(-1)?], ["6 1", "12 2", "nothing"]);
    Ok(())
}

#[test]
fn closures_can_borrow_fail_and_run_scripts() -> Result<()> {
    let seen = RefCell::new(Vec::new());
    let note = |word: String, n: u8| seen.borrow_mut().push(format!("{word}{n}"));
    let parse = |text: String| text.parse::<i32>();
    let inner =
        |n: f64| -> Result<f64> { zuzu!(from std/task import sleep; await { sleep(0) }; n + 1) };
    let outcomes: Vec<String> = zuzu! {
        note("a", 1);
        function outcome ( f ) { return try { "" _ f() } catch ( e ) { e{message} }; }
        [
            outcome( -> parse("12") ),
            outcome( -> parse("x") ),
            outcome( -> note("b", 256) ),
            "" _ await { spawn { inner(1) } },
        ]
    }?;
    assert_eq!(*seen.borrow(), ["a1"]);
    assert_eq!(outcomes, ["12", "invalid digit found in string", "256 does not fit in u8", "2"]);
    Ok(())
}

#[test]
fn a_closure_cannot_be_called_once_its_loan_has_ended() -> Result<()> {
    let kept: Value = {
        let answer = || 42;
        zuzu!(answer)?
    };
    assert!(kept.call_function(&[]).unwrap_err().message().contains("after the zuzu!"));
    Ok(())
}

#[test]
fn a_closures_panic_reaches_the_host_which_can_carry_on() {
    let run = |n: i32| -> Result<i32> {
        let check = |n: i32| assert!(n > 0);
        zuzu!(check(n); await { spawn { check(n - 1) } }; n)
    };
    assert!(catch_unwind(|| run(0)).is_err());
    assert!(catch_unwind(|| run(1)).is_err());
    assert_eq!(run(2).unwrap(), 2);
}

#[test]
fn exceptions_are_placed_in_the_rust_file() {
    let bare = zuzu! {
        let reason := "bare";
        die reason;
    };
    let quoted = zuzu!(r#" throw "quoted" "#);
    let places = [bare, quoted].map(|result| result.unwrap_err().to_string());
    let expected = [("bare", line!() - 4), ("quoted", line!() - 2)];
    assert_eq!(
        places,
        expected.map(|(text, line)| format!("Exception: {text} at {}:{line}", file!()))
    );
}

#[test]
#[allow(unused_macros)]
fn the_hosts_macros_do_not_reach_the_script() {
    macro_rules! text {
        () => {};
    }
    macro_rules! name {
        () => {};
    }
    macro_rules! class {
        () => {};
    }
    macro_rules! thread_local {
        () => {};
    }
    let word: String = zuzu!(class A { let w := "a long word"; } [ new A(), 1 ][0]{w}).unwrap();
    assert_eq!(word, "a long word");
}

#[test]
fn the_hosts_features_of_serde_json_change_no_number() -> zuzu_runtime::Result<()> {
    let text = "[0.5, -1e3, 100000000000000000000]";
    let numbers: Vec<f64> = zuzu!(from std/data/json import JSON; (new JSON()).decode(text))?;
    assert_eq!(numbers, [0.5, -1e3, 1e20]);
    Ok(())
}
