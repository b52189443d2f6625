//! Tasks, and a module that they import when they first need it.

use super::Feature;

pub static TASKS: Feature = Feature {
    import: Some("from std/task import Channel, all, race, yield as give_way;"),
    modules: &[("lazily", MODULE)],
    opening: "once guarded :: say $tag, await { $task };",
    statements: STATEMENTS,
    parts: &[("task", TASK)],
    ..Feature::EMPTY
};

const MODULE: &str = r#"from std/task import yield;
let lazy_count := 0;
print "loading ";
await { yield() };
function lazy_bump () { return ++lazy_count; }
"#;

const STATEMENTS: &str = r#"
    once guarded :: say $tag, await { $task };
    once guarded :: const $t := $task; await { give_way() }; say $tag, $t.status(); $t.cancel(); say $tag, $t.status();
    once guarded :: let $a := $integer; const $t := spawn { $a := $odd; }; say $tag, $a; await { $t }; say $tag, $a;
    once guarded :: async function $g ( $p ) { await { give_way() }; return [ $p, $lambda ]; } say $tag, await { all( [ $g( $any ), $g( $odd ) ] ) };
    once guarded :: const $c := new Channel(); const $t := spawn { await { $c.recv() }; }; await { $c.send( $any ) }; say $tag, await { $t };
    once guarded :: let $a := $integer; const $t := spawn { if ( $a instanceof Number ) { await { give_way() }; [ $a ]; } }; await { give_way() }; $a := $odd; say $tag, await { $t };
    once guarded :: async function $g ( $p ) -> Number { try { await { give_way() }; return $p; } catch { return 0; } } say $tag, await { $g( $odd ) };
    once guarded :: { const $a := []; $a.push( spawn { $a; } ); await { $a[0] }; } say $tag;
    once guarded :: { let $t; $t := spawn { $t; }; say $tag, typeof await { $t }; }
    once guarded :: { const $c := new Channel(); $c.send( $c ); } say $tag;
    guarded :: { from lazily import lazy_bump, lazy_count; say $tag, lazy_bump(), lazy_count; }
    guarded :: { from lazily import lazy_bump, lazy_count if $bool; say $tag, lazy_count; lazy_count := $integer; say $tag, lazy_bump(), lazy_count; }
    guarded :: { from lazily try import lazy_bump, lazy_count; lazy_bump(); say $tag, lazy_count; }
"#;

const TASK: &str = r#"
    ( spawn { $lambda; } )
    ( spawn { print "a "; await { give_way() }; print "b "; $lambda; } )
    ( spawn { die "failed"; } )
    ( spawn { from lazily import lazy_bump; lazy_bump(); } )
    ( async function () { from lazily import lazy_bump; return lazy_bump(); } )()
    ( async function () { return $lambda; } )()
    shallow :: all( [ $task, $task ] )
    shallow :: race( [ $task, $task ] )
    shallow :: ( spawn { await { $task }; } )
"#;
