//! The classes of codecs: their options, and the methods that the text formats share.

use encoding_rs::UTF_8;
use zuzu_runtime::Handle;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{self, construct_from, expect_option};

use super::file::File;
use super::text;

/// A format whose documents are text.
pub struct TextFormat {
    pub name: &'static str,
    /// Its options, besides those that every text format has.
    pub flags: &'static [&'static str],
    pub encode: fn(&Value, Options) -> Result<String>,
    pub decode: fn(&str, Options) -> Result<Value>,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub pretty: bool,
    pub canonical: bool,
    pub pairlists: bool,
}

impl Options {
    pub fn of(codec: &Value) -> Result<Options> {
        let flag = |name| codec.key(&name)?.is_true();
        Ok(Options {
            pretty: flag(text!("pretty"))?,
            canonical: flag(text!("canonical"))?,
            pairlists: flag(text!("pairlists"))?,
        })
    }
}

/// A class whose fields are options.
pub fn with_options(name: &str) -> ClassBuilder {
    ClassBuilder::new(name)
        .constructor(|class, args| construct(zuzu_runtime::library::class_of(class), args, &[]))
}

/// An instance, from options by name or in a Dict: the class's fields, and the `others`, as slots.
pub fn construct(class: &Handle<Class>, args: Args, others: &[&str]) -> Result<Value> {
    let fields = class.fields().iter().map(|field| field.name().as_str());
    let (owner, known) =
        (class.name().as_str(), Vec::from_iter(fields.chain(others.iter().copied())));
    for (option, _) in args.all_named() {
        expect_option(owner, option.as_str(), &known)?;
    }
    let listed = arguments::Options::checked(owner, Some(&args.get(0)), &known)?;
    construct_from(class, &listed.entries(), args)
}

impl TextFormat {
    /// The other methods go through `encode` and `decode`, so a subclass need override only those.
    pub fn class(&'static self) -> Value {
        let label = move |method: &str| format!("{}.{method}", self.name);
        let encode = |this: &Value, value: Value| this.call(name!("encode"), &[&value])?.to_str();
        let decode = |this: &Value, text: Str| this.call(name!("decode"), &[&text.into()]);

        ["utf8", "pretty", "canonical"]
            .iter()
            .chain(self.flags)
            .map(|&name| Field::new(name).initially(name == "utf8"))
            .fold(with_options(self.name), ClassBuilder::field)
            .method("encode", move |this, args| {
                Ok((self.encode)(&args.get(0), Options::of(this)?)?.into())
            })
            .method("encode_binarystring", move |this, args| {
                Ok(Value::bytes(encode(this, args.get(0))?.as_str()))
            })
            .method("decode", move |this, args| {
                let source = args.get(0).render()?;
                (self.decode)(text::without_mark(source.as_str()), Options::of(this)?)
            })
            .method("decode_binarystring", move |this, args| {
                decode(this, text::of_binary(&args.get(0), &label("decode_binarystring"))?)
            })
            .method("load", move |this, args| {
                let file = File::named(&args.get(0), &label("load"))?;
                decode(this, file.read_text(UTF_8)?).map_err(|thrown| file.blame(thrown))
            })
            .method("dump", move |this, args| {
                let file = File::named(&args.get(0), &label("dump"))?;
                file.write(encode(this, args.get(1))?.as_str().as_bytes())?;
                Ok(args.get(0))
            })
            .build()
    }
}
