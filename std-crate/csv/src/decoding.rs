//! The methods of `CSV` that read.

use zuzu_std_codec::file::File;
use zuzu_std_codec::text::Binary;
use zuzu_std_core::prelude::*;

use super::reader::CSVReader;
use super::rows::Rows;
use super::settings::{OPTIONS, Settings};
use super::source::{Input, Source, Text};
use super::{CSV, layout};

macro_rules! readers {
    ($($(#[doc = $doc:literal])+ $name:ident($input:ident: $ty:ty) -> $result:ty = $make:path;)*) => {
        #[library::methods(DECODING)]
        impl CSV {$(
            $(#[doc = $doc])+
            pub fn $name(&self, $input: $ty, #[options(OPTIONS)] options: Options) -> Result<$result> {
                let settings = Settings::of(self, &options)?;
                $make(Input::from($input).read(&settings)?, settings)
            }
        )*}
    };
}

readers! {
    /// The rows of a text: Dicts if there are headers or columns, and otherwise Arrays.
    decode(text: Text) -> ArrayRef<Either<ArrayRef, DictRef>> = decode;
    /// The same as `decode`, for bytes.
    decode_binarystring(bytes: Binary) -> ArrayRef<Either<ArrayRef, DictRef>> = decode;
    /// The same as `decode`, for a file.
    load(path: File) -> ArrayRef<Either<ArrayRef, DictRef>> = decode;
    /// The `rows` of a text, and the `errors` that `decode` would have thrown.
    decode_report(text: Text) -> DictRef<ArrayRef> = report;
    /// The same as `decode_report`, for bytes.
    decode_report_binarystring(bytes: Binary) -> DictRef<ArrayRef> = report;
    /// The same as `decode_report`, for a file.
    load_report(path: File) -> DictRef<ArrayRef> = report;
    /// A reader that gives the rows of a file one at a time.
    open(path: File) -> CSVReader = CSVReader::open;
    /// The `sep_char` that a text or a file seems to have, and whether it seems to have `headers`.
    sniff(source: Input) -> DictRef<Either<Str, bool>> = sniff;
    /// The same as `sniff`, for bytes.
    sniff_binarystring(bytes: Binary) -> DictRef<Either<Str, bool>> = sniff;
}

fn decode(source: Source, settings: Settings) -> Result<ArrayRef> {
    Rows::new(source, Settings { collects_errors: false, ..settings })?.all(Rows::next)
}

fn report(source: Source, settings: Settings) -> Result<DictRef<ArrayRef>> {
    let rows = Rows::new(source, Settings { collects_errors: true, ..settings })?;
    let all = rows.all(Rows::next)?;
    Ok(Dict::of([(text!("rows"), all.into()), (text!("errors"), rows.errors().into())]).cast())
}

fn sniff(source: Source, settings: Settings) -> Result<DictRef> {
    let layout =
        layout::find(&source.text, &Settings { separator: None, headers: true, ..settings });
    Ok(DictRef::of([
        (text!("sep_char"), Str::from(layout.separator).into()),
        (text!("headers"), layout.has_header.into()),
    ]))
}
