//! `std/string/encode`

use zuzu_std_core::prelude::*;

module! {
    /// Text as bytes, in UTF-8 and in other character encodings.
    functions: functions;
}

const BYTE_ORDER_MARK: u32 = 0xFEFF;

#[library::functions]
pub mod functions {
    use super::*;

    /// The name of Latin-1.
    #[constant]
    pub fn ENCODING_LATIN() -> Str {
        "ISO-8859-1".into()
    }

    /// The name of UTF-8.
    #[constant]
    pub fn ENCODING_UTF8() -> Str {
        "UTF-8".into()
    }

    /// The name of UTF-16, which is written big-endian.
    #[constant]
    pub fn ENCODING_UTF16() -> Str {
        "UTF-16".into()
    }

    /// The name of UTF-32, which is written big-endian.
    #[constant]
    pub fn ENCODING_UTF32() -> Str {
        "UTF-32".into()
    }

    /// The text in the named encoding, or else in UTF-8. It throws if that lacks a character.
    pub fn encode(text: &str, encoding: Option<Encoding>) -> Result<BytesRef> {
        let encoding = encoding.unwrap_or(Encoding::Utf8);
        encoding.encode(text).map(BytesRef::new).map_err(|character| {
            let (code, name) = (u32::from(character), encoding.name());
            Thrown::new(format!("Character U+{code:04X} cannot be encoded as {name}"))
        })
    }

    /// The text that the bytes are in the named encoding, or else in UTF-8. It throws if they are
    /// not valid there.
    pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<Str> {
        let encoding = encoding.unwrap_or(Encoding::Utf8);
        let text = encoding.decode(bytes)?;
        text.ok_or_else(|| Thrown::new(format!("Invalid {} in BinaryString", encoding.name())))
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
    /// The web reads the names of these two as windows-1252, so `encoding_rs` cannot stand in for them.
    Latin1,
    Ascii,
    Legacy(&'static encoding_rs::Encoding),
}

#[derive(Clone, Copy)]
enum ByteOrder {
    Big,
    Little,
}

impl Parameter<'_> for Encoding {
    const TAKES: &'static str = "Data<String>";

    fn take(name: &Value, call: &str) -> Result<Encoding> {
        let name = name.as_str().ok_or_else(|| {
            let found = name.type_name();
            Thrown::type_error(format!("{call} encoding name must be String, got {found}"))
        })?;
        Ok(match name.replace(['-', '_'], "").to_ascii_uppercase().as_str() {
            "UTF8" => Encoding::Utf8,
            "UTF16" | "UTF16BE" => Encoding::Utf16(ByteOrder::Big),
            "UTF16LE" => Encoding::Utf16(ByteOrder::Little),
            "UTF32" | "UTF32BE" => Encoding::Utf32(ByteOrder::Big),
            "UTF32LE" => Encoding::Utf32(ByteOrder::Little),
            "ISO88591" | "ISO88591:1987" | "ISOIR100" | "LATIN1" | "LATIN" | "L1" | "CP819"
            | "IBM819" | "CSISOLATIN1" => Encoding::Latin1,
            "ASCII" | "USASCII" | "ANSIX3.41968" => Encoding::Ascii,
            _ => encoding_rs::Encoding::for_label(name.as_bytes())
                .filter(|&encoding| encoding.output_encoding() == encoding)
                .map(Encoding::Legacy)
                .ok_or_else(|| Thrown::new(format!("Unsupported encoding: {name}")))?,
        })
    }
}

impl Encoding {
    fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "UTF-8",
            Encoding::Utf16(_) => "UTF-16",
            Encoding::Utf32(_) => "UTF-32",
            Encoding::Latin1 => "ISO-8859-1",
            Encoding::Ascii => "ASCII",
            Encoding::Legacy(encoding) => encoding.name(),
        }
    }

    /// Fails with the first character that the encoding lacks.
    fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let narrow = |last: char| {
            text.chars().map(|next| if next <= last { Ok(next as u8) } else { Err(next) }).collect()
        };
        match self {
            Encoding::Utf8 => Ok(text.into()),
            Encoding::Utf16(order) => Ok(order.write(text.encode_utf16().map(u16::to_be_bytes))),
            Encoding::Utf32(order) => {
                Ok(order.write(text.chars().map(|next| u32::from(next).to_be_bytes())))
            }
            Encoding::Latin1 => narrow('\u{FF}'),
            Encoding::Ascii => narrow('\u{7F}'),
            Encoding::Legacy(encoding) => match encoding.encode(text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => {
                    let is_lacking = |next: &char| encoding.encode(next.encode_utf8(&mut [0; 4])).2;
                    Err(text.chars().find(is_lacking).unwrap_or(char::REPLACEMENT_CHARACTER))
                }
            },
        }
    }

    /// Gives `None` for bytes that are not text in the encoding.
    fn decode(self, bytes: &[u8]) -> Result<Option<Str>> {
        Ok(match self {
            Encoding::Ascii if !bytes.is_ascii() => None,
            Encoding::Utf8 | Encoding::Ascii => str::from_utf8(bytes).ok().map(Str::from),
            Encoding::Utf16(order) => {
                let units = self.units(bytes, 2, order)?.map(|unit| unit as u16);
                char::decode_utf16(units).collect::<Result<String, _>>().ok().map(Str::from)
            }
            Encoding::Utf32(order) => {
                let characters = self.units(bytes, 4, order)?.map(char::from_u32);
                characters.collect::<Option<String>>().map(Str::from)
            }
            Encoding::Latin1 => Some(encoding_rs::mem::decode_latin1(bytes).as_ref().into()),
            Encoding::Legacy(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .map(|text| text.as_ref().into()),
        })
    }

    /// The code units of `size` bytes each. A byte-order mark overrides `order` and is dropped.
    fn units(
        self,
        bytes: &[u8],
        size: usize,
        order: ByteOrder,
    ) -> Result<impl Iterator<Item = u32>> {
        if !bytes.len().is_multiple_of(size) {
            let name = self.name();
            return Err(Thrown::new(format!(
                "{name} input length must be a multiple of {size} bytes"
            )));
        }
        let marked = [ByteOrder::Big, ByteOrder::Little].into_iter().find(|order| {
            bytes.get(..size).is_some_and(|unit| order.read(unit) == BYTE_ORDER_MARK)
        });
        let order = marked.unwrap_or(order);
        Ok(bytes.chunks(size).skip(marked.is_some().into()).map(move |unit| order.read(unit)))
    }
}

impl ByteOrder {
    fn read(self, unit: &[u8]) -> u32 {
        let append = |high: u32, &low: &u8| high << 8 | u32::from(low);
        match self {
            ByteOrder::Big => unit.iter().fold(0, append),
            ByteOrder::Little => unit.iter().rfold(0, append),
        }
    }

    fn write<const N: usize>(self, big_endian_units: impl Iterator<Item = [u8; N]>) -> Vec<u8> {
        let mut bytes: Vec<u8> = big_endian_units.flatten().collect();
        if let ByteOrder::Little = self {
            bytes.chunks_mut(N).for_each(<[u8]>::reverse);
        }
        bytes
    }
}
