//! What a document has besides its nodes.

use std::collections::HashMap;

#[derive(Clone, Default)]
pub struct Prolog {
    pub declaration: Option<String>,
    /// How many of the document's children come before it, and its text.
    pub doctype: Option<(usize, String)>,
    pub types: AttributeTypes,
}

/// The types, such as `ID`, that a DTD declares: by element, and then by attribute.
#[derive(Clone, Default)]
pub struct AttributeTypes(HashMap<String, HashMap<String, String>>);

impl AttributeTypes {
    /// Of two declarations of an attribute, the first holds.
    pub fn declare(&mut self, element: &str, attribute: &str, ty: &str) {
        self.0.entry(element.into()).or_default().entry(attribute.into()).or_insert(ty.into());
    }

    pub fn get(&self, element: &str, attribute: &str) -> Option<&str> {
        Some(self.0.get(element)?.get(attribute)?)
    }
}
