//! Unpacking.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

use super::Entry;
use super::format::{Compression, Format};

/// The most that an archive may expand to.
const MOST_BYTES: u64 = 1 << 30;

pub fn detect(bytes: &[u8]) -> Option<Format> {
    let compression = match bytes {
        _ if is_tar(bytes) => return Some(Format::Tar(None)),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Some(Format::Zip),
        [0x1f, 0x8b, ..] => Compression::Gzip,
        [b'B', b'Z', b'h', ..] => Compression::Bzip2,
        _ => return None,
    };
    Some(match is_tar(expanded(bytes, Some(compression))) {
        true => Format::Tar(Some(compression)),
        false => Format::Stream(compression),
    })
}

/// It starts with a header that has its magic word, or is no more than the end of an empty archive.
fn is_tar(stream: impl Read) -> bool {
    const END: usize = 1024;
    let mut start = Vec::new();
    stream.take(END as u64 + 1).read_to_end(&mut start).is_ok()
        && (start.get(257..262) == Some(b"ustar") || start == [0; END])
}

fn expanded<'a>(bytes: &'a [u8], compression: Option<Compression>) -> Box<dyn Read + 'a> {
    match compression {
        None => Box::new(bytes),
        Some(Compression::Gzip) => Box::new(MultiGzDecoder::new(bytes)),
        Some(Compression::Bzip2) => Box::new(MultiBzDecoder::new(bytes)),
    }
}

pub fn entries(bytes: &[u8], format: Format) -> io::Result<Vec<Entry>> {
    let mut allowance = Allowance(MOST_BYTES);
    match format {
        Format::Zip => zip(bytes, allowance),
        Format::Tar(None) => tar(bytes, allowance),
        // All is expanded first, so that the checksum at the end is seen.
        Format::Tar(compression) => {
            tar(&allowance.read(expanded(bytes, compression))?, Allowance(MOST_BYTES))
        }
        Format::Stream(compression) => {
            let gzip = (compression == Compression::Gzip).then(|| MultiGzDecoder::new(bytes));
            let path = gzip.as_ref().and_then(|it| it.header()?.filename()).map(text);
            Ok(vec![Entry { path, data: allowance.read(expanded(bytes, Some(compression)))? }])
        }
    }
}

fn text(name: &[u8]) -> String {
    String::from_utf8_lossy(name).into_owned()
}

fn zip(bytes: &[u8], mut allowance: Allowance) -> io::Result<Vec<Entry>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index)?;
        if file.is_file() {
            // Many tools write UTF-8 without the flag that says so.
            let path = match std::str::from_utf8(file.name_raw()) {
                Ok(name) => name.to_owned(),
                Err(_) => file.name()?.into_owned(),
            };
            entries.push(Entry { path: Some(path), data: allowance.read(file)? });
        }
    }
    Ok(entries)
}

fn tar(bytes: &[u8], mut allowance: Allowance) -> io::Result<Vec<Entry>> {
    let (mut entries, mut positions) = (Vec::<Entry>::new(), HashMap::<String, usize>::new());
    for member in tar::Archive::new(bytes).entries()? {
        let member = member?;
        let (kind, size, path) =
            (member.header().entry_type(), member.size(), text(&member.path_bytes()));
        let data = if kind.is_hard_link() {
            let original = member.link_name_bytes().and_then(|name| positions.get(&text(&name)));
            let Some(&original) = original else { continue };
            allowance.read(&entries[original].data[..])?
        } else if (kind.is_file() || kind.is_gnu_sparse()) && !path.ends_with('/') {
            let data = allowance.read(member)?;
            if (data.len() as u64) < size {
                return Err(io::Error::other(format!("the archive ends in the middle of {path}")));
            }
            data
        } else {
            continue;
        };
        positions.insert(path.clone(), entries.len());
        entries.push(Entry { path: Some(path), data });
    }
    Ok(entries)
}

/// The bytes that may still be read.
struct Allowance(u64);

impl Allowance {
    fn read(&mut self, stream: impl Read) -> io::Result<Vec<u8>> {
        let mut data = Vec::new();
        let length = stream.take(self.0 + 1).read_to_end(&mut data)?;
        let left = self.0.checked_sub(length as u64);
        self.0 = left.ok_or_else(|| io::Error::other("it expands to more than 1 GiB"))?;
        Ok(data)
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
