//! A `Time` that is bound to a statement.

#![allow(dead_code, reason = "a program may have only some of the drivers")]

use zuzu_runtime::prelude::*;

pub struct Timestamp {
    /// Such as `2026-03-20T03:00:00.500000`.
    pub utc: String,
    /// Such as `2026-03-20 12:00:00.500000+09:00`.
    pub zoned: String,
}

impl Timestamp {
    pub fn of(value: &Value) -> Result<Option<Self>> {
        if !zuzu_std_core::time::is_time(value) {
            return Ok(None);
        }
        let epoch = value.call(name!("epoch"), &[])?.to_num()?;
        let fraction = match ((epoch - epoch.floor()) * 1e6).round() as u32 {
            0 => String::new(),
            microseconds => format!(".{:06}", microseconds.min(999_999)),
        };
        let written = |time: &Value, pattern: String| -> Result<String> {
            Ok(time.call(name!("strftime"), &[&pattern.into()])?.render()?.to_string())
        };
        Ok(Some(Self {
            utc: written(
                &value.call(name!("as_utc"), &[])?,
                format!("%Y-%m-%dT%H:%M:%S{fraction}"),
            )?,
            zoned: written(value, format!("%Y-%m-%d %H:%M:%S{fraction}%:z"))?,
        }))
    }

    /// In this form, the order of texts is that of their instants.
    pub fn rfc_3339(&self) -> String {
        format!("{}+00:00", self.utc)
    }
}
