//! `CSVReader`, which parses a row when it is asked for one.

use zuzu_runtime::prelude::*;

use super::exports;
use super::rows::Rows;
use super::settings::{Settings, name_list, names};

pub fn open(text: &Str, settings: Settings) -> Result<Value> {
    Ok(exports::CSVReader.class().wrap(Rows::new(text, settings)?))
}

fn rows(reader: &Value) -> Result<&Rows> {
    reader.expect_native("a CSVReader from CSV.open")
}

pub fn class() -> Value {
    ClassBuilder::new("CSVReader")
        .method("next", |this, _| rows(this)?.next().map(Value::from))
        .method("next_array", |this, _| rows(this)?.next_array().map(Value::from))
        .method("next_dict", |this, _| rows(this)?.next_dict().map(Value::from))
        .method("all_array", |this, _| rows(this)?.all(Rows::next_array))
        .method("all_dict", |this, _| rows(this)?.all(Rows::next_dict))
        .method("headers", |this, _| Ok(name_list(&rows(this)?.headers)))
        .method("columns", |this, _| Ok(name_list(&rows(this)?.columns())))
        .method("set_columns", |this, args| {
            rows(this)?.set_columns(&names(&args.get(0)));
            Ok(args.get(0))
        })
        .method("row_number", |this, _| Ok(rows(this)?.rows_read().into()))
        .method("skip_lines", |this, args| {
            rows(this)?.skip_lines(args.get(0).to_num()? as usize);
            Ok(rows(this)?.rows_read().into())
        })
        .method("errors", |this, _| Ok(rows(this)?.errors()))
        .method("close", |this, _| rows(this).map(Rows::close).map(Value::from))
        .method("to_Iterator", |this, _| {
            Ok(Function::holding(this.clone(), |reader, _, _| {
                let exhausted =
                    || Thrown::of_class(&builtin::EXHAUSTED_EXCEPTION, "iterator exhausted");
                rows(reader)?.next()?.ok_or_else(exhausted)
            }))
        })
        .build()
}
