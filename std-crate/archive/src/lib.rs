//! `std/archive`: archives, held in memory.

#![forbid(unsafe_code)]

mod format;
mod member;
mod read;
mod shape;
mod sparse;
mod write;

use format::Format;
use zuzu_runtime::prelude::*;
use zuzu_std_codec::expect_bytes;
use zuzu_std_codec::file::File;
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/archive");

exports! {
    Archive = lazy(archive_class),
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

fn decode(bytes: &[u8], format: Option<Format>, file: Option<&str>) -> Result<Value> {
    let by_name = file.and_then(Format::of_file);
    let format = format.or(by_name.map(|(format, _)| format)).or_else(|| read::detect(bytes));
    let format = format.ok_or_else(|| Thrown::new("Could not detect archive format from bytes"))?;
    let unnamed = by_name.map_or("", |(_, stem)| stem);
    let members = read::members(bytes, format, unnamed)
        .map_err(|error| Thrown::new(format!("Archive decode failed: {error}")))?;
    Ok(shape::to_value(format, members))
}

fn encode(
    method: &str,
    archive: &Value,
    format: Option<Format>,
    file: Option<&str>,
) -> Result<Vec<u8>> {
    let (members, own_format) = shape::from_value(method, archive)?;
    let format = match format.or_else(|| Some(Format::of_file(file?)?.0)) {
        Some(format) => format,
        None => Format::asked_for(own_format.as_ref())?
            .ok_or_else(|| Thrown::new(format!("{method} requires an explicit format")))?,
    };
    write::archive(&members, format).map_err(|error| {
        Thrown::new(format!("{method} with format '{}' failed: {error}", format.name()))
    })
}
