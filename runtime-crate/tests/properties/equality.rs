//! `≡` is an equivalence, and hashing agrees with it.

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;

use crate::shapes::{Shape, shape};

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn twins_are_equal_and_hash_alike(shape in shape()) {
        let (a, b) = (shape.build(), shape.build());
        prop_assert_eq!(&a, &b);
        prop_assert_eq!(a.hash_code(), b.hash_code());
    }

    #[test]
    fn equality_is_symmetric_and_implies_equal_hashes(shapes in vec(shape(), 8)) {
        let values: Vec<Value> = shapes.iter().map(Shape::build).collect();
        for a in &values {
            for b in &values {
                prop_assert_eq!(a == b, b == a);
                prop_assert!(a != b || a.hash_code() == b.hash_code());
                prop_assert!(a != b || a.type_name() == b.type_name());
            }
        }
    }

    #[test]
    fn bags_and_sets_ignore_order(shapes in vec(shape(), 0..6)) {
        let forwards = || shapes.iter().map(Shape::build).collect::<Vec<_>>();
        let backwards = || shapes.iter().rev().map(Shape::build).collect::<Vec<_>>();
        prop_assert_eq!(Bag::of(forwards()), Bag::of(backwards()));
        prop_assert_eq!(Set::of(forwards()), Set::of([backwards(), forwards()].concat()));
    }
}

#[test]
fn both_zeros_are_one_member() {
    assert_eq!(Set::from_iter([0.0, -0.0]).len(), 1);
}
