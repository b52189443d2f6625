//! `eval`, which reads and assigns variables, calls functions and extends classes.

use super::{Feature, Ty};

const IMPORT: Option<&str> = Some("from std/eval import eval;");

pub static LITERAL: Feature = Feature {
    import: IMPORT,
    types: &[Ty::Obj],
    statements: LITERAL_STATEMENTS,
    expressions: &[
        (Ty::Num, "eval( $formula )"),
        (Ty::Str, "eval( $formula )"),
        (Ty::Any, "eval( $formula )"),
        (Ty::Obj, "eval( $subclass )\n$leaf"),
    ],
    parts: &[("target", TARGET), ("intrusion", INTRUSION), ("aftermath", AFTERMATH)],
    ..Feature::EMPTY
};

pub static COMPUTED: Feature = Feature {
    import: IMPORT,
    types: &[Ty::Obj],
    statements: COMPUTED_STATEMENTS,
    expressions: &[(Ty::Num, "eval( [ $formula ][0] )"), (Ty::Obj, "eval( [ $subclass ][0] )")],
    ..Feature::EMPTY
};

const LITERAL_STATEMENTS: &str = r#"
    eval( $quoted );
    eval( $quoted );
    say $tag, eval( $formula );
    guarded :: const $a := eval( $subclass ); say $tag, $a$send, $a$read;
    guarded :: $target eval( "$intrusion" ); $aftermath
    guarded :: $target eval( "$intrusion $intrusion" ); $aftermath
    guarded :: const $a := $record; const $b := $a; eval( $meddling ); $inspect
    guarded :: const $a := $record; const $b := $record; eval( $meddling ); $inspect say $tag, $b{$one};
"#;

const COMPUTED_STATEMENTS: &str = r#"
    eval( [ $quoted ][0] );
    eval( $bool ? $quoted : $quoted );
    guarded :: const $a := eval( [ $subclass ][0] ); say $tag, $a$send, $a$read;
    guarded :: $target eval( [ "$intrusion", "$intrusion" ][ $num & 1 ] ); $aftermath
    guarded :: const $a := $record; const $b := $a; eval( [ $meddling ][0] ); $inspect
    guarded :: $target const $e := eval; $e( "$intrusion" ); $aftermath
"#;

/// Code whose types are all plain to see, were it not for `eval`.
const TARGET: &str = "
    let $v := 1; const $l := [ 1, 2 ];
    class $c { let $f := 1; method $m ( $p ) { return $p + $f; } method $n () { return self.$m( 1 ); } }
    let $o := new $c();
    function $g ( $p ) { return [ typeof $p, $p.$n(), $p{$f} ]; }

    let $v := null; let $l := [ 0.5 ];
    class $c { let $f := 2; method $m ( $p ) { $f := $p; } method $n () { self.$m( $f ); return $f; } }
    let $o := new $c();
    const $g := fn $p -> $v := $p.$n();
";

/// These stand between quotes, so they have none of their own.
const INTRUSION: &str = "
    $v := `text`;
    $v := [ $v ];
    $v += 0.5;
    $l.push( `text` );
    $l[0] := null;
    $o{$f} := `7`;
    $o.$m( 0.5 );
    $o := null;
    $o := new $c( $f: true );
    say $g( new $c( $f: `2` ) );
    { class $d extends $c { method $m ( $p ) { return `other`; } } $o := new $d(); }
    { class $d extends $c { let $f := `3`; } say $g( new $d() ); }
    { trait $t { method $m ( $p ) { return [ super( 0.5 ) ]; } } $o := new $c with $t (); }
";

const AFTERMATH: &str = "
    say $tag, $v, $l, $g( $o );
    say $tag, typeof $v, $l[0] + $l[-1], $o.$m( 2 ), $o{$f};
";
