//! `Str` against `String`.

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;

use crate::shapes::text;

#[derive(Clone, Debug)]
enum Step {
    Append(String),
    /// Keeps a clone, which later appends must leave alone.
    Share,
    /// Fills the caches of length, offsets and hash, which later appends must keep right.
    Inspect,
    Cut(usize, usize),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        4 => text().prop_map(Step::Append),
        1 => Just(Step::Share),
        2 => Just(Step::Inspect),
        1 => (0..20_usize, 0..40_usize).prop_map(|(start, end)| Step::Cut(start, end)),
    ]
}

fn assert_same(text: &Str, model: &str) {
    assert_eq!(text.as_str(), model);
    assert_eq!(text.char_count(), model.chars().count());
    assert_eq!(*text, Str::new(model));
    assert_eq!(text.hash_code(), Str::new(model).hash_code());
    for (index, (offset, character)) in model.char_indices().enumerate() {
        assert_eq!(text.char_at(index), Some(character.into()));
        assert_eq!(text.char_or_empty(index), Str::from(character));
        assert_eq!((text.offset_of(index), text.index_of(offset)), (offset, index));
    }
    for beyond in (text.char_count()..).take(8).chain([usize::MAX]) {
        assert_eq!((text.char_at(beyond), text.offset_of(beyond)), (None, model.len()));
        assert!(text.char_or_empty(beyond).is_empty());
    }
    assert_eq!(text.to_upper().as_str(), model.to_uppercase());
    assert_eq!(text.to_lower().as_str(), model.to_lowercase());
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_str_acts_as_a_string(from_literal: bool, steps in vec(step(), 0..12)) {
        let mut text = if from_literal { text!("a literal, déjà vu") } else { Str::EMPTY };
        let (mut model, mut shared) = (text.to_string(), Vec::new());
        for step in steps {
            match step {
                Step::Append(more) => {
                    text.push_str(&more);
                    model.push_str(&more);
                }
                Step::Share => shared.push((text.clone(), model.clone())),
                Step::Inspect => assert_same(&text, &model),
                Step::Cut(start, end) => {
                    text = text.substring(start..end);
                    model = model.chars().take(end).skip(start).collect();
                }
            }
        }
        shared.push((text, model));
        shared.iter().for_each(|(text, model)| assert_same(text, model));
    }

    #[test]
    fn every_part_of_a_str_is_right(model in "[a-cA]{0,40}[é€😀]{0,3}[a-cA]{0,40}", more in "[aé]{0,40}") {
        let (mut text, chars) = (Str::new(&model), Vec::from_iter(model.chars()));
        for (start, count) in (0..chars.len() + 2).zip((0..9).cycle()) {
            let part = String::from_iter(chars.iter().skip(start).take(count));
            assert_same(&text.substring(start..start + count), &part);
        }
        text.push_str("!");
        assert_same(&text, &format!("{model}!"));
        text.push(&Str::new(&more));
        assert_same(&text, &format!("{model}!{more}"));
    }

    #[test]
    fn strs_that_differ_in_one_byte_are_not_equal(len in 1..40_usize, at in 0..40_usize) {
        let other = String::from_iter((0..len).map(|it| if it == at { 'b' } else { 'a' }));
        prop_assert_eq!(Str::new(&"a".repeat(len)) == Str::new(&other), at >= len);
    }

    #[test]
    fn a_template_joins_its_parts(text in "[aé]{0,150}", whole: i32, halves: i8) {
        let (whole, half) = (f64::from(whole), f64::from(halves) / 2.0);
        let filled = plain_template("{}: {} é{}.", (&Str::new(&text), whole, half));
        assert_same(&filled, &format!("{text}: {whole} é{half}."));
    }

    #[test]
    fn strs_that_start_alike_are_ordered_as_strings(a in "[\0aé]{0,9}", b in "[\0aé]{0,9}") {
        prop_assert_eq!(Str::new(&a).cmp(&Str::new(&b)), a.cmp(&b));
    }

    #[test]
    fn strs_are_ordered_as_strings(a in text(), b in text()) {
        prop_assert_eq!(Str::new(&a).cmp(&Str::new(&b)), a.cmp(&b));
        prop_assert_eq!(Str::new(&a) == Str::new(&b), a == b);
    }
}
