//! Values as the text that PostgreSQL reads and writes for each type.

use std::fmt::Write;

use postgres_types::{Oid, Type};

use crate::cell::Cell;

/// What the server parses as the type that it wants.
pub fn parameter(value: &Cell, wanted: Oid) -> Option<String> {
    let wants = |ty: Type| ty.oid() == wanted;
    Some(match value {
        Cell::Null => return None,
        Cell::Number(number) if number.is_infinite() => format!("{number}inity"),
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) if wants(Type::BYTEA) => hex(text.as_bytes()),
        Cell::Text(text) => text.clone(),
        Cell::Bytes(bytes) if wants(Type::BYTEA) => hex(bytes),
        Cell::Bytes(bytes) => str::from_utf8(bytes).map_or_else(|_| hex(bytes), String::from),
        Cell::Time(time) if [Type::DATE, Type::TIME, Type::TIMETZ].into_iter().any(wants) => {
            time.zoned.clone()
        }
        // A plain `timestamp` ignores the offset, so only UTC keeps the instant.
        Cell::Time(time) => time.rfc_3339(),
    })
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::from(r"\x"), |mut all, byte| {
        let _ = write!(all, "{byte:02x}");
        all
    })
}

pub fn cell(ty: Option<&Type>, bytes: &[u8]) -> Cell {
    let typed = || {
        let text = || str::from_utf8(bytes).ok();
        match *ty? {
            Type::BOOL => Some(Cell::Number((bytes == b"t").into())),
            Type::INT2 | Type::INT4 | Type::INT8 | Type::OID => {
                text()?.parse().ok().map(Cell::of_integer)
            }
            Type::FLOAT4 | Type::FLOAT8 => text()?.parse().ok().map(Cell::Number),
            Type::BYTEA => unescaped(bytes).map(Cell::Bytes),
            _ => None,
        }
    };
    typed().unwrap_or_else(|| Cell::of_encoded(bytes.to_vec()))
}

/// Reads either form that `bytea_output` may choose.
fn unescaped(mut text: &[u8]) -> Option<Vec<u8>> {
    let byte = |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    if let Some(hex) = text.strip_prefix(br"\x") {
        return hex.chunks(2).map(|digits| byte(digits, 16)).collect();
    }
    let mut bytes = Vec::new();
    loop {
        let (next, length) = match text {
            [] => return Some(bytes),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', ..] => (byte(text.get(1..4)?, 8)?, 4),
            [plain, ..] => (*plain, 1),
        };
        bytes.push(next);
        text = &text[length..];
    }
}
