//! Tasks.
use crate::prelude::*;
pub static TASK: Definition = Definition::lazy(|| ClassBuilder::new("Task").build());
pub fn spawn(_body: Value) -> Value {
    todo!()
}
pub fn lazy(_body: Value) -> Value {
    todo!()
}
pub fn wait(_task: &Value) -> Result<Value> {
    todo!()
}
pub fn resolve(value: Value) -> Result<Value> {
    Ok(value)
}
pub(crate) fn shut_down() {}
