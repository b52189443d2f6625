//! `CSVReader`, which parses a row when it is asked for one.

use zuzu_runtime::prelude::*;

use super::rows::Rows;
use super::settings::{Settings, name_list, names};
use super::source::Source;
use super::{chain, exports};

pub fn open(source: Source, settings: Settings) -> Result<Value> {
    Ok(exports::CSVReader.class().wrap(Rows::new(source, settings)?))
}

fn rows(reader: &Value) -> Result<&Rows> {
    reader.expect_native("a CSVReader from CSV.open")
}

pub fn class() -> Value {
    chain::class("CSVReader", METHODS)
}

static CHAINED: Definition = Definition::lazy(|| chain::result_class(METHODS));

const METHODS: chain::Methods = &[
    ("next", |this, _| rows(this)?.next().map(Value::from)),
    ("next_array", |this, _| rows(this)?.next_array().map(Value::from)),
    ("next_dict", |this, _| rows(this)?.next_dict().map(Value::from)),
    ("all_array", |this, _| rows(this)?.all(Rows::next_array)),
    ("all_dict", |this, _| rows(this)?.all(Rows::next_dict)),
    ("headers", |this, _| Ok(name_list(&rows(this)?.headers))),
    ("columns", |this, _| Ok(name_list(&rows(this)?.columns()))),
    ("set_columns", |this, args| {
        let names = names(&args.get(0));
        rows(this)?.set_columns(&names)?;
        Ok(chain::result(&CHAINED, this, name_list(&names)))
    }),
    ("row_number", |this, _| Ok(rows(this)?.rows_read().into())),
    ("skip_lines", |this, args| {
        rows(this)?.skip_lines(args.get(0).to_num()? as usize);
        Ok(this.clone())
    }),
    ("errors", |this, _| Ok(rows(this)?.errors())),
    ("close", |this, _| rows(this).map(Rows::close).map(Value::from)),
    ("to_Iterator", |this, _| {
        Ok(Function::holding(this.clone(), |reader, _, _| {
            let exhausted =
                || Thrown::of_class(&builtin::EXHAUSTED_EXCEPTION, "iterator exhausted");
            rows(reader)?.next()?.ok_or_else(exhausted)
        }))
    }),
];
