//! Variables that are tested for their type, and assigned on some of the paths after the test.
//!
//! `$a` and `$b` are the variables, and `$f` is a function that may assign `$a` or throw.

use super::{Feature, Ty};

pub static NARROWING: Feature = Feature {
    opening: "let $let_any := $any;",
    statements: STATEMENTS,
    expressions: &[(Ty::Num, NUM)],
    parts: &[("flow", FLOW), ("test", TEST), ("use", USE), ("bystander", BYSTANDER)],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    guarded :: let $a := $any; let $b := $odd; $bystander
    $flow
    $flow
    $use

    guarded :: let $a := $integer; let $b := null; $bystander
    $flow
    $flow
    $use

    function $g ( $p, $q ) {
        let $a := $p; let $b := $q; $bystander
        $flow
        $flow
        return $a;
    }
    for ( const $o in [ $odd, $odd, $integer ] ) { try { say $tag, $g( $o, $odd ); } $catch }

    guarded :: if ( $ANY instanceof $type ) { say $tag, $any, $again + 1; } else { $again := $any; }
"#;

const BYSTANDER: &str = "
    function $f () { return $odd; }
    function $f () { die $literal; }
    function $f () { $a := $odd; return true; }
    const $f := function () { $a := $odd; die $literal if $b; };
";

const FLOW: &str = r#"
    $a := $odd;
    $a := $odd;
    $a := false;
    $b := $a;
    $a := $b;
    $a ?:= $odd;
    $a += 1;
    $a _= "1";
    $f();
    $use
    shallow :: if ( $test ) { $flow $use }
    shallow :: if ( $test ) { $use } else { $flow $use }
    shallow :: if ( $test ) { $flow } else if ( $test ) { $flow } $use
    shallow :: unless ( $test ) { $a := $odd; } $use
    shallow :: for ( const $i in [ 1 ... 3 ] ) { $use $flow next if $test; $flow }
    shallow :: for ( const $i in [ 1, 2 ] ) { $flow last if $test; $a := $odd; } $use
    shallow :: for ( const $i in [ 1 ].head( $integer ) ) { $flow } else { $flow }
    shallow :: { let $n := 0; while ( $test and $n++ < 2 ) { $use $flow } $use }
    shallow :: try { $a := $odd; $f(); $flow $a := $integer; } catch ( Any $e ) { $use }
    shallow :: try { $flow die "no" unless $test; $use } catch ( Any $e ) { $flow }
    shallow :: switch ( typeof $a : eq ) { case "Number": $flow continue; case "String": $use default: $flow }
    shallow :: [ 1, 2 ].each( function ( $i ) { $use $flow } );
"#;

const TEST: &str = r#"
    ( $a := $odd )
    ( $a := $leaf_bool ? false : $odd )
    ( $a := $leaf_str ~ /(a)|(b)/ )
    $a ≡ null
    $a ≢ null
    null ≢ $b
    $a
    $a instanceof Number
    $a instanceof $type
    not( $b instanceof $type )
    typeof $a eq "Number"
    typeof $a ne "String"
    $a ≡ $b
    ( $a instanceof Number and $f() )
    ( $a ≢ null and ( $a := $b ) ≢ 1 )
    shallow :: ( $test or $test )
    shallow :: ( $test and $test )
"#;

const USE: &str = r#"
    say $tag, typeof $a, $a;
    say $tag, [ $a, $b ], $a ≡ null;
    say $tag, $a + 1;
    say $tag, $a _ "";
    say $tag, $a.length();
    say $tag, $a ?: $b;
    say $tag, $test ? $a : typeof $a;
    say $tag, [ $a, $f(), $a ];
"#;

const NUM: &str = r#"
    ( $ANY instanceof Number ? $again : $num )
    ( typeof $ANY ne "Number" ? $num : $again )
"#;
