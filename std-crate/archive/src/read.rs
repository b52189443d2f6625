//! Unpacking.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use tar::EntryType;
use zuzu_runtime::Str;

use super::format::{Compression, Format};
use super::member::{Body, Member, name_from};
use super::sparse::Sparse;

/// The most that an archive may expand to.
const MOST_BYTES: u64 = 1 << 30;

/// The zeros that end a tar file, and are all that an empty one has.
const TAR_END: [u8; 1024] = [0; 1024];

pub fn detect(bytes: &[u8]) -> Option<Format> {
    let compression = match bytes {
        _ if is_tar(bytes) => return Some(Format::Tar(None)),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Some(Format::Zip),
        [0x1f, 0x8b, ..] => Compression::Gzip,
        [b'B', b'Z', b'h', ..] => Compression::Bzip2,
        _ => return None,
    };
    Some(match expand(bytes, compression, TAR_END.len() as u64 + 1) {
        Ok(start) if is_tar(&start) => Format::Tar(Some(compression)),
        _ => Format::Stream(compression),
    })
}

fn is_tar(bytes: &[u8]) -> bool {
    bytes.get(257..262) == Some(b"ustar") || bytes == TAR_END
}

/// The first `most` bytes of some streams, each of which may be padded with zeros.
fn expand(mut rest: &[u8], compression: Compression, most: u64) -> io::Result<Vec<u8>> {
    let mut data = Vec::new();
    loop {
        let stream: Box<dyn Read> = match compression {
            Compression::Gzip => Box::new(GzDecoder::new(&mut rest)),
            Compression::Bzip2 => Box::new(BzDecoder::new(&mut rest)),
        };
        stream.take(most - data.len() as u64).read_to_end(&mut data)?;
        rest = after_zeros(rest);
        if rest.is_empty() || data.len() as u64 == most {
            return Ok(data);
        }
    }
}

fn after_zeros(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..]
}

/// `unnamed` is the path of a lone compressed stream that has none of its own.
pub fn members(bytes: &[u8], format: Format, unnamed: &str) -> io::Result<Vec<Member>> {
    let expanded = |compression| {
        let data = expand(bytes, compression, MOST_BYTES + 1)?;
        Allowance(MOST_BYTES).spend(data.len() as u64).map(|()| data)
    };
    let mut members = match format {
        Format::Zip => zip(bytes)?,
        Format::Tar(None) => tar(bytes)?,
        // All is expanded first, so that the checksum at the end is seen.
        Format::Tar(Some(compression)) => tar(&expanded(compression)?)?,
        Format::Stream(compression) => {
            let gzip = (compression == Compression::Gzip).then(|| GzDecoder::new(bytes));
            let path = gzip.as_ref().and_then(|it| it.header()?.filename());
            // As gunzip does, this takes no folders from the header.
            let name = path.and_then(|path| path.rsplit(|byte| b"/\\".contains(byte)).next());
            let path = name.filter(|name| !name.is_empty()).map_or(unnamed.into(), name_from);
            vec![Member { path, mode: None, body: Body::File(expanded(compression)?) }]
        }
    };
    for member in members.iter_mut().filter(|member| matches!(member.body, Body::Folder)) {
        // Some tools call the top of the archive `/`.
        member.path = match member.path.as_str().trim_end_matches('/') {
            "" => ".".into(),
            path => path.into(),
        };
    }
    members.iter().try_for_each(Member::expect_inside)?;
    Ok(members)
}

fn zip(bytes: &[u8]) -> io::Result<Vec<Member>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let (mut members, mut allowance) = (Vec::new(), Allowance(MOST_BYTES));
    for index in 0..archive.len() {
        let file = archive.by_index(index)?;
        // Many tools write UTF-8 without the flag that says so, and some write Windows's separator.
        let path = match str::from_utf8(file.name_raw()) {
            Ok(name) => name.replace('\\', "/"),
            Err(_) => file.name()?.replace('\\', "/"),
        };
        let has_mode = file.system() != zip::System::Dos;
        let mode = Some(file.external_attributes() >> 16).filter(|&mode| has_mode && mode != 0);
        let body = if path.ends_with('/') {
            Body::Folder
        } else if file.is_symlink() {
            Body::Link(name_from(&allowance.read(file)?))
        } else {
            Body::File(allowance.read(file)?)
        };
        members.push(Member { path: path.into(), mode, body });
    }
    Ok(members)
}

/// Reads on after the end of an archive if another has been joined to it.
fn tar(mut rest: &[u8]) -> io::Result<Vec<Member>> {
    let (mut members, mut allowance) = (Vec::<Member>::new(), Allowance(MOST_BYTES));
    let mut positions = HashMap::<String, usize>::new();
    loop {
        for entry in tar::Archive::new(&mut rest).entries()? {
            let original = |path: &Str| Some(&members[*positions.get(path.as_str())?].body);
            if let Some(member) = tar_member(entry?, original, &mut allowance)? {
                positions.insert(member.path.to_string(), members.len());
                members.push(member);
            }
        }
        rest = after_zeros(rest);
        if !is_tar(rest) {
            return Ok(members);
        }
    }
}

/// A hard link is a copy of its `original`. There is none for a header that is about the archive.
fn tar_member<'a>(
    mut entry: tar::Entry<impl Read>,
    original: impl Fn(&Str) -> Option<&'a Body>,
    allowance: &mut Allowance,
) -> io::Result<Option<Member>> {
    let (kind, size) = (entry.header().entry_type(), entry.size());
    if matches!(kind.as_byte(), b'g' | b'V') {
        return Ok(None);
    }
    let mut sparse = Sparse::of(&mut entry)?;
    let path = sparse.as_mut().and_then(|sparse| sparse.name.take());
    let path = path.unwrap_or_else(|| name_from(&entry.path_bytes()));
    let target = name_from(&entry.link_name_bytes().unwrap_or_default());
    let mode = entry.header().mode().ok();
    let fault = |fault: &str| io::Error::other(format!("the archive {fault} {path}"));
    let body = match kind {
        EntryType::Symlink => Body::Link(target),
        EntryType::Char | EntryType::Block | EntryType::Fifo => Body::Device,
        EntryType::Link => match original(&target) {
            Some(Body::File(data)) => Body::File(allowance.read(&data[..])?),
            Some(body) => body.clone(),
            None => return Err(fault("lacks the original of the hard link")),
        },
        _ if kind.is_dir() || path.as_str().ends_with('/') => Body::Folder,
        _ if kind.as_byte() == b'M' => return Err(fault("is a later volume, with only part of")),
        _ => match (allowance.read(entry)?, sparse) {
            (data, _) if (data.len() as u64) < size => return Err(fault("ends in the middle of")),
            (data, None) => Body::File(data),
            (stored, Some(sparse)) => {
                allowance.spend(sparse.size.saturating_sub(size))?;
                let mut data = vec![0; sparse.size as usize];
                sparse.fill(&mut data, &stored).map(|()| Body::File(data))?
            }
        },
    };
    Ok(Some(Member { path, mode, body }))
}

/// The bytes that may still be read.
struct Allowance(u64);

impl Allowance {
    fn read(&mut self, stream: impl Read) -> io::Result<Vec<u8>> {
        let mut data = Vec::new();
        let length = stream.take(self.0 + 1).read_to_end(&mut data)?;
        self.spend(length as u64).map(|()| data)
    }

    fn spend(&mut self, length: u64) -> io::Result<()> {
        let left = self.0.checked_sub(length);
        self.0 = left.ok_or_else(|| io::Error::other("it expands to more than 1 GiB"))?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_counts_all_entries_together() {
        let mut allowance = Allowance(10);
        assert_eq!(allowance.read(&[1; 6][..]).unwrap().len(), 6);
        assert_eq!(allowance.read(&[1; 4][..]).unwrap().len(), 4);
        assert!(allowance.read(io::repeat(1)).unwrap_err().to_string().contains("expands"));
    }
}
