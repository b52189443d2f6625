//! Functions that are called with several types, and so are compiled more than once.
//!
//! `$f` is the function, `$h` a helper that it may call, and `$c` a class.

use super::Feature;

pub static INSTANCES: Feature = Feature {
    statements: STATEMENTS,
    parts: &[("helper", HELPER), ("generic", GENERIC), ("caller", CALLER), ("sample", SAMPLE)],
    ..Feature::EMPTY
};

/// The functions are outside any `try`, as only those of the top level are copied.
const STATEMENTS: &str = "
    class $c { let $g := 1; method length () { return $g; } }
    $helper
    $generic
    try { say $tag, $f( $sample ); } $catch
    try { say $tag, $f( $sample ); } $catch
    try { $caller } $catch
    try { $caller } $catch

    class $c { let $g := 1; }
    function $h;
    $generic
    try { $caller } $catch
    $helper
    try { say $tag, $f( $sample ); } $catch
    try { say $tag, $f( $sample ), $h( $sample ); } $catch
";

const HELPER: &str = r#"
    function $h ( $p ) { return $p; }
    function $h ( $p ) { return [ $p ]; }
    function $h ( $p ) { return $p instanceof Array ? $p[0] : $p; }
    function $h ( $p ) { return $p instanceof Number ? $p + 1 : typeof $p; }
    let $s := 0; function $h ( $p ) { const $q := $s; $s := $p; return $q; }
    const $s := []; function $h ( $p ) { $s.push( typeof $p ); return $s.length(); }
"#;

const GENERIC: &str = r#"
    function $f ( $p ) { return $h( $p ); }
    function $f ( $p ) { return [ $h( $p ), $h( 1 ), $h( [ $p ] ) ]; }
    function $f ( $p ) { return $p + 1; }
    function $f ( $p ) { return $p.length(); }
    function $f ( $p ) { $p{$one} := $h( $p{$two} ); return $p{$one}; }
    function $f ( $p ) { $p[0] := $p[1]; return $p.pop(); }
    function $f ( $p ) { let $q; for ( const $i in $p ) { $q := $h( $i ); } return $q; }
    function $f ( $p ) { let $q := $p; $q _= "!"; return $q; }
    function $f ( Array $p ) -> Number { return $p[0]; }
    function $f ( $p, $q := $p ) { return [ $h( $q ), __argc__ ]; }
    function $f ( $p, $q? ) { return $q ?: $p; }
    function $f ( $p, ... $q ) { return [ $p, $q, __argc__ ]; }
    function $f ( $p, ... PairList $q ) { return $q{k} ?: $p; }
    function $f ( $p, $n := 2 ) { return $n > 0 ? $f( $p, $n - 1 ) : $h( $p ); }
    function $f ( $p, $n := 2 ) { return $n > 0 ? $f( [ $p ], $n - 1 ) : $p; }
    function $f ( $p ) { return $p instanceof Array ? $p.map( fn $q -> $f( $q ) ) : $h( $p ); }
    function $f ( $p ) { return $p instanceof Array ? $p.map( $f ) : $f ≡ $f; }
    function $f ( $p ) { let $q := $p; const $k := function () { $q := [ $q ]; }; $k(); return $q; }
    function $f ( $p ) { function $k ( $n ) { return $n ? $k( $n - 1 ) : $p; } return $k( 2 ); }
    function $f ( $p ) { let $q := $p; ( \ $q )( $h( $p ) ); return $q; }
    function $f ( $p ) { return { $one: $p, $two: $h( $p ) }; }
    function $f ( $p ) { const { $one: $q := 0 } := $p; return $q; }
    function $f ( $p ) { try { throw $p; } catch ( Number $q ) { return -$q; } catch ( Any $q ) { return $q; } }
    function $f ( $p ) { switch ( typeof $p : eq ) { case "Number": return $p ▷ ^^ × 2; default: return ^^; } }
    function $f ( $p ) { const $k := $c; let $k $q := $p; return $q{$g}; }
    function $f ( $p ) { class $d { let $k := $p; } return new $d(){$k}; }
"#;

const CALLER: &str = "
    say $tag, $f( $sample ), $f( $sample );
    say $tag, $f( $f( $sample ) );
    say $tag, $f( $sample, 1 );
    say $tag, $f( $sample, k: 1 );
    say $tag, $f( ...[ $sample ] );
    $f( $sample );
    const $r := $f( $sample ); say $tag, typeof $r, $r + 1;
    const $r := $sample; $f( $r ); say $tag, $r;
    const $r := $f; say $tag, $r( $sample ), $r ≡ $f;
    say $tag, [ $sample, $sample ].map( $f );
    say $tag, [ $sample ].map( fn $r -> $f( $r ) );
    function $e ( $r ) { return $f( $r ); } say $tag, $e( $sample ), $e( $sample );
";

const SAMPLE: &str = r#"
    $integer
    0.5
    $literal
    true
    null
    [ 1, 2 ]
    [ "a", "b" ]
    [ $record ]
    $tuple
    $record
    $record
    << 1, 2 >>
    new $c()
    ( $leaf_bool ? new $c() : null )
    $odd
"#;
