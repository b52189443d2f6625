//! The functions of `std/string` whose results have a known type, given odd arguments.

use super::{Feature, Ty};

pub static STRINGS: Feature = Feature {
    import: Some("from std/string import substr, index, ord, chr, split, join;"),
    statements: STATEMENTS,
    expressions: &[(Ty::Str, STR), (Ty::Num, NUM)],
    parts: &[
        ("subject", "$str\n$literal\n\"a,b,,é\"\n\"a,b,,é\"\n$odd"),
        ("offset", "$integer\n$integer\n$num\n$extreme\n$odd"),
        ("needle", "\",\"\n\"\"\n$literal\n$odd"),
        ("textop", OPERATION),
    ],
    ..Feature::EMPTY
};

const STATEMENTS: &str = r#"
    guarded :: say $tag, [ $textop ];
    guarded :: const $a := $textop; say $tag, typeof $a, $a, $a + 1;
    guarded :: const $a := split( $subject, $needle ); $a$spoil; say $tag, $a$survey, join( $needle, $a );
    guarded :: const $a := $leaf_str; for ( const $i in [ -1 ... 2 ] ) { say $tag, substr( $a, $i, 1 ), index( $a, "a", $i ); }
    guarded :: const $a := $leaf_str; for ( const $i in [ 0 ... 2 ] ) { say $tag, chr( ord( $a, $i ) + $integer ); }
    guarded :: const $f := [ substr, index, ord, split ][ $index ]; say $tag, $f( $subject, $offset );
"#;

const OPERATION: &str = "
    substr( $subject, $offset )
    substr( $subject, $offset, $offset )
    substr( $subject )
    index( $subject, $needle )
    index( $subject, $needle, $offset )
    ord( $subject )
    ord( $subject, $offset )
    chr( $offset )
    chr( 55295 + $integer )
    split( $subject, $needle )
    split( $subject, $regexp, $offset )
    join( $needle, $leaf_mixed )
    join( $needle, $odd )
";

const STR: &str = "
    substr( $str, $index, $index )
    chr( 65 + ( $num & 15 ) )
    join( $literal, ( $list ).head(3) )
    caught :: substr( $str, $offset, $offset )
";

const NUM: &str = "
    index( $str, $short )
    caught :: index( $subject, $needle, $offset )
    caught :: ord( $str, $integer )
";
