//! Packing. The same entries always give the same bytes.

use std::io::{self, Cursor, Write};

use bzip2::write::BzEncoder;
use flate2::GzBuilder;
use zip::write::SimpleFileOptions;

use super::Entry;
use super::format::{Compression, Format};

const MODE: u32 = 0o644;
/// The start of 1980, which is the earliest time that a zip file has.
const MODIFIED: u64 = 315_532_800;

/// An error finishes a sentence that starts with the method's name.
pub fn archive(entries: &[Entry], format: Format) -> Result<Vec<u8>, String> {
    let named = || {
        entries
            .iter()
            .map(|entry| Ok((path(entry)?, &entry.data[..])))
            .collect::<Result<Vec<_>, String>>()
    };
    let packed = match (format, entries) {
        (Format::Zip, _) => zip(&named()?),
        (Format::Tar(None), _) => tar(&named()?),
        (Format::Tar(Some(compression)), _) => {
            tar(&named()?).and_then(|tar| compressed(&tar, compression, None))
        }
        (Format::Stream(compression), [entry]) => {
            let path = entry.path.as_ref().map(|_| path(entry)).transpose()?;
            compressed(&entry.data, compression, path.and_then(|path| path.rsplit('/').next()))
        }
        (Format::Stream(_), _) => return Err("expects exactly one entry".into()),
    };
    packed.map_err(|error| format!("failed: {error}"))
}

fn path(entry: &Entry) -> Result<&str, String> {
    match entry.path.as_deref() {
        None | Some("") => Err("requires a path for each entry".into()),
        Some(path) if path.contains('\0') || path.ends_with('/') => {
            Err(format!("cannot name a file {path:?}"))
        }
        Some(path) => Ok(path),
    }
}

fn zip(files: &[(&str, &[u8])]) -> io::Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .compression_method(zip::CompressionMethod::Deflated)
        .last_modified_time(zip::DateTime::default())
        .unix_permissions(MODE);
    for (path, data) in files {
        archive.start_file(path, options.large_file(data.len() as u64 >= u32::MAX.into()))?;
        archive.write_all(data)?;
    }
    Ok(archive.finish()?.into_inner())
}

fn tar(files: &[(&str, &[u8])]) -> io::Result<Vec<u8>> {
    let mut archive = tar::Builder::new(Vec::new());
    for &(path, data) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(data.len() as u64);
        header.set_mode(MODE);
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(MODIFIED);
        archive.append_data(&mut header, path, data)?;
    }
    archive.into_inner()
}

fn compressed(data: &[u8], compression: Compression, name: Option<&str>) -> io::Result<Vec<u8>> {
    match compression {
        Compression::Gzip => {
            let header = name.into_iter().fold(GzBuilder::new(), GzBuilder::filename);
            let mut stream = header.write(Vec::new(), flate2::Compression::default());
            stream.write_all(data).and_then(|()| stream.finish())
        }
        Compression::Bzip2 => {
            let mut stream = BzEncoder::new(Vec::new(), bzip2::Compression::default());
            stream.write_all(data).and_then(|()| stream.finish())
        }
    }
}
