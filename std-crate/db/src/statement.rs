//! `StatementHandle`.

use std::cell::RefCell;
use std::rc::Rc;

use zuzu_runtime::prelude::*;

use super::connection::Database;
use super::rows::{Column, Rows, Shape};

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
        database.driver.check(sql.as_str())?;
        Ok(Self { database: Rc::clone(database), sql, rows: RefCell::default() })
    }

    fn execute(&self, values: &[&Value]) -> Result<Rows> {
        self.database.execute(self.sql.as_str(), values)
    }

    pub fn execute_batch(&self, rows: &Value) -> Result<()> {
        items(rows)?
            .iter()
            .try_for_each(|row| self.execute(&Vec::from_iter(&items(row)?)).map(drop))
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
            // One that fails leaves no rows of the one before.
            let rows =
                statement.execute(args.positional()).inspect_err(|_| drop(statement.rows.take()));
            statement.rows.replace(rows?);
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
