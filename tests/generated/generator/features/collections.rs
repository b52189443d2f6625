//! Collections that have more than one name, and whose elements change type through one of them.

use super::{Feature, Ty};

pub static COLLECTIONS: Feature = Feature {
    types: &[Ty::Mixed, Ty::Mixed, Ty::Table],
    opening: "let $let_mixed := $mixed;",
    statements: STATEMENTS,
    expressions: &[(Ty::Mixed, MIXED), (Ty::Table, TABLE), (Ty::Any, ANY), (Ty::Num, NUM)],
    parts: &[
        ("uniform", UNIFORM),
        ("alias", ALIAS),
        ("spoil", SPOIL),
        ("survey", SURVEY),
        ("place", "0\n1\n2\n5\n( -1 )\n( -2 )\n( -9 )\n1.5\n( -0 )\n\"1\"\n( $num & 3 )"),
        ("pipeline", PIPELINE),
        ("unary", UNARY),
        ("binary", BINARY),
    ],
    ..Feature::EMPTY
};

/// `$a` is the first name of a collection, and `$b` the second.
const STATEMENTS: &str = r#"
    guarded :: const $a := $uniform; $alias $b$spoil; say $tag, $a$survey, $a;
    guarded :: const $a := $uniform; $alias $b$spoil; say $tag, $a[ $place ] + 1, $a$survey;
    guarded :: const $a := $uniform; $alias for ( const $i in [ 0 ... 2 ] ) { say $tag, typeof $a[$i], $a[$i]; $b$spoil; }
    guarded :: const $a := $uniform; $alias for ( const $i in $a ) { $b$spoil; say $tag, $i; } say $tag, $a$survey;
    guarded :: const $a := $uniform; $a$spoil; say $tag, $a$survey, $a$survey;
    guarded :: const $a := { a: 1, b: $leaf_num }; $alias $b{ $key } := $odd; say $tag, $a{a} + 1, $a{ $key }, $a;
    guarded :: const $a := { a: 1, b: 2 }; $alias $b.set( $letter, $odd ).remove( $letter ); say $tag, $a{b}, $a.values().sum();
    guarded :: const $a := [ $uniform, $uniform ]; $alias $b[ $index ]$spoil; say $tag, $a.map( fn $p -> $p[0] + 1 );
    guarded :: function $f () { return $uniform; } const $a := $f(); $f()$spoil; $a$spoil; say $tag, $f()$survey, $a;
    guarded :: say $tag, $uniform$survey;
    guarded :: say $tag, $uniform$pipeline;
    guarded :: const $a := $uniform; const $b := $a$pipeline; say $tag, typeof $b, $b, $a;
    guarded :: const $a := $uniform; say $tag, $a.map( function ( $p ) { $a$spoil; return $p; } )$pipeline, $a;
    guarded :: const $f := $unary; const $g := $binary; say $tag, $uniform.map( $f ).reduce( $g ), $f( $odd ), $g( 1, $odd );
    guarded :: say $tag, ( $list ).head(4)$pipeline;
    guarded :: say $tag, $mixed.head(4)$survey;
    guarded :: $MIXED$spoil;
    guarded :: $MIXED[ $place ] := $any;
    guarded :: $MIXED[ $place ] $update $num;
    let $let_mixed := $mixed;
    let $let_table := $table;
    $MIXED := $mixed;
    $MIXED.push( $any );
    $TABLE{ $key } := $any;
    for ( let $let_any in $mixed.head(4) ) { $loop }
"#;

const UNIFORM: &str = r#"
    [ 3, 1, 2 ]
    [ 3, 1, 2 ]
    [ 1 ... 3 ]
    [ $leaf_num, 0.5 ]
    [ "b", "a", $leaf_str ]
    [ true, false ]
    [ 1, 2 ].map( fn $p -> $p × 2 )
    []
"#;

const ALIAS: &str = r#"
    const $b := $a;
    let $b := []; $b := $a if $bool;
    const $b := [ $a ][0];
    const $c := []; $c.push( $a ); const $b := $c.pop();
    const $c := { k: $a }; const $b := $c{ ( "k" _ "" ) };
    const { k: $b } := { k: $a };
    const $b := ( { k: $a } ).values().to_Array()[0];
    const $b := ( {{ k: $a }} ).get("k");
    const $b := << $a >>.to_Array()[0];
    const $b := [ $a ].map( fn $p -> $p ).reverse().first( fn $p -> true );
    const $b := ( [ $a ] ⋃ [] ).to_Array()[0];
    const $b := [ [], $a ].reduce( fn ( $p, $q ) -> $q );
    function $f ( $p ) { return $p; } const $b := $f( $a );
    function $f ( ... $p ) { return $p[0]; } const $b := $f( ...[ $a ] );
    const $f := fn () -> $a; const $b := $f();
    class $c { let $g with get; } const $b := new $c( $g: $a ).get_$g();
    class $c { let $g := $a; } const $b := new $c(){$g};
    let $b; try { throw $a; } catch ( Any $p ) { $b := $p; }
    const $b := ( \ [ $a ][0] )();
    const $b := $a.copy();
"#;

const SPOIL: &str = r#"
    [ $place ] := $odd
    [ $place ] := $odd
    [ 6 ] := 1
    [ $place ] += 0.5
    [ $place ] _= "x"
    [ 0 : 1 ] := [ $odd, $odd ]
    .push( $odd )
    .push( 1 ).append( 2, $odd )
    .push( ...[ $odd ] )
    .unshift( $odd )
    .set( $place, $odd )
    .( [ "push" ][0] )( $odd )
    .pop()
    .shift()
    .clear()
    .remove( $unary )
"#;

const SURVEY: &str = r#"
    [ $place ]
    [ $place : $place ]
    .get( $place, $odd )
    .slice( $place, $place )
    .tail( $place )
    .pop()
    .sum()
    .product()
    .sortnum()
    .sortstr()
    .join( $literal )
    .contains( $odd )
    $pipeline
    $pipeline
    $pipeline
    $pipeline
    $pipeline
    $pipeline
    .any( $unary )
    .all( $unary )
    .first( $unary )
    .first_index( $unary )
    .each( $unary )
    .to_Set().map( $unary )
    .to_Bag().grep( $unary )
    .reductions( $binary )
"#;

const PIPELINE: &str = "
    .map( $unary )
    .grep( $unary )
    .reduce( $binary )
    .sort( $binary )
    .sort( fn ( $p, $q ) -> $q <=> $p )
    shallow :: .map( $unary )$pipeline
    shallow :: .grep( $unary )$pipeline
    shallow :: .sort( $binary )$pipeline
";

const UNARY: &str = r#"
    fn $p -> $p + 1
    fn $p -> $p mod 2
    fn $p -> typeof $p
    fn $p -> $p > 1 ? $odd : $p
    fn $const_any -> $lambda
    fn ( Number $p ) -> $p × 2
    fn ( $p, $q := 2 ) -> [ $p, $q, __argc__ ]
    fn ( $p, $q ) -> $p
    -> ^^ _ ""
    [ fn $p -> $p, fn $p -> $odd ][ $index ]
    function ( $p ) { $ANY := $p; return $odd if $p ≡ 1; }
    function ( $p ) { $MIXED[1] := $odd; $p; }
    function ( $p ) { die "two" if $p ≡ 2; return $p; }
"#;

const BINARY: &str = r#"
    fn ( $p, $q ) -> $p + $q
    fn ( $p, $q ) -> $p - $q
    fn ( $p, $q ) -> $p ÷ $q
    fn ( $p, $q ) -> $p cmp $q
    fn ( $p, $q ) -> $p > $q
    fn ( $p, $q ) -> $odd
    fn ( Number $p, Number $q ) -> $p _ $q
    [ fn ( $p, $q ) -> $p <=> $q ][0]
    function ( $p, $q ) { say $tag, $p, $q; $NUM++; return $q; }
    fn $p -> $p
"#;

const MIXED: &str = "
    $leaf
    $leaf
    [ $num, $num ]
    [ $any, $any ]
    [ $mixed, $mixed ][ $num & 1 ]
    ( { k: $mixed } ){k}
    $mixed.push( $any )
    $mixed.reverse()
    $mixed[ $index : $index ]
    ( $list ).copy()
    $mixed.head(4).map( fn $const_any -> $lambda )
    $mixed.head(4).grep( fn $const_any -> $lambda )
    $table.values().to_Array()
";

const TABLE: &str = "
    $leaf
    ( { a: $num, b: $num } )
    ( { a: $any, ( $short ): $any } )
    ( $table default $table )
    $table.set( $letter, $any )
";

const ANY: &str = "
    $mixed[ $place ]
    $mixed[ $place ]
    $mixed.pop()
    $mixed.get( $place, $any )
    $table{ $key }
";

const NUM: &str = "
    $mixed.length()
    caught :: ( $mixed[ $place ] + $num )
    caught :: ( $table{ $key } × $num )
    caught :: $mixed.sum()
";
