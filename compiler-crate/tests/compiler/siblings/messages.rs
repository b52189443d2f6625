//! What is said about scripts that cannot be compiled. Each snapshot has one language's.

use super::convert;

fn refused(extension: &str, scripts: &[&str]) -> String {
    scripts.iter().map(|script| convert(extension, script).expect_err(script)).collect()
}

#[test]
fn praia() {
    insta::assert_snapshot!(refused(
        "praia",
        &[
            "let colour = 1\nprint(color, zzz)\n",
            "print(1 +)",
            "print([1, 2)",
            "print(\"open\n",
            "if (true) print(1)",
            "let a = 1 2",
            "try { }\nprint(1)",
            "http.get(\"x\")\nsys.exec(\"x\")\nmath.sqr(2)\nlet s = #{1}\nawait 1",
            "break\nreturn 1\nprint(this)\n1 = 2",
            "func f(a, a, ...b, c) { ensure (a) else { } }\nf(a: 1, 2)",
            "use \"nowhere\"\nprint(99999999999999999999)",
        ]
    ));
}

#[test]
fn langur() {
    insta::assert_snapshot!(refused(
        "langur",
        &[
            "val a = 1\na = 2\nval a = 3\nwritln a",
            "var a = 1\nval f = fn() { a = 2 }",
            "writeln dt/2020-01-01/, 2i, readfile(\"x\")",
            "writeln 1 is numbr, 'ab', \"\\q\"",
            "writeln \"{{1:zz}}\"",
            "switch 1 { case 1 2 }",
            "next\nfallthrough\nthrow",
            "val a, b = 1, 2, 3",
        ]
    ));
}

#[test]
fn zaid() {
    insta::assert_snapshot!(refused(
        "zaid",
        &[
            "print(total)\ntotal = 1",
            "http.listen(80)\nzaid.extend(\"plugin.so\")",
            "import a from \"nowhere\"",
            "for (i = 0; i < 1) { }",
            "class A { print(1) }\nuse A",
            "/* open",
        ]
    ));
}

#[test]
fn copper() {
    insta::assert_snapshot!(refused(
        "golem",
        &[
            "move(1, 0, 0)\nprnt(1)",
            "const a = 1\na += 1\nlet a = 2",
            "print(2147483648)",
            "if true\n  print(1)\n",
            "let a =\n",
            "break\nreturn 1",
        ]
    ));
}
