//! Objects that say when they are released, weak references to them, and cycles.

use super::{Feature, Ty};

pub static LIFETIMES: Feature = Feature {
    import: Some("from noisy import Noisy, life_kept, life_spy, life_is_heard, life_pass;"),
    modules: &[("noisy", MODULE)],
    opening: "guarded :: $event",
    // Evaluated code releases its top-level variables as it ends.
    closing: Some("life_is_heard := false;"),
    statements: STATEMENTS,
    expressions: &[(Ty::Str, "( try { typeof $held; } catch { \"thrown\"; } )")],
    parts: &[("held", HELD), ("event", EVENT), ("knot", KNOT)],
    ..Feature::EMPTY
};

const MODULE: &str = r#"let life_is_heard := true;
let life_kept;
let life_spy but weak;
let made := 0;
class Noisy {
	const id := ++made;
	let link with get, set;
	let back but weak;
	method __demolish__ () { print "~", id, " " if life_is_heard; }
	method other ( x ) { print "m", id, " "; return x; }
}
function life_pass ( x, y? ) { print typeof life_spy, " "; life_kept := null; return x; }
"#;

const STATEMENTS: &str = r#"
    guarded :: $event say $tag, typeof life_spy;
    guarded :: $event $event say $tag, typeof life_kept;
    guarded :: { $knot } $event say $tag, typeof life_spy;
    guarded :: let $a := $held; $block say $tag, typeof $a; $a := $held; $event
    guarded :: const $a := $held; const $w := $a but weak; $event say $tag, typeof $w;
"#;

const EVENT: &str = r#"
    $held;
    life_kept := $held;
    life_spy := $held;
    life_kept := life_spy := new Noisy();
    say $tag, typeof $held, `${ typeof $held }`;
    say $tag, ( $held ?: new Noisy() ){id} _ typeof $held;
    ( $held ){link} := $held;
    ( $held ){back} := $held;
    ( $held ).set_link( $held );
    [ $held ][ $place ] := $held;
    [ $held ].push( $held ).push_weak( $held );
    if ( $held ≡ $held ) { print "same "; } else { print "other "; }
    for ( const $e in [ $held, $held ] ) { print typeof $e, " "; last if $bool; }
    let $l := [ $held, $held ]; for ( let $e in $l ) { $l := []; $e := null; print "turn "; } $l := null;
    { let { k: $k, j: $j but weak } := { k: $held, j: $held, i: $held }; print typeof $j, " "; }
    { const $o := $held; life_kept := function () { $o; return 1; }; } print "left "; life_kept := null;
    { function $g ( $p ) { const $q := $held; return $held; } $g( $held ); print "after "; }
    { function $g ( ... $p ) { $p.clear(); return $held; } print typeof $g( $held, $held ), " "; }
    switch ( $held : ≡ ) { case $held: print "case "; default: print "default "; }
    try { throw $held; } catch ( Any $e ) { print "caught "; }
    { const $s := << >>; $s.add_weak( $held ); $s.add( [ $held ] ); $s.remove( null ); print $s.length(), " "; }
"#;

/// A cycle that nothing else holds.
const KNOT: &str = r"
    const $n := [ $held ]; $n.push( $n );
    const $n := { k: $held }; $n{me} := [ $n ];
    const $n := new Noisy(); $n{link} := $n; life_spy := $n;
    const $n := []; $n.push( { up: $n } ); life_spy := $n;
    const $n := []; $n.push( $n, life_kept );
    let $n; const $u := $held; $n := fn () -> [ $n, $u ];
    const $u := $held; class $c { method $m () { return [ new $c(), $u ]; } } new $c().$m();
    function $n; function $v () { return $n; } function $n () { return $v; }
    class $c { let $f with get, set; } const $n := new $c(); $n.set_$f( new $c( $f: $n ) );
    const $n := << >>; $n.add( [ $n ].to_Iterator() );
";

/// A `Noisy`, or null. It may throw.
const HELD: &str = r#"
    ( new Noisy() )
    ( new Noisy() )
    life_kept
    life_spy
    shallow :: ( new Noisy( link: $held ) )
    shallow :: ( new Noisy( back: $held, link: $held ) )
    shallow :: [ $held, $held ][ $place ]
    shallow :: ( { k: $held, j: $held } ){k}
    shallow :: life_pass( $held )
    shallow :: life_pass( $held, $held )
    shallow :: life_pass( ...[ $held, $held ] )
    shallow :: ( $held ?: new Noisy() ).other( $held )
    shallow :: ( $held ).( "other" )( $held )
    shallow :: ( $held ){link}
    shallow :: ( $held ).get_link()
    shallow :: ( life_kept := $held )
    shallow :: ( life_spy := $held )
    shallow :: ( $bool ? $held : $held )
    shallow :: ( $held ▷ life_pass( ^^ ) )
    shallow :: ( do { const life_first := $held; $held; } )
    shallow :: ( function ( life_given ) { return life_pass( life_given ); } )( $held )
    shallow :: [ $held, $held ].map( fn life_item -> new Noisy() )[0]
    shallow :: [ $held, $held ].first( fn life_item -> life_pass( life_item ) )
    shallow :: ( { k: $held } ).get( "j", $held )
"#;
