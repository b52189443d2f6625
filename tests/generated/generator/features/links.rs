//! Chains of nodes that end in null.
//!
//! `$c` is the class, `$v` and `$l` its value and its link, `$h` the head and `$p` a cursor.

use super::Feature;

pub static LINKS: Feature = Feature {
    statements: "guarded :: $node $chain\n$relink $walk\n\n\
                 guarded :: $node $chain\n$walk $relink $relink $walk",
    parts: &[("node", NODE), ("chain", CHAIN), ("relink", RELINK), ("walk", WALK)],
    ..Feature::EMPTY
};

const NODE: &str = "
    class $c { let $v := 0; let $l; method $m () { return $l ≡ null ? $v : $v + $l.$m(); } }
    class $c { let $v; let $l := null; method $m () { return $l ? $l.$m() : self; } }
    class $c { let Number $v := 1; let $c $l; method $m () { return $l{$v}; } }
";

const CHAIN: &str = "
    let $h := null; for ( const $i in [ 1 ... $index ] ) { $h := new $c( $v: $i, $l: $h ); } let $p := $h;
    let $h := new $c( $v: $num, $l: new $c( $v: $integer ) ); let $p := $h{$l};
    let $h := new $c(); let $p := $h; for ( const $i in [ 1, 2 ] ) { $p{$l} := new $c( $v: $i ); $p := $p{$l}; }
    function $k ( $i ) { return $i > 0 ? new $c( $v: $i, $l: $k( $i - 1 ) ) : null; } let $h := $k( $index ); let $p;
";

/// None of them closes a cycle.
const RELINK: &str = "
    $p := $h;
    $h := $h{$l};
    $h{$l} := null;
    $h{$l} := $h{$l}{$l};
    $h{$v} := $odd;
    $h := new $c( $v: $odd, $l: $h );
    $h := ( { $v: $odd, $l: $h } );
    $h := null if $bool;
    $p{$v} := $any if $p;
    $p := $p{$l} unless $p ≡ null;
    $p := null; while ( $h ≢ null ) { const $q := $h{$l}; $h{$l} := $p; $p := $h; $h := $q; } $h := $p;
";

const WALK: &str = "
    $p := $h; while ( $p ≢ null ) { say $tag, $p{$v}; $p := $p{$l}; }
    $p := $h; while ( $p ) { $p{$v} += 1; $p := $p{$l}; } say $tag, $h{$v}, $p{$v};
    $p := $h; while ( $p instanceof $c ) { $p := $p{$l}; say $tag, $p{$v}; }
    $p := $h; for ( const $i in [ 1 ... 3 ] ) { say $tag, $p.$m(); $p := $p{$l}; }
    say $tag, $h.$m();
    say $tag, $h{$l}{$l}{$v};
    say $tag, $p ≢ null and $p{$l} ≢ null ? $p{$l}{$v} : $odd;
    say $tag, ( $p ?: $h ){$v};
    if ( $h{$l} ≢ null ) { $p := $h; $p{$l} := null; say $tag, $h{$l}.$m(); }
    if ( $p ≡ null ) { $p := $h; } say $tag, typeof $p, $p.$m();
";
