//! `std/archive`: archives, held in memory.

#![forbid(unsafe_code)]

mod format;
mod member;
mod read;
mod shape;
mod sparse;
mod write;

use format::Format;
use shape::Contents;
use zuzu_std_codec::file::File;
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/archive");

module! {
    /// Zip, tar, gzip and bzip2 files.
    classes: Archive;
}

/// Packs and unpacks archives. One is a Dict of its `format` and its `entries`, with any `folders`,
/// `links` and `devices`.
#[library::class]
impl Archive {
    /// Unpacks some bytes. Without a format, it tells one from them.
    pub fn decode(
        bytes: &[u8],
        format: Option<&Str>,
    ) -> Result<DictRef<Either<Str, ArrayRef<DictRef>>>> {
        decode(bytes, Format::asked_for(format)?, None).map(Boxed::cast)
    }

    /// Packs an archive, in the format that is given or else in its own.
    pub fn encode(archive: Contents, format: Option<&Str>) -> Result<BytesRef> {
        encode("Archive.encode", archive, Format::asked_for(format)?).map(BytesRef::new)
    }

    /// Unpacks a file. Without a format, it tells one from the file's name or its bytes.
    pub fn load(
        path: File,
        format: Option<&Str>,
    ) -> Result<DictRef<Either<Str, ArrayRef<DictRef>>>> {
        let (format, name) = (Format::asked_for(format)?, path.to_string());
        let archive = decode(&path.read()?, format, Some(&name));
        archive.map(Boxed::cast).map_err(|thrown| path.blame(thrown))
    }

    /// Packs an archive into a file. Without a format, it takes that of the file's name, or else the
    /// archive's own.
    pub fn dump(path: File, archive: Contents, format: Option<&Str>) -> Result<()> {
        let by_name = || Some(Format::of_file(&path.to_string())?.0);
        path.write(&encode("Archive.dump", archive, Format::asked_for(format)?.or_else(by_name))?)
    }
}

fn decode(bytes: &[u8], format: Option<Format>, file: Option<&str>) -> Result<Value> {
    let by_name = file.and_then(Format::of_file);
    let format = format.or(by_name.map(|(format, _)| format)).or_else(|| read::detect(bytes));
    let format = format.ok_or_else(|| Thrown::new("Could not detect archive format from bytes"))?;
    let unnamed = by_name.map_or("", |(_, stem)| stem);
    let members = read::members(bytes, format, unnamed)
        .map_err(|error| Thrown::new(format!("Archive decode failed: {error}")))?;
    Ok(shape::to_value(format, members))
}

fn encode(method: &str, archive: Contents, format: Option<Format>) -> Result<Vec<u8>> {
    let format = match format {
        Some(format) => format,
        None => Format::asked_for(Some(&archive.format.render()?))?
            .ok_or_else(|| Thrown::new(format!("{method} requires an explicit format")))?,
    };
    write::archive(&archive.members, format).map_err(|error| {
        Thrown::new(format!("{method} with format '{}' failed: {error}", format.name()))
    })
}
