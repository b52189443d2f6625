//! `StatementHandle`.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use zuzu_std_core::prelude::*;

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

    pub fn execute_batch(&self, rows: Batch) -> Result<()> {
        items(rows.0)?
            .iter()
            .try_for_each(|row| self.execute(&Vec::from_iter(&items(row)?)).map(drop))
    }
}

/// An Array of Arrays of values to bind.
pub struct Batch<'a>(&'a Value);

impl<'a> Parameter<'a> for Batch<'a> {
    const TAKES: &'static str = "Table<Array>";

    fn take(rows: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(rows))
    }
}

fn items(array: &Value) -> Result<Vec<Value>> {
    array.unwrapped().as_array().map(Array::to_vec).ok_or_else(|| {
        let found = array.type_name();
        Thrown::type_error(format!("execute_batch expects an Array of Arrays, got {found}"))
    })
}

// What it binds is not `Data`, as a `Time` is read through methods that may be a script's own.
/// A prepared statement, with the rows that its last `execute` gave.
#[library::class(parts(PLAIN, TYPED))]
impl StatementHandle {
    /// Runs the statement, with a value for each of its `?`s.
    pub fn execute(&self, values: &[&Value]) -> Result<&Self> {
        let statement = self.statement()?;
        // One that fails leaves no rows of the one before.
        let rows = statement.execute(values).inspect_err(|_| drop(statement.rows.take()));
        statement.rows.replace(rows?);
        Ok(self)
    }

    /// Runs the statement once for each Array of values in `rows`.
    pub fn execute_batch(&self, rows: Batch) -> Result<&Self> {
        self.statement()?.execute_batch(rows).map(|()| self)
    }

    /// The name of each column.
    pub fn column_names(&self) -> Result<ArrayRef<Str>> {
        Ok(self.rows()?.columns.iter().map(|column| column.name.clone()).collect())
    }

    /// The type of each column, as both the `name` and the `code` of a Dict.
    pub fn column_types(&self) -> Result<ArrayRef<DictRef<Str>>> {
        let describe = |column: &Column| {
            DictRef::from_iter(["name", "code"].map(|key| (key, column.ty.clone())))
        };
        Ok(self.rows()?.columns.iter().map(describe).collect())
    }

    /// A function that gives the rows that are left, as `next_typed_dict` would.
    pub fn to_Iterator(&self) -> Result<FunctionRef> {
        let rows = self.rows()?.fetch_all(Shape { by_name: true, typed: true });
        Ok(Function::iterator(rows.into_iter()).cast())
    }

    fn statement(&self) -> Result<&Statement> {
        self.expect_native("StatementHandle")
    }

    fn rows(&self) -> Result<RefMut<'_, Rows>> {
        Ok(self.statement()?.rows.borrow_mut())
    }
}

macro_rules! fetchers {
    ($part:ident, typed: $typed:literal, cell: $cell:ty; $(
        $next:ident, $all:ident -> $row:ident, by_name: $by_name:literal, $form:literal;
    )*) => {
        #[library::methods($part)]
        #[allow(clippy::type_complexity, reason = "the compiler reads the types as they are spelt")]
        impl StatementHandle {$(
            /// The next row, or null after the last.
            #[doc = $form]
            pub fn $next(&self) -> Result<Option<$row<$cell>>> {
                Ok(self.rows()?.fetch(Shape { by_name: $by_name, typed: $typed }).map(Boxed::cast))
            }

            /// The rows that are left.
            #[doc = $form]
            pub fn $all(&self) -> Result<ArrayRef<$row<$cell>>> {
                let rows = self.rows()?.fetch_all(Shape { by_name: $by_name, typed: $typed });
                Ok(Array::of(rows).cast())
            }
        )*}
    };
}

fetchers! {
    PLAIN, typed: false, cell: Option<Either<f64, Either<Str, BytesRef>>>;
    next_array, all_array -> ArrayRef, by_name: false, "A row is an Array.";
    next_dict, all_dict -> DictRef, by_name: true, "A row is a Dict, by the names of the columns.";
}

fetchers! {
    TYPED, typed: true, cell: Option<Either<Either<bool, f64>, Either<Str, BytesRef>>>;
    next_typed_array, all_typed_array -> ArrayRef, by_name: false,
        "A row is an Array, with Numbers and Booleans where the columns' types call for them.";
    next_typed_dict, all_typed_dict -> DictRef, by_name: true,
        "A row is a Dict, with Numbers and Booleans where the columns' types call for them.";
}
