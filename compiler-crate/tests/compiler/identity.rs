//! The ids of expressions, and the marks of their spans.

use zuzu_compiler::ir::{Kind, Marks, ModuleId, Op, Program};
use zuzu_compiler::options::Options;
use zuzu_compiler::source::Source;
use zuzu_compiler::{lower, simplify};

use crate::support::Modules;

/// Checks the IR of a script as it is lowered, and again once it is simplified.
fn before_and_after_simplifying(text: &str, check: impl Fn(&Program)) {
    let both = |program, _| {
        check(&program);
        check(&simplify::program(program, true));
    };
    lower::program(Source::new("a.zzs", text), &mut Modules(&[]), &Options::default(), both)
        .unwrap();
}

#[test]
fn ids_are_dense_and_unique() {
    let script = "function f ( n ) -> Number { return n < 2 ? n : f( n - 1 ); }
const d := {};
d{a} += f(3);";
    before_and_after_simplifying(script, |program| {
        let mut ids = Vec::new();
        let parts = program.functions.iter().flat_map(|function| function.body.parts());
        parts.for_each(|part| part.walk(&mut |expr| ids.push(expr.id.0)));
        ids.sort_unstable();
        assert_eq!(ids, Vec::from_iter(0..program.expr_count));
    });
}

#[test]
fn a_long_function_keeps_its_mark_on_a_shared_line() {
    let script =
        format!("function a () {{ say 1; }} function b () {{ {} }}", "say 2; ".repeat(4000));
    before_and_after_simplifying(&script, |program| {
        let (marks, mut found) = (Marks::of(program), Vec::new());
        for id in program.function_ids() {
            let parts = program[id].body.parts();
            let says = parts.filter(|part| matches!(part.kind, Kind::Op(Op::Say, _)));
            found.extend(says.map(|say| marks.at(id, say.span)));
        }
        found.dedup();
        assert_eq!(found, [1, 100_000_001]);
        let stretches = marks.stretches(ModuleId::SCRIPT);
        let named = stretches.iter().map(|it| (it.first, &*it.function));
        assert_eq!(Vec::from_iter(named), [(1, "a"), (100_000_001, "b")]);
    });
}
