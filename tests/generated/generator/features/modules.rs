//! Programs of several files, which hand each other objects and closures.

use super::{Feature, Ty, functions, objects};

pub static MODULES: Feature = Feature {
    types: &[Ty::Obj, Ty::Func],
    opening: "say $tag, $call;",
    statements: STATEMENTS,
    expressions: &[(Ty::Obj, objects::OBJ), (Ty::Func, functions::FUNC)],
    ..Feature::EMPTY
};

const STATEMENTS: &str = "
    $class
    $class
    say $tag, $call;
    say $tag, $call;
    guarded :: say $tag, $call;
    guarded :: say $tag, $miscall;
    guarded :: say $tag, $obj$send;
    $ANY := $any; say $tag, $call;
    $NUM := $num; say $tag, $call;
    $OBJ := $obj; say $tag, $call;
    $FUNC := $func; say $tag, $call;
";
