//! Moving rows between files and tables. A database handle is used only through the methods that
//! scripts call, so a script that wants only CSV links no database.

use zuzu_std_codec::file::{File, Target};
use zuzu_std_codec::shape;
use zuzu_std_core::arguments;
use zuzu_std_core::prelude::*;

use super::rows::Rows;
use super::settings::{OPTIONS, Options, Settings, names};
use super::source::Input;
use super::{CSV, output};

/// The options of `load_table`. Rows are inserted one by one, whatever the `batch_size`.
const LOADING: &[&str] = &{
    const OWN: &[&str] =
        &["batch_size", "column_map", "column_types", "conflict", "create_table", "transaction"];
    let mut all = [""; OPTIONS.len() + OWN.len()];
    let (common, own) = all.split_at_mut(OPTIONS.len());
    common.copy_from_slice(OPTIONS);
    own.copy_from_slice(OWN);
    all
};

#[library::methods(DATABASE)]
impl CSV {
    /// Writes the rows of a database's table to a file, and gives back the Path.
    pub fn dump_table(
        &self,
        path: Target,
        database: &Value,
        table: &Data,
        #[options(OPTIONS)] options: arguments::Options,
    ) -> Result<Value> {
        let sql =
            format!("select * from {}", Table::new(database.clone(), table, Vec::new())?.name);
        dump(&path.file, &execute(database, sql.into(), &[])?, Settings::of(self, &options)?)?;
        Ok(path.given.clone())
    }

    /// Runs a query with an Array of values to bind, and writes its rows to a file. It gives back the
    /// Path.
    pub fn dump_query(
        &self,
        path: Target,
        database: &Value,
        sql: &Value,
        values: Option<&Value>,
        #[options(OPTIONS)] options: arguments::Options,
    ) -> Result<Value> {
        let bound = values.and_then(Value::members).unwrap_or_default();
        dump(&path.file, &execute(database, sql.clone(), &bound)?, Settings::of(self, &options)?)?;
        Ok(path.given.clone())
    }

    /// Inserts the rows of a file into a database's table, and gives the number that it tried.
    pub fn load_table(
        &self,
        path: File,
        database: &Value,
        table: &Data,
        #[options(LOADING)] options: arguments::Options,
    ) -> Result<Count> {
        let settings = Settings { collects_errors: false, ..Settings::of(self, &options)? };
        let options = Options::of(self, &options);
        let source = Rows::new(Input::File(path).read(&settings)?, settings)?;
        let rows = source.all(Rows::next)?.members().unwrap_or_default();

        let keys = match rows.first().and_then(Value::as_dict) {
            Some(row) => row.keys(),
            None => source.headers.to_vec(),
        };
        let renames = options.by_column("column_map");
        let rename = |key: &Str| renames.named(key).map_or(key.clone(), |name| name.render_plain());
        let table = Table::new(database.clone(), table, keys.iter().map(rename).collect())?;
        if options.flag("create_table")? {
            table.create(&options)?;
        }
        if options.flag("transaction")? {
            database.call(name!("begin"), &[])?;
            if let Err(failure) = table.insert(&rows, &options) {
                // The failure to report is the first one.
                let _ = database.call(name!("rollback"), &[]);
                return Err(failure);
            }
            database.call(name!("commit"), &[])?;
        } else {
            table.insert(&rows, &options)?;
        }
        Ok(rows.len() as Count)
    }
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

struct Table {
    database: Value,
    /// As a DSN names it.
    driver: &'static str,
    name: String,
    /// In the order of each row's values. With none, rows fill the table's columns from the left.
    columns: Vec<Str>,
}

impl Table {
    /// The name may have a schema before it, and may be in quotes already.
    fn new(database: Value, name: &Value, columns: Vec<Str>) -> Result<Self> {
        #[cfg(feature = "db")]
        let driver = zuzu_std_db::driver_of(&database).unwrap_or_default();
        #[cfg(not(feature = "db"))]
        let driver = "";
        let (table, name) =
            (Self { database, driver, name: String::new(), columns }, name.to_str()?);
        let parts =
            name.as_str().split('.').map(|part| table.quoted(part.trim_matches(['"', '`'])));
        Ok(Self { name: Vec::from_iter(parts).join("."), ..table })
    }

    /// Column names come from the file, so they must never be read as SQL.
    fn quoted(&self, identifier: &str) -> String {
        let quote = if self.driver == "mysql" { "`" } else { "\"" };
        format!("{quote}{}{quote}", identifier.replace(quote, &quote.repeat(2)))
    }

    /// The quoted names of the columns that a row fills.
    fn filled(&self, width: usize) -> Result<Vec<String>> {
        let mut columns = self.columns.clone();
        if columns.is_empty() {
            let none = execute(
                &self.database,
                format!("select * from {} limit 0", self.name).into(),
                &[],
            )?;
            columns = names(&none.call(name!("column_names"), &[])?);
        }
        Ok(columns.iter().take(width).map(|column| self.quoted(column.as_str())).collect())
    }

    /// The verb of an insertion that follows a `conflict` policy, and the clause that ends it.
    fn resolving(&self, policy: &str, width: usize) -> Result<(String, String)> {
        let each_column = |assign: fn(&String) -> String| -> Result<String> {
            Ok(Vec::from_iter(self.filled(width)?.iter().map(assign)).join(", "))
        };
        let clause = match (policy, self.driver) {
            ("" | "default", _) | ("abort" | "fail", "Pg" | "mysql") => String::new(),
            ("ignore", "Pg") => "on conflict do nothing".into(),
            // `insert ignore` would also store a value that does not fit, cut short or as zero.
            ("ignore", "mysql") => {
                format!("on duplicate key update {}", each_column(|it| format!("{it} = {it}"))?)
            }
            ("replace", "Pg") => {
                let sql = "select conname from pg_constraint where conrelid = ?::text::regclass \
                           and contype in ('p', 'u') order by contype, conname limit 1";
                let found = execute(&self.database, sql.into(), &[self.name.clone().into()])?;
                match names(&found.call(name!("next_array"), &[])?).first() {
                    Some(key) => format!(
                        "on conflict on constraint {} do update set {}",
                        self.quoted(key.as_str()),
                        each_column(|it| format!("{it} = excluded.{it}"))?,
                    ),
                    None => String::new(),
                }
            }
            ("replace", "mysql") => return Ok(("replace".into(), String::new())),
            ("rollback", "Pg" | "mysql") => {
                return Err(Thrown::new(
                    "only SQLite has the conflict policy 'rollback'; use transaction: true",
                ));
            }
            ("ignore" | "replace" | "abort" | "fail" | "rollback", _) => {
                return Ok((format!("insert or {policy}"), String::new()));
            }
            _ => return Err(Thrown::new(format!("unknown conflict policy '{policy}'"))),
        };
        Ok(("insert".into(), clause))
    }

    fn create(&self, options: &Options) -> Result<()> {
        // MySQL's `text` holds only 64 KiB.
        let text = if self.driver == "mysql" { "longtext" } else { "text" };
        let types: Dict = self.columns.iter().map(|column| (column.clone(), text)).collect();
        for (column, ty) in shape::entries(&options.get("column_types")).unwrap_or_default() {
            types.insert(column, ty);
        }
        let define = |(column, ty): (Str, Value)| {
            format!("{} {}", self.quoted(column.as_str()), ty.render_plain())
        };
        let definitions = Vec::from_iter(types.entries().into_iter().map(define)).join(", ");
        execute(&self.database, format!("create table {} ({definitions})", self.name).into(), &[])?;
        Ok(())
    }

    fn insert(&self, rows: &[Value], options: &Options) -> Result<()> {
        let Some(width) = rows.first().and_then(Value::item_count) else { return Ok(()) };
        let (verb, clause) = self.resolving(options.text("conflict").to_lower().as_str(), width)?;
        let columns =
            Vec::from_iter(self.columns.iter().map(|column| self.quoted(column.as_str())));
        let columns =
            if columns.is_empty() { String::new() } else { format!("({})", columns.join(", ")) };
        let sql = format!(
            "{verb} into {} {columns} values ({}) {clause}",
            self.name,
            vec!["?"; width].join(", ")
        );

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
