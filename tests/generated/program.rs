//! The source files of one program.

use std::fs;
use std::path::Path;

pub const SCRIPT: &str = "script.zzs";

pub struct Program {
    pub script: String,
    /// The name and the text of each module.
    pub modules: Vec<(String, String)>,
}

impl Program {
    /// Makes its files the only ones in `folder`, which can then serve as the module path.
    pub fn write_to(&self, folder: &Path) {
        if folder.exists() {
            fs::remove_dir_all(folder).unwrap();
        }
        fs::create_dir_all(folder).unwrap();
        fs::write(folder.join(SCRIPT), &self.script).unwrap();
        for (name, text) in &self.modules {
            fs::write(folder.join(format!("{name}.zzm")), text).unwrap();
        }
    }
}

/// `code` as a string literal.
pub fn quoted(code: &str) -> String {
    format!("\"{}\"", code.replace('\\', r"\\").replace('"', r#"\""#).replace('\n', r"\n"))
}
