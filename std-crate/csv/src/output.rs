//! Starting a file of rows, or going on with one as it began.

use std::borrow::Cow;
use std::fs;
use std::io::Write;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use zuzu_runtime::prelude::*;
use zuzu_std_codec::file::File;
use zuzu_std_codec::text;

use super::printer::Printer;
use super::settings::Settings;
use super::{headers, layout};

/// How much of a file is read to see how it is laid out.
const START_LEN: u64 = 64 << 10;

pub fn dump(file: &File, rows: &Value, settings: Settings) -> Result<()> {
    let (printer, mut stream) = match settings.append {
        true => open(file, settings).map(|(printer, stream)| (printer, Some(stream)))?,
        false => (Printer::new(settings), None),
    };
    let (is_start, text) = (printer.is_at_start(), printer.table(rows)?);
    let bytes = encode(&text, is_start, &printer.settings, file)?;
    match &mut stream {
        Some(stream) => stream.write_all(&bytes).map_err(|error| file.failure(error)),
        None => file.write(&bytes),
    }
}

/// Opens a file for rows. Those that are appended get its encoding, its separator and its columns,
/// and start on a line of their own.
pub fn open(file: &File, mut settings: Settings) -> Result<(Printer, fs::File)> {
    let size = if settings.append { file.size() } else { 0 };
    if size == 0 {
        let stream = file.create(settings.append)?;
        return Ok((Printer::new(settings), stream));
    }
    let start = file.read_part(0, START_LEN)?;
    settings.encoding = Encoding::for_bom(&start).map_or(settings.encoding, |(marked, _)| marked);
    let bytes_of = |text| encode(text, false, &settings, file);
    let endings = [bytes_of("\n")?, bytes_of("\r")?, bytes_of(settings.dialect.eol.as_str())?];
    let is_ended = |bytes: &[u8]| endings.iter().any(|ending| bytes.ends_with(ending));

    let end = file.read_part(size.saturating_sub(endings[2].len().max(2) as u64), START_LEN)?;
    let missing = if is_ended(&end) { Vec::new() } else { endings[2].to_vec() };
    let mut lengths = (0..=start.len()).rev().step_by(endings[0].len());
    let whole_lines = lengths.find(|&len| len as u64 == size || is_ended(&start[..len]));
    let start = text::decode(&start[..whole_lines.unwrap_or(0)], settings.encoding);
    let header = adopt_layout(&start.map_err(|error| file.failure(error))?, &mut settings);
    let header = header.map_err(|thrown| file.blame(thrown))?;

    let mut stream = file.create(true)?;
    stream.write_all(&missing).map_err(|error| file.failure(error))?;
    Ok((Printer::continuing(settings, header), stream))
}

/// Takes the separator of a file that starts with `text`, and gives the names in its header.
fn adopt_layout(text: &Str, settings: &mut Settings) -> Result<Vec<Str>> {
    let layout = layout::find(text, settings);
    let mut records = layout.adopt(text, settings);
    if let Some(doubt) = layout.doubt {
        return Err(Thrown::new(doubt));
    }
    match records.next(&settings.dialect).filter(|_| settings.headers) {
        Some(header) => headers::names(&header.fields.map_err(Thrown::new)?, settings),
        None => Ok(Vec::new()),
    }
}

/// The bytes of `text` in the file's encoding. UTF-16 starts with a byte-order mark.
pub fn encode<'a>(
    text: &'a str,
    is_start: bool,
    settings: &Settings,
    file: &File,
) -> Result<Cow<'a, [u8]>> {
    let units = || is_start.then_some(0xFEFF).into_iter().chain(text.encode_utf16());
    match settings.encoding {
        encoding if encoding == UTF_16LE => Ok(units().flat_map(u16::to_le_bytes).collect()),
        encoding if encoding == UTF_16BE => Ok(units().flat_map(u16::to_be_bytes).collect()),
        encoding => match encoding.encode(text) {
            (bytes, _, false) => Ok(bytes),
            _ => Err(file.failure(format!("the encoding {} lacks a character", encoding.name()))),
        },
    }
}
