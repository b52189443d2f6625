//! Workers, with each kind of code and constant that can be sent to one and back.

use super::Feature;

pub static WORKERS: Feature = Feature {
    import: Some("from std/worker import Worker;"),
    modules: &[("cargo", MODULE)],
    opening: "once guarded :: $shipment say $tag, await { $voyage };",
    statements: STATEMENTS,
    parts: &[
        ("shipment", SHIPMENT),
        ("voyage", VOYAGE),
        ("scalar", "null\n$integer\n0.5\n$literal\ntrue\n( $integer + 1 )\n( $literal _ 1 )"),
        ("freight", "$scalar\n$scalar\n[ $scalar ]\n( { a: $scalar } )\n$g\nnew $c()\n$c"),
    ],
    ..Feature::EMPTY
};

const MODULE: &str = r#"const STAMP := "stamp " _ 1;
let crates := 0;
class Crate { const size := 1; method stamped () { return [ STAMP, size, new Crate() instanceof Crate ]; } }
function packed () { return [ ++crates, new Crate() ]; }
"#;

const STATEMENTS: &str = r#"
    once guarded :: $shipment say $tag, await { $voyage };
    once guarded :: $shipment say $tag, await { $voyage }, await { $voyage };
    once guarded :: async function $h () { $shipment return await { $voyage }; } say $tag, await { $h() }, await { $h() };
    once guarded :: $shipment const $r := await { Worker.spawn( fn () -> new $c(), [] ) }; say $tag, $r instanceof $c, $r.$m( $scalar ), $g( $r );
    once guarded :: $shipment const $w := Worker.spawn_handle( async function ( $p ) { for ( const $i in [ 1, 2 ] ) { const $x := await { $p.recv() }; $p.send( [ $x, $x instanceof $c, $g( $x ) ] ); } }, [] ); $w.send( $freight ); const $r := await { $w.recv() }; $w.send( $r[0] ); say $tag, $r[1:2], ( await { $w.recv() } )[1:2];
    once guarded :: const $l := [ 1, $literal _ 1, 2.5 ]; while ( const $k := $l.shift() ) { say $tag, await { Worker.spawn( fn () -> [ $k, typeof $k ], [] ) }; }
    once guarded :: class $c { const $f := $scalar; async method $m () { return await { Worker.spawn( fn () -> [ $f ], [] ) }; } } say $tag, await { new $c().$m() };
    once guarded :: let $v := $scalar; say $tag, await { Worker.spawn( fn () -> $v, [] ) };
    once guarded :: { from cargo import Crate, STAMP; say $tag, await { Worker.spawn( function ( $p ) { from cargo import packed; return [ $p instanceof Crate, packed()[1] instanceof Crate, $p.stamped(), STAMP ]; }, [ new Crate() ] ) }; }
    once guarded :: { from cargo import Crate; say $tag, await { Worker.spawn( function ( $p ) { from cargo import packed, Crate; return [ $p instanceof Crate, packed()[0], $p.stamped() ]; }, [ new Crate( size: $scalar ) ] ) }; }
"#;

/// Each declares a constant `$k`, a function `$g`, and a class `$c` with a method `$m`.
const SHIPMENT: &str = "
    const $k := $scalar; function $g ( $p ) { return [ $k, typeof $p ]; } class $c { let $f := $k; method $m ( $p ) { return $g( $f ); } }
    const $k := $scalar; const $g := fn $p -> [ $k, typeof $p ]; class $c { const $f := 1; method $m ( $p ) { return [ $f + 1, $g( new $c() ) ]; } }
    const $k := $scalar; class $b { method $m ( $p ) { return $k; } } class $c extends $b { method $m ( $p ) { return [ super( $p ) ]; } } function $g ( $p ) { return $p instanceof $b ? $p.$m( 1 ) : $k; }
    const $k := $scalar; trait $t { method $m ( $p ) { return [ $k, typeof $p ]; } } class $c with $t; function $g; function $g ( $p ) { return $p does $t; }
    const $k := $scalar; class $c { class $d { method $m () { return $k; } } method $m ( $p ) { return new $d().$m(); } } function $g ( $p ) { return new $c().$m( $p ); }
    const { a: $k } := { a: $scalar }; function $e ( $q ) { const $j := $q; return fn $p -> [ $j, $k ]; } const $g := $e( $scalar ); class $c { method $m ( $p ) { return $g( $p ); } }
";

const VOYAGE: &str = "
    Worker.spawn( $g, [ $freight ] )
    Worker.spawn( fn $p -> [ $k, $g( $p ), $p instanceof $c ], [ $freight ] )
    Worker.spawn( fn $p -> $p.$m( $k ), [ new $c() ] )
    Worker.spawn( fn ( $p, $q ) -> $p( $q ), [ $g, $freight ] )
    Worker.spawn( function () { return new $c().$m( $g ); }, [] )
    Worker.spawn( function () { die $literal _ typeof $k; }, [] )
    Worker.spawn( async function () { return await { Worker.spawn( $g, [ new $c() ] ) }; }, [] )
";
