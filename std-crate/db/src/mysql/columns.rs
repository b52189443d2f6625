//! The types and values of a MySQL result.

use mysql::consts::ColumnType;
use mysql::{Column, Value};

use crate::cell::Cell;

const BINARY_CHARACTER_SET: u16 = 63;

pub fn type_name(column: &Column) -> String {
    use ColumnType::*;
    let is_binary = column.character_set() == BINARY_CHARACTER_SET;
    let name = match column.column_type() {
        MYSQL_TYPE_TINY if column.column_length() == 1 => "boolean",
        MYSQL_TYPE_TINY => "tinyint",
        MYSQL_TYPE_SHORT => "smallint",
        MYSQL_TYPE_INT24 => "mediumint",
        MYSQL_TYPE_LONG => "int",
        MYSQL_TYPE_LONGLONG => "bigint",
        MYSQL_TYPE_NEWDECIMAL => "decimal",
        MYSQL_TYPE_VAR_STRING if !is_binary => "varchar",
        MYSQL_TYPE_STRING if !is_binary => "char",
        MYSQL_TYPE_JSON => "json",
        other if other.is_character_type() => ["text", "blob"][usize::from(is_binary)],
        other => {
            return format!("{other:?}").trim_start_matches("MYSQL_TYPE_").to_ascii_lowercase();
        }
    };
    name.into()
}

pub fn cell((value, column): (Value, &Column)) -> Cell {
    let fraction = |microseconds: u32| match usize::from(column.decimals()) {
        digits @ 1..=6 => format!(".{microseconds:06}")[..=digits].into(),
        _ => String::new(),
    };
    match value {
        Value::NULL => Cell::Null,
        Value::Int(integer) => Cell::of_integer(integer.into()),
        Value::UInt(integer) => Cell::of_integer(integer.into()),
        // By its shortest digits, so that 0.1 stays 0.1.
        Value::Float(number) => Cell::Number(number.to_string().parse().unwrap_or(number.into())),
        Value::Double(number) => Cell::Number(number),
        Value::Bytes(bytes)
            if column.character_set() == BINARY_CHARACTER_SET
                && matches!(&*type_name(column), "blob" | "bit" | "geometry") =>
        {
            Cell::Bytes(bytes)
        }
        Value::Bytes(bytes) => Cell::of_encoded(bytes),
        Value::Date(year, month, day, hour, minute, second, microseconds) => {
            let date = format!("{year:04}-{month:02}-{day:02}");
            Cell::Text(match column.column_type() {
                ColumnType::MYSQL_TYPE_DATE => date,
                _ => format!("{date} {hour:02}:{minute:02}:{second:02}{}", fraction(microseconds)),
            })
        }
        Value::Time(is_negative, days, hours, minutes, seconds, microseconds) => {
            let (sign, hours) = (if is_negative { "-" } else { "" }, days * 24 + u32::from(hours));
            Cell::Text(format!(
                "{sign}{hours:02}:{minutes:02}:{seconds:02}{}",
                fraction(microseconds)
            ))
        }
    }
}
