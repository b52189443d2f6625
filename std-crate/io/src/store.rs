//! Files as scripts see them: those on the disk, and those that the executable carries.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::embedded::{self, Entry};
use super::or_current;
use super::replace::{self, Contents, replace};

/// The contents of a file, if it is carried.
pub fn carried(path: &Path) -> io::Result<Option<&'static [u8]>> {
    match embedded::find(path) {
        Some(Entry::File(bytes, _)) => Ok(Some(bytes)),
        Some(Entry::Folder) => Err(ErrorKind::IsADirectory.into()),
        None if embedded::encloses(path) => Err(io::Error::new(
            ErrorKind::NotFound,
            "it is not among the files that `--embed` put in the executable",
        )),
        None => Ok(None),
    }
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    carried(path)?.map_or_else(|| fs::read(path), |bytes| Ok(bytes.into()))
}

/// Reads from `offset` on, unless it is a stream, which goes on from where it is.
pub fn open(path: &Path, offset: u64) -> io::Result<Box<dyn BufRead>> {
    if let Some(bytes) = carried(path)? {
        return Ok(Box::new(bytes.get(offset as usize..).unwrap_or_default()));
    }
    let mut file = File::open(path)?;
    if offset > 0 && file.metadata()?.is_file() {
        file.seek(SeekFrom::Start(offset))?;
    }
    Ok(Box::new(BufReader::new(file)))
}

fn unchangeable() -> io::Error {
    let cause = "it is embedded in the executable, and cannot be changed";
    io::Error::new(ErrorKind::PermissionDenied, cause)
}

/// A path where something can be put: any but one that is made from `__file__`.
pub fn on_disk(path: &Path) -> io::Result<&Path> {
    if embedded::encloses(path) { Err(unchangeable()) } else { Ok(path) }
}

/// A path whose file can be changed. One that only the executable has cannot.
pub fn writable(path: &Path) -> io::Result<&Path> {
    match embedded::find(path) {
        Some(Entry::File(..)) => Err(unchangeable()),
        _ => on_disk(path),
    }
}

/// If this fails, the file is as it was.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace(on_disk(path)?, &Contents::Bytes(bytes))
}

pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace::append(writable(path)?, bytes)
}

pub fn exists(path: &Path) -> bool {
    embedded::find(path).is_some() || or_current(path).exists()
}

pub fn is_file(path: &Path) -> bool {
    embedded::find(path).map_or_else(|| path.is_file(), |it| matches!(it, Entry::File(..)))
}

pub fn is_dir(path: &Path) -> bool {
    embedded::find(path).map_or_else(|| or_current(path).is_dir(), |it| matches!(it, Entry::Folder))
}

pub fn length(path: &Path) -> io::Result<u64> {
    match embedded::find(path) {
        Some(Entry::File(bytes, _)) => Ok(bytes.len() as u64),
        Some(Entry::Folder) => Ok(0),
        None => or_current(path).metadata().map(|metadata| metadata.len()),
    }
}

/// The same, but 0 if there is no such file.
pub fn size(path: &Path) -> u64 {
    length(path).unwrap_or(0)
}

/// The one absolute name of something that exists.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    match embedded::find(path) {
        Some(_) => Ok(embedded::place_of(path)),
        None => or_current(path).canonicalize(),
    }
}

/// The entries of a folder, by name.
pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<_> = match embedded::find(folder) {
        Some(Entry::Folder) => embedded::children(folder),
        Some(Entry::File(..)) => return Err(ErrorKind::NotADirectory.into()),
        None => (or_current(folder).read_dir()?)
            .map(|entry| Ok(folder.join(entry?.file_name())))
            .collect::<io::Result<_>>()?,
    };
    paths.sort_unstable();
    Ok(paths)
}
