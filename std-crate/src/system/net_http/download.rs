//! `download_to`, which replaces a file only with a whole, successful body.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use ureq::http::StatusCode;

use super::exchange::Reply;

pub fn is_whole(reply: &Reply) -> bool {
    let lacking = [StatusCode::NO_CONTENT, StatusCode::RESET_CONTENT, StatusCode::PARTIAL_CONTENT];
    reply.status.is_success() && !lacking.contains(&reply.status)
}

/// A full disk leaves the old file as it was. A link is written through, not replaced.
pub fn save(path: &Path, body: &[u8]) -> io::Result<()> {
    let Some(old) = path.metadata().ok().filter(fs::Metadata::is_file) else {
        return fs::write(path, body);
    };
    let path = path.canonicalize()?;
    let mut new = tempfile::NamedTempFile::new_in(path.with_file_name(""))?;
    new.write_all(body)?;
    new.as_file().set_permissions(old.permissions())?;
    Ok(new.persist(path).map(drop)?)
}
