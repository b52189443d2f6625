//! `std/template/z`: templates whose tags are ZPath expressions.

mod file;
mod parse;
mod render;

use std::cell::OnceCell;

use zuzu_std_core::prelude::*;

use crate::path_z::ZPath;
use crate::selector;
use crate::zpath::Node;

module! {
    /// Templates whose tags are ZPath expressions.
    classes: ZTemplate;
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

/// Text with `{{ path }}` tags to fill in from data. It is made from a `string` or a `file`.
#[library::class(setup = setup)]
impl ZTemplate {
    /// Reads and parses the template. A subclass with its own `__build__` must call this one.
    pub fn __build__(&self) -> Result<()> {
        let (string, file) = (self.field(STRING).get(), self.field(FILE).get());
        if string.is_null() == file.is_null() {
            return Err(Thrown::new(if file.is_null() {
                "Missing template source: provide \"string\" or \"file\""
            } else {
                "Specify only one of \"string\" or \"file\""
            }));
        }
        Escape::default_of(self)?;
        let mut parser = parse::Parser::new(self.field(INCLUDES).get().is_true()?);
        let parts = if file.is_null() {
            parser.parse(string.to_str()?.as_str(), 0)?
        } else {
            let file = file::TemplateFile::read(file.to_str()?.as_str().as_ref())?;
            self.field(STRING).set(file.text.clone().into());
            self.field(SOURCE_FILE).set(file.path.display().to_string().into());
            parser.parse_file(file, 0)?
        };
        self.field(PARTS).set(selector::opaque(parts));
        Ok(())
    }

    /// The text, with its tags filled in from `data`.
    pub fn process(&self, data: &Value) -> Result<Str> {
        if data.is_null() {
            return Err(Thrown::new("process() requires a data model"));
        }
        let parts = self.field(PARTS).get();
        let parts: &Vec<Part> = parts.native().ok_or_else(|| {
            Thrown::new("ZTemplate is not compiled: its __build__ must call super()")
        })?;
        render::render(self, parts, &Node::root(data)?).map(Str::from)
    }

    /// The path for the text of a tag. A subclass overrides this to change the path language.
    pub fn _compile_path(&self, source: &Value) -> Result<ZPath> {
        new_path(ZPath::CLASS, source)
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    class
        .field(Field::new("string"))
        .field(Field::new("file"))
        .field(Field::new("escape").typed(Type::String).initially("html"))
        .field(Field::new("includes").initially(true))
        .field(Field::new("source_file"))
        .field(Field::new("_parts"))
}

pub(super) fn new_path<T: Boxed>(class: &'static Definition, source: &Value) -> Result<T> {
    class.value().apply(Args::mixed(&(&[], &[(&text!("path"), source)]))).map(Boxed::cast)
}
