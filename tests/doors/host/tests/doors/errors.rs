//! What an `Error` tells of an exception.

use std::error::Error as _;
use std::fmt;
use std::num::ParseIntError;

use host::orders;
use serde::Deserialize;
use zuzu_runtime::{zuzu, Error, Result, Serde, Value};

fn refusal() -> Error {
    let order: Value = zuzu!(({ sku: "A7" })).unwrap();
    orders::place(order).unwrap_err()
}

#[test]
fn it_has_the_thrown_objects_fields_on_any_thread() -> Result<()> {
    let error = std::thread::spawn(refusal).join().unwrap();
    assert_eq!(error.field::<String>("sku")?, "A7");
    assert_eq!(error.field::<Vec<u8>>("wanted")?, [1, 2]);
    assert_eq!(error.field::<Option<f64>>("absent")?, None);
    assert!(error.field::<Value>("retry").unwrap_err().message().contains("cannot be copied"));
    Ok(())
}

#[test]
fn a_field_that_holds_itself_is_refused_and_the_others_are_not() -> Result<()> {
    let error = zuzu!(let d := { n: 1 }; d{ring} := [ d, d ]; throw d).unwrap_err();
    assert_eq!(error.field::<i32>("n")?, 1);
    assert!(error.field::<Value>("ring").is_err());
    Ok(())
}

#[test]
fn its_trace_goes_back_to_the_first_throw() {
    let error = refusal();
    let frames = error.trace().iter().map(|at| (at.file(), at.line(), at.function().unwrap()));
    let file = "scripts/orders.zzm";
    assert_eq!(
        Vec::from_iter(frames),
        [(file, 40, "_reserve"), (file, 44, "place"), (file, 45, "place")]
    );
}

#[test]
fn a_closures_error_is_its_source() {
    let is_the_closures = |error: Error| error.source().unwrap().is::<ParseIntError>();
    let parse = |text: String| text.parse::<i32>();
    assert!(is_the_closures(orders::apply(parse, "x").unwrap_err()));
    let rethrown: Result<i32> = zuzu!(try { parse("x"); } catch ( Exception e ) { throw e; });
    assert!(is_the_closures(rethrown.unwrap_err()));
    assert!(refusal().source().is_none());
}

#[test]
fn an_error_that_is_only_display_leaves_its_text() {
    struct Plain<'a>(&'a str);

    impl fmt::Display for Plain<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(self.0)
        }
    }
    let reason = String::from("closed");
    let fail = || Err::<f64, _>(Plain(&reason));
    let failed: Result<f64> = zuzu!(fail());
    assert_eq!(failed.unwrap_err().source().unwrap().to_string(), "closed");
    let lasting = Value::function(|| Err::<f64, _>(Plain("shut")));
    assert_eq!(lasting.call_function(&[]).unwrap_err().source().unwrap().to_string(), "shut");
}

#[test]
fn a_failed_conversion_has_its_path() {
    #[derive(Debug, Deserialize)]
    struct Order {
        #[serde(rename = "notes")]
        _notes: Vec<String>,
    }
    let order: Result<Serde<Order>> = zuzu!(({ notes: [ "a", 2 ] }));
    assert_eq!(order.unwrap_err().path(), Some("notes[1]"));
    let orders: Result<Vec<Serde<Order>>> = zuzu!([{ notes: [ 2 ] }]);
    let shown = "TypeException: invalid type: integer `2`, expected a string at [0].notes[0]";
    assert_eq!(orders.unwrap_err().to_string(), shown);
    let too_large = orders::place(Serde((1, [u64::MAX]))).unwrap_err();
    assert_eq!(too_large.path(), Some("[1][0]"));
}

#[test]
fn it_shows_a_hint_that_its_message_does_not_have() {
    let error = orders::label("mug", &[1.into(), 2.into()]).unwrap_err();
    assert!(error.to_string().ends_with("got 3 (in the call of 'label')"), "{error}");
    assert!(error.message().ends_with("got 3"));
}
