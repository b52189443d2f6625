//! Making instances.

use super::{Class, ClassBuilder};
use crate::args::Args;
use crate::raw::{Boxed, Handle, Instance, Str, Value};
use crate::stack;
use crate::thrown::{Result, Thrown};

const MAX_UNROLLED: usize = 16;

impl Handle<Class> {
    /// `new self(args)`
    pub fn construct(&self, args: Args) -> Result<Value> {
        if let Some(constructor) = self.constructor {
            return constructor(self.as_value(), args);
        }
        if self.is_trait || self.primitive.is_some() {
            return Err(Thrown::new(format!("cannot construct a {}", self.name)));
        }
        if !args.positional().is_empty() {
            return Err(Thrown::new(format!(
                "constructor for '{}' does not accept positional arguments",
                self.name
            )));
        }
        self.complete(self.blank_instance(), args.all_named())
    }

    /// An instance whose fields have only their constant defaults.
    #[inline(always)]
    pub fn blank_instance(&self) -> Value {
        Value::object(self, &self.blank_fields)
    }

    /// Sets up a blank instance, and then runs its `__build__`.
    pub fn complete(&self, instance: Value, named: &[(&Str, &Value)]) -> Result<Value> {
        self.fill(&instance, named)?;
        self.run_build_hook(instance)
    }

    /// Gives a blank instance its computed defaults, and then the named values.
    pub fn fill(&self, instance: &Value, named: &[(&Str, &Value)]) -> Result<()> {
        self.compute_defaults(instance)?;
        for &(name, value) in named {
            let Some(slot) = self.slot_of(name) else {
                let message =
                    format!("constructor for '{}' does not have a '{name}' field", self.name);
                let fields = self.fields.iter().map(|field| field.name().as_str());
                return Err(Thrown::new(message).suggesting(name.as_str(), fields));
            };
            self.fields[slot].initialise(instance.field(slot), value.clone())?;
        }
        Ok(())
    }

    #[inline]
    fn compute_defaults(&self, instance: &Value) -> Result<()> {
        if self.has_computed_defaults {
            stack::check()?;
            for (slot, field) in self.fields.iter().enumerate() {
                if let Some(default) = &field.computed_default {
                    field.initialise(instance.field(slot), default.run(instance, Args::NONE)?)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn run_build_hook(&self, instance: Value) -> Result<Value> {
        if let Some(hook) = &self.build_hook {
            hook.run(&instance, Args::NONE)?;
        }
        Ok(instance)
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// An instance of this class whose fields have only their constant defaults.
    #[inline]
    pub fn blank<T: Instance>(self) -> T {
        // With the number of slots known, a small object is made in a few instructions.
        match T::SLOTS <= MAX_UNROLLED {
            true => Value::object_at_once(self, |class| &class.blank_fields),
            false => Err(self),
        }
        .unwrap_or_else(|class| class.blank_of_class().cast())
    }

    #[inline(never)]
    fn blank_of_class(self) -> Value {
        Handle::<Class>::of(&self).map_or(Value::NULL, |class| class.blank_instance())
    }

    /// `new self( name: value, … )`, where the compiler has found the slot of each name.
    #[inline]
    pub fn instantiate<const N: usize>(&self, mut fields: [(usize, Value); N]) -> Result<Value> {
        let instance = self.aside(|class| class.instantiate_from(&mut fields));
        // Only nulls are left, unless it failed.
        if instance.is_ok() {
            std::mem::forget(fields);
        }
        instance
    }

    /// Like [`instantiate`](Self::instantiate). The values are taken out of `fields`.
    #[inline(never)]
    pub fn instantiate_from(&self, fields: &mut [(usize, Value)]) -> Result<Value> {
        let class = self.expect_class()?;
        let instance = class.blank_instance();
        if class.is_plain {
            fields
                .iter_mut()
                .for_each(|(slot, value)| instance.field(*slot).set(std::mem::take(value)));
            return Ok(instance);
        }
        class.compute_defaults(&instance)?;
        for (slot, value) in fields {
            class.fields[*slot].initialise(instance.field(*slot), std::mem::take(value))?;
        }
        class.run_build_hook(instance)
    }

    /// The class of `new self with traits(…)`.
    pub fn with_traits(&self, traits: &Value) -> Result<Value> {
        let traits = traits.members().unwrap_or_default();
        let traits: &[&Value] = &traits.iter().collect::<Vec<_>>();
        let class = self.expect_class()?;
        let parts = || traits.iter().map(|role| role.as_class()).chain([Some(&**class)]);
        let ids: Vec<u64> = parts().map(|part| part.map_or(u64::MAX, |part| part.id)).collect();
        // The newest part keeps it, so that a lasting class holds none made with a local trait.
        let mixins = &parts().flatten().max_by_key(|part| part.id).unwrap_or(class).mixins;
        if let Some((_, mixin)) = mixins.borrow().iter().find(|(made_from, _)| *made_from == ids) {
            return Ok(mixin.clone());
        }
        let mixin = ClassBuilder::new(class.name.as_str()).extends(self)?.with(traits)?.build();
        mixins.borrow_mut().push((ids, mixin.clone()));
        Ok(mixin)
    }

    #[inline(always)]
    fn expect_class(&self) -> Result<&Handle<Class>> {
        Handle::of(self)
            .ok_or_else(|| Thrown::new(format!("new expects a Class, got {}", self.type_name())))
    }
}
