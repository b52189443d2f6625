//! Loops that call little, so that their reads can be made before them, and all that can spoil that.
//!
//! `$l` is an Array of rows, `$a` is a row, `$b` may be the same one, and `$o` has one in `$g`.

use super::Feature;

pub static LOOPS: Feature = Feature {
    statements: STATEMENTS,
    parts: &[
        ("arrays", ARRAYS),
        (
            "row",
            "[ 1, 2, 3 ]\n[ 0.5, 4 ]\n[ 1 ... 4 ]\n[ 7 ]\n[ 1, null, ( 0 ÷ 0 ) ]\n[ true, false ]",
        ),
        ("head", HEAD),
        ("subscript", "$i\n$i\n$i\n0\n1\n$y\n( $i + 1 )\n( $i - 2 )\n( $y - 1 )\n( $i ÷ 2 )\n6"),
        ("line", "0\n1\n$y\n$y\n( $y - 1 )\n$i"),
        ("cell", CELL),
        ("work", WORK),
        ("report", "say $tag, $n, \" \", $t, \" \", [ $l, $a, $b, $o{$g} ];"),
        ("bounded", BOUNDED),
        (
            "argument",
            "$integer\n$integer\n$edge\n$edge\n0.5\n67108864\n4294967295\n[ 3 ][ $index ]",
        ),
    ],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    guarded :: $arrays try { $head { $work $work } } $catch $report
    guarded :: $arrays try { $head { $work $work $work } } $catch $report
    guarded :: $arrays try { for ( const $j in [ 0, 1 ] ) { $head { $work $work } $y := $j; } } $catch $report
    guarded :: $arrays try { let $i := 0; while ( $i < 3 and $cell ≠ 9 ) { $work $i++; $work } } $catch $report
    guarded :: $arrays function $m ( $i ) { $work return $cell; } try { $head { $n += $m( $i ); $work } } $catch $report
    function $f ( $a, $b ) { let $n := $a; let $t := $b; for ( const $i in [ 1 ... 3 ] ) { $bounded $bounded } return [ $n, $t, 1 ÷ $n ]; } say $tag, $f( $argument, $argument ), $f( $argument, 7 );
    function $f ( $a, $b ) { return $b > 0 and $b < 9 ? $f( $a × 3 mod $b, $b - 1 ) : $a & 255; } say $tag, $f( $argument, $argument );
    const $b := $edge; let $a := $integer; for ( const $i in [ 1 ... 4 ] ) { if ( $integer × $a + $edge $comparison $b ) { $a := $a + $i; } else { $a := $a - 3; } say $tag, $a × $a, " ", 1 ÷ $a; }
"#;

const ARRAYS: &str = r#"
    const $l := [ $row, $row ]; let $a := $l[0]; const $b := $bool ? $a : $row; class $c { let $g := $row; } const $o := new $c(); let $n := 0; let $t := "é"; let $y := 1;
    const $b := $row; const $a := $b; const $l := [ $a, $a, $row ]; class $c { let $g; } const $o := new $c( $g: $b ); let $n := 0.5; let $t := ""; let $y := 0;
    let $a := $row; const $b := $row; const $l := [ $b, $a ]; const $o := { $g: $a }; let $n := 0; let $t := "abc"; let $y := 1;
"#;

const HEAD: &str = "
    for ( const $i in [ 0 ... 3 ] )
    for ( const $i in [ 4 ... -1 ] )
    for ( const $i in [ 0, 1, 2 ] )
    for ( const $i in $b.grep( fn $p -> $p < 5 ) )
";

const CELL: &str = "
    $a[ $subscript ]
    $b[ $subscript ]
    $l[ $line ][ $subscript ]
    $l[ $line ][ $subscript ]
    $o{$g}[ $subscript ]
    $l[ $line ].length()
";

const WORK: &str = r#"
    $n += $cell;
    $n += $cell × $cell;
    $n += 1 if $cell ≡ null;
    $t _= $cell;
    $t := $t[ $y ] _ "x" if $t[ $y ] ne "x";
    $a[ $subscript ] := $cell + 1;
    $b[ $subscript ] := $i;
    $l[ $line ][ $subscript ] := $cell + $n;
    $l[ $line ][ $subscript ] += 1;
    $o{$g}[ $subscript ] := $n;
    $l[ $line ] := $b;
    $l.push( [ $i ] );
    $o{$g} := [ $i, $n ];
    $o{$g} := $l[0];
    $b.push( $n );
    $l[0].push( $i );
    $b.pop();
    $a.shift();
    $b.unshift( $i );
    $l.shift();
    $y := 1 - $y;
    for ( const $p in $b ) { $n += $p; $a[0] := $n; }
    for ( const $p in $l ) { $n += $p[ $y ]; $l.pop(); }
    if ( $i ≠ 2 ) { const $v := [ $i ]; $l.push( $v ); $n += $v[0] if $bool; }
    if ( $i ≠ 2 ) { const $v := $t; $t := $v _ $i; }
"#;

const BOUNDED: &str = "
    $n := $n × $t mod $b;
    $n := ( $n + $i ) mod $b;
    $t := $n mod $t if $t ≠ 0;
    $t := $t ^ $a;
    $n := $n & $b;
    $n := $n × 31 mod 1009;
";
