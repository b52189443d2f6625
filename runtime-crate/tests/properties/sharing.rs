//! Long Strings and BinaryStrings share their bytes. None may see what is done to another, and a
//! loop that works at their ends must seldom copy them.

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;

/// A String of these characters, or a BinaryString with a byte for each.
fn value(is_text: bool, model: &[char]) -> Value {
    match is_text {
        true => String::from_iter(model).into(),
        false => Value::bytes(Vec::from_iter(model.iter().map(|&it| it as u8))),
    }
}

fn number(count: usize) -> Value {
    (count as f64).into()
}

fn slice(whole: &Value, start: usize, length: usize) -> Value {
    whole.slice(&number(start), &number(length)).unwrap()
}

fn length(value: &Value) -> usize {
    ops::length(value).unwrap() as usize
}

fn address(value: &Value) -> usize {
    value.as_bytes().or(value.as_str().map(str::as_bytes)).unwrap().as_ptr().addr()
}

fn join(first: &Value, second: &Value) -> Value {
    ops::concat(first, second).unwrap()
}

#[test]
fn work_at_the_ends_seldom_copies() {
    type Turn = fn(&mut Value, &Value);
    let chop_front: Turn = |all, _| *all = slice(all, 1, usize::MAX);
    let chop_back: Turn = |all, _| *all = slice(all, 0, length(all) - 1);
    let add_front: Turn = |all, one| *all = join(one, all);
    let add_back: Turn = |all, one| *all = join(all, one);
    let append: Turn = |all, one| all.append(one).unwrap();
    let assign: Turn = |all, one| all.set_index(5000.0, one.clone()).unwrap();
    let cut: Turn = |all, one| all.set_slice(&number(0), &number(2), one).unwrap();
    let loops: [&[Turn]; 11] = [
        &[chop_front],
        &[chop_back],
        &[add_front],
        &[add_back],
        &[append, chop_front],
        &[add_front, add_back],
        &[add_front, chop_back],
        &[chop_back, append],
        &[chop_front, add_front],
        &[add_back, assign],
        &[chop_front, append, append, chop_back],
    ];
    for (is_text, character) in [(true, 'a'), (true, 'é'), (false, 'a')] {
        for (index, turns) in loops.iter().copied().chain([&[cut][..]]).enumerate() {
            let (mut all, one) =
                (value(is_text, &[character; 20_000]), value(is_text, &[character]));
            let mut copies = 0;
            for turn in turns.iter().cycle().take(2000) {
                let before = address(&all);
                turn(&mut all, &one);
                copies += usize::from(address(&all).abs_diff(before) > 4);
            }
            assert!(copies < 8, "loop {index} on {}s of {character}: {copies}", all.type_name());
        }
    }
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_change_to_one_changes_no_other(
        is_text: bool,
        first in prop::sample::select(vec![150, 300, 4200]),
        steps in vec((0..8_u8, any::<bool>(), 0..3_usize, 0..200_usize), 0..40),
    ) {
        let model = Vec::from_iter(['é', 'a', '€'].into_iter().cycle().take(first));
        let mut all = vec![(value(is_text, &model), model)];
        for (step, is_kept, back, size) in steps {
            let at = all.len().saturating_sub(1 + back);
            let (mut ours, mut model) = if is_kept { all[at].clone() } else { all.remove(at) };
            let added = vec![['a', 'ß', 'b'][size % 3]; if step == 7 { 1 } else { size }];
            let (more, len) = (value(is_text, &added), model.len());
            let (near, far) = ((size % 20).min(len), len.saturating_sub(size % 20));
            let anywhere = size * len / 200;
            let replaced = [len..len, len..len, 0..0, 0..near, far..len, 0..near, far..len];
            let replaced = replaced.get(step as usize).cloned().unwrap_or(anywhere..len.min(anywhere + 1));
            match step {
                0 => (&mut ours).append(&more).unwrap(),
                1 => ours = join(&ours, &more),
                2 => ours = join(&more, &ours),
                3 => ours = slice(&ours, near, len),
                4 => ours = slice(&ours, 0, far),
                _ => (&mut ours).set_slice(&number(replaced.start), &number(replaced.len()), &more).unwrap(),
            }
            model.splice(replaced, if matches!(step, 3 | 4) { vec![] } else { added });

            let middle = size * model.len() / 200;
            let expected = value(is_text, &model[middle..model.len().min(middle + 2)]);
            prop_assert!(slice(&ours, middle, 2) == expected);
            if let Some(text) = ours.as_text() {
                prop_assert_eq!(text.index_of(text.offset_of(middle)), middle);
                prop_assert_eq!(text.hash_code(), Str::new(text.as_str()).hash_code());
                let inner = text.between(text.offset_of(near.min(middle))..text.as_str().len());
                prop_assert_eq!(inner.char_count(), model.len() - near.min(middle));
            }
            all.push((ours, model));
        }
        for (ours, model) in all {
            prop_assert!(ours == value(is_text, &model));
            prop_assert_eq!(length(&ours), model.len());
        }
    }
}
