//! Variables and imports that nothing reads, and code that never runs.

use std::collections::HashSet;

use super::Linter;
use crate::infer::Cell;
use crate::ir::{ListedImport, ModuleId, Origin};

impl Linter<'_> {
    pub(super) fn unused(&mut self) {
        let (facts, naming) = (self.facts, self.naming);
        for &(span, variable, _) in &naming.variables {
            let name = self.text(span);
            let is_export = self.is_module && facts.program[variable].origin == Origin::TopLevel;
            // A lock, say, does its work by being held.
            let is_held = facts.shows_release(&facts.held_in(Cell::Var(variable)));
            if facts.usage[variable].reads == 0 && !name.starts_with('_') && !is_export && !is_held
            {
                let help = format!("remove it, or call it `_{name}`");
                self.warn(span, format!("the variable `{name}` is never read"), Some(help));
            }
        }
        let uses = naming.uses[ModuleId::SCRIPT.0].values();
        let used: HashSet<u32> = uses.filter_map(|it| Some(it.import?.start)).collect();
        for &ListedImport { span, may_be_passed_on, may_be_used_unseen } in &naming.imports {
            let is_export = self.is_module && may_be_passed_on;
            if !used.contains(&span.start) && !may_be_used_unseen && !is_export {
                self.warn(span, format!("`{}` is imported, and never used", self.text(span)), None);
            }
        }
        for &[cause, statement] in &naming.unreachable {
            let [cause, statement] = [cause, statement].map(|span| self.opening(span));
            let warning = self.warn(statement, "this code is unreachable".into(), None);
            warning.related.push((cause, "nothing gets past this".into()));
        }
    }
}
