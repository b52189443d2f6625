//! Names for the files of modules, which rustc and every common file system accept.

use std::collections::HashSet;

/// Well within the 255 bytes of a name, and leaving room in the 260 of a path on Windows.
const MAX_LENGTH: usize = 100;

/// The names in use in one folder, in lower case because some file systems ignore the difference.
#[derive(Default)]
pub struct FileNames(HashSet<String>);

impl FileNames {
    /// The stem of a file for `module`: its own name if that will do, and otherwise one with a
    /// hyphen, which no module's own name has.
    pub fn take(&mut self, module: &str) -> String {
        let ascii: String = module.chars().filter(char::is_ascii).take(MAX_LENGTH).collect();
        if ascii == module && !is_reserved(module) && self.0.insert(module.to_ascii_lowercase()) {
            return ascii;
        }
        let stem = if ascii.is_empty() { "module" } else { &ascii };
        let mut numbered = (1..).map(|number| format!("{stem}-{number}"));
        numbered.find(|name| self.0.insert(name.to_ascii_lowercase())).expect("numbers do not end")
    }
}

/// `mod.rs` stands for its folder, and Windows takes the others for devices.
fn is_reserved(name: &str) -> bool {
    matches!(
        name.to_ascii_lowercase().as_bytes(),
        b"mod"
            | b"aux"
            | b"con"
            | b"nul"
            | b"prn"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}
