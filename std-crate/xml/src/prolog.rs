//! What a document has besides its nodes.

use std::collections::HashMap;

use zuzu_runtime::Str;

#[derive(Clone, Default)]
pub struct Prolog {
    pub declaration: Option<String>,
    /// How many of the document's children come before it, and its text.
    pub doctype: Option<(usize, String)>,
    pub types: AttributeTypes,
}

/// What a DTD declares of attributes, by element.
#[derive(Clone, Default)]
pub struct AttributeTypes(HashMap<String, Declared>);

#[derive(Clone, Default)]
struct Declared {
    /// Such as `ID`, by attribute.
    types: HashMap<String, String>,
    defaults: Vec<(Str, Str)>,
}

impl AttributeTypes {
    /// Of two declarations of an attribute, the first holds.
    pub fn declare(&mut self, element: &str, attribute: &str, ty: &str, default: Option<String>) {
        if self.get(element, attribute).is_none() {
            let declared = self.0.entry(element.into()).or_default();
            declared.types.insert(attribute.into(), ty.into());
            declared
                .defaults
                .extend(default.map(|value| (attribute.into(), normalized(ty, value))));
        }
    }

    pub fn get(&self, element: &str, attribute: &str) -> Option<&str> {
        Some(self.0.get(element)?.types.get(attribute)?)
    }

    pub fn defaults(&self, element: &str) -> &[(Str, Str)] {
        self.0.get(element).map_or(&[], |declared| &declared.defaults)
    }
}

/// An attribute of any type but `CDATA` is a list of words, with one space between them.
pub fn normalized(ty: &str, value: String) -> Str {
    match ty {
        "CDATA" => value.into(),
        _ => Vec::from_iter(value.split(' ').filter(|it| !it.is_empty())).join(" ").into(),
    }
}
