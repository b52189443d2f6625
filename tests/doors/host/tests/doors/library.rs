//! Calling what `build.rs` has compiled.

use host::shapes::{self, Shape, Square};
use host::{arithmetic, awkward, ledger, parts_counter, tour};
use zuzu_runtime::{Result, Value};

#[test]
fn annotations_become_rust_types() -> Result<()> {
    let total: fn(f64, f64) -> Result<f64> = arithmetic::total;
    let greet: fn(&str, bool) -> Result<String> = arithmetic::greet;
    assert_eq!(total(3.0, 2.5)?, 7.5);
    assert_eq!(greet("Zoë", true)?, "HELLO, ZOË");
    assert!(arithmetic::is_even(4.0)?);
    assert_eq!(arithmetic::same(vec!["a", "b"])?.to_string(), "[a, b]");
    Ok(())
}

#[test]
fn optional_arguments_go_in_a_slice() -> Result<()> {
    assert_eq!(arithmetic::sum(1.0, &[])?, 11.0);
    assert_eq!(arithmetic::sum(1.0, &[2.into(), 3.into(), 4.into()])?, 10.0);
    Ok(())
}

#[test]
fn async_functions_and_methods_are_awaited() -> Result<()> {
    assert_eq!(arithmetic::later(1.0)?, 2.0);
    assert_eq!(Square::of(3.0)?.slowly()?, 3.0);
    Ok(())
}

#[test]
fn classes_have_their_own_and_inherited_methods() -> Result<()> {
    let square = Square::new(&[("side", 3.into())])?;
    assert_eq!((square.area()?, square.label()?), (9.0, "a square".into()));
    assert_eq!(square.grown(&[])?.grown(&[2.into()])?.get("side")?.to::<u8>()?, 6);
    assert!(!square.has_colour()?);
    square.set_colour("red")?;
    assert_eq!(square.get_colour()?.as_str(), Some("red"));
    assert_eq!(shapes::area_of(&square)?, 9.0);
    assert_eq!(square.to::<Shape>()?.area()?, 9.0);
    let refusal = Shape::new(&[])?.to::<Square>().unwrap_err();
    assert_eq!(refusal.message(), "expected Square, got Shape");
    Ok(())
}

#[test]
fn imported_names_are_exported_too() -> Result<()> {
    assert_eq!([shapes::bump()?, shapes::bump()?], [1.0, 2.0]);
    Ok(())
}

#[test]
fn evaluated_code_shares_the_compiled_module() -> Result<()> {
    assert_eq!([parts_counter::bump()?, parts_counter::bump_by_eval()?], [1.0, 2.0]);
    let n = 2;
    let six: u8 = zuzu_runtime::zuzu!(from std/eval import eval; let m := n; eval("m × 3"))?;
    assert_eq!(six, 6);
    Ok(())
}

#[test]
fn exceptions_give_their_class_message_and_place() {
    let error = Square::of(-1.0).unwrap_err();
    assert_eq!((error.class(), error.message()), ("TooSmall", "-1 is no length"));
    assert_eq!((error.file(), error.line()), (Some("scripts/shapes.zzm"), Some(21)));
    let through_anyhow = anyhow::Error::from(error).to_string();
    assert_eq!(through_anyhow, "TooSmall: -1 is no length at scripts/shapes.zzm:21");
    assert_eq!(arithmetic::lie().unwrap_err().class(), "TypeException");
    assert_eq!(
        shapes::area_of(Value::NULL).unwrap_err().message(),
        "'shape' must be Shape, got Null"
    );
    assert!(Square::new(&[("radius", 1.into())]).unwrap_err().message().contains("'radius'"));
}

#[test]
fn the_scripts_names_come_before_rusts() -> Result<()> {
    assert_eq!(awkward::r#type(1.0, "2", 3, "4")?, "1 2 3 4");
    assert_eq!([awkward::start()?, awkward::load_module()?], [1.0, 2.0]);
    assert!(awkward::crate_2(awkward::camelCase()?)?.to::<bool>()?);
    let result = awkward::Result::new(&[])?;
    assert_eq!([result.clone()?, result.get()?], [3.0, 4.0]);
    Ok(())
}

#[test]
fn a_whole_script_can_be_a_library() -> Result<()> {
    assert_eq!(tour::everything()?, "odd odd five 4 aXd 3");
    assert!(tour::odd(7)?.to::<bool>()?);
    Ok(())
}

#[test]
fn a_sibling_language_takes_and_gives_the_same_values() -> Result<()> {
    assert_eq!(ledger::total(vec![1, 2, 4])?.to::<i32>()?, 7);
    assert_eq!(ledger::describe(3, &[])?.to_string(), "3 coins (int)");
    assert_eq!(ledger::describe(2.5, &["kilos".into()])?.to_string(), "2.5 kilos (float)");
    assert!(ledger::total("none").is_err());
    Ok(())
}
