//! Archives as scripts have them.
//!
//! `entries` has only the regular files, so that a script can write out each one. The other members
//! are in lists beside it. A list that is empty and a mode that is the usual one are left out.

use zuzu_runtime::library::expected;
use zuzu_std_codec::file::File;
use zuzu_std_core::prelude::*;

use super::format::Format;
use super::member::{Body, Member, PERMISSIONS};

type ReadBody = fn(place: &str, &Options) -> Result<Body>;

/// Each with the keys of its items. Links are last, so that no file is unpacked through one.
const LISTS: [(&str, &[&str], ReadBody); 4] = [
    ("folders", &["mode", "path"], |_, _| Ok(Body::Folder)),
    ("entries", &["data", "data_from", "mode", "path"], contents),
    ("devices", &["mode", "path"], |_, _| Ok(Body::Device)),
    ("links", &["path", "target"], |_, link| {
        Ok(Body::Link(link.text("target")?.unwrap_or_default()))
    }),
];

pub fn to_value(format: Format, members: Vec<Member>) -> Value {
    let lists = [(); LISTS.len()].map(|()| Array::default());
    let [folders, entries, devices, links] = &lists;
    for member in members {
        let path = Some(member.path.clone()).filter(|path| !path.is_empty());
        let item = Dict::from_iter([("path", Value::from(path))]);
        if member.permissions() != member.usual_mode() && !matches!(member.body, Body::Link(_)) {
            item.insert("mode", f64::from(member.permissions()));
        }
        let list = match member.body {
            Body::Folder => folders,
            Body::Device => devices,
            Body::File(data) => {
                item.insert("data", Value::bytes(data));
                entries
            }
            Body::Link(target) => {
                item.insert("target", target);
                links
            }
        };
        list.push(item.into());
    }
    let archive = Dict::from_iter([("format", format.name())]);
    for ((name, ..), list) in LISTS.into_iter().zip(lists) {
        if name == "entries" || !list.is_empty() {
            archive.insert(name, list);
        }
    }
    archive.into()
}

/// An archive that a script has passed.
pub struct Contents {
    pub members: Vec<Member>,
    /// The format that it names, or null.
    pub format: Value,
}

impl Parameter<'_> for Contents {
    const TAKES: &'static str = "Data<Dict,PairList>";

    fn take(archive: &Value, method: &str) -> Result<Contents> {
        let archive =
            Options::of(archive).ok_or_else(|| expected(method, "Dict archive", archive))?;
        archive.expect(method, &["devices", "entries", "folders", "format", "links"])?;
        let mut members = Vec::new();
        for (name, keys, body) in LISTS {
            let list = archive.get(name).unwrap_or_default();
            if list.is_null() && name != "entries" {
                continue;
            }
            let items = list.members();
            let items = items.ok_or_else(|| {
                expected(method, &format!("archive.{name} to be an Array"), &list)
            })?;
            for (index, item) in items.iter().enumerate() {
                let place = format!("{method} archive.{name}[{index}]");
                let item = Options::of(item).ok_or_else(|| expected(&place, "a Dict", item))?;
                item.expect(&place, keys)?;
                let (path, body) = (item.text("path")?.unwrap_or_default(), body(&place, &item)?);
                members.push(Member { path, mode: mode(&place, &item)?, body });
            }
        }
        Ok(Contents { members, format: archive.get("format").into() })
    }
}

fn contents(place: &str, entry: &Options) -> Result<Body> {
    Ok(Body::File(match (entry.get("data"), entry.get("data_from")) {
        (None, Some(path)) => File::named(&path, &format!("{place}.data_from"))?.read()?,
        (data, None) => {
            <&[u8]>::take(&data.unwrap_or_default(), &format!("{place}.data"))?.to_vec()
        }
        _ => return Err(Thrown::new(format!("{place} has both data and data_from"))),
    }))
}

fn mode(place: &str, item: &Options) -> Result<Option<u32>> {
    let Some(mode) = item.get("mode") else {
        return Ok(item.get("data_from").and_then(|path| mode_on_disk(&path)));
    };
    let number = mode.as_num().ok_or_else(|| expected(place, "a Number as its mode", &mode))?;
    match number as u32 {
        bits @ ..=PERMISSIONS if f64::from(bits) == number => Ok(Some(bits)),
        _ => Err(Thrown::new(format!("{place} expects a mode from 0 to 0o7777, got {number}"))),
    }
}

#[cfg(unix)]
fn mode_on_disk(path: &Value) -> Option<u32> {
    let metadata = zuzu_std_io::path_of(path)?.metadata().ok()?;
    Some(std::os::unix::fs::MetadataExt::mode(&metadata))
}

#[cfg(not(unix))]
fn mode_on_disk(_: &Value) -> Option<u32> {
    None
}
