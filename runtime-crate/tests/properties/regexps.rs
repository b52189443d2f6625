//! Regexps against the `regex` crate, which plain patterns do without.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use zuzu_runtime::prelude::*;
use zuzu_runtime::regexp::{Regexp, Search};

const ATOMS: &[&str] = &[
    "a", "b", "ab", "é", "1", " ", ".", "[ab]", "[^a]", "[a-é]", r"\w", r"\d", r"\s", r"\W", "^",
    "$", r"\b", r"\B", r"\n", "",
];
const COUNTS: &[&str] = &["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,3}?", "{2,}", "{0}"];

fn pattern() -> impl Strategy<Value = String> {
    select(ATOMS).prop_map(String::from).prop_recursive(4, 16, 4, |part| {
        prop_oneof![
            3 => vec(part.clone(), 2..5).prop_map(|parts| parts.concat()),
            1 => vec(part.clone(), 2..4).prop_map(|parts| format!("(?:{})", parts.join("|"))),
            2 => part.clone().prop_map(|part| format!("({part})")),
            3 => (part, select(COUNTS)).prop_map(|(part, count)| format!("(?:{part}){count}")),
        ]
    })
}

fn assert_same(regexp: &Regexp, model: &regex::Regex, text: &str) {
    let found = regexp.matches(text).map(|found| {
        let found = found.unwrap();
        (found.span, Vec::from_iter(found.groups.iter().map(|it| it.render_plain().to_string())))
    });
    let expected = model.captures_iter(text).map(|groups| {
        let texts = groups.iter().map(|group| group.map_or("", |it| it.as_str()).to_string());
        (groups.get(0).unwrap().range(), Vec::from_iter(texts))
    });
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "/{model}/ on {text:?}");
    assert_eq!(regexp.is_match(text).unwrap(), model.is_match(text));
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_regexp_finds_what_the_linear_engine_does(
        pattern in pattern(),
        flags in select(&["", "i", "m", "s"][..]),
        texts in vec("[aabbAé€1 \n]{0,9}", 24),
    ) {
        let regexp = Regexp::new(pattern.as_str().into(), flags);
        let modes = if flags.is_empty() { String::new() } else { format!("(?{flags})") };
        let model = regex::Regex::new(&(modes + &pattern)).unwrap();
        texts.iter().for_each(|text| assert_same(&regexp, &model, text));
        assert_same(&regexp, &model, &texts.concat().repeat(3));
    }
}

#[test]
fn a_plain_pattern_that_would_backtrack_for_ever_still_ends() {
    let regexp = Regexp::new(text!("^(a|aa)+(a+)+b"), "");
    let model = regex::Regex::new(regexp.pattern().as_str()).unwrap();
    for text in ["aab".into(), "a".repeat(5000), "a".repeat(90) + "b", "aab".into()] {
        assert_same(&regexp, &model, &text);
    }
}
