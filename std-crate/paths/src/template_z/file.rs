//! Reading a template from a file.

use std::path::{Path, PathBuf};

use zuzu_runtime::prelude::*;
use zuzu_std_io as io;

pub struct TemplateFile {
    /// With links resolved, so that a file has one name.
    pub path: PathBuf,
    pub text: Str,
}

impl TemplateFile {
    pub fn read(path: &Path) -> Result<Self> {
        if program::is_denied("fs") {
            return Err(Thrown::new("Template files need the 'fs' capability, which is denied"));
        }
        let text = io::path_value(path.to_owned()).call(name!("slurp_utf8"), &[])?.to_str()?;
        Ok(Self { path: io::store::canonical(path).unwrap_or_else(|_| path.to_owned()), text })
    }
}
