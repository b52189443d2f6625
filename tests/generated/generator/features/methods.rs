//! The methods of the built-in types, on receivers whose type is proven, nearly proven or not.
//!
//! `$a` is the receiver and `$r` the result. `$f` is a named callback, and `$g` gives a closure.

use super::Feature;

pub static METHODS: Feature = Feature {
    statements: "$callbacks try { $invocation } $catch try { $invocation } $catch",
    parts: &[
        ("callbacks", CALLBACKS),
        ("invocation", INVOCATION),
        ("sequel", SEQUEL),
        ("visitor", VISITOR),
        ("array", "$uniform\n$uniform\n$tuple\n[ $record, $record ]"),
        ("set", "<< 3, 1, 2 >>\n<< \"b\", $literal >>\n<< $content, 1 >>\n$uniform.to_Set()"),
        ("bag", "<<< 2, 1, 2 >>>\n<<< \"b\", $literal >>>\n<<< $content >>>\n$uniform.to_Bag()"),
        ("pairs", "( {{ $one: 1, $two: $content, $one: 3 }} )\n( {{ $one: $content }} )"),
        ("listed", "$array\n$set\n$bag"),
        ("keyed", "$record\n$record\n$pairs\n( {} )"),
        ("other", "$listed\n$listed\n$listed\n$keyed\n$odd"),
        ("oflist", OF_LIST),
        ("ofarray", OF_ARRAY),
        ("ofset", OF_SET),
        ("ofbag", OF_BAG),
        ("ofkeyed", OF_KEYED),
        ("ofany", OF_ANY),
    ],
    ..Feature::EMPTY
};

const CALLBACKS: &str = r#"
    function $f ( $p ) { return $p ≢ 1; } function $g ( $q ) { return fn $p -> [ $p, $q ]; }
    function $f ( $p ) { return typeof $p; } function $g ( $q ) { let $n := 0; return fn $p -> $n++ ? $q : $p; }
    function $f ( Number $p ) { print $p; } function $g ( $q ) { return $q ? $f : fn $p -> $q; }
"#;

const INVOCATION: &str = "
    const $a := $listed; const $r := $a$oflist; $sequel
    const $a := $listed; const $r := $a$oflist; $sequel
    const $a := $array; const $r := $a$ofarray; $sequel
    const $a := $array; const $r := $a$ofarray; $sequel
    const $a := $set; const $r := $a$ofset; $sequel
    const $a := $bag; const $r := $a$ofbag; $sequel
    const $a := $keyed; const $r := $a$ofkeyed; $sequel
    const $a := $keyed; const $r := $a$ofkeyed; $sequel
    const $a := $bool ? $listed : $listed; const $r := $a$oflist; $sequel
    const $a := $bool ? $listed : null; const $r := $a$oflist; $sequel
    const $a := $bool ? $array : $other; const $r := $a$ofarray; $sequel
    const $a := $bool ? $keyed : $keyed; const $r := $a$ofkeyed; $sequel
    const $a := $bool ? $keyed : null; const $r := $a$ofkeyed; $sequel
    const $a := $bool ? $other : $odd; const $r := $a$ofany; $sequel
    const $a := $content; const $r := $a$ofany; $sequel
    let $a := $listed; const $r := [ $a.push( 1 ), $a.add( do { $a := $listed; 2; } ), $a$oflist ]; $sequel
    const $a := $keyed; for ( const $r in $a.enumerate() ) { say $tag, $r.key, typeof $r.value; }
    const $a := new Pair( pair: [ $either, $content ] ); const $r := [ $a.key(), $a.value() ]; $sequel
    const $a := ( $other ).to_Iterator(); const $r := $a.next(); $sequel
";

/// Each relies on what has been proven of the result, or of the receiver's items.
const SEQUEL: &str = r#"
    say $tag, typeof $r, $r, $a;
    say $tag, [ $r ], $a, $r ≡ null;
    say $tag, $r; for ( const $n in $a ) { say $tag, typeof $n, $n; }
    say $tag, $r, $a; if ( $r instanceof Collection ) { for ( const $n in $r ) { say $tag, typeof $n, $n; } }
"#;

const VISITOR: &str = r#"
    $unary
    $unary
    fn $p -> $p
    fn $p -> $a.length()
    function ( $p ) { $a.clear(); return $p; }
    $f
    $f
    $g( $content )
    $g( $content )
    $odd
"#;

const OF_LIST: &str = "
    .count()
    .empty()
    .is_empty
    .copy()
    .clear()
    .to_Array()
    .to_Bag()
    .to_Set()
    .sum()
    .product()
    .map( $visitor )
    .map( $visitor )
    .grep( $visitor )
    .any( $visitor )
    .all( $visitor )
    .first( $visitor )
    .each( $visitor )
    .for_each_value( $visitor )
    .remove_if( $visitor )
    .sort( $binary )
    .sortstr()
    .sortnum()
    .contains( $content )
    .push( $content )
    .add( $content, $content )
    .push_weak( [ 1 ] )
    .add_weak( $content )
    .get( $place )
    .get( $odd, $content )
";

const OF_ARRAY: &str = r#"
    .append( $content )
    .prepend( $content, $content )
    .unshift_weak( [ 1 ] )
    .set( $place, $content )
    .set_weak( $place, [ 1 ] )
    .remove( $visitor )
    .pop()
    .shift()
    .reverse()
    .head()
    .head( $place )
    .tail( $odd )
    .slice( $place )
    .slice( $place, $place )
    .join( $content )
    .join( ",", $visitor )
    .first_index( $visitor )
    .reduce( $binary )
    .reduce( fn ( $p, $q ) -> [ $p, $q ] )
    .reductions( $binary )
"#;

const OF_SET: &str = "
    .remove( $content )
    .union( $other )
    .union( $other )
    .intersection( $other )
    .difference( $other )
    .symmetric_difference( $other )
    .is_subset( $other )
    .is_superset( $other )
    .is_disjoint( $other )
    .equals( $other )
";

const OF_BAG: &str = "
    .set( $place, $content )
    .set_weak( $place, [ 1 ] )
    .count( $content )
    .remove( $content )
    .remove_all( 2 )
    .remove_first( 2 )
    .uniq()
";

const OF_KEYED: &str = "
    .count()
    .is_empty()
    .copy()
    .clear()
    .set( $either, $content )
    .set( $odd, $content )
    .set_weak( $either, [ 1 ] )
    .add_weak( $either, $content )
    .add( $either, $content )
    .add( $odd, $content )
    .add( [ $either, $content ] )
    .add( new Pair( pair: [ $either, $content ] ) )
    .exists( $either )
    .has( $odd )
    .contains( $either )
    .defined( $either )
    .kv()
    .keys()
    .sorted_keys()
    .values()
    .to_Array()
    .enumerate()
    .for_each_key( $visitor )
    .for_each_value( $visitor )
    .for_each_pair( fn $p -> $a.set( $p.key, [ $p.value ] ) )
    .get( $either )
    .get( $either, $content )
    .get( $odd, $content )
    .get_all( $either )
    .all( $either )
    .remove( $either )
    .remove( $odd )
    .remove( fn $p -> $p.value ≡ 1 )
";

const OF_ANY: &str = "
    .length()
    .length()
    .count()
    .push( $content )
    .get( $content )
    .get( $content, $content )
    .exists( $content )
    .value()
    .primitive_value()
    .type()
    .string_value()
    .number_value()
    .length( 1 )
    .get()
    .push( k: 1 )
";
