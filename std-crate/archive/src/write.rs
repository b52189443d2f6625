//! Packing. The same entries always give the same bytes.

use std::io::{self, Cursor, Write};
use std::path::is_separator;

use bzip2::write::BzEncoder;
use flate2::GzBuilder;
use tar::EntryType;
use zip::write::SimpleFileOptions;
use zuzu_runtime::os_text;

use super::format::{Compression, Format};
use super::member::{Body, Member};

/// The start of 1980, which is the earliest time that a zip file has.
const MODIFIED: u64 = 315_532_800;

pub fn archive(members: &[Member], format: Format) -> io::Result<Vec<u8>> {
    match (format, members) {
        (Format::Zip, _) => zip(members),
        (Format::Tar(None), _) => tar(members),
        (Format::Tar(Some(compression)), _) => compressed(&tar(members)?, compression, None),
        (Format::Stream(compression), [member @ Member { body: Body::File(data), .. }]) => {
            let path = (!member.path.is_empty()).then(|| name(member)).transpose()?;
            compressed(data, compression, path.and_then(|path| path.rsplit(is_separator).next()))
        }
        (Format::Stream(_), _) => {
            Err(io::Error::other("it expects exactly one entry, and no folders or links"))
        }
    }
}

fn name(member: &Member) -> io::Result<&str> {
    let path = member.path.as_str();
    let is_folder = matches!(member.body, Body::Folder);
    let fault = match &member.body {
        _ if path.is_empty() => "it requires a path for each entry".into(),
        _ if path.contains('\0') || path.ends_with('/') && !is_folder => {
            format!("it cannot name a file {path:?}")
        }
        Body::Link(target) if target.is_empty() => format!("the link '{path}' has no target"),
        Body::Device => {
            format!("it cannot write the device or pipe '{path}'; remove archive.devices")
        }
        _ => return Ok(path),
    };
    Err(io::Error::other(fault))
}

fn path(member: &Member) -> io::Result<&str> {
    member.expect_inside().and_then(|()| name(member))
}

fn zip(members: &[Member]) -> io::Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .compression_method(zip::CompressionMethod::Deflated)
        .last_modified_time(zip::DateTime::default())
        .system(zip::System::Unix);
    for member in members {
        let path = zip_text(path(member)?)?;
        if path.contains('\\') {
            let fault = format!("the backslash in '{path}' would be read as a separator; use '/'");
            return Err(io::Error::other(fault));
        }
        // `unix_permissions` would drop the set-ID and sticky bits.
        let typed = |kind: u32| options.external_attributes((kind | member.permissions()) << 16);
        match &member.body {
            Body::File(data) => {
                let is_large = data.len() as u64 >= u32::MAX.into();
                archive.start_file(path, typed(0o100_000).large_file(is_large))?;
                archive.write_all(data)?;
            }
            Body::Link(target) => {
                archive.add_symlink(path, zip_text(target.as_str())?, typed(0o120_000))?
            }
            _ => archive.add_directory(path, typed(0o040_000))?,
        }
    }
    Ok(archive.finish()?.into_inner())
}

fn zip_text(name: &str) -> io::Result<&str> {
    match os_text::encode(name) == name {
        true => Ok(name),
        false => Err(io::Error::other(format!("the name {name:?} is not UTF-8"))),
    }
}

fn tar(members: &[Member]) -> io::Result<Vec<u8>> {
    let mut archive = tar::Builder::new(Vec::new());
    for member in members {
        let path = path(member)?;
        let mut header = tar::Header::new_gnu();
        header.set_size(0);
        header.set_mode(member.permissions());
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(MODIFIED);
        match &member.body {
            Body::File(data) => {
                header.set_size(data.len() as u64);
                archive.append_data(&mut header, os_text::encode(path), &data[..])?;
            }
            Body::Link(target) => {
                header.set_entry_type(EntryType::Symlink);
                let target = os_text::encode(target.as_str());
                archive.append_link(&mut header, os_text::encode(path), target)?;
            }
            _ => {
                header.set_entry_type(EntryType::Directory);
                let path = os_text::encode(&format!("{}/", path.trim_end_matches('/')));
                archive.append_data(&mut header, path, io::empty())?;
            }
        }
    }
    archive.into_inner()
}

fn compressed(data: &[u8], compression: Compression, name: Option<&str>) -> io::Result<Vec<u8>> {
    match compression {
        Compression::Gzip => {
            let name = name.map(|name| os_text::encode(name).into_encoded_bytes());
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
