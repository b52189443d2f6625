//! Results that chain.
//!
//! The POD has `write_row` and its like give their reader or writer, and the interpreters give an
//! Array of fields. Scripts rely on each, so the result is such an Array that passes on every method
//! of its owner's.

use zuzu_runtime::library::{Entries, expected};
use zuzu_runtime::prelude::*;

/// The slot of the reader or writer.
const OWNER: usize = 0;

/// The class of the results of the `methods` of the class called `owner`. A loop over one goes over
/// its own items.
pub fn result_class(owner: &'static str, methods: Entries) -> Value {
    let mut class = ClassBuilder::new("Array").child_of(&builtin::ARRAY.class());
    for &(names, _, entry) in methods {
        for &name in names.iter().filter(|&&name| name != "to_Iterator") {
            class = class.method(name, move |this, args| {
                // A script can assign the field.
                let held = this.field(OWNER).get();
                held.as_object().ok_or_else(|| expected(name, owner, &held))?;
                entry(&held, args)
            });
        }
    }
    class.field(Field::new("_owner")).build()
}

pub fn result(class: &'static Definition, owner: &Value, items: Value) -> Value {
    let result = class.class().wrap(items);
    result.field(OWNER).set(owner.clone());
    result
}
