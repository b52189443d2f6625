//! Small families of classes whose fields and methods change type from one class to the next.
//!
//! `$a`, `$b` and `$c` are the classes, `$t` a trait, `$f` and `$g` fields, `$m` and `$n` methods,
//! `$s` a static method, `$v` a captured variable, and `$o` an object.

use super::Feature;

pub static HIERARCHIES: Feature = Feature {
    statements: STATEMENTS,
    parts: &[
        ("base", BASE),
        ("slot", SLOT),
        ("member", MEMBER),
        ("override", OVERRIDE),
        ("outcome", "$f\n$f\n$p\n$odd\n$integer\n$f + $p\nself\n$v++\n( $f := $p )"),
        ("relative", RELATIVE),
        ("probe", PROBE),
    ],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    guarded :: $base
    class $b extends $a { $override $member }
    class $c extends $b { $member }
    for ( const $o in [ $relative, $relative, $relative ] ) { try { $probe $probe } $catch }

    guarded :: $base
    trait $t { method $m ( $p ) { return [ super( $p ), self{$f} ]; } }
    class $b extends $a with $t { $member }
    class $c extends $a { $override }
    for ( const $o in [ $relative, new $a with $t (), new $c with $t ( $f: $odd ) ] ) {
        try { say $tag, $o does $t; $probe } $catch
    }

    guarded :: $base
    class $b extends $a { $member }
    class $c extends $a { $override }
    let $o := $relative; $probe $probe $o := $relative; $probe

    guarded :: $base
    const $o := new $a( $f: $leaf_num ); $probe $probe $probe

    guarded :: $base
    function $k ( $q, $r ) { let $v := $r; class $b extends $q { $override $member } return $b; }
    const $b := $k( $a, $odd );
    const $c := $k( $b, $integer );
    for ( const $o in [ $relative, $relative ] ) { try { $probe $probe } $catch }
"#;

const BASE: &str = r#"
    let $v := $integer;
    class $a {
        $slot
        let $g := $odd;
        method $m ( $p ) { return $outcome; }
        method $n () { return self.$m( $integer ); }
        static method $s ( $p ) { return new self( $f: $p ); }
    }

    let $v := $leaf_num;
    class $a {
        $slot
        const $g := [ $v++ ];
        method $m ( Number $p ) { $f := $p; return $outcome; }
        method $n () { return $f; }
        static method $s ( $p ) { return new $a( $g: $p ); }
    }
"#;

const SLOT: &str = "
    let $f with get, set, clear, has := $integer;
    let $f with get, set, clear, has := $odd;
    let $f with get, set, clear, has;
    let Number $f with get, set, clear, has := $integer;
    let Number $f with get, set, clear, has := $v + 1;
    let Number $f with get, set;
    let $f := $v;
";

const MEMBER: &str = r#"
    $slot
    $slot
    let String $f := $literal;
    let $g := $v++;
    method __build__ () { $f := $odd; }
    method __build__ () { say $tag, $f; $v := self.$m( 1 ); }
    method to_String () { $f := $literal; return "text"; }
    method to_Number () { $v := $odd; return $odd; }
    method to_Boolean () { return $f; }
    method get_$f () { return $odd; }
    method $n () { return [ super(), $g ]; }
    method __call__ ( $p, $q, $r ) { return [ $p, $q ]; }
    static method $s ( $p ) { return super( $odd ); }
"#;

const OVERRIDE: &str = "
    method $m ( $p ) { return $outcome; }
    method $m ( $p ) { return super( $p ) ?: $outcome; }
    method $m ( $p ) { super( $odd ); return $outcome; }
    method $m ( String $p ) { return $outcome; }
    method $m ( $p := $odd, $q? ) { return $outcome; }
    method $m ( $p ) { die $literal if $p; }
    method $m () { return $odd; }
";

const RELATIVE: &str = "
    new $a()
    new $b()
    new $c()
    new $b( $f: $integer )
    new $c( $f: $odd )
    new $c( $g: $odd, $f: $integer )
    new $b( ...{ $f: $odd } )
    $c.$s( $integer )
";

const PROBE: &str = r#"
    say $tag, $o.$m( $integer ), $o{$f};
    say $tag, $o.$m( $odd ), $v;
    say $tag, $o.$n(), $o{$g};
    say $tag, $o.$m( 1 ) + 1;
    say $tag, $o{$f} + 1, typeof $o{$f};
    say $tag, $o.get_$f(), $o.has_$f();
    say $tag, $o.set_$f( $odd ){$f};
    say $tag, $o.clear_$f().$n();
    say $tag, `${ $o }`, $o{$f}, $o ? 1 : 0;
    say $tag, $v, $o + 1, $v;
    say $tag, typeof $o, $o can $n, $o can nothing, $o instanceof $a;
    say $tag, $o.( [ "$m", "set_$f" ][ $index ] )( $odd ), $o{$f};
    say $tag, $o{ ( [ "$f", "$g", "$n" ][ $index ] ) };
    say $tag, [ 1, $odd ].map( $o{$m} );
    say $tag, $o{ ( [ "$m" ][0] ) }( $odd );
    say $tag, $o.nothing( $odd );
    $o{$f} := $odd; say $tag, $o.$n();
    $o{$f} += 0.5; say $tag, $o{$f};
    $o{ ( [ "$f", "$g" ][ $index ] ) } := $odd; say $tag, $o{$f}, $o{$g};
    ( \ $o{$f} )( $odd ); say $tag, $o{$f};
"#;
