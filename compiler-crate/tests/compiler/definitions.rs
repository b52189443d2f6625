//! The definition that each use of a name means.

use zuzu_compiler::ir::{Definition, ModuleId, Naming, Program, Use};
use zuzu_compiler::lower;
use zuzu_compiler::options::Options;
use zuzu_compiler::source::{Source, Span};

use crate::support::{Modules, render};

const MODULES: &[(&str, &str)] = &[
    (
        "shapes",
        "class Shape {\nlet sides := 0;\n}\nlet made := 0;\nfunction count () { return made; }",
    ),
    ("all", "from shapes import Shape as Figure, count;\nfrom std/string import trim;"),
    ("ping", "from pong import back;\nfunction forth () { return back(); }"),
    ("pong", "function back () {\nfrom ping import forth;\nreturn forth;\n}"),
];

#[track_caller]
fn checked<T>(script: &str, look: impl FnOnce(&Program, &Naming) -> T) -> T {
    let options = Options { is_only_checked: true, ..Options::default() };
    let finish = |program: Program, _| look(&program, program.naming.as_ref().unwrap());
    lower::program(Source::new("a.zzs", script), &mut Modules(MODULES), &options, finish)
        .unwrap_or_else(|errors| panic!("{}", render(&errors)))
}

/// Each use in the module called `name`, with its line and its definition.
#[track_caller]
fn uses_in(name: &str, script: &str) -> Vec<String> {
    checked(script, |program, naming| {
        let place = |module: ModuleId, span: Span| {
            let source = &program[module].source;
            format!("{}:{}", &source.text()[span.range()], source.line_of(span))
        };
        let module = ModuleId(program.modules.iter().position(|it| it.name == name).unwrap());
        let show = |used: &Use| {
            let definition = match used.definition {
                Definition::Declared { module: home, span } if home == module => place(home, span),
                Definition::Declared { module: home, span } => {
                    format!("{} in {}", place(home, span), program[home].name)
                }
                Definition::Builtin(name) => format!("built-in {name}"),
                Definition::ExceptionField(name) => format!("{name} of Exception"),
                Definition::Bundled { module, name } => format!("{name} in {module}"),
            };
            format!("{} is {definition}", place(module, used.span))
        };
        naming.uses[module.0].values().map(show).collect()
    })
}

#[track_caller]
fn assert_uses(script: &str, expected: &[&str]) {
    assert_eq!(uses_in("main", script), expected);
}

#[test]
fn a_name_means_the_innermost_declaration() {
    let script = "let x := 1;
function f ( x ) {
return f( x );
}
{ let x :=
x; x++; }
x := `${x}`;";
    assert_uses(
        script,
        &["f:3 is f:2", "x:3 is x:2", "x:6 is x:1", "x:6 is x:5", "x:7 is x:1", "x:7 is x:1"],
    );
}

#[test]
fn a_predeclaration_defines_its_function() {
    let script = "function f;\nfunction g () { f(); }\nfunction f () {}";
    assert_uses(script, &["f:2 is f:1", "f:3 is f:1"]);
}

#[test]
fn a_function_can_use_what_is_declared_below_it() {
    let script = "from shapes import *;\nfunction f () { return late; }\nconst late := 1;";
    assert_uses(script, &["late:2 is late:3"]);
}

#[test]
fn a_field_is_found_in_the_class_that_declares_it() {
    let script = "from shapes import *;
class Square extends Shape {
let size;
method grow () { size += sides; }
}
class Oops extends Exception { method text () { return message; } }
trait Named { method greet () { return name; } }";
    assert_uses(
        script,
        &[
            "Shape:2 is Shape:1 in shapes",
            "size:4 is size:3",
            "sides:4 is sides:2 in shapes",
            "Exception:6 is built-in Exception",
            "message:6 is message of Exception",
        ],
    );
}

#[test]
fn an_annotation_is_a_use_if_it_is_bound() {
    let script = "class A;
{ class A;
let A a; }
function f ( Elsewhere e, Any A, ... PairList named ) -> A {}
say 1 instanceof Number, DEBUG;";
    assert_uses(
        script,
        &[
            "A:3 is A:2",
            "Any:4 is built-in Any",
            "PairList:4 is built-in PairList",
            "A:4 is A:1",
            "Number:5 is built-in Number",
            "DEBUG:5 is built-in DEBUG",
        ],
    );
}

#[test]
fn imports_are_followed_to_the_end() {
    let script = "from all import Figure as F, trim;\nlet F f := trim( new F() );";
    assert_uses(
        script,
        &[
            "Figure:1 is Shape:1 in shapes",
            "F:1 is Shape:1 in shapes",
            "trim:1 is trim in std/string",
            "F:2 is Shape:1 in shapes",
            "trim:2 is trim in std/string",
            "F:2 is Shape:1 in shapes",
        ],
    );
}

#[test]
fn an_import_that_may_fail_is_followed_if_it_can_be() {
    let script =
        "from shapes try import count, made;\nfrom absent try import gone;\nsay count, made, gone;";
    assert_uses(
        script,
        &[
            "count:1 is count:5 in shapes",
            "made:1 is made:4 in shapes",
            "count:3 is count:5 in shapes",
            "made:3 is made:4 in shapes",
            "gone:3 is gone:2",
        ],
    );
}

#[test]
fn every_module_has_its_uses_even_in_a_cycle() {
    let script = "from shapes import count;\nfrom ping import forth;";
    assert_eq!(uses_in("shapes", script), ["made:5 is made:4"]);
    assert_eq!(
        uses_in("pong", script),
        ["forth:2 is forth:2 in ping", "forth:3 is forth:2 in ping"]
    );
}

#[test]
fn a_call_that_the_compiler_rewrites_is_still_a_use() {
    let script = r#"from std/eval import *; from std/internals import *; from test/more import *;
eval("1"); load_module("shapes"); requires_module("shapes");"#;
    assert_uses(
        script,
        &[
            "eval:2 is eval in std/eval",
            "load_module:2 is load_module in std/internals",
            "requires_module:2 is requires_module in test/more",
        ],
    );
}

#[test]
fn a_use_is_found_by_any_of_its_bytes_and_knows_its_import() {
    let script = "from shapes import count as n; say n + DEBUG;";
    let at = |part| script.find(part).unwrap();
    checked(script, |_, naming| {
        let import = |offset| naming.use_at(ModuleId::SCRIPT, offset as u32).map(|it| it.import);
        assert_eq!(import(at("n +")), Some(Some(Span::new(at("n;"), at("; say")))));
        assert_eq!(import(at(" +")), None);
        assert_eq!(import(at("G;")), Some(None));
    });
}

#[test]
fn an_import_can_be_used_without_being_named() {
    let unused = |script| Modules(MODULES).check("a.zzs", script).len();
    assert_eq!(unused("from shapes import count;"), 1);
    assert_eq!(unused("from shapes import count as __main__;"), 0);
    assert_eq!(unused("from shapes import count; from all import *;"), 0);
    assert_eq!(unused(r#"from shapes import count; from std/eval import eval; eval("count");"#), 0);
}

#[test]
fn a_build_gathers_nothing() {
    let (script, options) = (Source::new("a.zzs", "let x := 1; say x;"), Options::default());
    let has_naming = |program: Program, _| program.naming.is_some();
    assert!(!lower::program(script, &mut Modules(MODULES), &options, has_naming).unwrap());
}
