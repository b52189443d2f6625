//! Values whose origin inference has lost, and the Pairs, PairLists and collected arguments whose
//! contents it follows.
//!
//! `$v` is such a value, and `$l` is a Dict or a PairList.

use super::Feature;

pub static STRANGERS: Feature = Feature {
    import: Some("from zoo import *;"),
    modules: &[("zoo", MODULE)],
    statements: STATEMENTS,
    parts: &[
        ("stranger", STRANGER),
        ("question", QUESTION),
        ("mapping", KEYED),
        ("paired", PAIRED),
    ],
    ..Feature::EMPTY
};

const MODULE: &str = r#"
trait Tame { method pet () { return "purr"; } }
class Beast {
    let name with get, set := "beast";
    let legs := 4;
    method sound ( times := 1 ) { return times * legs; }
    method length () { return "long"; }
    method to_String () { return name; }
    static method kind () { return 1.5; }
}
class Kitten extends Beast with Tame {
    method sound ( times := 1 ) { return "mew" _ times; }
    method keys () { return [ legs ]; }
    static method sound_off () { return [ 1 ]; }
}
class Crate {
    let Beast held;
    let key with get := 7;
    method sound () { return held ? held.sound() : null; }
    method push ( item ) { held := item; return key; }
    method value () { return self; }
    method to_String () { return "crate"; }
}
class Bite extends Exception { let depth with get := 2; }
class Growl extends Exception { method message () { return 9; } }
function zoo_lose ( value ) { __global__{lost} := value; return __global__{lost}; }
function zoo_name ( Beast beast ) { return typeof beast; }
function zoo_sound ( Beast beast ) { return beast.sound(2); }
function zoo_pet ( Tame tame ) { return tame.pet(); }
function zoo_message ( Exception e ) { return e.message; }
function zoo_rest ( first, ... rest ) { rest.push( first ); return rest; }
function zoo_named ( ... PairList named ) { return named; }
"#;

const STATEMENTS: &str = r#"
    guarded :: const $v := zoo_lose( $stranger ); $question
    guarded :: const $v := $bool ? zoo_lose( $stranger ) : $stranger; $question $question
    for ( const $v in zoo_lose( [ $stranger, $stranger, $stranger ] ) ) { try { $question } $catch }
    for ( const $v in [ $stranger, $stranger, $stranger ] ) { try { $question } $catch }
    guarded :: try { throw $stranger; } catch ( Bite $v ) { say $tag, $v.get_depth() + 1, $v.message; } catch ( Beast $v ) { $question } catch ( Exception $v ) { say $tag, typeof $v, $v.message; }
    guarded :: const $l := $mapping; $paired $paired
    guarded :: const $l := $bool ? $mapping : $mapping; $paired say $tag, $l;
    guarded :: const $l := zoo_lose( $mapping ); $paired $paired
    guarded :: const $l := zoo_rest( $stranger, $stranger ); for ( const $v in $l ) { say $tag, typeof $v; } say $tag, typeof zoo_rest( $content )[1];
    guarded :: const $l := zoo_rest( 1, ... [ $content ] ); say $tag, $l[0] _ "", zoo_rest( 2, 3 )[0] + 1;
"#;

const STRANGER: &str = r#"
    new Beast()
    new Beast( name: $leaf_str )
    new Kitten()
    new Kitten( legs: $integer )
    new Crate()
    new Crate( held: new Kitten() )
    new Bite( message: "bit" )
    new Growl( message: "grr" )
    new TypeException( message: "odd" )
    Beast
    Kitten
    new Pair( "k", $content )
    new Set()
    new Bag( 1, 1 )
    $mapping
    $content
"#;

const QUESTION: &str = r#"
    say $tag, $v.sound();
    say $tag, $v.sound( 3 ) _ "";
    say $tag, $v.length();
    say $tag, typeof $v.keys();
    say $tag, typeof $v.value, typeof $v.key;
    say $tag, $v.get_name() _ "!", $v.set_name( $content ).get_name();
    say $tag, $v.kind() + 1;
    say $tag, $v.sound_off()[0];
    say $tag, $v.message;
    say $tag, typeof $v.push( $stranger ), typeof $v;
    say $tag, $v.exists( "k" ), $v.get( "k", 5 );
    say $tag, $v.map( fn $p -> typeof $p ).length();
    say $tag, zoo_name( $v ), zoo_sound( $v );
    say $tag, zoo_pet( $v );
    say $tag, zoo_message( $v );
    say $tag, new Crate( held: $v ).sound();
    if ( $v instanceof Beast ) { say $tag, $v.sound(), $v{legs}; } else { say $tag, typeof $v; }
    if ( $v instanceof Dict or $v instanceof PairList ) { for ( const $p in $v.enumerate() ) { say $tag, $p.key, typeof $p.value; } }
"#;

const KEYED: &str = r#"
    {{ k: $content, j: $integer, k: $content }}
    {{ k: $integer }}
    ( { k: $content, j: $content } )
    new PairList()
    new Dict()
    new PairList( new Pair( "k", $content ) )
    zoo_named( k: $content, j: $integer )
    ( {{ j: $content }} default {{ k: $content }} )
"#;

const PAIRED: &str = r#"
    say $tag, typeof $l{k}, $l{j} _ "", $l.get( "x" ) ≡ null;
    $l{k} := $content; say $tag, $l{k};
    $l.add( "j", $content ).add( [ "k", $content ] ); say $tag, $l{j}, $l.values();
    $l.remove( fn $p -> $p.value ≡ $content ); say $tag, $l{k} ?: "none";
    for ( const $p in $l.to_Array() ) { say $tag, $p.key, typeof $p.value, $p{pair}; }
    for ( const $p in $l.enumerate() ) { $p.value.push( "s" ) if $p.value instanceof Array; } say $tag, $l{k};
    $l.for_each_pair( function ( $p ) { say $tag, $p.value _ ""; } );
    { const $p := $l.to_Array()[0]; $p{pair}[1].push( "s" ); say $tag, $p.value[2] _ ""; }
    $l[0].value.push( "s" ); say $tag, $l{k}[2] _ "";
    { const { k: $p, j: $q := $content } := $l; say $tag, $p, $q; }
    say $tag, zoo_named( ... $l ){k}, $l.copy(){j};
"#;
