//! Which edit of a script is the one to build in the background.

use std::fs::{self, File};
use std::path::PathBuf;

use anyhow::Result;

use super::digest::Digest;
use crate::files;

/// A file that names the newest edit, and that its builder has locked.
pub struct Ticket {
    path: PathBuf,
    edit: String,
    _lock: File,
}

impl Ticket {
    /// Gives none if this same edit is being built already.
    pub(super) fn take(path: PathBuf, edit: Digest) -> Result<Option<Self>> {
        let edit = edit.to_string();
        // Other contents make a new file, which nobody has locked.
        files::update(&path, edit.as_bytes())?;
        let file = File::open(&path)?;
        Ok(file.try_lock().is_ok().then_some(Self { path, edit, _lock: file }))
    }

    pub fn is_replaced(&self) -> bool {
        !fs::read(&self.path).is_ok_and(|edit| edit == self.edit.as_bytes())
    }

    pub fn give_back(self) -> Result<()> {
        if self.is_replaced() { Ok(()) } else { files::remove(&self.path) }
    }
}
