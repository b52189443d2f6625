//! Classes, traits and instances.
//!
//! A class passes on its methods, but neither its constructor nor its fields.

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use crate::shared::boxed;
use crate::shared::calls::{bound, call_on};
use crate::shared::map::Map;

pub struct Class {
    pub name: &'static str,
    pub is_trait: bool,
    /// The two are apart because a method takes its receiver, and a function in a field does not.
    fields: Value,
    methods: Value,
    parent: Value,
    traits: Vec<Value>,
}

pub struct Instance {
    class: Value,
    pub fields: Dict,
}

traced! { Class { fields, methods, parent, traits } Instance { class, fields } }

pub fn class(
    name: &'static str,
    parent: Value,
    fields: Value,
    methods: Value,
    traits: &[&Value],
) -> Result<Value> {
    let is =
        |value: &Value, is_trait| value.native().is_some_and(|it: &Class| it.is_trait == is_trait);
    if !parent.is_null() && !is(&parent, false) {
        return fail!("{name} extends something that is not a class");
    }
    if !traits.iter().all(|used| is(used, true)) {
        return fail!("{name} uses something that is not a trait");
    }
    let traits = traits.iter().map(|&used| used.clone()).collect();
    Ok(boxed(Class { name, is_trait: false, fields, methods, parent, traits }))
}

pub fn new_trait(name: &'static str, fields: Value, methods: Value) -> Value {
    boxed(Class { name, is_trait: true, fields, methods, parent: Value::NULL, traits: Vec::new() })
}

fn find(table: &Value, name: &Value) -> Option<Value> {
    table.native::<Map>()?.get(name)
}

impl Class {
    pub fn instantiate(&self, class: &Value, args: Args) -> Result<Value> {
        let instance = boxed(Instance { class: class.clone(), fields: Dict::default() });
        if let Some(constructor) = find(&self.methods, &text!("constructor")) {
            call_on(&constructor, &instance, args)?;
        }
        Ok(instance)
    }

    fn traits(&self) -> impl Iterator<Item = &Class> {
        self.traits.iter().filter_map(Value::native)
    }
}

impl Instance {
    pub fn class(&self) -> &Class {
        self.class.native().expect("only a class makes instances")
    }

    pub fn property(&self, this: &Value, name: &Str) -> Value {
        let in_class = |class: &Class| {
            find(&class.fields, name)
                .or_else(|| Some(bound(find(&class.methods, name)?, this.clone())))
        };
        let mut holders = [self.class()].into_iter().chain(self.class().traits());
        self.fields.get(name).or_else(|| holders.find_map(in_class)).into()
    }

    pub fn call(&self, this: &Value, name: &Str, args: Args) -> Result<Value> {
        let ancestors = std::iter::successors(Some(self.class()), |class| class.parent.native());
        for class in ancestors.chain(self.class().traits()) {
            if let Some(method) = find(&class.methods, name) {
                return call_on(&method, this, args);
            }
            if let Some(function) = find(&class.fields, name) {
                return function.apply(args);
            }
        }
        fail!("undefined method {name} for class {}", self.class().name)
    }
}
