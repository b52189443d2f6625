//! What scripts parse to. Most tests compare a form with a plainer way to write the same tree.

use zuzu_compiler::syntax::ast::{BinaryOp, Expr, ExprKind, StmtKind, TemplatePart};

use super::parse;

/// The tree as text, without its positions.
#[track_caller]
fn shape(text: &str) -> String {
    let tree = format!("{:?}", parse(text));
    let mut pieces = tree.split("Span {");
    let first = pieces.next();
    let rest = pieces.map(|piece| piece.split_once('}').unwrap().1);
    first.into_iter().chain(rest).collect()
}

#[track_caller]
fn assert_same(pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(shape(text), shape(plain), "{text}  should mean  {plain}");
    }
}

#[track_caller]
fn expr(text: &str) -> Expr {
    match parse(text).body.statements.remove(0).kind {
        StmtKind::Expr(expr) => expr,
        other => panic!("{text} is not an expression: {other:?}"),
    }
}

fn text_part(text: &str) -> TemplatePart {
    TemplatePart::Text(text.to_owned())
}

#[test]
fn every_row_of_the_precedence_table_groups_as_bracketed() {
    let table = include_str!("../../../../tests/tables/precedence.tsv");
    let rows = table.lines().skip(1).map(|row| {
        let mut columns = row.split('\t');
        (columns.next().unwrap(), columns.next().unwrap())
    });
    let rows: Vec<_> = rows.collect();
    assert_eq!(rows.len(), 1062);
    assert_same(&rows);
}

#[test]
fn the_levels_that_the_table_leaves_out_group_as_specified() {
    assert_same(&[
        ("a _ b ⋃ c « d", "((a _ b) ⋃ c) « d"),
        ("[ 1 ... n - 1 ]", "[ 1 ... (n - 1) ]"),
        ("a ∈ b default c", "(a ∈ b) default c"),
        ("a or b ? c : d ? e : f", "(a or b) ? c : (d ? e : f)"),
        ("a ?: b ?: c", "a ?: (b ?: c)"),
        ("a ? b := 1 : c", "a ? (b := 1) : c"),
        ("a ?: b ▷ c ▷ d", "((a ?: b) ▷ c) ▷ d"),
        ("d ◁ c ◁ a", "a ▷ c ▷ d"),
        ("a := b += c ▷ d", "a := (b += (c ▷ d))"),
        ("d @ p := 1", "(d @ p) := 1"),
        ("s ~= /a/ -> b _ c", "s ~= (/a/ -> (b _ c))"),
        ("-a.b[0]++", "-(((a.b)[0])++)"),
        ("f( ...a default b )", "f( ...(a default b) )"),
        ("a ?: fn x -> x or y", "a ?: (fn x -> (x or y))"),
        ("new A.B().c()", "(new A.B()).c()"),
    ]);
}

#[test]
fn the_spellings_of_an_operator_give_one_tree() {
    let infix = "×,* ÷,/ ⋃,union ⋂,intersection ∖,\\ «,<< »,>> ≤,<= ≥,>= ≶,<=> ≷,<=> ∣,divides \
        ∈,in ⊂,subsetof ⊃,supersetof ⊂⊃,equivalentof →,-> ≡,== ≢,!= ⋀,and ⊼,nand ⊭,butnot ⊻,xor \
        ⊽,nor ↔,xnor ⊨,onlyif ⋁,or ⋀?,and? ⋁?,or? ▷,|> ◁,<| ×=,*= ÷=,/=";
    let mut shapes = Vec::new();
    for (sign, ascii) in infix.split(' ').filter_map(|pair| pair.split_once(',')) {
        assert_same(&[(&format!("a{sign}b"), &format!("a {ascii} b"))]);
        shapes.push(shape(&format!("a {ascii} b")));
    }
    let spellings = shapes.len();
    shapes.sort();
    shapes.dedup();
    assert_eq!(shapes.len(), spellings - 1, "only `<=>` is listed twice");

    assert_same(&[
        ("¬a; !a; √a", "not a; not a; sqrt a"),
        ("⌊a + b⌋; ⌈a⌉", "floor (a + b); ceil a"),
        ("⊤; ⊥; ∅; «1»", "true; false; <<>>; <<1>>"),
    ]);
}

#[test]
fn a_closing_bracket_ends_a_set_unless_bracketed() {
    assert_same(&[
        ("<< 8 >> >> 1", "(«8») » 1"),
        ("<< (8 >> 1), f(8 >> 1), [8 >> 1] >>", "<< 8 » 1, f(8 » 1), [8 » 1] >>"),
        ("<< fn x -> x >>", "« (fn x -> x) »"),
        ("<<< <<1>>, a > b >>>", "<<< «1», (a > b) >>>"),
        ("<< `${ 8 >> 1 }` >>", "<< `${ 8 » 1 }` >>"),
    ]);
}

#[test]
fn words_end_at_a_boundary() {
    for name in ["iffy", "int_", "nots", "_a", "über", "名前", "e\u{301}", "weak", "self"] {
        assert!(matches!(expr(name).kind, ExprKind::Variable(found) if found.text == name));
    }
    assert_same(&[("a _\"b\"", "a _ \"b\""), ("5mod 2", "5 mod 2")]);
    let ExprKind::Binary { op, .. } = expr("a.length / b / c").kind else {
        panic!("a slash after a keyword that names a method divides");
    };
    assert_eq!(op.kind, BinaryOp::Divide);
}

#[test]
fn a_bare_word_is_a_key_and_a_bracketed_one_is_computed() {
    assert_same(&[
        ("d{length}; d{true}", r#"d{"length"}; d{"true"}"#),
        ("d{(k)}; d{k _ j}", "d{((k))}; d{(k _ j)}"),
        ("x := { if: 1 }", r#"x := { "if": 1 }"#),
        ("f( 1 new: 2, )", r#"f( 1, "new": 2 )"#),
        ("let { a, T b } := x", r#"let { "a": a, b: T b } := x"#),
    ]);
    assert_ne!(shape("d{(k)}"), shape("d{k}"));
    assert_ne!(shape("f( (k): 1 )"), shape("f( k: 1 )"));
}

#[test]
fn word_order_and_optional_punctuation_leave_no_trace() {
    assert_same(&[
        ("say 1 if a", "if ( a ) { say 1 }"),
        ("return unless a or b", "if ( not (a or b) ) { return; }"),
        ("unless ( a ) { f() }", "f() unless a"),
        ("f() while a", "while ( a ) { f(); }"),
        ("f() for xs", "for ( xs ) { f() }"),
        ("f := fn x -> 1", "f := function ( x ) { return 1 }"),
        ("function f ( a ... b ) { };;", "function f ( , a, ... b, ) { ; }"),
        ("[ , 1,, 2, ]", "[1,2]"),
        ("x := { { a: 1 } }", "x := {{a:1}}"),
        ("let a but weak := b", "let a := b but weak"),
        ("class A but B;", "class A with B { }"),
        ("a\u{A0}+\u{202F}b\r\n", "a + b"),
        ("#!zuzu\n=pod\n\n(\n=cut\na +\n=x\n=cut\nb\n=end", "a + b"),
    ]);
}

#[test]
fn literals_are_decoded() {
    let string = |text: &str| ExprKind::String(text.to_owned());
    let two_to_the_128 = format!("0x1{}", "0".repeat(32));
    let cases = [
        ("0xfF", ExprKind::Number(255.0)),
        ("0o17", ExprKind::Number(15.0)),
        ("0b101", ExprKind::Number(5.0)),
        ("012.5E-1", ExprKind::Number(1.25)),
        (&two_to_the_128, ExprKind::Number(2f64.powi(128))),
        (r#""\t\"\$\xE9\u20AC // x""#, string("\t\"$é€ // x")),
        ("\"\"\"a\\n\n\"b\" \"\"\"", string("a\\n\n\"b\" ")),
        (r"'é\xE9\''", ExprKind::Bytes(vec![0xC3, 0xA9, 0xE9, b'\''])),
        (r"'''\n'''", ExprKind::Bytes(br"\n".to_vec())),
        (r"`$\${a}\``", ExprKind::Template(vec![text_part("$${a}`")])),
        (r"```\n`a```", ExprKind::Template(vec![text_part(r"\n`a")])),
        (
            r"/ [/]\/\${2}$/ig",
            ExprKind::Regexp { pattern: vec![text_part(r" [/]\/\${2}$")], flags: "ig".to_owned() },
        ),
    ];
    for (text, value) in cases {
        assert_eq!(expr(text).kind, value, "{text}");
    }
}

#[test]
fn a_regexp_interpolates_even_in_a_class() {
    let ExprKind::Regexp { pattern, .. } = expr("/[${ a }/]+/").kind else {
        panic!("not a regexp");
    };
    assert!(matches!(
        &pattern[..],
        [before, TemplatePart::Expr(_), after] if *before == text_part("[") && *after == text_part("/]+")
    ));
}

#[test]
fn spans_leave_out_the_space_and_comments_around_a_node() {
    let text = " ( a ) and? fn x -> y /* c */ // d\n";
    let whole = expr(text);
    let ExprKind::Binary { left, op, right } = whole.kind else {
        panic!("not a binary operator");
    };
    let spans = [whole.span, left.span, op.span, right.span];
    assert_eq!(
        spans.map(|span| &text[span.range()]),
        ["( a ) and? fn x -> y", "( a )", "and?", "fn x -> y"]
    );
}
