//! The collections against those of the standard library.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;

/// A value on the heap, so that a miscount is a memory error.
fn item(number: usize) -> Value {
    format!("item number {number}").into()
}

#[derive(Clone, Debug)]
enum Step {
    Push,
    Unshift,
    Pop,
    Shift,
    Set(usize),
    Splice(usize, usize, usize),
    RemoveEvery(usize),
    Copy,
    Clear,
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        4 => Just(Step::Push),
        4 => Just(Step::Unshift),
        2 => Just(Step::Pop),
        3 => Just(Step::Shift),
        1 => (0..12_usize).prop_map(Step::Set),
        1 => [0..8_usize, 0..8, 0..4].prop_map(|[start, end, count]| Step::Splice(start, end, count)),
        1 => (1..5_usize).prop_map(Step::RemoveEvery),
        1 => Just(Step::Copy),
        1 => Just(Step::Clear),
    ]
}

fn apply(step: Step, fresh: Value, cell: &mut Value, model: &mut Vec<Value>) {
    let array = cell.as_array().unwrap();
    match step {
        Step::Push => {
            array.push(fresh.clone());
            model.push(fresh);
        }
        Step::Unshift => {
            array.unshift(fresh.clone());
            model.insert(0, fresh);
        }
        Step::Pop => assert_eq!(array.pop(), model.pop()),
        Step::Shift => assert_eq!(array.shift(), (!model.is_empty()).then(|| model.remove(0))),
        Step::Set(at) => {
            array.set(at, fresh.clone()).unwrap();
            model.resize(model.len().max(at + 1), Value::NULL);
            model[at] = fresh;
        }
        Step::Splice(start, end, count) => {
            array.splice(start..end, vec![fresh.clone(); count]);
            let end = end.min(model.len());
            model.splice(start.min(end)..end, vec![fresh; count]);
        }
        Step::RemoveEvery(nth) => {
            array.remove_where(|at| at % nth == 0);
            let mut positions = 0..;
            model.retain(|_| positions.next().is_some_and(|at| at % nth != 0));
        }
        Step::Copy if model.len().is_multiple_of(2) => *cell = array.copy().into(),
        Step::Copy => *cell = cell.call(name!("copy"), ()).unwrap(),
        Step::Clear => {
            array.clear();
            model.clear();
        }
    }
}

fn sorted(numbers: &[u16], comparator: impl Fn(f64, f64) -> f64 + 'static) -> Vec<u16> {
    let comparator = Function::closure(move |args| {
        Ok(comparator(args.get(0).to_num()?, args.get(1).to_num()?).into())
    });
    let array = Value::from(Array::from_iter(numbers.iter().copied().map(f64::from)));
    let sorted = array.call(name!("sort"), &[&comparator]).unwrap().members().unwrap();
    sorted.iter().map(|number| number.as_num().unwrap() as u16).collect()
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn an_array_acts_as_a_vec(first in 0..36_usize, steps in vec(step(), 0..48)) {
        let mut model = Vec::from_iter((100..100 + first).map(item));
        let mut cell = Array::gather(model.clone());
        for (number, step) in steps.into_iter().enumerate() {
            apply(step, item(number), &mut cell, &mut model);
            let array = cell.as_array().unwrap();
            prop_assert_eq!(&array.to_vec(), &model);
            prop_assert_eq!(array.get(model.len()), None);
        }
    }

    #[test]
    fn a_set_keeps_distinct_members_in_order(steps in vec((any::<bool>(), 0..12_usize), 0..96)) {
        let (set, mut model) = (Set::default(), Vec::new());
        for (adds, number) in steps {
            if !adds {
                set.remove(&item(number));
                model.retain(|member| *member != item(number));
            } else {
                set.insert(item(number));
                model.extend(Some(item(number)).filter(|new| !model.contains(new)));
            }
        }
        prop_assert_eq!(set.get(2), model.get(2).cloned());
        prop_assert_eq!(set.to_vec(), model);
    }

    #[test]
    fn a_dict_acts_as_a_sorted_map(steps in vec((any::<bool>(), 0..10_usize), 0..48)) {
        let (dict, mut model) = (Dict::default(), BTreeMap::new());
        for (number, (adds, length)) in steps.into_iter().enumerate() {
            let key = Str::from("k".repeat(length));
            if adds {
                prop_assert_eq!(dict.replace(&key, item(number)), model.insert(key, item(number)));
            } else {
                prop_assert_eq!(dict.remove(&key), model.remove(&key));
            }
        }
        prop_assert_eq!(dict.entries(), Vec::from_iter(model));
    }

    #[test]
    fn a_dict_of_many_keys_acts_as_a_sorted_map(steps in vec((0..100_u8, 0..80_usize), 0..400)) {
        let (mut cell, mut model) = (Value::from(DictRef::empty()), BTreeMap::new());
        for (number, (step, key)) in steps.into_iter().enumerate() {
            let (dict, key) = (cell.as_dict().unwrap(), Str::from(format!("{key}").repeat(key % 7 + 1)));
            match step {
                0..55 => prop_assert_eq!(dict.replace(&key, item(number)), model.insert(key, item(number))),
                55..80 => prop_assert_eq!(dict.remove(&key), model.remove(&key)),
                80..96 => prop_assert_eq!(dict.get(&key), model.get(&key).cloned()),
                96..99 => cell = cell.call(name!("copy"), ()).unwrap(),
                _ => {
                    dict.clear();
                    model.clear();
                }
            }
        }
        let dict = cell.as_dict().unwrap();
        prop_assert!(model.iter().all(|(key, value)| dict.get(key).as_ref() == Some(value)));
        prop_assert_eq!(dict.entries(), Vec::from_iter(model));
    }

    #[test]
    fn the_last_of_a_repeated_key_wins_in_a_literal(lengths in [0..12_usize, 0..12, 0..12, 0..12]) {
        let entries = std::array::from_fn::<_, 4, _>(|at| (Str::from("k".repeat(lengths[at])), item(at)));
        let mut model = BTreeMap::new();
        model.extend(entries.clone());
        prop_assert_eq!(Dict::of(entries).as_dict().unwrap().entries(), Vec::from_iter(model));
    }

    #[test]
    fn sort_is_stable(mut numbers in vec(0..1000_u16, 0..80)) {
        let by_last_digit = sorted(&numbers, |a, b| a % 10.0 - b % 10.0);
        numbers.sort_by_key(|number| number % 10);
        prop_assert_eq!(by_last_digit, numbers);
    }

    #[test]
    fn sort_loses_nothing_to_a_wild_comparator(count in 0..80_u16, answers in vec(-1..=1_i8, 1..16)) {
        let numbers = Vec::from_iter(0..count);
        let answers = RefCell::new(answers.into_iter().cycle());
        let mut shuffled = sorted(&numbers, move |_, _| answers.borrow_mut().next().unwrap().into());
        shuffled.sort_unstable();
        prop_assert_eq!(shuffled, numbers);
    }
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_set_finds_its_members_by_what_they_now_hold(
        steps in proptest::collection::vec((0..5_u8, 0..24_usize, 0..40_u8), 0..200),
    ) {
        let pair = |n: u8| Array::of([Array::of([f64::from(n).into()])]);
        let (pairs, set) = (Vec::from_iter((0..24).map(pair)), Set::default());
        for (step, which, n) in steps {
            match step {
                0 | 1 => set.insert(pairs[which].clone()),
                2 => drop(set.remove(&pairs[which])),
                3 => drop(set.get(which)),
                _ => pairs[which].index(0.0).unwrap().fixed().set_index(0.0, f64::from(n).into()).unwrap(),
            }
            for wanted in [pair(n), pairs[which].clone()] {
                prop_assert_eq!(set.contains(&wanted), set.to_vec().contains(&wanted));
            }
        }
    }
}

#[test]
fn a_large_set_met_with_a_small_one_keeps_its_order_and_twins() {
    let (twin, other) = (Array::of([]), Array::of([1.0.into()]));
    let large = Set::of((0..100).map(|n| f64::from(n).into()).chain([twin.clone(), other.clone()]));
    twin.as_array().unwrap().push(1.0.into());
    let small = Set::of([other, 70.0.into(), (-1.0).into(), 3.0.into()]);
    let both = ops::intersection(&large, &small).unwrap();
    assert_eq!(Array::of(both.members().unwrap()).render_plain().as_str(), "[3, 70, [1], [1]]");
}

proptest! {
    #![proptest_config(crate::config())]

    /// Each step also starts a loop, ends one, or has one give its next item.
    #[test]
    fn each_loop_sees_the_array_that_it_began_with(steps in vec((step(), 0..4_u8, 0..4_usize), 0..60)) {
        let (mut cell, mut model, mut loops) = (Array::of([]), Vec::new(), Vec::new());
        for (number, (step, action, which)) in steps.into_iter().enumerate() {
            apply(step, item(number), &mut cell, &mut model);
            match (action, loops.get_mut(which)) {
                (0, Some(_)) => drop(loops.remove(which)),
                (1, _) | (_, None) => loops.push((cell.walk(), model.clone().into_iter())),
                (_, Some((walk, expected))) => assert_eq!(walk.next(), expected.next()),
            }
        }
        loops.into_iter().for_each(|(walk, expected)| assert!(walk.eq(expected)));
    }

    #[test]
    fn a_pinned_array_is_the_array_as_it_grows(steps in vec((0..4_u8, -3..40_i64), 0..80)) {
        let (array, mut model) = (ArrayRef::<Nullable<f64>>::new([]), Vec::new());
        let mut pins = vec![array.pinned()];
        for (number, (action, index)) in steps.into_iter().enumerate() {
            let (number, pin) = (number as f64, &pins[number % pins.len()]);
            let at = usize::try_from(if index < 0 { index + model.len() as i64 } else { index });
            match (action, at) {
                (0, _) => pins.push(array.pinned()),
                (1, Ok(at)) => {
                    pin.set_item(index, number.into()).unwrap();
                    model.resize(model.len().max(at + 1), None);
                    model[at] = Some(number);
                }
                (2, _) => {
                    array.push(number.into());
                    model.push(Some(number));
                }
                _ => {
                    let expected = at.ok().and_then(|at| *model.get(at)?);
                    assert_eq!(pin.item(index).as_num(), expected);
                    assert_eq!(pin.peek(index).numeric(), expected.unwrap_or(0.0));
                }
            }
        }
        assert!(array.into_iter().map(|item| item.as_num()).eq(model));
    }

    /// It may then give an item that has gone, but only one that the Array has held.
    #[test]
    fn a_pinned_array_survives_any_change(steps in vec((step(), 0..12_i64), 0..60)) {
        let (mut cell, mut model) = (Array::of([]), Vec::new());
        let mut pins = Vec::new();
        for (number, (step, index)) in steps.into_iter().enumerate() {
            let fresh = if number % 2 == 0 { item(number) } else { Value::from(1.5) };
            apply(step, fresh, &mut cell, &mut model);
            pins.push(cell.view::<ArrayRef>().pinned());
            for item in pins.iter().map(|pin| pin.item(index)) {
                assert!(item.is_null() || item.as_num() == Some(1.5) || item.as_text().is_some());
            }
        }
        assert_eq!(cell.as_array().unwrap().to_vec(), model);
    }
}
