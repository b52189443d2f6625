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
        assert_eq!((text.offset_of(index), text.index_of(offset)), (offset, index));
    }
    assert_eq!(text.char_at(text.char_count()), None);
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
    fn strs_are_ordered_as_strings(a in text(), b in text()) {
        prop_assert_eq!(Str::new(&a).cmp(&Str::new(&b)), a.cmp(&b));
        prop_assert_eq!(Str::new(&a) == Str::new(&b), a == b);
    }
}
