//! Runs the scripts in `scripts/`, typed, plain and on the evaluator. In each, the comments that begin
//! with `=>` are the lines that it must print.

use std::path::Path;
use std::{fs, thread};

use crate::limits;
use crate::support::{Expect, Folder, WAYS, outcome};

/// The folder of each language, and how it prints a line.
const LANGUAGES: [(&str, &str); 4] =
    [("copper", "print"), ("langur", "writeln"), ("praia", "print"), ("zaid", "print")];

/// The name and text of each script, and the function that prints in its language.
fn scripts() -> Vec<(String, String, &'static str)> {
    let mut scripts = limits::long_and_deep_scripts();
    for (language, print) in LANGUAGES {
        for entry in fs::read_dir(format!("tests/siblings/scripts/{language}")).unwrap() {
            let path = entry.unwrap().path();
            if let Ok(text) = fs::read_to_string(&path) {
                scripts.push((path.file_name().unwrap().to_str().unwrap().into(), text, print));
            }
        }
    }
    scripts
}

#[test]
fn they_print_what_their_comments_say() {
    let (folder, scripts) = (Folder::with(&[]), scripts());
    for (name, text, print) in &scripts {
        // As test scripts, they are all built into one executable.
        folder.write(name, format!("{text}\n{print}(\"ok\")\n{print}(\"1..1\")\n"));
    }
    let check = |mode: &str| {
        let mut command = folder.zz2rs(&["test", "--verbose"]);
        for language in ["praia", "zaid"] {
            command.arg("-I").arg(
                Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/siblings/scripts").join(language),
            );
        }
        let output =
            command.arg(mode).args(scripts.iter().map(|(name, ..)| name)).output().unwrap();
        let (passed, stdout, stderr) = outcome(output);
        assert!(passed && stderr.is_empty(), "{mode:?}\n{stdout}{stderr}");

        let (mut lines, mut faults) =
            (stdout.lines().map(|line| line.strip_prefix("      ").unwrap_or(line)), Vec::new());
        for (name, text, _) in &scripts {
            let mut printed = lines.by_ref().skip(1).take_while(|&line| line != "1..1");
            for (number, line) in (1..).zip(text.lines()) {
                let Some((_, expected)) = line.split_once("// => ").or(line.split_once("# => "))
                else {
                    continue;
                };
                let printed = printed.next().unwrap_or("nothing");
                faults.extend(
                    (printed != expected)
                        .then(|| format!("{name}:{number}: {line}\n    gives {printed}")),
                );
            }
            let rest: Vec<_> = printed.collect();
            faults.extend((rest != ["ok"]).then(|| format!("{name} ends with {rest:?}")));
        }
        assert!(faults.is_empty(), "{mode:?}\n{}", faults.join("\n"));
    };
    thread::scope(|scope| WAYS.iter().for_each(|mode| _ = scope.spawn(|| check(mode))));
}

#[test]
fn the_option_names_the_language_where_the_extension_does_not() {
    let folder = Folder::with(&[("sum", "print(1 + 2)\n"), ("sum.zaid", "print(1 + 2)\n")]);
    assert!(folder.zz2rs(&["sum.zaid"]).succeeds().contains("zaid::add(1, 2)"));
    assert!(
        folder.zz2rs(&["--lang", "praia", "sum.zaid"]).succeeds().contains("praia::num::add(1, 2)")
    );
    assert!(
        folder.zz2rs(&["--lang", "golem", "sum"]).succeeds().contains("copper::int::add(1, 2)")
    );
}

#[test]
fn of_two_files_with_one_name_each_language_imports_its_own_choice() {
    for (extension, import, chosen) in [("praia", "use", "inner"), ("zaid", "import", "outer")] {
        let folder = Folder::with(&[]);
        for (name, text) in [
            ("main", format!("{import} \"parts/first\"")),
            ("parts/first", format!("{import} \"second\"")),
            ("parts/second", "print(\"inner\")".into()),
            ("second", "print(\"outer\")".into()),
        ] {
            folder.write(&format!("{name}.{extension}"), text);
        }
        let rust = folder.zz2rs(&[&format!("main.{extension}")]).succeeds();
        assert!(rust.contains(&format!("!(\"{chosen}\")")), "{rust}");
    }
}

#[test]
fn files_as_people_save_them_give_the_same_rust() {
    let folder = Folder::with(&[]);
    for (name, text, _) in scripts().into_iter().filter(|(name, ..)| name.starts_with("page.")) {
        let utf16: Vec<u8> =
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let windows = format!("\u{FEFF}{}", text.trim_end().replace('\n', "\r\n"));
        let [clean, utf16, windows] =
            [text.into_bytes(), utf16, windows.into_bytes()].map(|bytes| {
                folder.write(&name, bytes);
                folder.zz2rs(&[&name]).succeeds()
            });
        assert!(clean == utf16 && clean == windows, "{name}");
    }
}
