//! Numbers as words and as text, and the fast paths of their operators.

use proptest::prelude::*;
use zuzu_runtime::prelude::*;

use crate::shapes::number;

fn is_same(a: f64, b: f64) -> bool {
    a == b || a.is_nan() && b.is_nan()
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn no_bits_are_mistaken_for_another_type(top in 0x7FF0_u64..=0xFFFF, low: u64, is_nan: bool) {
        let top = if is_nan { top | 0xFFF8 } else { top };
        let number = f64::from_bits(top << 48 | low >> 16);
        prop_assert!(Value::from(number).as_num().is_some_and(|back| is_same(back, number)));
    }

    #[test]
    fn an_integer_of_any_size_is_only_itself(bits: i64, shift in 0..64) {
        let (int, value) = (bits >> shift, Value::int(bits >> shift));
        prop_assert_eq!(value.clone().as_int(), Some(int));
        prop_assert!(value.as_num().is_none() && value.as_bool().is_none() && !value.is_null());
        prop_assert_eq!(value.owners(), u64::from(value.as_small_int().is_none()));
    }

    #[test]
    fn printing_then_parsing_gives_the_number_back(number in number()) {
        let text = Str::from(number);
        prop_assert!(!text.as_str().contains(['e', 'E']), "{text} has an exponent");
        prop_assert_eq!(num::parse(text.as_str()), Some(number));
    }

    #[test]
    fn every_radix_parses(integer: u32) {
        let expected = Some(f64::from(integer));
        for text in [format!("{integer:#x}"), format!(" {integer:#o} "), format!("+{integer:#b}")] {
            prop_assert_eq!(num::parse(&text), expected);
        }
    }

    #[test]
    fn rounding_agrees_with_the_standard_library(a in number()) {
        prop_assert_eq!([num::floor(a), num::ceil(a), num::trunc(a)], [a.floor(), a.ceil(), a.trunc()]);
    }

    #[test]
    fn remainders_agree_with_the_standard_library(a in number(), b in number()) {
        prop_assert!(is_same(num::rem(a, b), a % b));
    }
}
