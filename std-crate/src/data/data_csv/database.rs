//! Moving rows between files and tables. A database handle is used only through the methods that
//! scripts call, so a script that wants only CSV links no database.

use zuzu_runtime::prelude::*;

use super::output;
use super::rows::Rows;
use super::settings::{Options, Settings, names};
use super::source::Source;
use crate::data::codec::file::File;
use crate::data::codec::shape;

/// The options of `load_table`. Rows are inserted one by one, whatever the `batch_size`.
const LOADING: &[&str] =
    &["batch_size", "column_map", "column_types", "conflict", "create_table", "transaction"];

pub fn dump_table(csv: &Value, args: Args) -> Result<Value> {
    let file = File::named(&args.get(0), "CSV.dump_table")?;
    let sql = format!("select * from {}", table_name(&args.get(2))?);
    dump(
        &file,
        &execute(&args.get(1), sql.into(), &[])?,
        Settings::of(csv, "CSV.dump_table", &args.get(3))?,
    )?;
    Ok(args.get(0))
}

pub fn dump_query(csv: &Value, args: Args) -> Result<Value> {
    let file = File::named(&args.get(0), "CSV.dump_query")?;
    let bound = args.get(3).members().unwrap_or_default();
    dump(
        &file,
        &execute(&args.get(1), args.get(2), &bound)?,
        Settings::of(csv, "CSV.dump_query", &args.get(4))?,
    )?;
    Ok(args.get(0))
}

/// Unless the script has chosen columns, they are those of the statement, in its order.
fn dump(file: &File, statement: &Value, mut settings: Settings) -> Result<()> {
    let mut fetch = name!("all_dict");
    if settings.columns.is_empty() {
        settings.columns = names(&statement.call(name!("column_names"), &[])?);
        // Two columns may have one name.
        fetch = name!("all_array");
    }
    output::dump(file, &statement.call(fetch, &[])?, settings)
}

/// Gives the number of rows that it tried to insert.
pub fn load_table(csv: &Value, args: Args) -> Result<Value> {
    let options = || Options::of(csv, "CSV.load_table", &args.get(3), LOADING);
    let (settings, options) =
        (Settings { collects_errors: false, ..Settings::new(options()?)? }, options()?);
    let source = Rows::new(Source::file(&args.get(0), &settings, "CSV.load_table")?, settings)?;
    let rows = source.all(Rows::next)?.members().unwrap_or_default();

    let keys = match rows.first().and_then(Value::as_dict) {
        Some(row) => row.keys(),
        None => source.headers.to_vec(),
    };
    let renames = options.by_column("column_map");
    let rename = |key: &Str| renames.named(key).map_or(key.clone(), |name| name.render_plain());
    let table = Table {
        database: args.get(1),
        name: table_name(&args.get(2))?,
        columns: keys.iter().map(rename).collect(),
    };
    if options.flag("create_table")? {
        table.create(&options)?;
    }
    if options.flag("transaction")? {
        table.database.call(name!("begin"), &[])?;
        if let Err(failure) = table.insert(&rows, &options) {
            // The failure to report is the first one.
            let _ = table.database.call(name!("rollback"), &[]);
            return Err(failure);
        }
        table.database.call(name!("commit"), &[])?;
    } else {
        table.insert(&rows, &options)?;
    }
    Ok((rows.len() as f64).into())
}

struct Table {
    database: Value,
    name: String,
    /// In the order of each row's values. With none, rows fill the table's columns from the left.
    columns: Vec<Str>,
}

impl Table {
    fn create(&self, options: &Options) -> Result<()> {
        let types: Dict = self.columns.iter().map(|column| (column.clone(), "text")).collect();
        for (column, ty) in shape::entries(&options.get("column_types")).unwrap_or_default() {
            types.insert(column, ty);
        }
        let define = |(column, ty): (Str, Value)| {
            format!("{} {}", quoted(column.as_str()), ty.render_plain())
        };
        let definitions = Vec::from_iter(types.entries().into_iter().map(define)).join(", ");
        execute(&self.database, format!("create table {} ({definitions})", self.name).into(), &[])?;
        Ok(())
    }

    fn insert(&self, rows: &[Value], options: &Options) -> Result<()> {
        let Some(width) = rows.first().and_then(Value::item_count) else { return Ok(()) };
        let verb = match options.text("conflict").to_lower().as_str() {
            "" | "default" => "insert".to_owned(),
            policy @ ("ignore" | "replace" | "abort" | "fail" | "rollback") => {
                format!("insert or {policy}")
            }
            other => return Err(Thrown::new(format!("unknown conflict policy '{other}'"))),
        };
        let columns = Vec::from_iter(self.columns.iter().map(|column| quoted(column.as_str())));
        let columns =
            if columns.is_empty() { String::new() } else { format!("({})", columns.join(", ")) };
        let sql =
            format!("{verb} into {} {columns} values ({})", self.name, vec!["?"; width].join(", "));

        let statement = self.database.call(name!("prepare"), &[&sql.into()])?;
        for row in rows {
            let values = match row.as_dict() {
                Some(dict) => dict.entries().into_iter().map(|(_, value)| value).collect(),
                None => row.members().unwrap_or_default(),
            };
            statement.call(name!("execute"), &Vec::from_iter(&values))?;
        }
        Ok(())
    }
}

fn execute(database: &Value, sql: Value, bound: &[Value]) -> Result<Value> {
    let statement = database.call(name!("prepare"), &[&sql])?;
    statement.call(name!("execute"), &Vec::from_iter(bound))?;
    Ok(statement)
}

/// The name of a table, which may have a schema before it and may be in quotes already.
fn table_name(table: &Value) -> Result<String> {
    let table = table.to_str()?;
    let parts = table.as_str().split('.').map(|part| quoted(part.trim_matches('"')));
    Ok(Vec::from_iter(parts).join("."))
}

/// Column names come from the file, so they must never be read as SQL.
fn quoted(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\""))
}
