//! The templates that every program draws on.
//!
//! A table has one to a line, unless it has blank lines between them.
//!
//! | Hole | What fills it |
//! |---|---|
//! | `$num` `$str` `$bool` `$list` `$dict` `$any` | An expression of that type. |
//! | `$same` | One of the type that the template was asked for. |
//! | `$NUM`, `$SAME`, … | A variable or field that can be assigned. |
//! | `$let_num`, `$const_num`, … | A new name. It is in scope in the next body, or else from the end. |
//! | `$own_num`, `$topic_num` | The same, for a constant that hides no other name, and for `^^`. |
//! | `$again` | The last of those names or variables. |
//! | `$hidden`, `$private` | A new name that only this template uses, and the same once more. |
//! | `$block` `$statements` `$loop` `$case` `$risky` | A body of statements. The last may throw. |
//! | `$stage` `$trial` `$valued` `$attempt` `$lambda` `$replacement` | A body with a value. |
//! | `$new`, `$field` | An object that has no name, and one of its fields. |
//! | `$obj` `$func` `$mixed` `$table` | An expression of a type that only some features use. |
//! | `$leaf_num`, … | A name or a literal. Unlike an expression, it suits a function that the template spells out. |
//! | `$a`, `$b`, … | More names that only this template uses. |
//! | `$one` `$two` `$three` | Constant keys, which are the same throughout the template. |
//! | `$call` `$miscall` | A call of a function in scope, and one whose arguments it refuses. |
//! | `$callee` `$routine` `$closure` | A function value to call, a named one, and the body of one. |
//! | `$method` `$arguments` `$field_num`, … | A method of any class, arguments for it, and a field. |
//! | `$kind` `$kin` `$instance` | A class, a new object and a new name, all of one family of classes. |
//! | `$blank` | A new object of any class, with its defaults. |
//! | `$quoted` `$formula` `$subclass` | Text for `eval`: statements, a `$same`, and an object of a new class. |
//! | `$meddling` | Text for `eval` that changes the Dict `$b`. |
//! | Others | See [`named`], the parts of each feature, and `Generator::hole`. |
//!
//! Before ` :: ` come conditions: `whole` keeps a template from zuzu-rust, `caught` asks for a
//! `try` around it, `once` that it runs only once, and `loop`, `case` and `function` for
//! something to jump out of. `guarded` gives it a `try` if it has none, and `shallow` keeps a
//! template that holds itself from nesting for ever.
//!
//! What runs repeatedly joins a String only to a `$short` one, or it would double each time.

use super::Ty;

pub const VARIABLES: &str = "
    let $let_num := $num;
    let $let_num := $integer;
    let $let_str := $str;
    let $let_bool := $bool;
    let $let_list := $list;
    let $let_list := [ $num, $num, $num ];
    let $let_dict := $dict;
    let $let_any := $any;
    let $let_any;
    const $const_num := $num;
    const $const_str := $str;
    const $const_list := $list;
    let Number $let_num := $num;
    let String $let_str := $str;
    let { a: $let_any, zz: $own_num := $num } := $dict;
    whole :: if ( let $hidden := $any ) { say $tag, $private; }
";

pub const DEFINITIONS: &str = "
    $function
    $function
    $function
    $class
    $object
";

pub const CALLS: &str = "
    say $tag, $call;
    say $tag, $call;
    $call;
    try { $risky } catch ( Any $hidden ) { say $tag; }
    say $tag, $any;
";

pub const SIMPLE: &str = r#"
    say $tag, $any;
    say $tag, $num, " ", $str;
    say $tag, $num, " ", $bool;
    whole :: say $tag, 1 / $num;
    $call;
    say $tag, $call;
    ( $any );
    $NUM := $num;
    $NUM $update $num;
    $NUM := $again $arithmetic $num;
    $NUM++;
    --$NUM;
    $STR := $str;
    $STR _= $short;
    $STR := $again _ $short;
    once :: $STR _= $str;
    once :: $STR _= $again;
    whole :: $STR[0:1] := $short;
    $STR ~= $regexp -> $replacement;
    $BOOL := $bool;
    $LIST := $list;
    $LIST.push( $num );
    $LIST.unshift( $num );
    $LIST.pop();
    $LIST[ $index ] := $num;
    $LIST[ $index ] $update $num;
    $LIST[ $index ]++;
    $LIST[ $index ] := $again[ $index ] + $num;
    whole :: $LIST[0:1] := [ $num, $num ];
    whole :: ( $list )[ $index ] := $num;
    $DICT{ $key } := $num;
    $DICT{ $key } $update $num;
    $DICT{ $key } ?:= $num;
    $DICT.remove( $letter );
    $DICT{ ( $letter ) } := $num;
    $ANY := $any;
    $ANY := $any;
    $ANY ?:= $any;
    caught :: $ANY $update $any;
    caught :: $ANY _= $short;
    caught whole :: $ANY[ $index ] := $num;
    $exit if $any;
    $exit if $bool;
    $exit unless $bool;
    whole :: $exit;
    const $hidden := \ $NUM; $private( $private() + $num );
    /* a comment */ say $tag, $any;
"#;

pub const CONTROL: &str = r#"
    if ( $any ) $block
    if ( $bool ) $block else $block
    if ( $bool ) $block else if ( $any ) $block else $block
    $block
    for ( let $let_num in [ $bound ... $bound ] ) { $loop }
    for ( const $const_num in [ $bound ... $bound ] ) { $loop }
    for ( let $let_any in [ $any, $any ] ) { $loop }
    for ( $topic_num[ $num, $num ] ) { $loop }
    for ( const $const_num in ( $dict ).values().to_Array().sortnum().head( $index ) ) { $loop } else $block
    let $hidden := 0; for ( let $let_any in $list ) { last if ++$private > 4; $loop }
    let $hidden := 0; for ( let $let_str in $str ) { last if $private++ = 4; $loop }
    let $own_num := 0; while ( $again++ < 3 and $any ) { $loop }
    let $own_num := $integer; while ( true ) { last if not( $again >= 0 and $again < 4 ); $again += 1; $loop }
    let $own_num := 4; while ( $again > 0 ) { $again--; $loop }
    switch ( $bound ) { case 0: $topic_num$case case 1, 2: $topic_num$case default: $topic_num$case }
    switch ( $str : eq ) { case "a": $topic_str$case continue; case $literal: $topic_str$case }
    try { $risky } catch ( Exception $hidden ) { say $tag; $statements } catch ( Any $private ) { say $tag, $private; }
    try { $risky } catch ( Any $hidden ) $block
    whole :: try { $risky } catch ( Exception $hidden ) { say $tag, $private{message}; } catch ( Any $private ) $block
    whole :: for ( const $hidden in [ $new, { a: 1 }, $new, $new ] ) { try { $private{$field} := $any; say $tag, $private{$field}, $private{$field}, $private.get_$field(); } catch { say $tag; } }
    const $hidden := [ $list, $str, $list ]; for ( const $const_num in [ -1 ... 2 ] ) { say $tag, $private[ $again ][ $integer ]; $loop }
    caught :: try { $risky } catch ( Number $let_num ) $block
    const $hidden := []; for ( let $let_num in [ 1 ... 2 ] ) { $private.push( fn () -> $lambda ); } say $tag, $private.map( fn f -> [ f(), f() ] );
"#;

/// How a block with a value ends.
pub const ENDINGS: &str = "
    $same;
    $same;
    $same;
    if ( $any ) { $same; } else { $same; }
    whole :: if ( $bool ) { $leave; } else { $same; }
";

pub const LAST_STATEMENTS: &str = "
    return $same;
    return $same;
    $same;
    if ( $any ) { return $same; } else { return $same; }
    try { return $trial; } catch ( Any $hidden ) { return $same; }
    try { { $risky } return $same; } catch ( Any $hidden ) { return $same; }
    while ( true ) { return $same; }
    return $same; { $statements }
    return $same; if ( $any ) $block
";

pub const OF_EVERY_TYPE: &str = "
    ( $any ? $same : $same )
    ( $bool ? $same : $same )
    ( $same ?: $same )
    ( $same or? $same )
    ( $same and? $same )
    whole :: ( $SAME := $same )
    whole :: ( $SAME := $same )
    ( $num ▷ $topic_num$stage )
    ( $str ▷ $topic_str$stage )
    ( do $valued )
    ( do { $any; $same; } )
    whole :: ( try $attempt catch ( Any $hidden ) $valued )
    whole :: ( $bool ? $same : do { $leave; } )
    [ $same ][0]
    $call
";

pub fn compound(ty: Ty) -> &'static str {
    match ty {
        Ty::Num => {
            "
            ( $num $arithmetic $num )
            ( $num $arithmetic $num )
            ( $num $arithmetic $num )
            ( $num $arithmetic $integer )
            ( $num $numeric $num )
            ( $num $numeric $num )
            ( $num ** $index )
            ( $num « $index )
            ( $num » $index )
            ( $prefix( $num ) )
            ( $prefix( $num ) )
            ( $bool + $num )
            ( $str $order $str )
            ( length( $str ) )
            ( #( $list ) )
            ( $dict ).length()
            ( $list ).length()
            ( ( $list )[ $index ] + $num )
            ( ( $list )[ $integer ] ?: $num )
            ( ( $dict ){ $key } ?: $num )
            ( $list ).head(4).map( fn $const_any -> $lambda ).sum()
            ( $NUM++ )
            ( $NUM := $num )
            ( --$NUM )
            ( $NUM $update $num )
            whole :: ( $LIST[ $index ] += $num )
            caught :: ( $any $arithmetic $any )
            caught :: ( $num $numeric $any )
            caught :: ( $prefix( $num ) + $str )
            "
        }
        Ty::Str => {
            "
            ( $str _ $short )
            ( $short _ $str )
            ( $num _ $str )
            ( $str _ $bool )
            once :: ( $str _ $str )
            `${ $integer }-${ $leaf }`
            whole once :: `<${ $any }${ $any }>`
            ( uc( $str ) )
            ( lc( $str ) )
            ( typeof( $any ) )
            ( $str )[ $index : $index ]
            ( ( $str )[ $integer ] ?: $str )
            ( $STR _= $short )
            ( $list ).head(3).join( $literal )
            caught :: ( $any _ $short )
            "
        }
        Ty::Bool => {
            "
            ( $num $comparison $num )
            ( $num $comparison $num )
            ( $str $textual $str )
            ( $any $identity $any )
            ( $num $identity $num )
            ( $str $identity $str )
            ( $bool $identity $bool )
            ( $any $identity null )
            ( $any $connective $any )
            ( $bool $connective $bool )
            ( not( $any ) )
            ( $num ∣ $num )
            ( $num ∈ $list )
            ( $str ∉ $dict )
            ( $list $inclusion $list )
            ( $any instanceof $type )
            ( ( $str ~ $regexp ) ? true : false )
            caught :: ( $any $comparison $any )
            caught :: ( $any $textual $any )
            "
        }
        Ty::List => {
            "
            [ $num, $num ]
            [ $bound ... $bound ]
            [ $num, $bound ... $bound ]
            ( $list )[ $index : $index ]
            ( $list ).reverse()
            ( $list ).head(4).map( fn $const_any -> $lambda )
            ( $list ).head(4).grep( fn $const_any -> $lambda )
            whole :: ( $list ).push( $num )
            whole :: ( $list $combination $list ).to_Array()
            "
        }
        Ty::Dict => {
            "
            ( { a: $num, b: $num } )
            ( { ( $short ): $num } )
            ( { h: 1, g: 2, f: 3, e: 4, d: 5, c: 6, b: 7, a: $num } )
            ( $dict default $dict )
            "
        }
        Ty::Any => {
            "
            $num
            $num
            $str
            $bool
            $list
            $dict
            ( $any $connective? $any )
            ( $list )[ $integer ]
            whole :: ( $list )[ $num ]
            [ $list ][0][ $index ]
            ( $list ).shift()
            ( $dict ){ $key }
            ( do { if ( $bool ) { $any; } } )
            whole :: ( do $block )
            "
        }
        Ty::Obj | Ty::Func | Ty::Mixed | Ty::Table => "$leaf",
    }
}

pub fn literals(ty: Ty) -> &'static str {
    match ty {
        Ty::Num => {
            "$integer\n$integer\n$integer\n$integer\n$integer\n0.5\n( -2.25 )\n255\n\
             whole :: $extreme"
        }
        Ty::Str => named("literal"),
        Ty::Bool => "true\nfalse",
        Ty::List => "[]\n[ 1 ]\n[ 3, 1, 2 ]\n[ 0, 0.5, -1, 7 ]",
        Ty::Dict => "( {} )\n( { a: 1 } )\n( { b: 2, c: 0 } )",
        Ty::Obj => "null\n$blank\n$blank\n$blank",
        Ty::Func => "( fn $a -> $a + 1 )\n( fn $a -> $odd )\n$routine\n$routine",
        Ty::Mixed => "[]\n[ 1, 2, 3 ]\n[ 0.5, 2 ]\n[ \"a\", \"b\" ]\n[ $odd, $odd ]",
        Ty::Table => "( {} )\n( { a: 1, b: 2 } )\n( { a: \"x\" } )\n( { a: $odd, c: $odd } )",
        Ty::Any => "null\nnull\n$integer\n$literal\ntrue\n[ 1, 2 ]",
    }
}

/// The templates that a hole stands for.
pub fn named(hole: &str) -> &'static str {
    match hole {
        "integer" => "0\n1\n1\n2\n3\n7\n( -1 )\n( -3 )",
        "extreme" => {
            "( -0 )\n0.1\n2147483648\n4294967295\n9007199254740991\n9007199254740992\n\
             ( -9007199254740991 )\n9223372036854775807\n1E300\n( 0 / 0 )\n( 1 / 0 )"
        }
        "odd" => {
            "null\nnull\n$integer\n$integer\n0.5\n( -0 )\n\"12\"\n$literal\ntrue\nfalse\n[ 1, 2 ]\n\
             ( { a: 1 } )\n$blank"
        }
        "catch" => "catch ( Any $a ) { say $tag, $a instanceof Exception ? $a{message} : $a; }",
        "index" => "0\n1\n2\n( $num & 3 )",
        "bound" => "0\n1\n2\n3\n( $num & 3 )\nwhole :: ( $num mod 2 )",
        "literal" => "\"\"\n\"a\"\n\"b\"\n\"12\"\n\"Éé\"\n\"a long, long text\"\n\"\\\"{}\\\\\"",
        "short" => "$literal\n$literal\n( \"\" _ $num )\n( $str )[0:2]",
        "letter" => "\"a\"\n\"b\"\n\"c\"\n\"a long key\"",
        "key" => "a\na\nb\nc\n( $short )\n( $index )",
        "regexp" => "/a/\n/^./\n/[0-9]+/i\n/(x)|l/",
        "type" => "Number\nString\nBoolean\nArray\nNull\nCollection",
        "prefix" => "-\n+\n~\nabs\nfloor\nceil\nround\nint\nwhole :: sqrt",
        "arithmetic" => "+\n+\n-\n×\nwhole :: ÷\nwhole :: mod",
        "numeric" => "&\n|\n^\n<=>\nwhole :: ∤\nwhole :: **",
        "update" => "+=\n+=\n-=\n×=\nwhole :: ÷=",
        "comparison" => "=\n≠\n<\n≤\n>\n≥",
        "textual" => "eq\nne\nlt\nle\ngt\nge\neqi\nnei\nlti\nlei\ngti\ngei",
        "order" => "cmp\ncmpi",
        "identity" => "≡\n≢",
        "connective" => "and\nand\nor\nor\nxor\nnand\nnor\nxnor\nonlyif\nbutnot",
        "inclusion" => "⊂\n⊃\n⊂⊃",
        "combination" => "⋃\n⋂\n∖",
        "exit" => {
            "loop :: next\nloop :: last\ncase :: continue\nfunction :: return $result\n\
             caught :: throw $integer\ncaught :: die $literal\nsay $tag"
        }
        "leave" => {
            "loop :: next\nloop :: last\ncase :: continue\nfunction :: return $result\n\
             caught :: die $literal\n$same"
        }
        _ => panic!("there is no hole `{hole}`"),
    }
}
