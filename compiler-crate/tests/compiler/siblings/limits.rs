//! Scripts far larger, in one dimension, than people write.

use super::convert;

/// What nests in each language.
const BRACKETS: [(&str, &str, &str); 14] = [
    ("golem", "(", ")"),
    ("golem", "{k: [", "]}"),
    ("langur", "(", ")"),
    ("langur", "{1: [", "]}"),
    ("langur", "fn() {", "}"),
    ("langur", "len [", "]"),
    ("langur", "if(true: ", ")"),
    ("langur", "\"{{", "}}\""),
    ("praia", "(", ")"),
    ("praia", "{k: [", "]}"),
    ("praia", "lam{ it = ", "}"),
    ("praia", "\"%{", "}\""),
    ("zaid", "[{1: ", "}]"),
    ("zaid", "function() { return ", "}"),
];

#[test]
fn forty_levels_convert_and_are_refused_if_left_open() {
    for (extension, open, close) in BRACKETS {
        let unclosed = open.repeat(40) + "1";
        assert!(
            convert(extension, &(unclosed.clone() + &close.repeat(40))).is_ok(),
            "{extension} {open}"
        );
        assert!(
            convert(extension, &unclosed).unwrap_err().contains("to close"),
            "{extension} {open}"
        );
    }
}

#[test]
fn deeper_nesting_is_refused_with_a_position() {
    for (extension, open, _) in BRACKETS {
        for depth in [300, 200_000] {
            let message = convert(extension, &open.repeat(depth)).unwrap_err();
            assert!(
                message.contains("nested more than 256") && message.contains(":1:"),
                "{extension} {open}"
            );
        }
    }
}

#[test]
fn a_chain_is_refused_only_past_its_limit() {
    for extension in ["golem", "langur", "praia", "zaid"] {
        assert!(convert(extension, &["1"; 19_000].join(" + ")).is_ok());
        assert!(
            convert(extension, &["1"; 21_000].join(" + "))
                .unwrap_err()
                .contains("chains more than")
        );
    }
}

#[test]
fn five_thousand_branches_convert() {
    for (extension, between) in
        [("langur", " else if "), ("praia", " elif "), ("zaid", " else if ")]
    {
        assert!(
            convert(extension, &format!("if {}", ["(1 > 2) { 3 }"; 5000].join(between))).is_ok()
        );
    }
}
