//! `std/data/xml`

#![forbid(unsafe_code)]

mod characters;
mod classes;
mod edit;
mod node;
mod parse;
mod prolog;
mod query;
mod selector;
mod serialize;
mod tree;
mod xpath;

use encoding_rs::{Encoding, UTF_8};
use zuzu_runtime::prelude::*;
use zuzu_std_codec::file::File;
use zuzu_std_codec::text;
use zuzu_std_core::exports;

use self::classes::{
    attribute, comment, dom_document, dom_node, element, text_node, xml_document, xml_node,
};
use self::node::Node;

zuzu_sources::hand_over!("std-crate/xml");

exports! {
    XML = lazy(xml),
    XMLDocument = lazy(xml_document),
    XMLNode = lazy(xml_node),
    DOMNode = lazy(dom_node),
    DOMElement = lazy(element),
    DOMAttr = lazy(attribute),
    DOMComment = lazy(comment),
    DOMText = lazy(text_node),
    DOMDocument = lazy(dom_document),
}

fn xml() -> Value {
    ClassBuilder::new("XML")
        .static_method("parse", |_, args| {
            let failure = |cause| Thrown::new(format!("XML.parse failed: {cause}"));
            document(&args.get(0).render()?).map_err(failure)
        })
        .static_method("load", |_, args| {
            let file = File::named(&args.get(0), "XML.load")?;
            document(&read(&file)?).map_err(|cause| file.failure(cause))
        })
        .static_method("dump", |_, args| {
            let ([path, node], [pretty]) = args.with_optional()?;
            let file = File::named(path, "XML.dump")?;
            let pretty = pretty.map_or(Ok(false), Value::is_true)?;
            file.write(Node::of(node)?.to_xml(pretty).as_bytes())?;
            Ok(path.clone())
        })
        .build()
}

fn document(source: &Str) -> Result<Value, String> {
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
