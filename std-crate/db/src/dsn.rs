//! Data source names, in the forms that Perl's DBD::SQLite, DBD::Pg and DBD::mysql take.

use zuzu_runtime::prelude::*;

pub const IN_MEMORY: &str = ":memory:";

pub enum Place<'a> {
    File(&'a str),
    /// As SQLite reads one, such as `file:shop.db?mode=ro`.
    Uri(&'a str),
    #[cfg(feature = "mysql")]
    Mysql(&'a str),
    #[cfg(feature = "postgres")]
    Postgres(&'a str),
}

/// A DSN may hold a password, so no message repeats a value from it.
pub fn place(dsn: &str) -> Result<Place<'_>> {
    let mut parts = dsn.trim().splitn(3, ':');
    let [prefix, driver, attributes] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    if !prefix.eq_ignore_ascii_case("dbi") || !driver.chars().all(char::is_alphanumeric) {
        return Err(Thrown::new("connect failed: a DSN has the form dbi:SQLite:dbname=FILE"));
    }
    let unknown =
        |why: &str| Thrown::new(format!("connect failed [08001] for driver '{driver}': {why}"));
    match &*driver.to_ascii_lowercase() {
        "sqlite" => file(attributes),
        #[cfg(feature = "mysql")]
        "mysql" | "mariadb" => Ok(Place::Mysql(attributes)),
        #[cfg(not(feature = "mysql"))]
        "mysql" | "mariadb" => {
            Err(unknown("this program was built without zuzu-std's feature db-mysql"))
        }
        #[cfg(feature = "postgres")]
        "pg" | "postgres" | "postgresql" => Ok(Place::Postgres(attributes)),
        #[cfg(not(feature = "postgres"))]
        "pg" | "postgres" | "postgresql" => {
            Err(unknown("this program was built without zuzu-std's feature db-postgres"))
        }
        _ => Err(unknown("the drivers are SQLite, Pg and mysql")),
    }
}

fn file(attributes: &str) -> Result<Place<'_>> {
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
