//! Assigning to a node.

use zuzu_runtime::prelude::*;

use super::{Node, Shape};
use crate::assignment;

impl Node {
    /// A function that reads and writes the place where this node was found.
    pub fn reference(&self) -> Result<Value> {
        let parent = self
            .parent()
            .ok_or_else(|| Thrown::new("Path assignment target has no parent node"))?;
        let container = parent.raw.clone();
        match (parent.shape, self.index()) {
            (Shape::Script, _) => parent.wrapper.call(name!("ref_on_child"), &[&self.wrapper]),
            (Shape::Dict, _) => Ok(assignment::reference(container, self.key.clone()).into()),
            (Shape::Array, Some(index)) => {
                Ok(assignment::reference(container, (index as f64).into()).into())
            }
            (Shape::PairList, Some(index)) => Ok(entry_reference(container, index)),
            (Shape::Pair, _) if self.key.as_str() == Some("@value") && parent.is_entry() => {
                parent.reference()
            }
            _ => Err(Thrown::new(format!(
                "Path assignment target container '{}' is not assignable",
                parent.type_name()?
            ))),
        }
    }

    fn is_entry(&self) -> bool {
        self.parent().is_some_and(|parent| parent.shape == Shape::PairList)
    }
}

/// A reference to the value of a PairList's entry. It goes by position, as keys may repeat.
fn entry_reference(container: Value, index: usize) -> Value {
    Function::holding(container, move |container, _, args| {
        let list = container.unwrapped().as_pair_list();
        let Some((list, (_, old))) = list.and_then(|list| Some((list, list.entry(index)?))) else {
            return Err(Thrown::new("Path assignment target pairlist entry no longer exists"));
        };
        let Some(&new) = args.positional().first() else { return Ok(old) };
        list.set_value_at(index, new.clone());
        Ok(new.clone())
    })
}
