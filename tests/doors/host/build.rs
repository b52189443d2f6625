use std::error::Error;
use std::path::Path;
use std::{env, fs};

const PAGES: [&str; 2] = ["../../../README.md", "../../../docs/embedding.md"];

fn main() -> Result<(), Box<dyn Error>> {
    zz2rs::Build::new()
        .dir("scripts")
        .include_dir("../../../examples/build-script/lib")
        .file("../../../examples/build-script/scripts/pricing.zzm")
        .compile()?;

    zz2rs::Build::new()
        .include_dir("rules")
        .file("rules/billing.zzm")
        .file("rules/audit.zzm")
        .file("rules/journal.zzm")
        .share_modules("rules")
        .stoppable(true)
        .compile()?;

    zz2rs::Build::new()
        .file("rules/guest.zzm")
        .deny("proc")
        .deny_module("std/string")
        .debug_level(2)
        .compile()?;

    let mut tests = String::new();
    for page in PAGES.map(Path::new) {
        println!("cargo::rerun-if-changed={}", page.display());
        if page.exists() {
            tests += &snippets(page, &fs::read_to_string(page)?);
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("snippets.rs"), tests)?)
}

/// A module for each block of Rust in a page. All but the build scripts are run as tests.
fn snippets(page: &Path, text: &str) -> String {
    let page = page.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut modules = String::new();
    let mut lines = (1..).zip(text.lines().map(str::trim));
    while let Some((number, fence)) = lines.find(|(_, line)| line.starts_with("```")) {
        let block = lines.by_ref().map(|(_, line)| line).take_while(|&line| line != "```");
        let mut code = block.collect::<Vec<_>>().join("\n");
        if !fence.starts_with("```rust") || fence.contains("ignore") {
            continue;
        }
        if !code.contains("fn main(") {
            code = format!(
                "fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{code}\nOk(()) }}"
            );
        }
        if !code.contains("zz2rs::") {
            code += "\n#[test] fn runs() -> impl std::process::Termination { main() }";
        }
        modules += &format!("mod {page}_line_{number} {{\n{code}\n}}\n");
    }
    modules
}
