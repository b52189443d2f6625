//! Giving a file new contents, so that a failure leaves the old ones whole.
//!
//! They are written to a twin beside it, which then takes its name. Where that would change more
//! than the contents, the file itself is written over, and put back as it was if that fails.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;

#[cfg(unix)]
use super::twin;

pub enum Contents<'a> {
    Bytes(&'a [u8]),
    /// Those of another file, which also gives its mode.
    Copy(&'a File, &'a Metadata),
}

impl Contents<'_> {
    fn len(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::Copy(_, source) => source.len(),
        }
    }

    fn pour(&self, mut into: &File) -> io::Result<()> {
        match *self {
            Self::Bytes(bytes) => into.write_all(bytes),
            Self::Copy(mut source, _) => {
                source.rewind()?;
                io::copy(&mut source, &mut into).map(drop)
            }
        }
    }

    /// Writes to a plain file. The mode comes first, so that a secret is never in an open one.
    fn fill(&self, file: &File) -> io::Result<()> {
        if let Self::Copy(_, source) = self {
            try_mode(file, source.permissions());
        }
        self.pour(file)
    }
}

/// One who may write to a file need not own it, and not every disk has modes.
fn try_mode(file: &File, mode: Permissions) {
    let _ = file.set_permissions(mode);
}

/// Adds to the end of a file, which may be new.
pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    #[cfg(unix)]
    if let Some(stream) = standard_stream(path) {
        return stream?.write_all(bytes);
    }
    File::options().create(true).append(true).open(path)?.write_all(bytes)
}

pub fn replace(path: &Path, contents: &Contents) -> io::Result<()> {
    #[cfg(unix)]
    if let Some(stream) = standard_stream(path) {
        return contents.pour(&stream?);
    }
    // Opening it shows that it may be written, which a rename would not ask.
    let file = match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return create(path, contents),
        opened => opened?,
    };
    let old = file.metadata()?;
    if !old.is_file() {
        return contents.pour(&file);
    }
    #[cfg(unix)]
    if old.len() > 0
        && let Some((twin, name)) = twin::of(path, &file, &old)
    {
        contents.fill(twin.as_file())?;
        // A file that is mounted by itself cannot be renamed over.
        if twin.persist(name).is_ok() {
            return Ok(());
        }
    }
    overwrite(path, &file, &old, contents)
}

/// The stream that a path such as `/dev/stdout` stands for. Opening that anew would write over the
/// start of a file that the stream goes to.
#[cfg(unix)]
fn standard_stream(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;

    let stream = match path.to_str()? {
        "/dev/stdout" | "/dev/fd/1" | "/proc/self/fd/1" => {
            io::stdout().as_fd().try_clone_to_owned()
        }
        "/dev/stderr" | "/dev/fd/2" | "/proc/self/fd/2" => {
            io::stderr().as_fd().try_clone_to_owned()
        }
        _ => return None,
    };
    Some(stream.map(File::from))
}

/// Leaves no part of a file behind. The path may be a link to where it is to be.
fn create(path: &Path, contents: &Contents) -> io::Result<()> {
    contents.fill(&File::create(path)?).inspect_err(|_| {
        let _ = path.canonicalize().and_then(fs::remove_file);
    })
}

fn overwrite(path: &Path, mut file: &File, old: &Metadata, contents: &Contents) -> io::Result<()> {
    let mut covered = Vec::new();
    let length = old.len().min(contents.len());
    if length > 0
        && let Ok(reader) = File::open(path)
    {
        reader.take(length).read_to_end(&mut covered)?;
    }
    let outcome = contents.fill(file);
    let written = file.stream_position()?;
    if outcome.is_ok() {
        return if written < old.len() { file.set_len(written) } else { Ok(()) };
    }
    if written > old.len() {
        file.set_len(old.len())?;
    }
    covered.truncate(written as usize);
    file.rewind()?;
    file.write_all(&covered)?;
    try_mode(file, old.permissions());
    outcome
}
