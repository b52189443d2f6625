//! `\x`, which assigns a variable, an element or a field from afar.

use super::{Feature, Ty};

pub static REFERENCES: Feature = Feature {
    opening: "let $let_any := $num;",
    statements: STATEMENTS,
    expressions: &[(Ty::Func, r"( \ $NUM )"), (Ty::Num, NUM), (Ty::Any, ANY)],
    parts: &[("through", THROUGH)],
    ..Feature::EMPTY
};

/// `$r` is the reference.
const STATEMENTS: &str = r#"
    guarded :: let $a := $integer; const $r := \ $a; $through say $tag, typeof $a, $a + 1;
    guarded :: let $a := $str; const $r := \ $a; if ( $a instanceof String ) { $through say $tag, $a _ "."; }
    guarded :: let Number $a := $num; const $r := \ $a; $through say $tag, $a;
    guarded :: let $a := 1; let $b := "b"; const $r := $bool ? \ $a : \ $b; $through say $tag, [ $a, $b ];
    guarded :: const $a := [ 1, 2 ]; const $r := \ $a[ $place ]; $through say $tag, $a, $a[0] + 1;
    guarded :: let $a := [ 1, 2 ]; const $r := \ $a[0]; const $b := $a; $a := [ 3 ]; $through say $tag, $a, $b;
    guarded :: const $a := [ 1, 2, 3 ]; const $r := \ $a[1:1]; $through say $tag, $a;
    guarded :: const $a := { a: 1 }; const $r := \ $a{ $key }; $through say $tag, $a, $a{a} + 1;
    guarded :: class $c { let $f := 1; } const $a := new $c(); const $r := \ $a{$f}; $through say $tag, $a{$f} + 1;
    guarded :: class $c { let $f := 1; method $m () { return \ $f; } } const $a := new $c(); const $r := $a.$m(); $through say $tag, $a{$f};
    guarded :: for ( let $a in [ 1 ... 2 ] ) { const $r := \ $a; $through say $tag, $a; }
    guarded :: const $r := \ $ANY; $through say $tag, $again;
    const $r := \ $NUM; $block $r( $num ); say $tag, $r(), $again;
    const $r := \ $STR; $r( $str ); say $tag, $again;
    const $r := \ $MIXED[ $index ]; $r( $any ); say $tag, $again;
    const $r := \ $OBJ; $r( $obj ); say $tag, $again;
"#;

const THROUGH: &str = r#"
    $r( $odd );
    $r( $any );
    $r( $r() + 0.5 );
    say $tag, $r( $odd ), $r();
    [ $odd, $odd ].each( $r );
    function $g ( $p ) { $p( $odd ); } $g( $r );
    ( { k: $r } ){k}( $odd );
"#;

const NUM: &str = r"
    ( \ $NUM )()
    ( do { ( \ $NUM )( $num ); $again; } )
";

const ANY: &str = r"( \ $ANY )( $any )";
