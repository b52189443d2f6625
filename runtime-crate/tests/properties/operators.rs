//! Laws of the operators.

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;

use crate::shapes::{number, shape, text};

fn small_set() -> impl Strategy<Value = Value> {
    vec(0..8_u8, 0..8).prop_map(|members| Set::from_iter(members.into_iter().map(f64::from)).into())
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_numeric_string_acts_as_its_number(a in number(), b in number()) {
        let text = Value::from(Str::from(a));
        prop_assert_eq!(Str::from(ops::add(&text, b).unwrap()), Str::from(a + b));
        prop_assert_eq!(ops::lt(&text, b).unwrap(), a < b);
        prop_assert!(ops::eq(&text, a).unwrap());
        prop_assert!(!ops::same(&text, a));
    }

    #[test]
    fn numeric_comparisons_agree(a in number(), b in number()) {
        let order = ops::compare(a, b).unwrap();
        prop_assert_eq!(order, -ops::compare(b, a).unwrap());
        let tests = [ops::lt(a, b), ops::le(a, b), ops::eq(a, b), ops::ge(a, b), ops::gt(a, b)];
        let expected = [order < 0.0, order <= 0.0, order == 0.0, order >= 0.0, order > 0.0];
        prop_assert_eq!(tests.map(Result::unwrap), expected);
    }

    #[test]
    fn numeric_equality_is_symmetric_and_never_throws(a in shape(), b in shape()) {
        let (a, b) = (a.build(), b.build());
        prop_assert_eq!(ops::eq(&a, &b).unwrap(), !ops::ne(&b, &a).unwrap());
    }

    #[test]
    fn bit_operators_act_on_integers(a: i32, b: i32, count in 0..20_u8) {
        let (x, y) = (f64::from(a), f64::from(b));
        prop_assert_eq!(num::bit_not(num::bit_and(x, y)), num::bit_or(num::bit_not(x), num::bit_not(y)));
        prop_assert_eq!(num::bit_xor(x, y), f64::from(a ^ b));
        prop_assert_eq!(num::shift_right(x, count.into()).unwrap(), f64::from(a >> count));
        prop_assert_eq!(num::shift_left(x, count.into()).unwrap(), (i64::from(a) << count) as f64);
    }

    #[test]
    fn concatenation_is_associative_and_adds_lengths(parts in [text(), text(), text()]) {
        let [a, b, c] = parts.map(Value::from);
        let join = |a: &Value, b: &Value| ops::concat(a, b).unwrap();
        let length = |text: &Value| ops::length(text).unwrap();
        prop_assert_eq!(join(&join(&a, &b), &c), join(&a, &join(&b, &c)));
        prop_assert_eq!(length(&join(&a, &b)), length(&a) + length(&b));
    }

    #[test]
    fn set_operators_form_an_algebra(a in small_set(), b in small_set(), c in small_set()) {
        let or = |a: &Value, b: &Value| ops::union(a, b).unwrap();
        let and = |a: &Value, b: &Value| ops::intersection(a, b).unwrap();
        let without = |a: &Value, b: &Value| ops::difference(a, b).unwrap();
        prop_assert_eq!(or(&a, &b), or(&b, &a));
        prop_assert_eq!(and(&a, &or(&b, &c)), or(&and(&a, &b), &and(&a, &c)));
        prop_assert_eq!(without(&a, &or(&b, &c)), and(&without(&a, &b), &without(&a, &c)));
        prop_assert_eq!(ops::subset(&a, &b).unwrap(), or(&a, &b) == b);
        prop_assert_eq!(ops::equivalent(&a, &b).unwrap(), a == b);
    }

    #[test]
    fn replacing_each_match_by_itself_changes_nothing(subject in text()) {
        let whole_match = Function::closure(|args| args.get(0).index(0.0));
        for pattern in [regexp!("a*", "g"), regexp!("", "g"), regexp!("(?<=a).", "gi")] {
            let replaced = ops::replace(&subject.as_str().into(), &pattern, &whole_match).unwrap();
            prop_assert_eq!(replaced.as_str(), &subject);
        }
    }
}

#[test]
fn ascii_bytes_join_a_string_on_either_side() {
    let (text, bytes) = (Value::from("<"), Value::bytes("a"));
    assert_eq!(ops::concat(&text, &bytes).unwrap().as_str(), Some("<a"));
    assert_eq!(ops::concat(&bytes, &text).unwrap().as_str(), Some("a<"));
}
