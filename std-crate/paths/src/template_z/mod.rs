//! `std/template/z`: templates whose tags are ZPath expressions.

mod file;
mod parse;
mod render;

use std::cell::OnceCell;

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

use crate::zpath::Node;
use crate::{path_z, selector};

exports! {
    ZTemplate = lazy(class),
}

/// The slots of the fields.
const STRING: usize = 0;
const FILE: usize = 1;
const ESCAPE: usize = 2;
const INCLUDES: usize = 3;
const SOURCE_FILE: usize = 4;
const PARTS: usize = 5;

enum Part {
    Text(Str),
    /// `{{ path }}`, with the escaping that the tag asks for, if it does.
    Output(Expression, Option<Escape>),
    /// `{{# path }} … {{/}}`
    Block(Expression, Vec<Part>),
}

struct Expression {
    source: Str,
    /// Compiled when it is first rendered, so a bad path in a block that is skipped does no harm.
    path: OnceCell<Value>,
}

#[derive(Clone, Copy)]
enum Escape {
    Html,
    Raw,
}

impl Escape {
    fn named(name: &str) -> Option<Escape> {
        match name.to_lowercase().as_str() {
            "html" => Some(Escape::Html),
            "raw" => Some(Escape::Raw),
            _ => None,
        }
    }

    fn default_of(template: &Value) -> Result<Escape> {
        let name = template.field(ESCAPE).get().to_str()?.to_lower();
        Escape::named(name.as_str())
            .ok_or_else(|| Thrown::new(format!("Invalid escape mode \"{name}\"")))
    }
}

fn class() -> Value {
    ClassBuilder::new("ZTemplate")
        .field(Field::new("string"))
        .field(Field::new("file"))
        .field(Field::new("escape").typed(Type::String).initially("html"))
        .field(Field::new("includes").initially(true))
        .field(Field::new("source_file"))
        .field(Field::new("_parts"))
        .method("__build__", |this, _| build(this).map(Value::from))
        .method("process", process)
        .method("_compile_path", |_, args| new_path(&path_z::exports::ZPath, args))
        .build()
}

/// The body of `_compile_path`, which a subclass overrides to change the path language.
pub(super) fn new_path(class: &'static Definition, args: Args) -> Result<Value> {
    let [source] = args.exactly()?;
    class.value().apply(Args::mixed(&(&[], &[(&text!("path"), source)])))
}

fn build(this: &Value) -> Result<()> {
    let (string, file) = (this.field(STRING).get(), this.field(FILE).get());
    if string.is_null() == file.is_null() {
        return Err(Thrown::new(if file.is_null() {
            "Missing template source: provide \"string\" or \"file\""
        } else {
            "Specify only one of \"string\" or \"file\""
        }));
    }
    Escape::default_of(this)?;
    let mut parser = parse::Parser::new(this.field(INCLUDES).get().is_true()?);
    let parts = if file.is_null() {
        parser.parse(string.to_str()?.as_str(), 0)?
    } else {
        let file = file::TemplateFile::read(file.to_str()?.as_str().as_ref())?;
        this.field(STRING).set(file.text.clone().into());
        this.field(SOURCE_FILE).set(file.path.display().to_string().into());
        parser.parse_file(file, 0)?
    };
    this.field(PARTS).set(selector::opaque(parts));
    Ok(())
}

fn process(this: &Value, args: Args) -> Result<Value> {
    let [data] = args.exactly()?;
    if data.is_null() {
        return Err(Thrown::new("process() requires a data model"));
    }
    let parts = this.field(PARTS).get();
    let parts: &Vec<Part> = parts
        .native()
        .ok_or_else(|| Thrown::new("ZTemplate is not compiled: its __build__ must call super()"))?;
    render::render(this, parts, &Node::root(data)?).map(Value::from)
}
