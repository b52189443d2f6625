//! Values across the border.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Debug;

use zuzu_runtime::{zuzu, FromValue, Result, ToValue, Value};

fn survives<T: ToValue + FromValue + PartialEq + Debug>(data: T, class: &str) {
    let (back, found): (Result<T>, Result<String>) = (zuzu!(data), zuzu!(typeof data));
    assert_eq!((back.unwrap(), found.unwrap().as_str()), (data, class));
}

fn refusal<T: FromValue + Debug>(value: impl Into<Value>) -> String {
    value.into().to::<T>().unwrap_err().message().into()
}

#[test]
fn data_comes_back_as_it_went() {
    survives(-(1_i64 << 53), "Number");
    survives(1_u128 << 53, "Number");
    survives(0.1_f32, "Number");
    survives(255_u8, "Number");
    survives(true, "Boolean");
    survives('é', "String");
    survives(String::from("longer than a word"), "String");
    survives(vec![0_u8, 255], "BinaryString");
    survives(None::<bool>, "Null");
    survives(vec![vec![Some(1_u16), None]], "Array");
    survives(BTreeSet::from([1, 2]), "Set");
    survives(HashSet::from([String::from("a")]), "Set");
    survives(BTreeMap::from([(String::from("a"), 1.5)]), "Dict");
    survives(HashMap::from([(String::from("a"), vec![true])]), "Dict");
}

#[test]
fn from_agrees_with_to_value() -> Result<()> {
    fn agrees(data: impl ToValue + Into<Value>) -> Result<bool> {
        let (checked, plain): (Value, Value) = (data.to_value()?, data.into());
        zuzu!(checked == plain and typeof checked eq typeof plain)
    }
    assert!(agrees(&b"ab"[..])? && agrees(vec![1_u8])? && agrees(&[1, 2][..])? && agrees(['a'])?);
    assert!(agrees(BTreeSet::from([1]))? && agrees(HashMap::from([("a", Some(0.5_f32))]))?);
    Ok(())
}

#[test]
fn what_would_lose_something_is_refused() {
    assert_eq!(refusal::<i32>(2.5), "2.5 does not fit in i32");
    assert_eq!(refusal::<u8>(-1), "-1 does not fit in u8");
    assert_eq!(refusal::<f32>(0.1), "0.1 does not fit in f32");
    assert_eq!(refusal::<char>("ab"), "\"ab\" does not fit in char");
    assert_eq!(refusal::<f64>("2"), "expected Number, got String");
    assert_eq!(refusal::<Vec<bool>>([1]), "expected Boolean, got Number");
    for number in [f64::NAN, f64::INFINITY, 2_f64.powi(127)] {
        assert!(refusal::<i128>(number).ends_with("does not fit in i128"));
    }
    assert!(refusal::<i64>(2_f64.powi(63)).ends_with("does not fit in i64"));
    let too_large = [(1_u64 << 53) + 1].to_value().unwrap_err();
    assert_eq!(too_large.message(), "9007199254740993 is too large for a Number to hold exactly");
    assert!(i128::MIN.to_value().is_err());
    let twice: Result<BTreeMap<String, u8>> = zuzu!(({{ a: 1, a: 2 }}));
    assert_eq!(twice.unwrap_err().message(), "the key \"a\" is there twice");
}

#[test]
fn values_can_be_called_and_read() -> Result<()> {
    let tools: Value = zuzu!(({ triple: fn n -> 3 * n, list: [2, 1] }))?;
    assert_eq!(tools.get("triple")?.call_function(&[2.into()])?.to::<u8>()?, 6);
    let mapped = tools.get("list")?.call_method("map", &[Value::function(|n: i32| -n)])?;
    assert_eq!(mapped.to::<Vec<i32>>()?, [-2, -1]);
    assert!(tools.get("absent")?.is_null());
    Ok(())
}
