//! The wording of every syntax error.

use super::refusal;

fn assert_messages(snapshot: &str, scripts: &[&str]) {
    let rendered = scripts.iter().map(|script| refusal(script).render(false));
    let messages = rendered.collect::<Vec<_>>().join("\n\n");
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(snapshot, messages);
    });
}

#[test]
fn unclosed_brackets() {
    assert_messages(
        "unclosed_brackets",
        &[
            "say max( 1, 2;",
            "let a := [\n\t1,\n\t2\n\t3,\n];",
            "function f () {\n\tif ( a ) {\n\t\tsay 1;\n}\n// the end\n",
            "say ( 1 + 2 ];",
            "say [ 1, 2 + ",
            "say << 1, 2;",
            "let p := {{ a: 1 };",
            "say `a ${ b c }`;",
            "function f ( a b c ) { }",
            "class A {\n\tlet x;\n",
        ],
    );
}

#[test]
fn unclosed_quotes() {
    assert_messages(
        "unclosed_quotes",
        &[
            "say \"hello;\nsay \"world\";",
            "say 'bytes",
            "say `a\nb;",
            "say \"\"\"a\nb\";",
            "say s ~ /a[/;\n",
            "say 1; /* to do\nsay 2;\n",
        ],
    );
}

#[test]
fn missing_parts() {
    assert_messages(
        "missing_parts",
        &[
            "let a := 1\nsay a;",
            "say 1 2;",
            "let a := ;",
            "say 1; }",
            "if ( a ) { say 1; else { }",
            "if a > 1 { }",
            "while ( a ) say 1;",
            "for ( let i := 0; i < 3; i++ ) { }",
            "try { } say 1;",
            "say a ? b;",
            "let d := { a 1 };",
            "say a.;",
            "let 1;",
            "let { a };",
            "let a := b but strong;",
            "let f := fn x { x };",
            "let a := new A;",
            "function f { }",
            "switch ( a : + ) { }",
            "switch ( a ) { say 1; }",
            "switch ( a ) { case 1 say 1; }",
            "from import a;",
            "from std/io use a;",
            "class A extends B say",
            "class A { function f () { } }",
            "class A { static let a; }",
            "trait T { let a; }",
            "say\u{200B} 1;",
        ],
    );
}

#[test]
fn mistakes_from_other_languages() {
    assert_messages(
        "mistakes_from_other_languages",
        &[
            "let x = 1;",
            "function f ( a = 1 ) { }",
            "say 7 % 2;",
            "if ( a && b ) { }",
            "if ( a || b ) { }",
            "if ( a === b ) { }",
            "if ( a !== b ) { }",
            "say a ?? b;",
            "say a <> b;",
            "let d := { a => 1 };",
            "s .= \"x\";",
            "if ( a ) {\n\tsay 1;\n} elsif ( b ) {\n\tsay 2;\n}",
            "foreach ( x in xs ) { say x; }",
            "var x := 1;",
            "def f () { }",
            "say 1.5e-3;",
            "say “hello”;",
            "# add them up\nsay 1;",
            "let [ a, b ] := pair;",
            "let all := [ 1, ...more ];",
            "let all := << ...more >>;",
            "let all := { a: 1, ...more };",
        ],
    );
}

#[test]
fn bad_escapes() {
    assert_messages(
        "bad_escapes",
        &[
            r#"say "C:\data";"#,
            r#"say "\x4";"#,
            r#"say `${ a } \u{E9}`;"#,
            r#"say "\uD83D\uDE00";"#,
            r"say '\u00E9';",
        ],
    );
}

#[test]
fn misused_operators() {
    assert_messages("misused_operators", &["say a ▷ b ◁ c;", "a += b but weak;"]);
}

#[test]
fn limits() {
    assert_messages(
        "limits",
        &[
            &format!("say {}1{};", "[".repeat(300), "]".repeat(300)),
            &format!("say 1{};", " + 1".repeat(20_001)),
        ],
    );
}
