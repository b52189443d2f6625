//! Scripts far larger, in one dimension, than people write.

use crate::convert;

/// An extension, how to print, how to declare `x`, how to begin a comment, and the first index.
const LANGUAGES: [(&str, &str, &str, &str, usize); 4] = [
    ("golem", "print", "let x", "#", 0),
    ("langur", "writeln", "val x", "#", 1),
    ("praia", "print", "let x", "//", 0),
    ("zaid", "print", "x", "//", 0),
];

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

/// Scripts to build and run.
pub fn long_and_deep_scripts() -> Vec<(String, String, &'static str)> {
    let script = |(extension, print, declaration, comment, first): (
        &str,
        &'static str,
        &str,
        &str,
        usize,
    )| {
        let sum = ["x"; 3000].join(" + ");
        let items = Vec::from_iter((first..first + 50_000).map(|item| item.to_string())).join(", ");
        let nested =
            format!("{}7{}{}", "[".repeat(40), "]".repeat(40), format!("[{first}]").repeat(40));
        let text = format!(
            "{declaration} = 1\n{print}({sum}) {comment} => 3000\n{print}([{items}][49999]) {comment} => 49999\n\
             {print}({nested}) {comment} => 7\n"
        );
        (format!("limits.{extension}"), text, print)
    };
    LANGUAGES.map(script).into()
}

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
    for (extension, ..) in LANGUAGES {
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
