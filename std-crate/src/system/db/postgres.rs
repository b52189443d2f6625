//! The driver for PostgreSQL.
//!
//! Values travel as text, which every type has. The crate gives text only for a simple query, so a
//! query with values is prepared by `PREPARE` and run by `EXECUTE`. No value is ever put into the
//! script's own SQL.

use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use bytes::BytesMut;
use postgres::config::SslMode;
use postgres::error::SqlState;
use postgres::types::{Format, IsNull, ToSql, Type, to_sql_checked};
use postgres::{Client, Config, NoTls, SimpleQueryMessage, Statement};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use tokio_postgres_rustls::MakeRustlsConnect;

use super::connection::STATEMENTS_KEPT;
use super::placeholders;
use super::remote::{Attributes, Cell, Session, Table};
use crate::system::tls;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);

pub struct Postgres {
    client: Client,
    /// By the script's SQL.
    prepared: HashMap<String, Prepared>,
    names_made: u64,
}

#[derive(Clone)]
struct Prepared {
    statement: Statement,
    /// The simple query that gives its rows, but for the list of values.
    query: String,
}

fn explained(error: postgres::Error) -> String {
    match (error.as_db_error(), error.source()) {
        (Some(refusal), _) => format!("[{}] {}", refusal.code().code(), refusal.message()),
        (None, Some(cause)) => format!("{error}: {cause}"),
        (None, None) => error.to_string(),
    }
}

impl Postgres {
    pub fn connect(attributes: Attributes) -> Result<Self, String> {
        let (mut config, mut needs_tls, mut roots) = (Config::new(), false, None);
        config.connect_timeout(CONNECT_TIMEOUT);
        for (key, value) in &attributes {
            let not_number = |_| format!("the DSN's {key} is not a whole number in its range");
            match key.as_str() {
                "host" => _ = config.host(value),
                "port" => _ = config.port(value.parse().map_err(not_number)?),
                "dbname" | "db" | "database" => _ = config.dbname(value),
                "user" | "username" | "uid" => _ = config.user(value),
                "password" | "pwd" => _ = config.password(value),
                "options" => _ = config.options(value),
                "application_name" => _ = config.application_name(value),
                "connect_timeout" => {
                    config.connect_timeout(Duration::from_secs(value.parse().map_err(not_number)?));
                }
                "sslmode" => needs_tls = !matches!(value.as_str(), "disable" | "allow" | "prefer"),
                "sslrootcert" => roots = Some(value),
                _ => return Err(format!("the DSN has an unknown attribute '{key}'")),
            }
        }
        if config.get_hosts().is_empty() {
            config.host("localhost");
        }
        let client = match needs_tls {
            true => config.ssl_mode(SslMode::Require).connect(secured(roots)?),
            false => config.connect(NoTls),
        };
        Ok(Self { client: client.map_err(explained)?, prepared: HashMap::new(), names_made: 0 })
    }

    fn prepare(&mut self, sql: &str) -> Result<Prepared, postgres::Error> {
        if let Some(prepared) = self.prepared.get(sql) {
            return Ok(prepared.clone());
        }
        let mut query = placeholders::numbered(sql);
        // This also refuses more than one statement.
        let statement = self.client.prepare(&query)?;
        // What has no values is not kept, so that it sees any change to its tables.
        if statement.params().is_empty() {
            return Ok(Prepared { statement, query });
        }
        if self.prepared.len() >= STATEMENTS_KEPT {
            self.forget()?;
        }
        if !statement.columns().is_empty() {
            self.names_made += 1;
            let name = format!("zuzu_{}", self.names_made);
            self.client.batch_execute(&format!("prepare {name} as {query}"))?;
            query = format!("execute {name}");
        }
        let prepared = Prepared { statement, query };
        self.prepared.insert(sql.into(), prepared.clone());
        Ok(prepared)
    }

    fn forget(&mut self) -> Result<(), postgres::Error> {
        for Prepared { statement, query } in std::mem::take(&mut self.prepared).into_values() {
            if !statement.columns().is_empty() {
                self.client.batch_execute(&query.replacen("execute", "deallocate", 1))?;
            }
        }
        Ok(())
    }

    fn rows(
        &mut self,
        Prepared { statement, query }: Prepared,
        values: &[Option<Text>],
    ) -> Result<Table, postgres::Error> {
        let literal =
            |value: &Option<Text>| value.as_ref().map_or("null".into(), |it| self.quote(&it.0));
        let query = match values {
            [] => query,
            values => format!("{query}({})", Vec::from_iter(values.iter().map(literal)).join(", ")),
        };
        let columns = statement.columns();
        let mut table = Table::default();
        for message in self.client.simple_query(&query)? {
            if let SimpleQueryMessage::Row(row) = message {
                let read = |(index, column): (usize, &postgres::Column)| {
                    Ok(row.try_get(index)?.map_or(Cell::Null, |text| cell(column.type_(), text)))
                };
                table.rows.push(columns.iter().enumerate().map(read).collect::<Result<_, _>>()?);
            }
        }
        table.columns =
            columns.iter().map(|it| (it.name().into(), it.type_().name().into())).collect();
        Ok(table)
    }
}

/// The server's certificate and name are always checked.
fn secured(file: Option<&String>) -> Result<MakeRustlsConnect, String> {
    let mut roots = rustls::RootCertStore::empty();
    roots.add_parsable_certificates(match file {
        None => tls::SYSTEM_ROOTS.clone(),
        Some(file) => CertificateDer::pem_file_iter(file)
            .and_then(Iterator::collect)
            .map_err(|error| format!("cannot read sslrootcert: {error}"))?,
    });
    let config = rustls::ClientConfig::builder_with_provider(Arc::new(tls::provider()));
    let config = config.with_safe_default_protocol_versions().map_err(|error| error.to_string())?;
    Ok(MakeRustlsConnect::new(config.with_root_certificates(roots).with_no_client_auth()))
}

impl Session for Postgres {
    fn run(&mut self, sql: &str, values: Vec<Cell>) -> Result<Table, String> {
        let prepared = self.prepare(sql).map_err(explained)?;
        let (statement, given) = (&prepared.statement, values.len());
        if given != statement.params().len() {
            return Err(format!(
                "the statement takes {} values, not {given}",
                statement.params().len()
            ));
        }
        let values = Vec::from_iter(values.into_iter().zip(statement.params()).map(text));
        if !statement.columns().is_empty() {
            let outcome = self.rows(prepared, &values);
            // Another connection has changed its columns, so the next try must prepare it afresh.
            if outcome.as_ref().is_err_and(|it| it.code() == Some(&SqlState::FEATURE_NOT_SUPPORTED))
            {
                self.prepared.remove(sql);
            }
            return outcome.map_err(explained);
        }
        let values = Vec::from_iter(values.iter().map(|value| value as &(dyn ToSql + Sync)));
        self.client.execute(statement, &values).map_err(explained)?;
        // The statements that are kept may describe tables that have now changed.
        let verb = sql.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        if matches!(&*verb, "alter" | "drop") {
            self.forget().map_err(explained)?;
        }
        Ok(Table::default())
    }

    fn begin(level: Option<&str>) -> Vec<String> {
        vec![level.map_or("begin".into(), |level| format!("begin isolation level {level}"))]
    }

    fn commits_on(_: &str) -> bool {
        false
    }

    /// With `E`, a backslash means the same whatever the server's settings.
    fn quote(&self, text: &str) -> String {
        let prefix = if text.contains('\\') { "E" } else { "" };
        format!("{prefix}'{}'", text.replace('\\', r"\\").replace('\'', "''"))
    }
}

/// A value that the server parses as the type that it wants.
#[derive(Debug)]
struct Text(String);

fn text((value, wanted): (Cell, &Type)) -> Option<Text> {
    let hex = |bytes: &[u8]| {
        bytes.iter().fold(String::from(r"\x"), |all, byte| all + &format!("{byte:02x}"))
    };
    Some(Text(match value {
        Cell::Null => return None,
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) if *wanted == Type::BYTEA => hex(text.as_bytes()),
        Cell::Text(text) => text,
        Cell::Bytes(bytes) if *wanted == Type::BYTEA => hex(&bytes),
        Cell::Bytes(bytes) => {
            String::from_utf8(bytes).unwrap_or_else(|error| hex(error.as_bytes()))
        }
    }))
}

impl ToSql for Text {
    fn to_sql(&self, _: &Type, out: &mut BytesMut) -> Result<IsNull, Box<dyn Error + Sync + Send>> {
        out.extend_from_slice(self.0.as_bytes());
        Ok(IsNull::No)
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    fn encode_format(&self, _: &Type) -> Format {
        Format::Text
    }

    to_sql_checked!();
}

fn cell(ty: &Type, text: &str) -> Cell {
    let byte = |digits: &[u8]| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
    let typed = match *ty {
        Type::BOOL => Some(Cell::Number((text == "t").into())),
        Type::INT2 | Type::INT4 | Type::INT8 | Type::OID => text.parse().ok().map(Cell::of_integer),
        Type::FLOAT4 | Type::FLOAT8 => text.parse().ok().map(Cell::Number),
        Type::BYTEA => text
            .strip_prefix(r"\x")
            .and_then(|hex| hex.as_bytes().chunks(2).map(byte).collect())
            .map(Cell::Bytes),
        _ => None,
    };
    typed.unwrap_or_else(|| Cell::Text(text.into()))
}
