//! Whole Numbers, at the places where an `i64` and an `f64` part ways.
//!
//! `1 ÷ x` shows the sign of a zero.

use super::{Feature, Ty};

pub static INTEGERS: Feature = Feature {
    opening: "let $let_num := $edge;",
    statements: STATEMENTS,
    expressions: &[(Ty::Num, NUM)],
    parts: &[
        ("edge", EDGE),
        ("term", TERM),
        ("step", STEP),
        ("span", SPAN),
        ("show", SHOW),
        ("distance", "0\n1\n31\n32\n53\n63\n64"),
    ],
    ..Feature::EMPTY
};

/// `$a` and `$b` are what a `$term` is made of.
const STATEMENTS: &str = r#"
    guarded :: let $a := $edge; let $b := $edge; $step $step $show
    let $a := $edge; let $b := $integer; $a := $term; $b := $term; $show
    const $a := $edge; const $b := $edge; say $tag, [ $term, 1 ÷ $term, $term $comparison $term ];
    let $a := $edge; for ( const $b in $span ) { $a := $term; $show }
    guarded :: let $a := $edge; let $b := 0; while ( $b < 3 ) { $b++; const $c := $b; $step $show $b := $c; }
    let $a := 1; let $b := $edge; for ( const $i in [ 1 ... 70 ] ) { $a := $a × $integer + $b; } $show
    let $a := $edge; let $b := 1; for ( const $i in [ 60 ... 1 ] ) { $a += $b; $b += $b; } $show
    let $a := $edge; let $b := 3; while ( $b >= -1 ) { $a := $term; $b--; $show }
    let $a := 9007199254740989; let $b := -$a; for ( const $i in [ 1 ... 5 ] ) { $a++; --$b; $show }
    let $a := $num & 255; const $b := $edge; if ( $a $comparison $b ) { $a := $term; } else { $a := -$a; } $show
    function $f ( $a, $b ) { return $term; } say $tag, [ $f( $edge, $edge ), 1 ÷ $f( $edge, $integer ) ];
    function $f ( $a, $b ) { return $b > 0 ? $f( $term, $b - 1 ) : $a; } say $tag, $f( $edge, 4 );
    class $c { let $a := $edge; method $m ( $b ) { $a := $term; $show } } const $o := new $c(); $o.$m( $edge ); $o.$m( $integer );
    const $b := $edge; say $tag, $span.map( fn $a -> $term ).map( fn $a -> [ $a, 1 ÷ $a ] );
    const $a := $edge; const $b := $integer; say $tag, [ 1, 2, 3 ][ $term ], "abc"[ $term ], ( { "0": 1 } ){ ( $term ) };
    for ( const $const_num in $span ) { say $tag, 1 ÷ $again; $loop }
"#;

const EDGE: &str = "
    0
    0
    1
    2
    ( -1 )
    ( -2 )
    7
    ( -6 )
    ( -0 )
    2147483647
    ( -2147483648 )
    4294967296
    94906267
    3037000500
    4503599627370497
    9007199254740991
    9007199254740992
    ( -9007199254740991 )
    ( -9007199254740992 )
";

const TERM: &str = "
    $a
    $b
    ( $a × $b )
    ( $a mod $b )
    ( $a + $b )
    ( -$a )
    shallow :: ( $term + $edge )
    shallow :: ( $term - $term )
    shallow :: ( $term × $edge )
    shallow :: ( $term × $term )
    shallow :: ( $term mod $edge )
    shallow :: ( $edge mod $term )
    shallow :: ( $term & $edge )
    shallow :: ( $term | $term )
    shallow :: ( $term ^ $edge )
    shallow :: ( $term « $distance )
    shallow :: ( $term » $distance )
    shallow :: ( $term ** $index )
    shallow :: ( $term <=> $term )
    shallow :: ( $prefix( $term ) )
    shallow :: ( $prefix( $term ÷ $edge ) )
    shallow :: ( $a $comparison $b ? $term : $edge )
";

const STEP: &str = "
    $a := $term;
    $b := $term;
    $a $update $term;
    $a ×= $a;
    $a++;
    $b--;
    $a := $a « $b;
    $a := $b » $integer;
    $a := $term if $b ∣ $a;
    $a := $term if $a $comparison $edge;
";

const SPAN: &str = "
    [ -1 ... 2 ]
    [ 2 ... -1 ]
    [ 0 ... 0 ]
    [ ( -0 ) ... 1 ]
    [ 1 ... ( -0 ) ]
    [ 0.5 ... 2 ]
    [ $bound ... -1 ]
    [ 9007199254740989 ... 9007199254740991 ]
    [ -9007199254740989 ... -9007199254740991 ]
    [ $edge, $edge ]
";

const SHOW: &str = r#"
    say $tag, [ $a, $b, 1 ÷ $a, 1 ÷ $b ];
    say $tag, $a, " ", 1 ÷ $a, " ", $a + 1 - $a, " ", $b;
    say $tag, `${ $a } ${ $a mod 10 } ${ 1 ÷ $a } ${ $b }`;
"#;

const NUM: &str = "
    $edge
    ( $num mod $edge )
    ( $num × $edge )
    ( $num + $edge )
    ( $edge - $num )
    ( $num & $edge )
    ( $num « $distance )
    ( $num » $distance )
    ( 1 ÷ ( $num × $integer ) )
";
