//! The rows that a query gives.

use std::collections::VecDeque;

use zuzu_runtime::prelude::*;
use zuzu_std_core::integer;

pub struct Column {
    pub name: Str,
    /// In a Dict, where a name that an earlier column has is numbered.
    key: Str,
    /// In lower case. A column that is computed has the type of its first value that is not null.
    pub ty: Str,
    coercion: fn(&Value) -> Option<Value>,
}

impl Column {
    fn new<'a>(name: &str, declared: Option<&str>, cells: impl Iterator<Item = &'a Value>) -> Self {
        let ty = Str::new(declared.unwrap_or_else(|| type_of_cells(cells))).to_lower();
        let is_any = |words: &[&str]| words.iter().any(|word| ty.as_str().contains(word));
        let coercion = if is_any(&["bool"]) {
            as_boolean
        } else if is_any(&["int", "real", "floa", "doub", "dec", "numeric"]) {
            as_number
        } else {
            |_: &Value| None
        };
        let name = Str::from(name);
        Self { key: name.clone(), name, ty, coercion }
    }

    /// A value that does not look like its column's type stays as it is.
    fn coerce(&self, cell: &mut Value) {
        if let Some(typed) = (self.coercion)(cell) {
            *cell = typed;
        }
    }
}

fn type_of_cells<'a>(mut cells: impl Iterator<Item = &'a Value>) -> &'static str {
    match cells.find(|cell| !cell.is_null()).map(Value::kind) {
        Some(Kind::Num(number)) if number.fract() == 0.0 => "integer",
        Some(Kind::Num(_)) => "real",
        Some(Kind::Bytes(_)) => "blob",
        Some(_) => "text",
        None => "unknown",
    }
}

/// A decimal that a Number would round stays text.
fn as_number(cell: &Value) -> Option<Value> {
    let text = cell.as_str()?;
    let typed = integer::parse(text)?;
    match text.trim().parse::<f64>() {
        Ok(number) if typed.as_str().is_none() => (significant_digits(text)
            == significant_digits(&format!("{number:e}")))
        .then_some(typed),
        _ => Some(typed),
    }
}

fn significant_digits(number: &str) -> String {
    let mantissa = number.chars().take_while(|c| !matches!(c, 'e' | 'E'));
    String::from_iter(mantissa.filter(char::is_ascii_digit)).trim_matches('0').into()
}

/// Numbers each repeat of a name, with a number that gives it no other column's key.
fn number_repeats(columns: &mut [Column]) {
    for index in 1..columns.len() {
        let name = &columns[index].name;
        if columns[..index].iter().any(|earlier| earlier.name == *name) {
            let is_free = |key: &String| columns.iter().all(|it| it.key.as_str() != key);
            let key = (2..=columns.len() + 1).map(|count| format!("{name}_{count}")).find(is_free);
            columns[index].key = key.unwrap_or_default().into();
        }
    }
}

fn as_boolean(cell: &Value) -> Option<Value> {
    match cell.kind() {
        Kind::Num(number) if number == 0.0 || number == 1.0 => Some((number == 1.0).into()),
        Kind::Str(text) => match text.to_lower().as_str() {
            "true" | "t" | "1" => Some(true.into()),
            "false" | "f" | "0" => Some(false.into()),
            _ => None,
        },
        _ => None,
    }
}

/// How a script wants a row.
#[derive(Clone, Copy)]
pub struct Shape {
    pub by_name: bool,
    pub typed: bool,
}

/// The rows of a query that have not been fetched. They are all read at once, so that a script can
/// change a table while it goes through them, and holds no lock if it stops half way.
#[derive(Default)]
pub struct Rows {
    pub columns: Vec<Column>,
    remaining: VecDeque<Vec<Value>>,
}

impl Rows {
    /// Takes each column's name, and its type if it was declared with one.
    pub fn new<'a>(
        columns: impl Iterator<Item = (&'a str, Option<&'a str>)>,
        remaining: VecDeque<Vec<Value>>,
    ) -> Self {
        let column = |(index, (name, declared))| {
            Column::new(name, declared, remaining.iter().map(|row| &row[index]))
        };
        let mut columns = Vec::from_iter(columns.enumerate().map(column));
        number_repeats(&mut columns);
        Self { columns, remaining }
    }

    pub fn fetch(&mut self, shape: Shape) -> Option<Value> {
        let mut cells = self.remaining.pop_front()?;
        if shape.typed {
            self.columns.iter().zip(&mut cells).for_each(|(column, cell)| column.coerce(cell));
        }
        Some(if shape.by_name {
            let names = self.columns.iter().map(|column| column.key.clone());
            names.zip(cells).collect::<Dict>().into()
        } else {
            Array::of(cells)
        })
    }

    pub fn fetch_all(&mut self, shape: Shape) -> Vec<Value> {
        std::iter::from_fn(|| self.fetch(shape)).collect()
    }
}
