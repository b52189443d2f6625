//! Constants, named arguments, what can be passed, and files that share their modules.

use std::collections::BTreeMap;

use host::{arithmetic, orders, rules};
use serde::Serialize;
use zuzu_runtime::{zuzu, Result, Serde, Value};

#[test]
fn a_constant_has_the_type_that_its_declaration_shows() -> Result<()> {
    assert_eq!((orders::VAT()?, orders::MINUTES()?), (0.2, 1440.0));
    assert_eq!(orders::CURRENCY()?, "gbp");
    let policy: orders::Policy = orders::POLICY()?;
    assert_eq!(policy.get("limit")?.to::<i32>()?, 3);
    Ok(())
}

#[test]
fn a_constant_collection_is_a_copy() -> Result<()> {
    let bands = orders::BANDS()?;
    assert_eq!(bands.to::<BTreeMap<String, Vec<i32>>>()?["low"], [1, 2]);
    bands.get("low")?.call_method("unshift", &["text".into()])?;
    assert_eq!(orders::lowest()?, 2.0);
    let refusal = "'HOOKS' cannot be copied: it holds a function, a class or a regexp";
    assert_eq!(orders::HOOKS().unwrap_err().message(), refusal);
    Ok(())
}

#[test]
fn named_arguments_go_through_a_second_function() -> Result<()> {
    assert_eq!(orders::label("mug", &[])?, "mug/1/");
    assert_eq!(orders::label_with("mug", &[2.into()], &[("colour", "red".into())])?, "mug/2/red");
    assert_eq!(orders::POLICY()?.describe_with(3_usize, &[("unit", "kg".into())])?, "3 kg");
    Ok(())
}

#[test]
fn structs_closures_and_wide_integers_are_arguments() -> Result<()> {
    #[derive(Serialize)]
    struct Order {
        id: u64,
    }
    let order = Order { id: 7 };
    assert_eq!(arithmetic::same(Serde(&order))?.to_string(), "{id: 7}");
    assert_eq!(arithmetic::same(vec!["a".len(), 2])?.to_string(), "[1, 2]");
    assert_eq!(orders::apply(|n: usize| n * 2, "abc".len())?.to::<usize>()?, 6);
    assert_eq!(orders::apply(move |n: u64| n + order.id, 1)?.to::<u64>()?, 8);
    assert_eq!(arithmetic::same(u64::MAX).unwrap_err().class(), "TypeException");

    fn passed_on(anything: impl Into<Value>) -> Result<Value> {
        arithmetic::same(anything)
    }
    assert_eq!(passed_on(Some("a"))?.to_string(), "a");
    Ok(())
}

#[test]
fn a_tuple_is_an_array_of_its_length() -> Result<()> {
    let (count, name): (u8, String) = arithmetic::same((2_usize, "tea"))?.to()?;
    assert_eq!((count, &*name), (2, "tea"));
    let split = |n: i32| (n / 10, n % 10);
    assert_eq!(zuzu!(split(42).reverse()).ok(), Some((2, 4)));
    let short: Result<(f64, f64)> = zuzu!([1]);
    assert_eq!(short.unwrap_err().message(), "expected 2 items, got 1");
    Ok(())
}

#[test]
fn files_that_share_their_modules_have_one_of_each_variable_and_class() -> Result<()> {
    let entry = rules::billing::charge(5.0)?;
    rules::journal::record("noted")?;
    assert_eq!(rules::audit::count()?, 2.0);
    assert!(rules::audit::is_entry(&entry)?);
    assert_eq!(entry.to::<rules::journal::Entry>()?.get_text()?.to_string(), "charged 5");
    Ok(())
}
