//! The cycle collector frees what nothing can reach, and only that.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::class::Class;
use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;
use zuzu_runtime::{Handle, cycles};

use crate::memory::{class_with_demolisher, witnessed};

/// Each gives a value that holds its argument.
const HOLDERS: [fn(Value) -> Value; 13] = [
    |inner| Array::of([inner]),
    |inner| Bag::of([inner]),
    |inner| Set::of([inner]),
    |inner| Dict::of([(text!("next"), inner)]),
    |inner| PairList::of([(text!("next"), inner)]),
    |inner| Pair { key: text!("next"), value: inner }.into(),
    |inner| Function::capturing(|_, _| Ok(Value::NULL), [Shared::new(inner).share()]),
    |inner| Function::holding(Rc::new(inner), |_, _, _| Ok(Value::NULL)),
    |inner| Array::of(vec![inner; 300]).call(name!("to_Iterator"), ()).unwrap(),
    |inner| {
        let class = ClassBuilder::new("Node").field(Field::new("next").with_set()).build();
        class.instantiate([(0, inner)]).unwrap()
    },
    |inner| {
        let method = Code::enclosing(|_, _, _| Ok(Value::NULL), [inner]);
        let parent = ClassBuilder::new("Local").def("method", method).build();
        ClassBuilder::new("Child").extends(&parent).unwrap().build().instantiate([]).unwrap()
    },
    |inner| {
        let failed = task::settled(throw(inner));
        assert!(task::wait(&failed).is_err());
        failed
    },
    |inner| task::lazy(Function::holding(inner, |_, _, _| Ok(Value::NULL))),
];

fn knot(item: Value) -> Value {
    let knot = Array::of([item]);
    knot.as_array().unwrap().push(knot.clone());
    knot
}

#[test]
fn a_cell_with_very_many_references_is_counted_right() {
    let witness = Rc::new(());
    let hub = Array::of([witnessed(&witness)]);
    (0..200_000).for_each(|_| hub.as_array().unwrap().push(hub.clone()));
    cycles::collect();
    assert_eq!(hub.item_count(), Some(200_001));
    drop(hub);
    cycles::collect();
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn what_garbage_held_is_not_demolished_when_its_last_other_owner_goes() {
    for references in [1, 1 << 15, (1 << 15) + 1, 1 << 16] {
        let (witness, count) = (Rc::new(()), Rc::new(Cell::new(0)));
        let counter = Rc::clone(&count);
        let class = class_with_demolisher(move |_| counter.set(counter.get() + 1));
        let held = class.instantiate([(0, witnessed(&witness))]).unwrap();
        let owner = Array::of(vec![held.clone(); references]);
        knot(Array::of(vec![held; references]));
        (0..2).for_each(|_| cycles::collect());
        drop(owner);
        assert_eq!((Rc::strong_count(&witness), count.get()), (2, 0));
        cycles::collect();
        assert_eq!((Rc::strong_count(&witness), count.get()), (1, 0));
    }
}

#[test]
fn what_only_the_living_hold_is_demolished_at_once_after_a_collection() {
    for references in [1, 1 << 15, (1 << 16) + 1] {
        let count = Rc::new(Cell::new(0));
        let counter = Rc::clone(&count);
        let class = class_with_demolisher(move |_| counter.set(counter.get() + 1));
        let owner = Array::of(vec![class.instantiate([]).unwrap(); references]);
        cycles::collect();
        drop(owner);
        assert_eq!(count.get(), 1);
    }
}

#[test]
fn cycles_of_large_strings_are_collected_without_being_asked() {
    let witness = Rc::new(());
    for _ in 0..200 {
        knot(Array::of([witnessed(&witness), "x".repeat(1 << 20).into()]));
    }
    assert!(Rc::strong_count(&witness) < 10);
}

#[test]
fn a_rust_closure_in_a_cycle_is_dropped_and_demolishes_nothing() {
    let (witness, count) = (Rc::new(()), Rc::new(Cell::new(0)));
    let counter = Rc::clone(&count);
    let class = class_with_demolisher(move |_| counter.set(counter.get() + 1));
    let held = class.instantiate([(0, witnessed(&witness))]).unwrap();
    knot(Function::closure(move |_| Ok(held.clone())));
    knot(class.instantiate([(0, witnessed(&witness))]).unwrap());
    cycles::collect();
    assert_eq!((Rc::strong_count(&witness), count.get()), (1, 0));
    drop(class.instantiate([]));
    assert_eq!(count.get(), 1);
}

#[test]
fn resources_in_cycles_are_closed_before_they_run_out() {
    let (witness, class) = (Rc::new(()), ClassBuilder::new("Connection").build());
    for _ in 0..1000 {
        knot(Handle::<Class>::of(&class).unwrap().wrap_opaque(Rc::clone(&witness)));
        assert!(Rc::strong_count(&witness) < 50);
    }
}

#[test]
fn a_lasting_class_does_not_hold_a_local_trait() {
    let (witness, class) = (Rc::new(()), ClassBuilder::new("Row").build());
    let method = Code::enclosing(|_, _, _| Ok(Value::NULL), [witnessed(&witness)]);
    let traits = Array::of([ClassBuilder::new_trait("Local").def("label", method).build()]);
    let made = [(); 2].map(|()| class.with_traits(&traits).unwrap().bits());
    assert_eq!(made[0], made[1]);
    drop(traits);
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn a_computed_name_is_not_kept() {
    let class = ClassBuilder::new("Order").method("total", |_, _| Ok(Value::NULL)).build();
    let order = class.instantiate([]).unwrap();
    assert!(!ops::can(&order, &"field_1".into()).unwrap());
    assert!(order.key(&"field_1".into()).unwrap().is_null());
    assert!(order.call_named("field_1", Args::NONE).is_err());
    assert_eq!(Symbol::computed("field_1").id(), 0);
    assert!(ops::can(&order, &"total".into()).unwrap());
}

#[test]
fn a_thread_that_ends_frees_its_cycles_and_tasks() {
    let witness = Arc::new(());
    let held = Arc::clone(&witness);
    let work = move || {
        knot(Function::closure(move |_| Ok((Arc::strong_count(&held) as f64).into())));
        let held = knot(Value::NULL);
        let stuck = task::spawn(Function::holding(held, |_, _, _| task::wait(&task::sleep(1e6))));
        task::wait(&task::checkpoint()).unwrap();
        knot(stuck);
    };
    std::thread::spawn(work).join().unwrap();
    assert_eq!(Arc::strong_count(&witness), 1);
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn exactly_the_unreachable_is_freed(
        links in vec((0..8_usize, 0..8_usize, 0..HOLDERS.len()), 0..16),
        roots in vec(0..8_usize, 0..3),
    ) {
        let witnesses = [(); 8].map(Rc::new);
        let nodes = witnesses.each_ref().map(|witness| Array::of([witnessed(witness)]));
        for &(from, to, holder) in &links {
            nodes[from].as_array().unwrap().push(HOLDERS[holder](nodes[to].clone()));
        }
        let counts = nodes.each_ref().map(Value::item_count);
        let kept = Vec::from_iter(roots.iter().map(|&root| nodes[root].clone()));
        drop(nodes);
        cycles::collect();

        let mut reached = BTreeSet::from_iter(roots.iter().copied());
        for _ in 0..8 {
            let next = links.iter().filter(|link| reached.contains(&link.0)).map(|link| link.1);
            reached.extend(Vec::from_iter(next));
        }
        for (node, witness) in witnesses.iter().enumerate() {
            prop_assert_eq!(Rc::strong_count(witness) > 1, reached.contains(&node));
        }
        for (root, node) in roots.iter().zip(&kept) {
            prop_assert_eq!(node.item_count(), counts[*root]);
        }
        drop(kept);
        cycles::collect();
        prop_assert!(witnesses.iter().all(|witness| Rc::strong_count(witness) == 1));
    }
}
