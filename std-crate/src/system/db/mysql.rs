//! The driver for MySQL and MariaDB.

use std::path::PathBuf;
use std::time::Duration;

use mysql::consts::ColumnType;
use mysql::prelude::{Protocol, Queryable};
use mysql::{Column, Conn, OptsBuilder, Params, QueryResult, SslOpts, Value};

use super::connection::STATEMENTS_KEPT;
use super::remote::{Attributes, Cell, Session, Table};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
const BINARY_CHARACTER_SET: u16 = 63;
/// The error for a kind of statement that cannot be prepared.
const UNPREPARABLE: u16 = 1295;

pub struct Mysql(Conn);

fn explained(error: mysql::Error) -> String {
    match error {
        mysql::Error::MySqlError(refusal) => format!("[{}] {}", refusal.state, refusal.message),
        mysql::Error::DriverError(error) => error.to_string(),
        error => error.to_string(),
    }
}

impl Mysql {
    pub fn connect(attributes: Attributes) -> Result<Self, String> {
        let (mut needs_tls, mut roots) = (false, None);
        let mut options = OptsBuilder::new()
            .ip_or_hostname(Some("localhost"))
            .prefer_socket(false)
            .stmt_cache_size(STATEMENTS_KEPT)
            .tcp_connect_timeout(Some(CONNECT_TIMEOUT));
        for (key, value) in attributes {
            match key.strip_prefix("mysql_").or(key.strip_prefix("mariadb_")).unwrap_or(&key) {
                "host" | "hostname" => options = options.ip_or_hostname(Some(value)),
                "port" => {
                    options =
                        options.tcp_port(value.parse().map_err(|_| "the DSN's port is not one")?)
                }
                "socket" => options = options.socket(Some(value)),
                "dbname" | "db" | "database" => options = options.db_name(Some(value)),
                "user" | "username" | "uid" => options = options.user(Some(value)),
                "password" | "pwd" => options = options.pass(Some(value)),
                "ssl" => needs_tls = value != "0",
                "ssl_ca_file" => roots = Some(PathBuf::from(value)),
                // Text is always UTF-8.
                "enable_utf8" | "enable_utf8mb4" => {}
                _ => return Err(format!("the DSN has an unknown attribute '{key}'")),
            }
        }
        let tls = needs_tls.then(|| SslOpts::default().with_root_cert_path(roots));
        Conn::new(options.ssl_opts(tls)).map(Self).map_err(explained)
    }
}

impl Session for Mysql {
    fn run(&mut self, sql: &str, values: Vec<Cell>) -> Result<Table, String> {
        let outcome = match self.0.prep(sql) {
            Ok(statement) => {
                let values = Vec::from_iter(values.into_iter().map(parameter));
                self.0.exec_iter(statement, Params::from(values)).and_then(table)
            }
            Err(mysql::Error::MySqlError(refusal))
                if refusal.code == UNPREPARABLE && values.is_empty() =>
            {
                self.0.query_iter(sql).and_then(table)
            }
            Err(error) => Err(error),
        };
        outcome.map_err(explained)
    }

    fn begin(level: Option<&str>) -> Vec<String> {
        let level = level.map(|level| format!("set transaction isolation level {level}"));
        level.into_iter().chain(["start transaction".into()]).collect()
    }

    fn commits_on(verb: &str) -> bool {
        const VERBS: &str = "alter analyze check create drop flush grant install lock optimize rename \
                             repair reset revoke truncate uninstall unlock";
        VERBS.split(' ').any(|known| known == verb)
    }

    fn quote(&self, text: &str) -> String {
        Value::from(text).as_sql(self.0.no_backslash_escape())
    }
}

fn parameter(value: Cell) -> Value {
    match value {
        Cell::Null => Value::NULL,
        Cell::Number(number) if number.fract() == 0.0 && number.abs() < i64::MAX as f64 => {
            Value::Int(number as i64)
        }
        Cell::Number(number) => Value::Double(number),
        Cell::Text(text) => text.into(),
        Cell::Bytes(bytes) => bytes.into(),
    }
}

fn table<P: Protocol>(mut result: QueryResult<P>) -> mysql::Result<Table> {
    let columns = result.columns().as_ref().to_vec();
    let cells = |row: mysql::Row| row.unwrap().into_iter().zip(&columns).map(cell).collect();
    let rows = result.by_ref().map(|row| row.map(cells)).collect::<mysql::Result<_>>()?;
    Ok(Table {
        columns: columns.iter().map(|it| (it.name_str().into(), type_name(it))).collect(),
        rows,
    })
}

fn type_name(column: &Column) -> String {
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

fn cell((value, column): (Value, &Column)) -> Cell {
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
        Value::Bytes(bytes) => String::from_utf8(bytes)
            .map_or_else(|error| Cell::Bytes(error.into_bytes()), Cell::Text),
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
