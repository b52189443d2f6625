//! Programs that parse, but are too large to compile.

use crate::support::{Modules, assert_has, render};

fn thousand_lines(line: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..1000).map(line)).join("\n")
}

#[test]
fn what_would_cost_too_much_is_refused_with_a_position() {
    let classes = thousand_lines(|n| format!("class C{} extends C{n};", n + 1));
    let evals = thousand_lines(|n| format!("let v{n} := eval( lc \"{n}\" );"));
    let cases = [
        (format!("class C0;\n{classes}"), "at most 100 levels", "a.zzs:101:7"),
        (format!("from std/eval import eval;\n{evals}"), "at most 50000 names", "a.zzs:317:13"),
    ];
    for (script, limit, position) in cases {
        let message = render(&Modules::NONE.compile("a.zzs", &script).unwrap_err());
        assert_has(&message, limit);
        assert_has(&message, position);
        assert_eq!(message.matches("error").count(), 1, "{message}");
    }
}
