//! Dicts that are made with constant keys, and all that can disturb their keys or their values.
//!
//! `$a` is a Dict, `$b` a second name for it, and `$one`, `$two` and `$three` are keys.

use super::Feature;

pub static RECORDS: Feature = Feature {
    import: Some(
        "from ledger import ledger_entry, ledger_total, ledger_note, ledger_drop, ledger_last;\n\
         from std/data/json import JSON as Codec;",
    ),
    modules: &[("ledger", MODULE)],
    statements: STATEMENTS,
    parts: &[
        ("record", RECORD),
        ("content", CONTENT),
        ("handle", HANDLE),
        ("alter", ALTER),
        ("inspect", INSPECT),
        ("either", "$one\n$one\n$two\n$three"),
        ("computed", "( [ $one, $two, \"other\" ][ $index ] )\n( \"\" _ $either )"),
    ],
    ..Feature::EMPTY
};

/// The keys of a template are those of one line. Most are names that a struct has a use for.
pub const KEYS: &str = "
    x y z
    x y z
    x set_x set_set_x
    x _x X
    _ __ set_
    length new clone
    view cast into
    type fn match
    self Self super
    dict deref from
    new new_entry set_new
    as_value admits ID
    get push exists
    is call call_getter
    is_null truth render
    weak present to_num
    None Some Ok
    x é 1
";

const MODULE: &str = "let ledger_last := null;
function ledger_entry ( x, y ) { return ledger_last := { x: x, y: y, z: [ x ] }; }
function ledger_total ( entry ) { return entry{x} + entry{z}[0]; }
function ledger_note ( entry, note ) { entry{y} := note; return entry; }
function ledger_drop ( entry, key ) { entry.remove(key); }
";

const STATEMENTS: &str = r#"
    guarded :: const $a := $record; $handle $alter $inspect $inspect
    guarded :: const $a := $record; $handle $inspect $alter $alter $inspect
    guarded :: const $a := $record; const $b := $a; for ( const $i in [ 1, 2 ] ) { $inspect $alter }
    guarded :: let $a := $record; const $b := $a; $a := $record if $bool; $alter $inspect say $tag, $b;
    guarded :: let $a := $bool ? $record : null; const $b := $a; $alter $inspect
    guarded :: let $a; let $b := $record; for ( const $i in [ 1, 2 ] ) { try { $inspect } $catch $a := $b; $alter }
    guarded :: const $l := [ $record, $record ]; $l.push( $record ); const $b := $l[ $place ]; $alter for ( const $a in $l ) { $inspect }
    guarded :: const $l := [ 2, 1 ].map( fn $i -> ( { $one: $i, $two: $content } ) ); say $tag, $l.sort( fn ( $p, $q ) -> $p{$one} <=> $q{$one} ).map( fn $p -> $p{$either} );
    guarded :: const $l := { $one: $record, $two: [ $record ] }; const $a := $l{$one}; const $b := $l{$two}[0]; $l{$one} := $b; $alter $inspect say $tag, $l{$one}{$either};
    guarded :: class $c { let $g := $record; let $h; } const $o := new $c(); $o{$h} := $record if $bool; const $a := $o{$h} ?: $o{$g}; const $b := $o{$g}; $alter $inspect say $tag, $o{$h}{$one};
    function $m ( $v ) { return { $one: $v, $two: $content }; } try { const $a := $m( $integer ); const $b := $m( $odd ); $alter $inspect say $tag, $b{$one}; } $catch
    function $m ( $a ) { const $b := $a; $alter $inspect } try { $m( $record ); $m( $record ); $m( $odd ); } $catch
    guarded :: let $a := null; for ( const $i in [ 1 ... 3 ] ) { $a := { $one: $i, $two: $a }; } while ( $a ) { say $tag, $a{$one}; $a := $a{$two}; } $inspect
    guarded :: let $v := $content; const $a := { $one: $v, $two: ( $v := $content ), $three: $v }; $inspect say $tag, $a;
    guarded :: let $a := $record; const $b := $a; $a{$one} := do { $a := $record; $content; }; $inspect say $tag, $b;
    guarded :: const $a := { $one: $content, $two: ( $bool ? 1 : do { die "unmade"; } ) }; $inspect
    guarded :: let $v := $record; const $a := { $one: 1, $two: $v }; $a{$two} := $v but weak; say $tag, $a{$two}{$one}; $v := null; $inspect say $tag, $a{$two}{$one};
    guarded :: let $v := [ 1 ]; const $a := { $one: [ 2 ] }; $a.set_weak( $one, $v ); say $tag, $a{$one}[0]; $v := null; $inspect
    guarded :: let $b := $record; let $a := $b but weak; $alter $inspect $b := null; say $tag, $a{$one};
    guarded :: const $a := $record; const $b := $a; $alter say $tag, new Codec( canonical: true ).encode( [ $a ] ); $inspect
    guarded :: const $j := new Codec(); const $a := $bool ? $record : $j.decode( $j.encode( $record ) ); $inspect
    guarded :: const $a := ledger_entry( $integer, $content ); say $tag, ledger_total( $a ), ledger_last{y}, ledger_note( $a, $content ){y};
    guarded :: const $a := { x: $content, y: $content, z: [ 1 ] }; say $tag, ledger_note( $a, $content ){y}, ledger_total( $a ), ledger_last{x};
    guarded :: const $a := ledger_entry( 1, 2 ); ledger_drop( $a, $either ); say $tag, $a{x}, $a{y}, ledger_total( $a );
"#;

const RECORD: &str = r#"
    ( { $one: $integer, $two: $literal } )
    ( { $one: $integer, $two: $literal } )
    ( { $one: $content, $two: $content } )
    ( { $one: $content, $two: $content } )
    ( { $two: $content, $one: $content } )
    ( { $one: 0.5, $two: $content, $three: $content } )
    ( { $one: $content } )
    ( { $one: 1, $two: 2, $one: $content } )
    ( { k1: 1, k2: "b", k3: 3, k4: null, k5: 5, k6: 6, k7: 7, $two: $content, k9: 9, $one: $integer } )
    ( { $one: $integer, $two: { $one: $content, $two: $content } } )
"#;

const CONTENT: &str = "
    $integer
    $integer
    $leaf_num
    $literal
    $leaf_str
    $leaf_bool
    [ 1, 2 ]
    ( $leaf_bool ? $integer : null )
    $odd
";

/// Unlike most of `$alias`, these leave inference able to follow the Dict.
const HANDLE: &str = "
    const $b := $a;
    const $b := $a;
    const $b := [ $a ][0];
    const $b := ( { $three: $a } ){$three};
    const $b := $leaf_bool ? $a : $record;
    const $b := $a.copy();
    const $b := $a default $record;
    const $b := $a.set( $either, $content );
    $alias
";

const ALTER: &str = r#"
    $b{$either} := $content;
    $b{$either} := $content;
    $b{$one} := $b{$two};
    $b{$one} $update $integer;
    $b{$one}++;
    $b{$two} _= $literal;
    $b{$either} ?:= $content;
    $b{$two} ~= /a/ -> "b";
    $b{$two}[0] := $content;
    $b{$two}[0:1] := $content;
    $b{$computed} := $content;
    $b{$computed} += 1;
    $b{other} := $content;
    for ( const $n in [ 1 ... 9 ] ) { $b{ ( "n" _ $n ) } := $n; }
    $b.set( $either, $content );
    $b.add( $either, $content );
    $b.add( [ $either, $content ] );
    $b.remove( $either );
    $b.remove( $one ).set( $one, $content );
    $b.remove( fn $p -> $p.key eq $either );
    $b.clear();
    $b.( [ "remove" ][0] )( $either );
    ( fn $p -> $p.remove( $either ) )( $b );
    [ $b ].each( function ( $p ) { $p{$either} := $content; } );
    $b.for_each_key( fn $p -> $b.set( $p, $content ) );
    ( \ $b{$either} )( $content );
"#;

const INSPECT: &str = r#"
    say $tag, $a{$one}, " ", $a{$two}, " ", $a{$three};
    say $tag, typeof $a{$one}, typeof $a{$two}, $a;
    say $tag, $a{$one} + 1, $a{$two} _ "";
    say $tag, $a{$either} ≡ null, $a{$either} ?: "none";
    say $tag, $a{$computed}, $a{$one};
    say $tag, $a{$two}{$one};
    say $tag, $a.get( $either ), $a.get( $either, $content ), $a.exists( $either ), $a.defined( $one );
    say $tag, $a.length(), $a{$one}, $either ∈ $a, $a ≡ $record;
    say $tag, $a ? `${ $a }` : "empty", $a instanceof Dict, $a{$one};
    say $tag, $a.copy(){$either}, $a.kv(), $a.values(), $a{$one};
    for ( const $n in $a ) { say $tag, $n, $a{ ( $n ) }, $a{$one}; }
    { const { $one: $p, $three: $q := $content } := $a; say $tag, $p, $q; }
"#;
