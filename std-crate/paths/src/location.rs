//! A match of SimplePath or JSONPointer, neither of which ever walks back up.

use zuzu_runtime::prelude::*;

use crate::assignment;

pub struct Location {
    pub value: Value,
    /// Null for the root.
    container: Value,
    key: Value,
}

impl Location {
    pub fn root(value: &Value) -> Self {
        Self { value: value.clone(), container: Value::NULL, key: Value::NULL }
    }

    pub fn entry(&self, key: Str, value: Value) -> Self {
        Self { value, container: self.value.clone(), key: key.into() }
    }

    pub fn item(&self, index: usize, value: Value) -> Self {
        Self { value, container: self.value.clone(), key: (index as f64).into() }
    }

    /// The values that a Dict or PairList has for `key`.
    pub fn lookup(&self, key: &Str) -> Vec<Self> {
        let values = match self.value.unwrapped().kind() {
            Kind::Dict(dict) => Vec::from_iter(dict.get(key)),
            Kind::PairList(list) => {
                let entries = list.entries().into_iter();
                entries.filter_map(|(name, value)| (name == *key).then_some(value)).collect()
            }
            _ => Vec::new(),
        };
        values.into_iter().map(|value| self.entry(key.clone(), value)).collect()
    }

    /// `class` names the path language in messages.
    pub fn reference(&self, class: &str) -> Result<FunctionRef> {
        let problem = match self.container.unwrapped().kind() {
            Kind::Array(_) | Kind::Dict(_) | Kind::PairList(_) => {
                return Ok(assignment::reference(self.container.clone(), self.key.clone()));
            }
            Kind::Null => "has no parent node".to_owned(),
            _ => format!("container '{}' is not assignable", self.container.type_name()),
        };
        Err(Thrown::new(format!("{class} assignment target {problem}")))
    }
}
