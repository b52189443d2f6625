//! What a node says to operators and functions.

use zuzu_runtime::prelude::*;

use super::{Node, Shape};

/// How far apart two numbers may be and still be equal, unless both are whole.
const TOLERANCE: f64 = 1e-9;

impl Node {
    /// What `type()` gives.
    pub fn type_name(&self) -> Result<Str> {
        Ok(match (self.shape, self.raw.kind()) {
            (Shape::Script, _) => self.wrapper.call(name!("type"), &[])?.to_str()?,
            (Shape::KdlValue, _) => self.raw.call(name!("type"), &[])?.to_str()?,
            (Shape::Array, _) => text!("list"),
            (Shape::Dict, _) => text!("map"),
            (Shape::XML_ELEMENT | Shape::KdlNode, _) => text!("element"),
            (Shape::XML_ATTRIBUTE | Shape::XML_NAMESPACE, _) => text!("attr"),
            (Shape::XML_TEXT | Shape::XML_CDATA, _) => text!("text"),
            (Shape::XML_COMMENT, _) => text!("comment"),
            (Shape::XML_DOCUMENT | Shape::KdlDocument, _) => text!("document"),
            (_, Kind::Null) => text!("null"),
            (_, Kind::Bool(_)) => text!("boolean"),
            (_, Kind::Num(_)) => text!("number"),
            (_, Kind::Str(_) | Kind::Bytes(_)) => text!("string"),
            _ => self.raw.type_name(),
        })
    }

    pub fn name(&self) -> Result<Value> {
        match self.shape {
            Shape::KdlNode => self.raw.call(name!("name"), &[]),
            Shape::XML_ELEMENT => self.raw.call(name!("nodeName"), &[]),
            Shape::XML_TEXT | Shape::XML_CDATA => Ok("#text".into()),
            _ => Ok(self.key.clone()),
        }
    }

    /// What a query gives for this node. For XML that is its text.
    pub fn primitive(&self) -> Result<Value> {
        let method = match self.shape {
            Shape::Script => return self.wrapper.call(name!("primitive_value"), &[]),
            Shape::XML_DOCUMENT => {
                return self.nth_child(0)?.map_or(Ok(Value::NULL), |element| element.primitive());
            }
            Shape::XML_ELEMENT => name!("textContent"),
            Shape::XML_ATTRIBUTE | Shape::XML_NAMESPACE => name!("nodeValue"),
            Shape::XML_TEXT | Shape::XML_CDATA | Shape::XML_COMMENT => name!("data"),
            Shape::KdlValue => name!("native_value"),
            _ => return Ok(self.raw.clone()),
        };
        self.raw.call(method, &[])
    }

    pub fn is_true(&self) -> Result<bool> {
        self.primitive()?.is_true()
    }

    /// Null has no text, and asking for that of a collection throws.
    pub fn text(&self) -> Result<Option<Str>> {
        let value = match self.shape {
            Shape::Script => self.wrapper.call(name!("string_value"), &[])?,
            Shape::Time => self.raw.call(name!("datetime"), &[])?,
            Shape::KdlValue => self.raw.clone(),
            _ if self.raw.as_bytes().is_some() => builtin::TO_STRING.invoke(&[&self.raw])?,
            _ => self.primitive()?,
        };
        (!value.is_null()).then(|| value.to_str()).transpose()
    }

    /// Text counts as a number only if it is a plain decimal one.
    pub fn number(&self) -> Result<Option<f64>> {
        Ok(match (self.shape, self.raw.as_num()) {
            (Shape::Script, _) => self.wrapper.call(name!("number_value"), &[])?.as_num(),
            (Shape::Time, _) => self.raw.call(name!("epoch"), &[])?.as_num(),
            (Shape::KdlValue, _) => self.raw.to_num().ok(),
            (_, Some(number)) => Some(number),
            _ => decimal(self.primitive()?.to_str()?.as_str()),
        })
    }

    /// The CBOR `TaggedValue` that the value was in, or its like for a KDL value, or null.
    pub fn tagged(&self) -> Result<Value> {
        Ok(match self.shape {
            Shape::Script => self.wrapper.call(name!("tagged"), &[])?,
            Shape::KdlValue => {
                Dict::of([(text!("tag"), self.tag()?), (text!("value"), self.primitive()?)])
            }
            _ => self.wrapper.clone(),
        })
    }

    /// A CBOR tag, a KDL type annotation, or null.
    pub fn tag(&self) -> Result<Value> {
        if matches!(self.shape, Shape::KdlNode | Shape::KdlValue) {
            let annotation = self.raw.call(name!("type_annotation"), &[])?;
            return Ok((!annotation.is_null()).then(|| annotation.to_str()).transpose()?.into());
        }
        let tagged = self.tagged()?;
        if tagged.is_null() { Ok(tagged) } else { tagged.key(&text!("tag")) }
    }

    /// `==`: by value for scalars of one kind, and otherwise by identity.
    pub fn equals(&self, other: &Node) -> Result<bool> {
        let is_textual = |kind| matches!(kind, "string" | "text" | "attr" | "comment" | "element");
        Ok(match (self.type_name()?.as_str(), other.type_name()?.as_str()) {
            (left @ "null", right) | (left, right @ "null") => left == right,
            ("boolean", "boolean") => self.is_true()? == other.is_true()?,
            ("number", "number") => {
                let numbers = self.number()?.zip(other.number()?);
                numbers.is_some_and(|(a, b)| a == b || (a - b).abs() < TOLERANCE)
            }
            (left, right) if is_textual(left) && is_textual(right) => {
                self.text()?.unwrap_or_default() == other.text()?.unwrap_or_default()
            }
            _ => self == other,
        })
    }
}

fn decimal(text: &str) -> Option<f64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    (is_plain && !digits.ends_with('.')).then(|| text.parse().ok())?
}
