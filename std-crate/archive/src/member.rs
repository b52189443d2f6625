//! What an archive holds.

use std::io;

use zuzu_runtime::prelude::*;

/// The bits of a mode that are not its file's type.
pub const PERMISSIONS: u32 = 0o7777;

pub struct Member {
    /// Empty for a lone compressed stream that has none. That of a folder has no `/` at its end.
    pub path: Str,
    pub mode: Option<u32>,
    pub body: Body,
}

#[derive(Clone)]
pub enum Body {
    File(Vec<u8>),
    Folder,
    /// A symbolic link, with its target.
    Link(Str),
    /// A device or a named pipe, which can be read about but not written.
    Device,
}

impl Member {
    /// The mode of one that does not say.
    pub fn usual_mode(&self) -> u32 {
        match self.body {
            Body::File(_) | Body::Device => 0o644,
            Body::Folder => 0o755,
            Body::Link(_) => 0o777,
        }
    }

    pub fn permissions(&self) -> u32 {
        self.mode.map_or(self.usual_mode(), |mode| mode & PERMISSIONS)
    }

    /// Refuses a path that would lead out of the folder that it is unpacked in, on any system.
    pub fn expect_inside(&self) -> io::Result<()> {
        let path = self.path.as_str();
        let is_absolute = match path.as_bytes() {
            [b'/' | b'\\', ..] => true,
            [drive, b':', b'/' | b'\\', ..] => drive.is_ascii_alphabetic(),
            [drive, b':', ..] => cfg!(windows) && drive.is_ascii_alphabetic(),
            _ => false,
        };
        let fault = if is_absolute {
            "is absolute"
        } else if path.split(['/', '\\']).any(|part| part == "..") {
            "climbs with '..'"
        } else {
            return Ok(());
        };
        Err(io::Error::other(format!("the unsafe path '{path}' {fault}")))
    }
}

/// A name as a `Path` would have it.
#[cfg(unix)]
pub fn name_from(bytes: &[u8]) -> Str {
    zuzu_runtime::os_text::decode(std::os::unix::ffi::OsStrExt::from_bytes(bytes))
}

#[cfg(not(unix))]
pub fn name_from(bytes: &[u8]) -> Str {
    String::from_utf8_lossy(bytes).into_owned().into()
}
