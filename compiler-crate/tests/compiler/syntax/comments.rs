//! Which statement each comment goes with.

use zuzu_compiler::syntax::ast::{Comments, StmtKind};

use super::parse;

fn comments(blank_line_before: bool, leading: &[&str], trailing: Option<&str>) -> Comments {
    Comments {
        blank_line_before,
        leading: leading.iter().map(|&line| line.to_owned()).collect(),
        trailing: trailing.map(str::to_owned),
    }
}

#[test]
fn statements_claim_the_comments_above_within_and_beside_them() {
    let program = parse(
        "#!/usr/bin/env zuzu\n\n\
         // above\n\
         a; // beside\n\n\
         /**\n * one\n *\n * two\n */\n\
         b := [\n 1, // within\n ];\n\
         =pod\n=cut\n\
         if ( c ) { d } /* after */\n\
         // last",
    );
    let found: Vec<_> = program.body.statements.into_iter().map(|s| s.comments).collect();
    let expected = [
        comments(false, &[" above"], Some(" beside")),
        comments(true, &[" one", "", " two", " within"], None),
        comments(false, &[], Some(" after")),
    ];
    assert_eq!(found, expected);
    assert_eq!(program.body.end_comments, [" last"]);
}

#[test]
fn members_claim_comments_as_statements_do() {
    let mut program = parse("class A {\n let a; // one\n\n // two\n method b;\n // end\n}");
    let StmtKind::Class(class) = program.body.statements.remove(0).kind else {
        panic!("not a class");
    };
    assert_eq!(class.members[0].comments, comments(false, &[], Some(" one")));
    assert_eq!(class.members[1].comments, comments(true, &[" two"], None));
    assert_eq!(class.end_comments, [" end"]);
}

#[test]
fn a_comment_between_any_two_tokens_is_kept_once() {
    let tokens = "from a / b import c as d ; class A with B { let T x with get := 1 ; \
        static method m ( a := 1 ... b ) -> T { return } } let { a , b : c } := new A . B ( k : 1 ) ; \
        switch ( a : eq ) { case ~ b , c : default : f ( ) [ 1 : ] { k } if - a ? b : c ; } \
        for ( let x in << 1 >> ) { } else { } try { } catch ( E e ) { } g := fn x -> `${ x }` ;";
    let tokens: Vec<_> = tokens.split(' ').collect();
    let text: String = tokens.iter().map(|token| format!("{token} /*note*/ ")).collect();
    let tree = format!("{:?}", parse(&text));
    assert_eq!(tree.matches("\" note\"").count(), tokens.len());
}
