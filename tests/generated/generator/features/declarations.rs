//! Functions that run before the declarations that they use, or after their module has thrown.

use super::Feature;

/// After an `import *`, a function may name what is declared further down.
pub static LATE: Feature = Feature {
    import: Some("from std/string import *;"),
    modules: &[("afterwards", AFTERWARDS)],
    opening: "once :: function $a () { return $b(); } $summons $latecomer $summons",
    statements: LATE_STATEMENTS,
    parts: &[("summons", SUMMONS), ("latecomer", LATECOMER)],
    ..Feature::EMPTY
};

const AFTERWARDS: &str = r#"const LATE_TEXT := "text " _ 1;
const LATE_NUMBER := 7;
let late_list := [ 1 ];
class LateThing { let size := 2; }
function late_report () { return [ LATE_TEXT, LATE_NUMBER + 1, typeof late_list ]; }
"#;

const LATE_STATEMENTS: &str = "
    once :: function $a () { return $b(); } $summons $latecomer $summons
    once :: const $a := fn () -> $b(); $summons $latecomer $summons
    once :: const $t := { a: fn () -> $b() }; function $a () { return $t{a}(); } $summons $latecomer $summons
    once :: function $h () { function $a () { return $b(); } $summons $latecomer $summons } $h();
";

/// Each calls `$a`, in a way of its own.
const SUMMONS: &str = r#"
    try { say $tag, $a(); } catch { say $tag; }
    try { say $tag, [ 1 ].map( fn $p -> $a() ); } catch { say $tag; }
    try { let $s := "abc"; $s ~= /b/ -> $a().length(); say $tag, $s; } catch { say $tag; }
    try { class $o { method to_String () { return `${ $a() }`; } } say $tag, "" _ new $o(); } catch { say $tag; }
    try { class $o { let $f := $a(); } say $tag, new $o(){$f}; } catch { say $tag; }
    try { class $o { method __demolish__ () { try { say $tag, $a(); } catch { say $tag; } } } new $o(); } catch { say $tag; }
    ( spawn { try { say $tag, $a(); } catch { say $tag; } } ).cancel();
"#;

/// Each declares something, and then a function `$b` that uses it.
const LATECOMER: &str = "
    const $v := $integer; function $b () { return [ $v, $v + 1 ]; }
    const $v := $literal; function $b () { return [ typeof $v, $v _ 1 ]; }
    let $v := $odd; function $b () { return [ typeof $v ]; }
    let $v := [ 1 ]; function $b () { $v[0] := 2; return $v; }
    let $v := 1; function $b () { return [ ++$v ]; }
    const $v := true; function $c () { return not $v; } function $b () { return [ $c() ]; }
    class $c { let $f := 1; } function $b () { return [ new $c(){$f} ]; }
    const { a: $v } := { a: 0.5 }; function $b () { return [ $v ]; }
    if ( const $v := 3 ) { } function $b () { return [ $v ]; }
    from afterwards import LATE_TEXT as $v, LATE_NUMBER as $w; function $b () { return [ typeof $v, $w ]; }
    from afterwards import late_report as $v; function $b () { return $v(); }
    from afterwards import LateThing as $v; function $b () { return [ new $v(){size} ]; }
    from afterwards try import late_list as $v; function $b () { return [ $v ]; }
";

pub static FAILING: Feature = Feature {
    import: Some("from relics import relics, mend, attempts;"),
    modules: &[("relics", RELICS), ("fragile", FRAGILE)],
    opening: "guarded :: { from fragile import LATER; say $tag, LATER; }",
    statements: FAILING_STATEMENTS,
    ..Feature::EMPTY
};

const RELICS: &str = "const relics := [];
let attempts := 0;
let is_mended := false;
function mend () { is_mended := true; }
";

/// It hands out its code, and then throws until it is mended.
const FRAGILE: &str = r#"from relics import *;
const EARLY := ++attempts mod 2 ? 5 : "five";
class Shard { let size := EARLY; method report () { return [ size, report() ]; } }
function again () {
	if ( EARLY instanceof Number ) { from fragile try import LATER; return [ EARLY ]; }
	return [ typeof EARLY ];
}
const shard := new Shard();
relics.clear();
relics.push( fn () -> report(), fn () -> [ shard.report(), shard instanceof Shard ], again );
die "fragile" unless is_mended;
const LATER := 7;
let later_text := "later";
function report () { return [ EARLY, LATER, typeof later_text ]; }
"#;

const FAILING_STATEMENTS: &str = "
    guarded :: { from fragile import LATER, later_text; say $tag, LATER + 1, later_text; }
    guarded :: { from fragile try import LATER, later_text; say $tag, LATER, later_text, attempts; }
    guarded :: { from fragile import Shard if $bool; say $tag, typeof Shard; }
    guarded :: say $tag, relics[ $index ]();
    guarded :: say $tag, relics.copy().map( fn $p -> $p() );
    guarded :: { const $a := relics.copy(); { from fragile try import LATER; } say $tag, $a.map( fn $p -> $p() ); }
    mend();
";
