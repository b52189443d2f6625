//! Data source names, in the forms that Perl's DBD::SQLite takes.

use zuzu_runtime::prelude::*;

use super::connection::{IN_MEMORY, Place};

/// A DSN may hold a password, so no message repeats a value from it.
pub fn place(dsn: &str) -> Result<Place<'_>> {
    let mut parts = dsn.trim().splitn(3, ':');
    let [prefix, driver, attributes] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    if !prefix.eq_ignore_ascii_case("dbi") {
        return Err(Thrown::new("connect failed: a DSN has the form dbi:SQLite:dbname=FILE"));
    }
    if !driver.eq_ignore_ascii_case("sqlite") {
        return Err(Thrown::new(format!(
            "connect failed [08001] for driver '{driver}': this runtime supports SQLite only"
        )));
    }
    match attributes.trim() {
        "" => Ok(Place::File(IN_MEMORY)),
        attributes => attributes.split(';').find_map(named_by).ok_or_else(|| {
            Thrown::new("connect failed: the DSN has no dbname=, db=, database= or uri=")
        }),
    }
}

fn named_by(attribute: &str) -> Option<Place<'_>> {
    let (key, value) = attribute.split_once('=').unwrap_or(("dbname", attribute));
    match (&*key.trim().to_ascii_lowercase(), value.trim()) {
        (_, "") if !attribute.contains('=') => None,
        ("dbname" | "db" | "database", "") => Some(Place::File(IN_MEMORY)),
        ("dbname" | "db" | "database", file) => Some(Place::File(file)),
        ("uri", uri) if !uri.is_empty() => Some(Place::Uri(uri)),
        _ => None,
    }
}
