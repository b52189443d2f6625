//! Functions as values, every kind of parameter, and arguments that do not suit them.

use super::{Feature, Ty};

pub static FUNCTIONS: Feature = Feature {
    types: &[Ty::Func],
    opening: "$function",
    statements: STATEMENTS,
    expressions: &[(Ty::Func, FUNC), (Ty::Any, ANY)],
    parts: &[("signature", SIGNATURE), ("given", GIVEN)],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    $function
    say $tag, $call;
    let $let_func := $func;
    $FUNC := $func;
    say $tag, $callee( $num );
    say $tag, [ $num, $num ].map( $callee );
    guarded :: say $tag, $miscall;
    guarded :: say $tag, $miscall;
    guarded :: say $tag, $callee( $num ) + 1;
    guarded :: function $f $signature say $tag, $f( $given ); say $tag, $f( $given );
    function $f $signature try { say $tag, $f( $given ); } $catch try { say $tag, $f( $given ); } $catch
    function $f $signature for ( const $o in [ $integer, $odd, $odd ] ) { try { say $tag, $f( $o, $integer ); } $catch }
    guarded :: const $f := function $signature; const $g := fn $o -> $f( $o, $odd ); say $tag, $f( $given ), $g( $odd );
    guarded :: let $f := function $signature; $f := function $signature if $bool; say $tag, $f( $given );
    guarded :: let $f := function $signature; say $tag, $f( 1, do { $f := $odd; 2; } ); say $tag, $f( $given );
    guarded :: function $f $signature function $g ( $h, $o ) { return $h( 1, $o ); } say $tag, $f( 2, 3 ), $g( $f, $odd );
    guarded :: class $c { method $m $signature } say $tag, new $c().$m( $given );
    function $f; try { say $tag, $f( $given ); } $catch function $f $signature try { say $tag, $f( $given ); } $catch
"#;

const SIGNATURE: &str = r#"
    ( $p, $q ) { return $p + $q; }
    ( Number $p, Number $q ) { print "in "; return $p × $q; }
    ( Number $p, String $q ) { return $q _ $p; }
    ( Number $p, $q ) -> Number { return $q; }
    ( $p, $q ) -> String { return $q if $p; }
    ( Array $p, Boolean $q? ) { return [ $p, $q, __argc__ ]; }
    ( Number $p, Number $q? ) { return [ $p, typeof $q, $q + 1 ]; }
    ( Number $p, Number $q := $p ÷ 2 ) { return $q - __argc__; }
    ( $p := $odd, Number $q := $odd ) { return [ $p, $q ]; }
    ( $p, $q := $NUM++ ) { return $q; }
    ( Number $p, ... $q ) { return [ $p + $q[0], $q, __argc__ ]; }
    ( $p?, ... $q, PairList $r ) { return [ $p, $q, $r, __argc__ ]; }
    ( $p, $q, ... PairList $r ) { return $r{k} ?: $q; }
"#;

const GIVEN: &str = r#"
    $integer, $integer
    $num, $num
    $num, $str
    $integer, $odd
    $any, $any
    $odd, $call
    $integer
    $integer, $integer, $odd
    $integer, $integer, k: $odd
    ...[ $integer, $odd ]
    $integer, ...( $list ).head(2)
    1, 2, ...{ k: $odd }
    ...[]
"#;

pub const FUNC: &str = "
    $leaf
    ( fn $const_num -> $closure )
    ( fn $const_num -> $closure )
    ( fn ( Number $const_num ) -> $closure )
    ( function ( $const_num, $a? ) { return $closure; } )
    [ $func, $func ][ $num & 1 ]
";

const ANY: &str = "
    $callee( $num )
    $callee( ...[ $num ] )
    [ $num, $num ].first( $callee )
";
