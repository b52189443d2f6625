//! Where the command gives the warnings of `check`, and the signatures that they rest on.

use std::collections::BTreeSet;
use std::fs;

use zuzu_runtime::prelude::*;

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

/// `name/1-2`, by trying each count of nulls, unless it takes them all.
fn signature(name: &str, call: impl Fn(Args) -> Result<Value>) -> String {
    const MANY: usize = 7;
    let is_refusal = |thrown: Thrown| thrown.describe().as_str().contains("Wrong number");
    let takes =
        |&count: &usize| !call(Args::new(&[&Value::NULL; MANY][..count])).is_err_and(is_refusal);
    match ((0..=MANY).find(takes).unwrap(), (0..=MANY).rfind(takes).unwrap()) {
        (least, MANY) => format!(" {name}/{least}-"),
        (least, most) if least == most => format!(" {name}/{least}"),
        (least, most) => format!(" {name}/{least}-{most}"),
    }
}

#[test]
fn the_listed_signatures_are_the_runtimes() {
    let pair = || builtin::PAIR.invoke((1.0, 2.0)).unwrap();
    let regexp = || Regexp::new("a".into(), "").into();
    let scalars: [fn() -> Value; 7] = [
        || Value::NULL,
        || true.into(),
        || 1.into(),
        || "a".into(),
        || Value::bytes([1]),
        regexp,
        pair,
    ];
    let classes =
        [&builtin::ARRAY, &builtin::BAG, &builtin::SET, &builtin::DICT, &builtin::PAIR_LIST];
    let mut actual = String::new();
    let mut add_methods = |sample: &dyn Fn() -> Value| {
        let method = |name| signature(name, |args| sample().call_named(name, args));
        let methods = BTreeSet::from_iter(sample().builtin_methods()).into_iter().map(method);
        actual += &format!("{}:{}\n", sample().type_name(), String::from_iter(methods));
    };
    scalars.iter().for_each(|sample| add_methods(sample));
    classes.iter().for_each(|class| add_methods(&|| class.invoke(()).unwrap()));

    let is_pure = |name: &&&str| {
        ["std/string", "std/digest", "std/net/url", "std/colour", "std/data/xml/escape"]
            .iter()
            .any(|family| name.starts_with(family))
    };
    for module in zuzu_std::BUNDLED.iter().filter(is_pure) {
        let exports = zuzu_std::find(module).unwrap().iter().map(|(name, it)| (name, it.value()));
        let functions = exports.filter(|(_, value)| value.as_function().is_some());
        let functions = functions.map(|(name, value)| signature(name, |args| value.apply(args)));
        actual += &format!("{module}:{}\n", String::from_iter(functions));
    }
    let listed =
        fs::read_to_string(project_path("compiler-crate/src/lint/signatures.txt")).unwrap();
    assert!(listed == actual, "signatures.txt should be:\n{actual}");
}
