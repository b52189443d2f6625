//! The source text that a compiled program takes along for its traces.

use super::{Module, Program};

impl Program {
    /// The text of each module, with the lines left empty that no trace could show, such as comments.
    pub fn quotable(&self) -> Vec<String> {
        let lines = |module: &Module| module.source.text().lines().count();
        let mut is_code = Vec::from_iter(self.modules.iter().map(|it| vec![false; lines(it)]));
        for (id, function) in self.function_ids().zip(&self.functions) {
            let mut note = |span| {
                let position = self.line(id, span).wrapping_sub(1) as usize;
                is_code[function.module.0].get_mut(position).into_iter().for_each(|it| *it = true);
            };
            function.params.variables().for_each(|param| note(self[param].span));
            for part in function.body.parts() {
                part.walk(&mut |expr| expr.code_span().into_iter().for_each(&mut note));
            }
        }
        let text = |(module, is_code): (&Module, Vec<bool>)| {
            let lines = module.source.text().lines().zip(is_code);
            lines
                .flat_map(|(line, is_code)| [if is_code { line.trim() } else { "" }, "\n"])
                .collect()
        };
        self.modules.iter().zip(is_code).map(text).collect()
    }
}
