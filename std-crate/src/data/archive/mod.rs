//! `std/archive`: the regular files of an archive, held in memory.

mod format;
mod read;
mod write;

use zuzu_runtime::prelude::*;

use super::codec::expect_bytes;
use super::codec::file::File;
use crate::system::arguments::Options;
use format::Format;

exports! {
    Archive = lazy(archive_class),
}

struct Entry {
    /// A lone compressed stream may have none.
    path: Option<String>,
    data: Vec<u8>,
}

fn archive_class() -> Value {
    ClassBuilder::new("Archive")
        .static_method("decode", |_, args| {
            let ([bytes], [format]) = args.with_optional()?;
            decode(expect_bytes(bytes, "Archive.decode")?, Format::asked_for(format)?, None)
        })
        .static_method("encode", |_, args| {
            let ([archive], [format]) = args.with_optional()?;
            encode("Archive.encode", archive, Format::asked_for(format)?, None).map(Value::bytes)
        })
        .static_method("load", |_, args| {
            let ([path], [format]) = args.with_optional()?;
            let (file, format) = (File::named(path, "Archive.load")?, Format::asked_for(format)?);
            let name = file.to_string();
            decode(&file.read()?, format, Some(&name)).map_err(|thrown| file.blame(thrown))
        })
        .static_method("dump", |_, args| {
            let ([path, archive], [format]) = args.with_optional()?;
            let (file, format) = (File::named(path, "Archive.dump")?, Format::asked_for(format)?);
            file.write(&encode("Archive.dump", archive, format, Some(&file.to_string()))?)?;
            Ok(Value::NULL)
        })
        .build()
}

fn mistyped(place: &str, expected: &str, found: &Value) -> Thrown {
    Thrown::type_error(format!("{place} expects {expected}, got {}", found.type_name()))
}

fn decode(bytes: &[u8], format: Option<Format>, file: Option<&str>) -> Result<Value> {
    let by_name = file.and_then(Format::of_file);
    let format = format.or(by_name.map(|(format, _)| format)).or_else(|| read::detect(bytes));
    let format = format.ok_or_else(|| Thrown::new("Could not detect archive format from bytes"))?;
    let entries = read::entries(bytes, format)
        .map_err(|error| Thrown::new(format!("Archive decode failed: {error}")))?;
    let entry = |Entry { path, data }| -> Value {
        let path = path.as_deref().or(by_name.map(|(_, stem)| stem)).map(Value::from);
        Dict::from_iter([("path", Value::from(path)), ("data", Value::bytes(data))]).into()
    };
    let entries = Array::of(entries.into_iter().map(entry).collect::<Vec<_>>());
    Ok(Dict::from_iter([("format", format.name().into()), ("entries", entries)]).into())
}

fn encode(
    method: &str,
    archive: &Value,
    format: Option<Format>,
    file: Option<&str>,
) -> Result<Vec<u8>> {
    let archive = Options::of(archive).ok_or_else(|| mistyped(method, "Dict archive", archive))?;
    let listed = archive.get("entries").unwrap_or_default();
    let listed = listed
        .members()
        .ok_or_else(|| mistyped(method, "archive.entries to be an Array", &listed))?;
    let read = |(index, value)| entry(&format!("{method} archive.entries[{index}]"), value);
    let entries = listed.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?;
    let format = match format.or_else(|| Some(Format::of_file(file?)?.0)) {
        Some(format) => format,
        None => Format::asked_for(archive.get("format").as_ref())?
            .ok_or_else(|| Thrown::new(format!("{method} requires an explicit format")))?,
    };
    write::archive(&entries, format)
        .map_err(|error| Thrown::new(format!("{method} with format '{}' {error}", format.name())))
}

fn entry(place: &str, value: &Value) -> Result<Entry> {
    let entry = Options::of(value).ok_or_else(|| mistyped(place, "a Dict", value))?;
    let data = match (entry.get("data").unwrap_or_default(), entry.get("data_from")) {
        (data, Some(path)) if data.is_null() => {
            File::named(&path, &format!("{place}.data_from"))?.read()?
        }
        (data, _) => expect_bytes(&data, &format!("{place}.data"))?.to_vec(),
    };
    Ok(Entry { path: entry.text("path")?.map(|path| path.to_string()), data })
}
