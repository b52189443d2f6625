//! Which modules run which others, and when.

use std::collections::BTreeSet;

use super::{Expr, Kind, ModuleId, Program};

impl Expr {
    /// The modules that have been loaded if this completes, and whose names it may bring in.
    pub fn sure_loads(&self) -> Vec<ModuleId> {
        match &self.kind {
            Kind::Load(module) => vec![*module],
            Kind::Block(block) if !block.is_lexical => {
                block.parts().flat_map(Expr::sure_loads).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// For each module, some that it loads.
pub struct Loads(Vec<Vec<ModuleId>>);

impl Loads {
    /// Those that its top level cannot do without.
    pub fn sure(program: &Program) -> Loads {
        let of_top_level = |module: &super::Module| {
            program[module.body].body.parts().flat_map(Expr::sure_loads).collect()
        };
        Loads(program.modules.iter().map(of_top_level).collect())
    }

    /// Those that any of its code may load.
    pub fn possible(program: &Program) -> Loads {
        let mut loads = vec![Vec::new(); program.modules.len()];
        for function in &program.functions {
            let mut note = |expr: &Expr| {
                if let Kind::Load(module) = expr.kind {
                    loads[function.module.0].push(module);
                }
            };
            function.body.parts().for_each(|part| part.walk(&mut note));
        }
        Loads(loads)
    }

    /// The `first` modules, and all that they lead to.
    pub fn from(&self, first: impl IntoIterator<Item = ModuleId>) -> BTreeSet<ModuleId> {
        let (mut reached, mut waiting) = (BTreeSet::new(), Vec::from_iter(first));
        while let Some(module) = waiting.pop() {
            if reached.insert(module) {
                waiting.extend(&self.0[module.0]);
            }
        }
        reached
    }
}

impl Program {
    /// The modules whose failure the program may survive, to run their top levels again.
    pub(super) fn retried_modules(&self) -> BTreeSet<ModuleId> {
        let (sure, mut possible) = (Loads::sure(self), Loads::possible(self));
        for (possible, sure) in possible.0.iter_mut().zip(&sure.0) {
            for module in sure {
                if let Some(position) = possible.iter().position(|it| it == module) {
                    possible.swap_remove(position);
                }
            }
        }
        sure.from(possible.0.into_iter().flatten())
    }
}
