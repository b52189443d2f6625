//! Results that chain.
//!
//! The POD has `write_row` and its like give their reader or writer, and the interpreters give an
//! Array of fields. Scripts rely on each, so the result is such an Array that passes on every method
//! of its owner's.

use zuzu_runtime::prelude::*;

pub type Methods = &'static [(&'static str, fn(&Value, Args) -> Result<Value>)];

/// The slot of the reader or writer.
const OWNER: usize = 0;

pub fn class(name: &str, methods: Methods) -> Value {
    let add = |class: ClassBuilder, &(name, body): &(&str, _)| class.method(name, body);
    methods.iter().fold(ClassBuilder::new(name), add).build()
}

/// The class of the results of those methods. A loop over one goes over its own items.
pub fn result_class(methods: Methods) -> Value {
    let mut class = ClassBuilder::new("Array").child_of(&builtin::ARRAY.class());
    for &(name, body) in methods.iter().filter(|(name, _)| *name != "to_Iterator") {
        class = class.method(name, move |this, args| body(&this.field(OWNER).get(), args));
    }
    class.field(Field::new("_owner")).build()
}

pub fn result(class: &'static Definition, owner: &Value, items: Value) -> Value {
    let result = class.class().wrap(items);
    result.field(OWNER).set(owner.clone());
    result
}
