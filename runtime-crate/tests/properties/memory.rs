//! When values are freed: deep structures, cycles and weak references.

use std::cell::Cell;
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;

/// Far more levels than a test's stack could recurse through.
const DEPTH: usize = 50_000;

/// A value that holds a clone of `witness` until it is freed.
pub fn witnessed(witness: &Rc<()>) -> Value {
    static WITNESS: Definition = Definition::lazy(|| ClassBuilder::new("Witness").build());
    WITNESS.class().wrap_plain(Rc::clone(witness))
}

pub fn class_with_demolisher(demolish: impl Fn(&Value) + 'static) -> Value {
    let class = ClassBuilder::new("Node").field(Field::new("next"));
    let method = move |this: &Value, _: Args| {
        demolish(this);
        Ok(Value::NULL)
    };
    class.method("__demolish__", method).build()
}

fn nest(innermost: Value, wrap: impl Fn(Value) -> Value) -> Value {
    (0..DEPTH).fold(innermost, |inner, _| wrap(inner))
}

#[test]
fn deep_structures_are_freed_to_the_bottom() {
    let wrappers: [fn(Value) -> Value; 5] = [
        |inner| Array::of([inner]),
        |inner| Set::of([inner]),
        |inner| Dict::of([(text!("next"), inner)]),
        |inner| Pair { key: text!("next"), value: inner }.into(),
        |inner| Function::closure(move |_| Ok(inner.clone())),
    ];
    for wrap in wrappers {
        let witness = Rc::new(());
        drop(nest(witnessed(&witness), wrap));
        assert_eq!(Rc::strong_count(&witness), 1);
    }
}

#[test]
fn each_object_of_a_long_chain_is_demolished_once() {
    let count = Rc::new(Cell::new(0));
    let counter = Rc::clone(&count);
    let class = class_with_demolisher(move |_| counter.set(counter.get() + 1));
    drop(nest(Value::NULL, |next| class.instantiate([(0, next)]).unwrap()));
    assert_eq!(count.get(), DEPTH);
}

#[test]
fn an_object_that_saves_itself_lives_on() {
    let refuge = Shared::new(Value::NULL);
    let rescuer = refuge.clone();
    let class = class_with_demolisher(move |this| rescuer.set(this.clone()));
    let weak = class.instantiate([(0, "a field on the heap".into())]).unwrap().weak();
    assert_eq!(weak.load().field(0).get(), "a field on the heap".into());
    refuge.set(Value::NULL);
    assert!(weak.load().is_null() && refuge.get().is_null());
}

#[test]
fn deep_structures_compare_and_print() {
    let deep = |leaf: f64| nest(leaf.into(), |inner| Array::of([inner]));
    assert!(deep(1.0) == deep(1.0) && deep(1.0) != deep(2.0));
    assert_eq!(deep(1.0).render_plain().char_count(), 2 * DEPTH + 1);
}

#[test]
fn cycles_compare_and_print() {
    let cycles = [1.0, 1.0, 2.0].map(|leaf| {
        let cycle = Array::of([leaf.into()]);
        cycle.as_array().unwrap().push(cycle.clone());
        cycle
    });
    assert!(cycles[0] == cycles[1] && cycles[0] != cycles[2]);
    assert_eq!(cycles[0].render_plain().as_str(), "[1, [...]]");
    cycles.iter().for_each(|cycle| cycle.as_array().unwrap().clear());
}

#[test]
fn a_weak_cycle_is_freed() {
    let witness = Rc::new(());
    let cycle = Array::of([witnessed(&witness)]);
    cycle.as_array().unwrap().push(cycle.weak());
    drop(cycle);
    assert_eq!(Rc::strong_count(&witness), 1);
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_weak_reference_lives_as_long_as_a_strong_one(steps in vec(0..4_u8, 0..24)) {
        let witness = Rc::new(());
        let (mut strong, weak) = (vec![Array::of([witnessed(&witness)])], Array::default());
        for step in steps {
            match step {
                0 => strong.extend(weak.get(0).filter(|target| !target.is_null())),
                1 => strong.iter().take(1).for_each(|target| weak.push(target.weak())),
                2 => drop(strong.pop()),
                _ => drop(weak.shift()),
            }
            prop_assert_eq!(Rc::strong_count(&witness) == 1, strong.is_empty());
            let target = strong.first().map_or(Value::NULL.bits(), Value::bits);
            prop_assert!(weak.copy().iter().all(|loaded| loaded.bits() == target));
        }
    }
}
