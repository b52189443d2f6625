//! Classes and instances. A class is a function that makes an instance.

use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use crate::shared::boxed;
use crate::shared::calls::{bound, call_on};
use crate::shared::map::Map;

pub struct Class {
    parent: Option<Rc<Class>>,
    /// These two include what is inherited.
    methods: Dict,
    pub statics: Dict,
}

pub struct Instance {
    class: Rc<Class>,
    pub fields: Dict,
}

traced! { Class { parent, methods, statics } Instance { class, fields } }

/// `methods` and `statics` are maps of functions.
pub fn class(parent: &Value, methods: &Value, statics: &Value) -> Result<Value> {
    let parent = match class_of(parent) {
        None if !parent.is_null() => return fail!("Superclass must be a class"),
        parent => parent.cloned(),
    };
    let table = |inherited: Option<&Dict>, own: &Value| {
        let table = inherited.map(Dict::copy).unwrap_or_default();
        for (name, function) in own.native().map(Map::entries).unwrap_or_default() {
            table.insert(name.into_text().unwrap_or_default(), function);
        }
        table
    };
    let class = Rc::new(Class {
        methods: table(parent.as_ref().map(|parent| &parent.methods), methods),
        statics: table(parent.as_ref().map(|parent| &parent.statics), statics),
        parent,
    });
    let initialiser = class.methods.get(&text!("init"));
    let label = boxed(Rc::clone(&class));
    Ok(Function::labelled(label, (class, initialiser), |(class, initialiser), _, args| {
        let instance = boxed(Instance { class: Rc::clone(class), fields: Dict::default() });
        match initialiser {
            Some(initialiser) => drop(call_on(initialiser, &instance, args)?),
            None => args.expect(0, 0)?,
        }
        Ok(instance)
    }))
}

pub fn class_of(value: &Value) -> Option<&Rc<Class>> {
    value.as_function()?.label()?.native()
}

impl Class {
    pub fn descends_from(&self, ancestor: &Class) -> bool {
        let mut lineage = std::iter::successors(Some(self), |class| class.parent.as_deref());
        lineage.any(|class| std::ptr::eq(class, ancestor))
    }
}

impl Instance {
    pub fn class(&self) -> &Class {
        &self.class
    }

    pub fn method(&self, name: &Str) -> Option<Value> {
        self.class.methods.get(name)
    }
}

/// Calls a method such as `__add`, if `value` is an instance that has it.
pub fn hook(value: &Value, name: &Str, args: &[&Value]) -> Option<Result<Value>> {
    let method = value.native::<Instance>()?.method(name)?;
    Some(call_on(&method, value, Args::new(args)))
}

/// `super.name`, inside a method of a class that extends `parent`.
pub fn super_member(parent: &Value, this: &Value, name: &Str) -> Result<Value> {
    match class_of(parent).and_then(|class| class.methods.get(name)) {
        Some(method) => Ok(bound(method, this.clone())),
        None => fail!("Superclass has no method '{name}'"),
    }
}
