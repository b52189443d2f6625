//! Scripts far larger, in one dimension, than people write.

/// An extension, how to print, how to declare `x`, how to begin a comment, and the first index.
const LANGUAGES: [(&str, &str, &str, &str, usize); 4] = [
    ("golem", "print", "let x", "#", 0),
    ("langur", "writeln", "val x", "#", 1),
    ("praia", "print", "let x", "//", 0),
    ("zaid", "print", "x", "//", 0),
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
