//! `StatementHandle`.

use std::cell::RefCell;
use std::rc::Rc;

use zuzu_runtime::prelude::*;

use super::connection::{Database, failed};
use super::rows::{Column, Rows, Shape, parameter};

/// A compiled statement borrows its connection, so this keeps the text, by which the connection's
/// cache finds it again.
pub struct Statement {
    database: Rc<Database>,
    sql: Str,
    rows: RefCell<Rows>,
}

impl Statement {
    pub fn prepare(database: &Rc<Database>, sql: Str) -> Result<Self> {
        if sql.as_str().trim().is_empty() {
            return Err(Thrown::new("prepare failed: empty SQL statement"));
        }
        database.compile(sql.as_str())?;
        Ok(Self { database: Rc::clone(database), sql, rows: RefCell::default() })
    }

    fn execute<'a>(&self, values: impl Iterator<Item = &'a Value>) -> Result<Rows> {
        let parameters = values.map(parameter).collect::<Result<Vec<_>>>()?;
        let mut compiled = self.database.compile(self.sql.as_str())?;
        let (given, needed) = (parameters.len(), compiled.parameter_count());
        if given != needed {
            return Err(failed("execute")(rusqlite::Error::InvalidParameterCount(given, needed)));
        }
        for (position, parameter) in (1_usize..).zip(parameters) {
            compiled.raw_bind_parameter(position, parameter).map_err(failed("execute"))?;
        }
        if !compiled.readonly() {
            self.database.expect_changes()?;
        }
        Rows::read(&mut compiled).map_err(failed("execute"))
    }

    pub fn execute_batch(&self, rows: &Value) -> Result<()> {
        items(rows)?.iter().try_for_each(|row| self.execute(items(row)?.iter()).map(drop))
    }
}

fn items(array: &Value) -> Result<Vec<Value>> {
    array.unwrapped().as_array().map(Array::to_vec).ok_or_else(|| {
        let found = array.type_name();
        Thrown::type_error(format!("execute_batch expects an Array of Arrays, got {found}"))
    })
}

fn statement(this: &Value) -> Result<&Statement> {
    this.expect_native("StatementHandle")
}

/// A method that takes no arguments, and looks at the rows of the last `execute`.
fn with_rows(answer: impl Fn(&mut Rows) -> Value) -> impl Fn(&Value, Args) -> Result<Value> {
    move |this, args| {
        let [] = args.exactly()?;
        Ok(answer(&mut statement(this)?.rows.borrow_mut()))
    }
}

fn each_column(describe: fn(&Column) -> Value) -> impl Fn(&Value, Args) -> Result<Value> {
    with_rows(move |rows| rows.columns.iter().map(describe).collect::<Array>().into())
}

pub fn statement_class() -> Value {
    const TYPED_DICT: Shape = Shape { by_name: true, typed: true };
    const SHAPES: [(&str, Shape); 4] = [
        ("array", Shape { by_name: false, typed: false }),
        ("dict", Shape { by_name: true, typed: false }),
        ("typed_array", Shape { by_name: false, typed: true }),
        ("typed_dict", TYPED_DICT),
    ];

    let mut class = ClassBuilder::new("StatementHandle");
    for (name, shape) in SHAPES {
        class = class
            .method(&format!("next_{name}"), with_rows(move |rows| rows.fetch(shape).into()))
            .method(
                &format!("all_{name}"),
                with_rows(move |rows| Array::of(rows.fetch_all(shape))),
            );
    }
    class
        .method("execute", |this, args| {
            args.expect(0, usize::MAX)?;
            let statement = statement(this)?;
            statement.rows.replace(statement.execute(args.positional().iter().copied())?);
            Ok(this.clone())
        })
        .method("execute_batch", |this, args| {
            let [rows] = args.exactly()?;
            statement(this)?.execute_batch(rows).map(|()| this.clone())
        })
        .method("column_names", each_column(|column| column.name.clone().into()))
        .method(
            "column_types",
            each_column(|column| {
                Dict::from_iter(["name", "code"].map(|key| (key, column.ty.clone()))).into()
            }),
        )
        .method(
            "to_Iterator",
            with_rows(|rows| Function::iterator(rows.fetch_all(TYPED_DICT).into_iter())),
        )
        .build()
}
