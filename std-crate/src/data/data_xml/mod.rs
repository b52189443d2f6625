//! `std/data/xml`

mod classes;
mod edit;
mod node;
mod parse;
mod query;
mod selector;
mod serialize;
mod tree;
mod xpath;

use encoding_rs::Encoding;
use zuzu_runtime::prelude::*;

use self::classes::{
    attribute, comment, dom_document, dom_node, element, text_node, xml_document, xml_node,
};
use self::node::Node;
use super::codec::file::File;
use super::codec::text;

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
        .static_method("parse", |_, args| document(&args.get(0).render()?))
        .static_method("load", |_, args| document(&read(&File::named(&args.get(0), "XML.load")?)?))
        .static_method("dump", |_, args| {
            let ([path, node], [pretty]) = args.with_optional()?;
            let file = File::named(path, "XML.dump")?;
            let pretty = pretty.map_or(Ok(false), Value::is_true)?;
            file.write(Node::of(node)?.to_xml(pretty).as_bytes())?;
            Ok(path.clone())
        })
        .build()
}

fn document(source: &Str) -> Result<Value> {
    let tree = parse::parse(&text::with_line_feeds(text::without_mark(source.as_str())))
        .map_err(|cause| Thrown::new(format!("XML.parse failed: {cause}")))?;
    Ok(Node::document(tree).object())
}

/// Unlike the other formats, XML can say which code page it is in.
fn read(file: &File) -> Result<Str> {
    let bytes = file.read()?;
    text::decode(&bytes).or_else(|error| {
        let decoded = declared_encoding(&bytes).and_then(|encoding| {
            encoding.decode_without_bom_handling_and_without_replacement(&bytes)
        });
        decoded.map(|text| Str::new(&text)).ok_or_else(|| file.failure(error))
    })
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match xmlparser::Tokenizer::from(bytes.utf8_chunks().next()?.valid()).next()? {
        Ok(xmlparser::Token::Declaration { encoding, .. }) => {
            // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
            Encoding::for_label(encoding?.as_bytes()).map(Encoding::output_encoding)
        }
        _ => None,
    }
}
