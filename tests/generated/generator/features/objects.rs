//! Objects of the program's own classes, which are often null or of a class that is not known.

use super::{Feature, Ty};

pub static OBJECTS: Feature = Feature {
    types: &[Ty::Obj],
    opening: "$class\nlet $let_obj := $obj;",
    statements: STATEMENTS,
    expressions: &[(Ty::Obj, OBJ), (Ty::Any, ANY), (Ty::Num, NUM), (Ty::Bool, BOOL)],
    parts: &[("effect", EFFECT), ("read", READ), ("write", WRITE), ("send", SEND)],
    ..Feature::EMPTY
};

/// They may run anywhere, so they neither call, nor throw, nor convert an object.
pub const HOOKS: &str = r#"
    method __build__ () { $effect }
    method __build__ () { $effect $effect }
    method to_String () { $effect return $literal _ $leaf_num; }
    method to_Number () { $effect return $leaf_num; }
    method to_Boolean () { $effect return $leaf_bool; }
"#;

const EFFECT: &str = r#"
    print "!";
    $NUM++;
    $NUM := 0.5;
    $STR := $literal;
    $BOOL := not $again;
    $ANY := $literal;
    $ANY := null;
    $OBJ := null;
    $MIXED[0] := $literal;
"#;

const STATEMENTS: &str = r#"
    $class
    $class
    $class
    $object
    let $let_obj := $obj;
    $OBJ := $obj;
    $OBJ := $obj;
    guarded :: say $tag, $obj$read;
    guarded :: say $tag, $obj$send;
    guarded :: say $tag, $obj$send;
    guarded :: $obj$write;
    guarded :: $OBJ := $obj{$field_obj};
    guarded :: if ( $OBJ ≢ null ) { $call; say $tag, $again$read; }
    guarded :: if ( $OBJ instanceof $kind ) { say $tag, $any, $again$read; } else $block
    guarded :: const $a := $obj{$method}; say $tag, typeof $a, $a( $arguments );
    guarded :: const $a := $kind; let $b := new $a(); say $tag, $b instanceof $kind, $b$send;
    guarded :: const $a := [ $kin, $obj, $kin ]; say $tag, $a[ $integer ]$send;
    guarded :: for ( const $a in [ $kin, $kin, $obj ] ) { $a$write; say $tag, $a$read; }
    for ( const $instance in [ $kin, $kin, $kin ] ) { $loop }
    const $a := [ $kin ]; $a.push( $kin ); for ( const $instance in $a ) { $loop }
"#;

const READ: &str = r#"
    {$field_num}
    {$field_str}
    {$field_any}
    {$field_obj}
    {$field_bool}
    {$field_list}
    { ( [ "$field_num", "$field_str" ][ $integer ] ) }
    { ( "" _ "$field_num" ) }
    .get_$field_num()
    .get_$field_obj
    .has_$field_any()
    .( "get_" _ "$field_str" )()
    {nothing}
"#;

const WRITE: &str = r#"
    {$field_num} := $num
    {$field_num} $update $num
    {$field_num}++
    {$field_str} _= $short
    {$field_any} := $any
    {$field_obj} := $obj
    { ( [ "$field_any" ][0] ) } := $any
    { ( [ "$field_num" ][0] ) } := $num
    .set_$field_num( $num )
    .set_$field_any( $any )
    .set_$field_obj( $obj )
    .( [ "set_$field_any" ][0] )( $any )
    .clear_$field_any()
    .clear_$field_obj()
    {nothing} := 1
"#;

const SEND: &str = r#"
    .$method( $arguments )
    .$method( $arguments )
    .$method( $arguments )
    .( [ "$method" ][0] )( $arguments )
    { ( [ "$method" ][0] ) }( $arguments )
    .nothing()
"#;

pub const OBJ: &str = "
    $kin
    $kin
    $leaf
    ( $bool ? $kin : null )
    [ $obj, $obj ][ $integer ]
    caught :: $obj{$field_obj}
";

const ANY: &str = "
    $obj
    caught :: $obj$send
";

const NUM: &str = "
    caught :: ( $obj{$field_num} + $num )
    caught :: ( $obj + $num )
";

const BOOL: &str = "
    ( $obj instanceof $kind )
    ( $any instanceof $kind )
    ( $obj can $method )
    ( $obj $identity $obj )
    ( $obj $identity null )
    ( not $obj )
";
