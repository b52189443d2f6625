//! The Rust files of a project.
//!
//! ```text
//! src/main.rs            the script
//! src/modules.rs         a `pub mod` for each imported module
//! src/modules/NAME.rs
//! ```

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use zuzu_compiler::rust::Program;

use super::file_names::FileNames;
use crate::output;

pub const MODULE_LIST: &str = "src/modules.rs";
pub const MODULE_FOLDER: &str = "src/modules";

/// The `//!` lines for the head of each file.
pub struct Docs {
    pub script: String,
    /// By the name of the module's source file.
    pub modules: HashMap<String, String>,
}

pub struct SourceFile {
    /// From the project's folder.
    pub path: PathBuf,
    /// A file that rustc would find as well, when it looks for this one.
    pub rival: Option<PathBuf>,
    pub rust: String,
}

impl SourceFile {
    fn new(path: impl Into<PathBuf>, docs: &str, code: &str) -> Self {
        let gap = if docs.is_empty() { "" } else { "\n" };
        let rust = output::marked_rust(&format!("{docs}{gap}{code}"));
        Self { path: path.into(), rival: None, rust }
    }

    fn module(path: impl Into<PathBuf>, docs: &str, code: &str) -> Self {
        let file = Self::new(path, docs, code);
        Self { rival: Some(file.path.with_extension("").join("mod.rs")), ..file }
    }
}

pub fn of(program: &Program, docs: &Docs) -> Vec<SourceFile> {
    if program.modules.is_empty() {
        return vec![SourceFile::new("src/main.rs", &docs.script, &program.script)];
    }
    let mut files = vec![SourceFile::new("src/main.rs", &docs.script, &root(&program.script))];
    // By name, so that the order of the imports does not decide which module gets which file.
    let mut modules = Vec::from_iter(&program.modules);
    modules.sort_by_key(|module| &module.name);

    let (mut names, mut list) = (FileNames::default(), String::new());
    for module in modules {
        let stem = names.take(&module.name);
        if stem != module.name {
            list += &format!("#[path = \"modules/{stem}.rs\"]\n");
        }
        list += &format!("pub mod {};\n", module.name);
        let path = Path::new(MODULE_FOLDER).join(format!("{stem}.rs"));
        let docs = docs.modules.get(&module.file).map_or("", String::as_str);
        files.push(SourceFile::module(path, docs, &module.rust));
    }
    files.push(SourceFile::module(MODULE_LIST, "", &list));
    files
}

/// The script, with `modules` declared above its first `use`.
fn root(script: &str) -> String {
    let (head, rest) = script.split_at(script.find("\nuse ").unwrap_or(script.len()));
    format!("{head}\nmod modules;\n{rest}")
}
