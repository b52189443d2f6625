//! The classes of codecs: their options, and the methods that the text formats share.

use std::ops::Deref;

use encoding_rs::UTF_8;
use zuzu_std_core::prelude::*;

use super::file::File;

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

/// Adds the options that every text format has.
pub fn text_fields(class: ClassBuilder) -> ClassBuilder {
    let field = |name| Field::new(name).initially(name == "utf8");
    ["utf8", "pretty", "canonical"].map(field).into_iter().fold(class, ClassBuilder::field)
}

/// Declares the class of a format whose documents are text. Its other methods go through `encode`
/// and `decode` by name, so a subclass need override only those.
#[macro_export]
macro_rules! text_format {
    (
        $(#[doc = $doc:literal])+
        $class:ident {
            setup: $setup:path,
            encode($value:ty): $encode:path,
            decode -> $decoded:ty: $decode:path,
        }
    ) => {
        $(#[doc = $doc])+
        #[library::class(setup = $setup)]
        impl $class {
            /// Makes a codec, with options by name or in a Dict.
            #[constructor]
            pub fn construct(
                class: &Handle<Class>,
                #[options(&[])] options: zuzu_std_core::arguments::Options,
                #[options(&[])] named: Named,
            ) -> Result<Value> {
                ::zuzu_std_core::arguments::configured(class, &options, named)
            }

            /// The text that stands for a value.
            pub fn encode(&self, value: Option<$value>) -> Result<Str> {
                let value = $crate::class::or_null(value);
                $encode(&value, $crate::class::Options::of(self)?).map(Str::from)
            }

            /// The same text as `encode` gives, in UTF-8.
            pub fn encode_binarystring(&self, value: Option<$value>) -> Result<BytesRef> {
                Ok(BytesRef::new($crate::class::encoded(self, value)?.as_str().as_bytes()))
            }

            /// The value that a text stands for.
            pub fn decode(&self, text: Option<&Str>) -> Result<$decoded> {
                let text = $crate::text::without_mark(text.map_or("", Str::as_str));
                $decode(text, $crate::class::Options::of(self)?).map(Boxed::cast)
            }

            /// Decodes bytes, which are UTF-8 unless a byte-order mark says otherwise.
            pub fn decode_binarystring(&self, bytes: $crate::text::Binary) -> Result<Value> {
                self.call(name!("decode"), &[&bytes.0.into()])
            }

            /// Reads a file, and decodes it.
            pub fn load(&self, path: $crate::file::File) -> Result<Value> {
                $crate::class::load(self, &path)
            }

            /// Replaces a file with the text of a value, and gives back the Path.
            pub fn dump(&self, path: $crate::file::Target, value: Option<$value>) -> Result<Value> {
                path.file.write($crate::class::encoded(self, value)?.as_str().as_bytes())?;
                Ok(path.given.clone())
            }
        }
    };
}

pub fn or_null(value: Option<impl Deref<Target = Value>>) -> Value {
    value.as_deref().cloned().into()
}

/// What the `encode` of `codec`, which may be a script's own, gives.
pub fn encoded(codec: &Value, value: Option<impl Deref<Target = Value>>) -> Result<Str> {
    codec.call(name!("encode"), &[&or_null(value)])?.to_str()
}

pub fn load(codec: &Value, file: &File) -> Result<Value> {
    let text = file.read_text(UTF_8)?;
    codec.call(name!("decode"), &[&text.into()]).map_err(|thrown| file.blame(thrown))
}

/// What is encoded in a format whose documents are maps. The encoder refuses anything else.
pub struct Map<'a>(&'a Value);

impl<'a> Parameter<'a> for Map<'a> {
    const TAKES: &'static str = "Data<Dict,PairList>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(value))
    }
}

impl Deref for Map<'_> {
    type Target = Value;

    fn deref(&self) -> &Value {
        self.0
    }
}
