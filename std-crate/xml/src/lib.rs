//! `std/data/xml`

#![forbid(unsafe_code)]

mod characters;
mod classes;
mod edit;
mod node;
mod parse;
mod prolog;
mod query;
mod reading;
mod selector;
mod serialize;
mod tree;
mod xpath;

use encoding_rs::{Encoding, UTF_8};
use zuzu_std_codec::file::{File, Target};
use zuzu_std_codec::text;
use zuzu_std_core::prelude::*;

pub use self::classes::{
    DOMAttr, DOMComment, DOMDocument, DOMElement, DOMNode, DOMText, XMLDocument, XMLNode,
};
use self::node::Node;

zuzu_sources::hand_over!("std-crate/xml");

module! {
    /// XML documents, with a DOM, XPath and CSS selectors.
    classes: XML, XMLDocument, XMLNode, DOMNode, DOMElement, DOMAttr, DOMComment, DOMText,
        DOMDocument;
}

/// Reads and writes XML documents.
#[library::class]
impl XML {
    /// The document that some text spells.
    pub fn parse(text: Option<&Str>) -> Result<XMLDocument> {
        let failure = |cause| Thrown::new(format!("XML.parse failed: {cause}"));
        document(&or_empty(text)).map_err(failure)
    }

    /// The document in a file, read in the encoding that it declares.
    pub fn load(path: File) -> Result<XMLDocument> {
        document(&read(&path)?).map_err(|cause| path.failure(cause))
    }

    /// Writes a document or a node to a file, indented if `pretty`, and gives the path.
    pub fn dump(path: Target, node: &Data, pretty: Option<bool>) -> Result<Value> {
        path.file.write(Node::of(node)?.to_xml(pretty.unwrap_or(false)).as_bytes())?;
        Ok(path.given.clone())
    }
}

/// A String argument. One that is left out is empty.
fn or_empty(text: Option<&Str>) -> Str {
    text.cloned().unwrap_or_default()
}

fn document(source: &Str) -> Result<XMLDocument, String> {
    let tree = parse::parse(&text::with_line_feeds(text::without_mark(source.as_str())))?;
    Ok(Node::document(tree).object())
}

/// Unlike the other formats, XML can say which code page it is in.
fn read(file: &File) -> Result<Str> {
    let bytes = file.read()?;
    text::decode(&bytes, declared_encoding(&bytes).unwrap_or(UTF_8))
        .map_err(|error| file.failure(error))
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let name = parse::declared_encoding(
        bytes.split_inclusive(|&byte| byte == b'>').next()?.utf8_chunks().next()?.valid(),
    )?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label(name.as_bytes()).map(Encoding::output_encoding)
}
