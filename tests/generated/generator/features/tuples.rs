//! Arrays whose length a literal shows, and all that can shorten them.
//!
//! `$a` is an Array, and `$b` is a second name for it or for a part of it.

use super::Feature;

pub static TUPLES: Feature = Feature {
    statements: STATEMENTS,
    parts: &[
        ("tuple", TUPLE),
        ("spot", "0\n0\n1\n1\n2\n3\n( -1 )\n( $num & 1 )\n( $num & 3 )\n( $num mod 2 )\n$place"),
        ("resize", RESIZE),
        ("peek", PEEK),
    ],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    guarded :: const $a := $tuple; const $b := $a; $resize $peek
    guarded :: const $a := $tuple; $alias $resize $resize $peek
    guarded :: let $a := $tuple; const $b := $a; $a := $tuple if $bool; $resize $peek
    guarded :: const $a := $bool ? $tuple : null; const $b := $a; $peek $resize $peek
    guarded :: const $a := $tuple; const $b := $a; for ( const $i in [ 0 ... $bound ] ) { say $tag, $a[$i] + 1; $resize }
    guarded :: const $a := $tuple; const $b := $a; say $tag, $a[ do { $resize 1; } ], $a[0];
    guarded :: const $a := $tuple; const $b := $a; $a[ $spot ] := do { $resize 5; }; $peek
    guarded :: const $l := [ $tuple, $tuple ]; const $b := $l[ $spot ]; $resize for ( const $a in $l ) { $peek }
    guarded :: const $l := [ [ 1, 2 ], $tuple ]; $l[ $spot ][ $spot ] $update $integer; say $tag, $l[ $spot ][ $spot ], $l;
    guarded :: const $l := [ [ 1, 2 ], [ 3, 4 ] ]; $l[ $spot ][ 0 : $index ] := []; say $tag, $l[0][1], $l[1][0] + 1;
    guarded :: const $l := { k: $tuple }; const $a := $l{k}; $l{k}[ $index : 1 ] := []; $peek
    guarded :: const $l := [ 1 ... 3 ].map( fn $i -> [ $i, $content ] ); const $b := $l[0]; $resize say $tag, $l.map( fn $p -> $p[ $spot ] );
    guarded :: class $c { let $g := $tuple; method $m () { const $b := $g; $resize return $g[1]; } } const $o := new $c(); const $a := $o{$g}; say $tag, $o.$m(); $peek
    function $m () { return $tuple; } function $k ( $b ) { $resize } try { const $a := $m(); $k( $m() ); $peek $k( $a ); $peek } $catch
"#;

const TUPLE: &str = r#"
    [ 1, 2 ]
    [ $integer, $leaf_num ]
    [ 1, 2, 0.5, 4 ]
    [ "a", $leaf_str ]
    [ $integer, $literal, true ]
    [ $content ]
    [ [ 1, 2 ], [ 3 ] ]
    [ 7, 1 ... $bound ]
    [ 1, 2, 3 ][ 0 : $index ]
    []
"#;

const RESIZE: &str = r#"
    $b[ $spot ] := $integer;
    $b[ $spot ] := $content;
    $b[ $spot ] += 1;
    $b[ $spot ] _= "x";
    $b.set( $spot, $integer );
    $b.push( $integer );
    $b.unshift( $content );
    $b.pop();
    $b.shift();
    $b.clear();
    $b.push( 1 ).clear();
    $b.remove( fn $p -> $p ≢ 2 );
    $b.remove_if( fn $p -> true );
    $b.copy().pop();
    $b[ 0 : $index ] := [];
    $b[ 1 : 1 ] := [ $content, $content ];
    ( \ $b[0:2] )( [] );
    $b.( [ "pop" ][0] )();
    $b.each( fn $p -> $b.pop() );
"#;

const PEEK: &str = r#"
    say $tag, $a[0], " ", $a[1], " ", $a;
    say $tag, typeof $a[ $spot ], typeof $a[1];
    say $tag, $a[ $spot ] + 1;
    say $tag, $a[1] ≡ null, $a[0] ?: "none";
    say $tag, $a[ $spot ][ $spot ];
    say $tag, $a.get( $spot ), $a.get( $spot, $content );
    for ( const $n in $a ) { say $tag, typeof $n; }
    for ( const $n in [ 0 ... 2 ] ) { say $tag, [ $a[$n] ]; }
"#;
