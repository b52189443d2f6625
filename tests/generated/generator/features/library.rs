//! Calls of the library, with arguments that are ready, that need converting, or that are wrong.
//!
//! `$o` is an object whose conversions show, and `$v` a variable that they and some arguments assign.

use super::Feature;

pub static LIBRARY: Feature = Feature {
    import: Some(
        "from std/string import camel, chomp, contains, ends_with, kebab, matches, pad, quotemeta, \
         repeat, replace, rindex, search, snake, sprint, starts_with, substr as cut, title, trim;\n\
         from std/math import Math, π;\n\
         from std/data/json import JSON;\n\
         from std/io import Path;",
    ),
    statements: STATEMENTS,
    parts: &[
        ("convertible", CONVERTIBLE),
        ("wording", WORDING),
        ("amount", AMOUNT),
        ("unready", UNREADY),
        ("request", "$ofstring\n$ofstring\nMath$ofmath"),
        ("ofstring", OF_STRING),
        ("ofmath", OF_MATH),
        ("path", PATH),
        ("ofpath", OF_PATH),
        ("codec", CODEC),
        ("ofcodec", OF_CODEC),
    ],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    $convertible try { say $tag, [ $request ], $v; } $catch try { say $tag, [ $request ], $v; } $catch
    $convertible try { const $r := $request; say $tag, typeof $r, $r _ "", $v; } $catch try { $request; } $catch
    guarded :: $convertible const $m := $bool ? Math : $odd; say $tag, $m$ofmath;
    guarded :: $convertible function $f ( $m ) { return $m$ofmath; } say $tag, $f( Math ), π;
    guarded :: $convertible const $f := [ trim, title, contains, repeat ][ $index ]; say $tag, [ $wording ].map( trim ), $f( $wording );
    guarded :: $convertible const $r := $path$ofpath; say $tag, typeof $r, [ $r ], $v;
    guarded :: $convertible let $p := $path; for ( const $i in [ 1, 2 ] ) { say $tag, $p$ofpath; $p := $p.parent(); }
    guarded :: $convertible const $p := $bool ? $path : $odd; say $tag, $p$ofpath, $p instanceof Path;
    guarded :: $convertible const $p := { $one: $path, $two: null }; $p{$two} := $p{$one}.parent() if $bool; say $tag, $p{$either}$ofpath;
    guarded :: $convertible const $p := $path; $p{path} := $wording; say $tag, $p$ofpath, $p{path};
    guarded :: $convertible class $d extends Path { method basename () { return [ super() ]; } } for ( const $p in [ new $d( "s/t" ), $path ] ) { try { say $tag, $p.basename(), $p$ofpath; } $catch }
    guarded :: $convertible class $d extends Path { method parent () { return $odd; } method to_String () { return "own"; } } const $p := new $d( "s/t" ); say $tag, $p.parent(), $p$ofpath, $path.child( $p );
    guarded :: $convertible class $d extends Path {} const $k := $bool ? $d : Path; say $tag, typeof $k.join( [ "a", "b" ] ), new $k( "a/b" )$ofpath;
    guarded :: $convertible const $r := $codec$ofcodec; say $tag, typeof $r, $r, $v;
    guarded :: $convertible const $j := $bool ? $codec : null; say $tag, $j$ofcodec, $j{pretty};
    $convertible class $d extends JSON { method encode ( $p? ) { return [ super( $p ) ]; } } for ( const $j in [ new $d(), $codec ] ) { try { say $tag, $j.encode( 1 ), $j$ofcodec; } $catch }
"#;

const CONVERTIBLE: &str = r#"
    let $v := "a b"; class $c { method to_String () { print "s"; $v := "c"; return "a"; } method to_Number () { print "n"; return 2; } } const $o := new $c();
    let $v := 1; class $c { method to_String () { return "" _ $v++; } method to_Number () { return $v++; } } const $o := new $c();
    let $v := 2; class $c { method to_String () { die "no text"; } method to_Number () { die "no number"; } } const $o := new $c();
    let $v := $content; const $o := [ 1 ];
"#;

const WORDING: &str = "$literal\n$leaf_str\n\" a Word_b \"\n\"a\"\n$unready\n$unready";

/// It is small, as it may be a count of copies.
const AMOUNT: &str = "$integer\n$integer\n0.5\n( -0 )\n( $num & 3 )\n\"2\"\n$unready\n$unready";

const UNREADY: &str = r#"
    $o
    $o
    $v
    $odd
    ( $v := 3 )
    ( do { print "e"; $integer; } )
    ( $leaf_bool ? "1" : do { die "unready"; } )
"#;

const OF_STRING: &str = r#"
    trim( $wording )
    chomp( $wording )
    title( $wording )
    snake( $wording )
    kebab( $wording )
    camel( $wording )
    quotemeta( $wording )
    contains( $wording, $wording )
    starts_with( $wording, $wording )
    ends_with( $wording, $wording )
    rindex( $wording, $wording, $amount )
    cut( $wording, $amount, $amount )
    repeat( $amount, $wording )
    repeat( $amount, $wording, $wording )
    pad( $wording, $amount )
    pad( $wording, $amount, "*", "left" )
    matches( $wording, $regexp )
    search( $wording, $regexp )
    replace( $wording, $regexp, $wording, "g" )
    sprint( "%s-%d", $wording, $amount )
    contains( ...[ $wording, $wording ] )
    contains( $wording )
    trim( $wording, $wording )
    trim( $wording, k: $amount )
"#;

const OF_MATH: &str = r#"
    .pi
    .pow( $amount, $amount )
    .atan2( $amount, $amount )
    .clamp( $amount, $amount, $amount )
    .min( $amount, $amount )
    .max( $amount, $amount )
    .min( $extreme, $extreme )
    .max( $extreme, $amount )
    .min( $amount, $amount, $amount )
    .max( $uniform )
    .hypot( $extreme, $amount )
    .sum( $amount, $uniform )
    .exp( $amount )
    .log( $amount )
    .cos( $amount )
    .dec2hex( $amount )
    .hex2bin( $wording )
    .min()
    .pow( $amount )
    .nothing( $amount )
"#;

const PATH: &str = r#"
    new Path( "a/b/c.txt" )
    new Path( "/a" )
    new Path( $wording )
    new Path( path: "x/y" )
    Path.join( [ "a", $wording ] )
    Path.normalize( "a/../b" )
    Path.rootdir()
"#;

/// None of them touches the disk.
const OF_PATH: &str = r#"
    .to_String()
    .basename()
    .volume()
    .parent()
    .parent.parent.basename
    .child( $wording )
    .child( $wording, $wording ).to_String()
    .sibling( $wording )
    .is_absolute()
    .is_relative()
    .is_rootdir()
    .subsumes( $path )
    .split( "a/b" )
    .child()
    .basename( $wording )
"#;

const CODEC: &str = "
    new JSON()
    new JSON( canonical: true )
    new JSON( pretty: $content, pairlists: $leaf_bool )
    new JSON( { canonical: true } )
    caught :: new JSON( unknown: 1 )
";

const OF_CODEC: &str = r#"
    .encode( $record )
    .encode( $other )
    .encode( $unready )
    .encode()
    .encode( 1, 2 )
    .encode_binarystring( $tuple )
    .decode( "{\"x\":[1,null]}" )
    .decode( $wording )
    .decode()
"#;
