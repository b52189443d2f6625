//! Gathering the [`Naming`] of a program that is being checked. A build gathers none.

use std::collections::{HashMap, HashSet};

use super::builtins;
use super::scopes::{Binding, Scopes};
use crate::ir::{Definition, Expr, External, ListedImport, ModuleId, Naming, Program, Use, VarId};
use crate::source::Span;
use crate::syntax::ast::{ExprKind, Name, Stmt, StmtKind};

pub struct Notes {
    /// It is there if the program is being checked.
    naming: Option<Naming>,
    /// Where each name or `*` of an import starts.
    imports: HashSet<(ModuleId, u32)>,
    /// What each variable that an uncertain import declares is a copy of.
    copies: HashMap<VarId, Definition>,
}

impl Notes {
    pub fn new(is_checked: bool) -> Self {
        let naming = is_checked.then(Naming::default);
        Self { naming, imports: HashSet::new(), copies: HashMap::new() }
    }

    pub fn finish(self, program: &mut Program) {
        program.naming = self.naming.map(|mut naming| {
            naming.uses.resize_with(program.modules.len(), Default::default);
            naming
        });
    }

    /// The naming, if the code being lowered is that of a script that is being checked.
    pub fn of_script(&mut self, scopes: &Scopes) -> Option<&mut Naming> {
        self.naming.as_mut().filter(|_| scopes.module() == ModuleId::SCRIPT)
    }

    /// Notes that `name` means `binding`, or else one of the language's own names.
    pub fn used(
        &mut self,
        name: &Name,
        binding: Option<&Binding>,
        scopes: &Scopes,
        program: &Program,
    ) {
        if self.naming.is_none() {
            return;
        }
        let (module, entry) = (scopes.module(), scopes.entry(&name.text));
        let import =
            entry.map(|it| it.span).filter(|it| self.imports.contains(&(module, it.start)));
        if let Some(definition) = self.definition(&name.text, binding, program) {
            self.add(module, Use { span: name.span, definition, import });
        }
    }

    /// Notes that `name`, where an import lists it, means `binding`.
    pub fn listed(&mut self, name: &Name, binding: &Binding, module: ModuleId, program: &Program) {
        if self.naming.is_some()
            && let Some(definition) = self.definition(&name.text, Some(binding), program)
        {
            self.add(module, Use { span: name.span, definition, import: None });
        }
    }

    /// Notes a name that an import lists.
    pub fn import(&mut self, span: Span, may_be_passed_on: bool, scopes: &Scopes) {
        self.wildcard(span, scopes);
        if let Some(naming) = self.of_script(scopes) {
            naming.imports.push(ListedImport { span, may_be_passed_on, may_be_used_unseen: false });
        }
    }

    /// Notes the `*` of an import. That of a preloaded module is not in the text.
    pub fn wildcard(&mut self, span: Span, scopes: &Scopes) {
        if self.naming.is_some() && span != Span::default() {
            self.imports.insert((scopes.module(), span.start));
        }
    }

    /// Notes that `variable` holds what an import of `name` brings, if that succeeds.
    pub fn copy(
        &mut self,
        variable: VarId,
        name: &Name,
        original: Option<&Binding>,
        program: &Program,
    ) {
        if self.naming.is_some() {
            let here =
                Definition::Declared { module: program.module_of(variable), span: name.span };
            let original = original.and_then(|it| self.definition(&name.text, Some(it), program));
            self.copies.insert(variable, original.unwrap_or(here));
        }
    }

    /// Notes that what `name` means here may be used, though the text does not show where.
    pub fn used_unseen(&mut self, name: &str, scopes: &Scopes) {
        if let Some(naming) = self.of_script(scopes)
            && let Some(entry) = scopes.entry(name)
            && let Some(import) = naming.imports.iter_mut().find(|it| it.span == entry.span)
        {
            import.may_be_used_unseen = true;
        }
    }

    /// Notes the first of the `following` that `statement`, which became `parts`, keeps from running.
    pub fn unreachable(
        &mut self,
        statement: &Stmt,
        parts: &[Expr],
        following: &[Stmt],
        scopes: &Scopes,
    ) {
        let Some(naming) = self.of_script(scopes) else { return };
        // These can become a `die` too, where the compiler leaves a fault for run time.
        let is_plain = match &statement.kind {
            StmtKind::Expr(expr) => !matches!(expr.kind, ExprKind::Try { .. } | ExprKind::Do(_)),
            kind => matches!(kind, StmtKind::Import(_)),
        };
        // A function can be called from above its declaration.
        let next = following.iter().find(|it| !matches!(it.kind, StmtKind::Function(_)));
        let is_known = |[_, known]: &[_; 2]| statement.span == *known;
        if let Some(next) = next
            && !is_plain
            && parts.iter().any(Expr::diverges)
            && !naming.unreachable.iter().any(is_known)
        {
            naming.unreachable.push([statement.span, next.span]);
        }
    }

    /// An annotation can be resolved twice, and the first time is before any parameter hides its class.
    fn add(&mut self, module: ModuleId, used: Use) {
        let Some(Naming { uses, .. }) = &mut self.naming else { return };
        uses.resize_with(uses.len().max(module.0 + 1), Default::default);
        uses[module.0].entry(used.span.start).or_insert(used);
    }

    /// There is none for a field that is only looked for when the program runs.
    fn definition(
        &self,
        name: &str,
        binding: Option<&Binding>,
        program: &Program,
    ) -> Option<Definition> {
        match binding.map(Binding::imported) {
            Some(&Binding::Var(variable, _)) => {
                let (module, span) = (program.module_of(variable), program[variable].span);
                self.copies.get(&variable).copied().or(Some(Definition::Declared { module, span }))
            }
            Some(Binding::Field(_, field)) => field.definition,
            Some(
                &Binding::External(External::Bundled { module, name })
                | &Binding::Indirect(External::Bundled { module, name }),
            ) => Some(Definition::Bundled { module, name }),
            _ => builtins::names().find(|builtin| *builtin == name).map(Definition::Builtin),
        }
    }
}
