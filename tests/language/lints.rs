//! Where the command gives the warnings of `check`.

use crate::project_path;
use crate::support::{Expect, Folder};

#[test]
fn only_check_gives_them() {
    let folder = Folder::with(&[("a.zzs", "let unused; function f () { [].psuh(1); }")]);
    folder.zz2rs(&["run", "--engine=eval", "a.zzs"]).succeeds();
    folder.zz2rs(&["a.zzs"]).succeeds();
}

#[test]
fn the_examples_and_the_benchmarks_get_none() {
    let mut check = Folder::with(&[]).zz2rs(&["check", "-Ibenches/programs/interpreter"]);
    check.args(["-Iexamples/build-script/lib", "examples", "benches/programs"]);
    check.current_dir(project_path("")).succeeds();
}
