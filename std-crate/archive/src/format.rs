//! The formats, and their names.

use zuzu_runtime::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Compression {
    Gzip,
    Bzip2,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Zip,
    Tar(Option<Compression>),
    /// One file, compressed.
    Stream(Compression),
}

/// Each has its usual name first. One whose name ends with another's comes before it.
const NAMES: [(Format, &[&str]); 6] = [
    (Format::Zip, &["zip"]),
    (Format::Tar(None), &["tar"]),
    (Format::Tar(Some(Compression::Gzip)), &["tar.gz", "tgz", "gzip+tar"]),
    (Format::Tar(Some(Compression::Bzip2)), &["tar.bz2", "tbz", "tbz2", "bzip2+tar"]),
    (Format::Stream(Compression::Gzip), &["gz", "gzip"]),
    (Format::Stream(Compression::Bzip2), &["bz2", "bzip2"]),
];

fn all() -> impl Iterator<Item = (Format, &'static str)> {
    NAMES.into_iter().flat_map(|(format, names)| names.iter().map(move |&name| (format, name)))
}

impl Format {
    /// There is none if the script leaves the choice to us.
    pub fn asked_for(name: Option<&Str>) -> Result<Option<Format>> {
        let given = name.cloned().unwrap_or_default();
        match given.to_lower().as_str().trim().trim_start_matches('.') {
            "" | "auto" => Ok(None),
            name => match all().find(|&(_, known)| known == name) {
                Some((format, _)) => Ok(Some(format)),
                None => Err(Thrown::new(format!("Unsupported archive format '{given}'"))),
            },
        }
    }

    /// The format that a file's extension gives, and its name without that.
    pub fn of_file(path: &str) -> Option<(Format, &str)> {
        let name = path.rsplit(std::path::is_separator).next()?;
        all().find_map(|(format, extension)| {
            let (stem, end) = name.split_at_checked(name.len().checked_sub(extension.len())?)?;
            Some((format, stem.strip_suffix('.').filter(|_| end.eq_ignore_ascii_case(extension))?))
        })
    }

    pub fn name(self) -> &'static str {
        all().find(|&(format, _)| format == self).map_or("", |(_, name)| name)
    }
}
