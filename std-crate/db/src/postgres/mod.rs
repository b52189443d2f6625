//! The driver for PostgreSQL. Values are always bound, and travel as text, which every type has.

mod login;
mod placeholders;
mod security;
mod text;
mod wire;

use std::collections::HashMap;
use std::io;

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use login::Login;
use postgres_protocol::IsNull;
use postgres_protocol::message::backend::Message;
use postgres_protocol::message::frontend;
use postgres_types::{Oid, Type};
use wire::{Failure, Wire};

use super::cell::{Cell, Table};
use super::driver::{Dialect, STATEMENTS_KEPT, State};
use super::remote::{Aftermath, Session};

/// After any other command, a table or a name may not be what it was when a statement was prepared.
const HARMLESS: [&str; 7] = ["SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "BEGIN", "COMMIT"];

pub struct Postgres {
    wire: Wire,
    /// As the server gave it with its last answer.
    state: State,
    /// By the script's SQL.
    prepared: HashMap<String, Prepared>,
    /// The names of statements to close with the next request.
    forgotten: Vec<String>,
    names_made: u64,
    /// Those of the types that are not built in.
    type_names: HashMap<Oid, String>,
}

#[derive(Clone)]
struct Prepared {
    name: String,
    parameters: Vec<Oid>,
}

#[derive(Default)]
struct Answer {
    parameters: Vec<Oid>,
    columns: Vec<(String, Oid, Option<Type>)>,
    rows: Vec<Vec<Cell>>,
    is_harmless: bool,
}

impl Postgres {
    /// Sends the messages that `write` makes, and reads all of the answer.
    fn request(
        &mut self,
        write: impl FnOnce(&mut BytesMut) -> io::Result<()>,
    ) -> Result<Answer, Failure> {
        let out = &mut self.wire.outbox;
        out.clear();
        self.forgotten.iter().try_for_each(|name| frontend::close(b'S', name, out))?;
        write(out)?;
        frontend::sync(out);
        self.forgotten.clear();
        self.wire.send()?;
        let (mut answer, mut failure) = (Answer::default(), None);
        loop {
            match self.wire.receive() {
                Ok(Message::ReadyForQuery(body)) => {
                    self.state = match body.status() {
                        b'I' => State::Idle,
                        b'E' => State::Aborted,
                        _ => State::Open,
                    };
                    return failure.map_or(Ok(answer), Err);
                }
                Ok(message) => failure = failure.or(self.read(message, &mut answer).err()),
                // A server says why before it closes the connection.
                Err(error) => return Err(failure.unwrap_or_else(|| error.into())),
            }
        }
    }

    fn read(&mut self, message: Message, answer: &mut Answer) -> Result<(), Failure> {
        const NO_COPY: &str = "COPY cannot use stdin or stdout here";
        match message {
            Message::ParameterDescription(body) => {
                answer.parameters = body.parameters().collect()?
            }
            Message::RowDescription(body) => {
                let mut fields = body.fields();
                while let Some(field) = fields.next()? {
                    let oid = field.type_oid();
                    answer.columns.push((field.name().into(), oid, Type::from_oid(oid)));
                }
            }
            Message::DataRow(body) => {
                let (mut ranges, mut row) =
                    (body.ranges(), Vec::with_capacity(answer.columns.len()));
                for (_, _, ty) in &answer.columns {
                    let bytes = ranges.next()?.flatten().map(|range| &body.buffer()[range]);
                    row.push(bytes.map_or(Cell::Null, |bytes| text::cell(ty.as_ref(), bytes)));
                }
                answer.rows.push(row);
            }
            Message::CommandComplete(body) => {
                let tag = body.tag()?;
                answer.is_harmless = HARMLESS.iter().any(|command| tag.starts_with(command));
            }
            Message::CopyInResponse(_) => {
                frontend::copy_fail(NO_COPY, &mut self.wire.outbox)?;
                frontend::sync(&mut self.wire.outbox);
                self.wire.send()?;
            }
            Message::CopyOutResponse(_) => return Err(Failure::saying(NO_COPY)),
            Message::ErrorResponse(body) => return Err(Failure::of(&body)),
            _ => {}
        }
        Ok(())
    }

    /// Runs a statement that has no values, in one exchange.
    fn run_once(&mut self, sql: &str) -> Result<Answer, Failure> {
        self.request(|out| {
            frontend::parse("", sql, [], out).and_then(|()| execute("", Vec::new(), out))
        })
    }

    fn prepare(&mut self, sql: &str) -> Result<Prepared, Failure> {
        if let Some(prepared) = self.prepared.get(sql) {
            return Ok(prepared.clone());
        }
        if self.prepared.len() >= STATEMENTS_KEPT {
            self.forget();
        }
        self.names_made += 1;
        let name = format!("zuzu_{}", self.names_made);
        let Answer { parameters, .. } = self.request(|out| {
            frontend::parse(&name, &placeholders::numbered(sql), [], out)?;
            frontend::describe(b'S', &name, out)
        })?;
        Ok(self.prepared.entry(sql.into()).or_insert(Prepared { name, parameters }).clone())
    }

    fn run_prepared(&mut self, sql: &str, values: &[Cell]) -> Result<Answer, Failure> {
        let Prepared { name, parameters } = self.prepare(sql)?;
        let (needed, given) = (parameters.len(), values.len());
        if given != needed {
            return Err(Failure::saying(format!(
                "the statement takes {needed} values, not {given}"
            )));
        }
        let values = values.iter().zip(parameters).map(|(value, ty)| text::parameter(value, ty));
        // The cause may be that another connection has changed a table.
        self.request(|out| execute(&name, values.collect(), out)).inspect_err(|_| self.forget())
    }

    fn forget(&mut self) {
        self.forgotten.extend(self.prepared.drain().map(|(_, prepared)| prepared.name));
    }

    fn answer(&mut self, sql: &str, values: &[Cell]) -> Result<Answer, Failure> {
        let outcome = match values {
            [] => self.run_once(&placeholders::numbered(sql)),
            _ => match self.run_prepared(sql, values) {
                // Its columns have changed since it was prepared, so it has not run.
                Err(it) if it.routine == "RevalidateCachedQuery" && self.state == State::Idle => {
                    self.run_prepared(sql, values)
                }
                outcome => outcome,
            },
        };
        if outcome.as_ref().is_ok_and(|answer| !answer.is_harmless) {
            self.forget();
        }
        outcome
    }

    fn type_name(&mut self, oid: Oid) -> Result<String, Failure> {
        if !self.type_names.contains_key(&oid) {
            let sql = format!("select typname from pg_catalog.pg_type where oid = {oid}");
            let name = match self.run_once(&sql)?.rows.into_iter().flatten().next() {
                Some(Cell::Text(name)) => name,
                _ => "unknown".into(),
            };
            self.type_names.insert(oid, name);
        }
        Ok(self.type_names[&oid].clone())
    }
}

fn execute(statement: &str, values: Vec<Option<String>>, out: &mut BytesMut) -> io::Result<()> {
    let write = |value: Option<String>, out: &mut BytesMut| {
        out.extend_from_slice(value.as_deref().unwrap_or_default().as_bytes());
        Ok(if value.is_some() { IsNull::No } else { IsNull::Yes })
    };
    frontend::bind("", statement, [], values, write, [], out)
        .map_err(|_| io::Error::other("the values are too many or too long"))?;
    frontend::describe(b'P', "", out)?;
    frontend::execute("", 0, out)
}

impl Session for Postgres {
    const DIALECT: Dialect = Dialect::Postgres;
    type Settings = Login;

    fn settings(attributes: &str) -> Result<Login, String> {
        Login::new(attributes)
    }

    fn connect(login: Login) -> Result<Self, String> {
        Ok(Self {
            wire: login.connect()?,
            state: State::Idle,
            prepared: HashMap::new(),
            forgotten: Vec::new(),
            names_made: 0,
            type_names: HashMap::new(),
        })
    }

    fn run(&mut self, sql: &str, values: Vec<Cell>) -> Result<Table, String> {
        let Answer { columns, rows, .. } = self.answer(sql, &values)?;
        let column = |(name, oid, ty): (String, Oid, Option<Type>)| {
            Ok((name, ty.map_or_else(|| self.type_name(oid), |ty| Ok(ty.name().into()))?))
        };
        Ok(Table {
            columns: columns.into_iter().map(column).collect::<Result<_, Failure>>()?,
            rows,
        })
    }

    fn command(&mut self, sql: &str) -> Result<(), String> {
        self.run(sql, Vec::new()).map(drop)
    }

    fn state(&mut self) -> Result<State, String> {
        Ok(self.state)
    }

    fn aftermath(&self) -> Aftermath {
        Aftermath { may_have_ended_transaction: self.state == State::Idle, ..Aftermath::default() }
    }

    /// With `E`, a backslash means the same whatever the server's settings.
    fn quote(&mut self, text: &str) -> Result<String, String> {
        Ok(format!("E'{}'", text.replace('\\', r"\\").replace('\'', "''")))
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.wire.outbox.clear();
        frontend::terminate(&mut self.wire.outbox);
        let _ = self.wire.send();
    }
}
