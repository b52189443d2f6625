//! Files as scripts see them: those that the executable carries, over those on the disk.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::embedded::{self, Entry};
use super::or_current;

/// The contents of a file, if it is carried.
pub fn carried(path: &Path) -> io::Result<Option<&'static [u8]>> {
    match embedded::find(path) {
        Some(Entry::File(bytes, _)) => Ok(Some(bytes)),
        Some(Entry::Folder) => Err(ErrorKind::IsADirectory.into()),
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

/// Refuses a file that is carried, since the next read would not see the change.
pub fn writable(path: &Path) -> io::Result<&Path> {
    match embedded::find(path) {
        Some(Entry::File(..)) => Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "it is embedded in the executable, and cannot be changed",
        )),
        _ => Ok(path),
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::write(writable(path)?, bytes)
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

/// It is 0 if there is no such file.
pub fn size(path: &Path) -> u64 {
    match embedded::find(path) {
        Some(Entry::File(bytes, _)) => bytes.len() as u64,
        Some(Entry::Folder) => 0,
        None => or_current(path).metadata().map_or(0, |metadata| metadata.len()),
    }
}

/// The one absolute name of something that exists.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    match embedded::find(path) {
        Some(_) => Ok(embedded::place_of(path)),
        None => or_current(path).canonicalize(),
    }
}

/// The entries of a folder, by name. What cannot be listed has none.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    let mut paths = embedded::children(folder);
    let on_disk = or_current(folder).read_dir().into_iter().flatten().flatten();
    paths.extend(on_disk.map(|entry| folder.join(entry.file_name())));
    paths.sort_unstable();
    paths.dedup();
    paths
}
