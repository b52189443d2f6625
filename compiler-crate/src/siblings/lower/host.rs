//! A file whose functions a Rust program calls.

use std::sync::Arc;

use super::Lowerer;
use crate::ir::{
    Arg, Callee, Exports, Expr, FunctionId, Interface, Kind, Origin, Params, Role, Signature, VarId,
};
use crate::siblings::FrontEnd;
use crate::source::{Source, Span};

impl<L: FrontEnd> Lowerer<'_, L> {
    /// Lowers `source` as the module `name`, under a script that imports it and has its entries.
    pub fn library(&mut self, name: &str, source: Source) {
        self.within_module("main", &Arc::new(Source::new(source.name(), "")), |this| {
            let module = this.module(name, source);
            let exports = this.exports[&module].clone();
            let functions =
                exports.into_iter().filter_map(|(name, variable)| this.export(name, variable));
            let exports = Exports { functions: functions.collect(), ..Exports::default() };
            this.program.interface = Some(Interface::Library(vec![exports]));
            vec![Kind::Load(module).into()]
        });
    }

    fn export(&mut self, name: String, variable: VarId) -> Option<(Signature, FunctionId)> {
        let function = *self.functions.get(&variable).filter(|_| !name.starts_with('_'))?;
        let (span, comments) =
            (self.program[function].span, self.program[function].comments.clone());
        let signature = Signature { name, comments, ..self.signatures.get(&function)?.clone() };
        let role = Role::Named(self.variable(&signature.name, Span::NONE, Origin::TopLevel));
        let entry = self.function_as(role, &signature.name, span, |this| {
            let names = signature
                .params
                .iter()
                .map(|(name, _)| &**name)
                .chain(signature.takes_more.then_some("rest"));
            let params: Vec<VarId> =
                names.map(|name| this.variable(name, span, Origin::Local)).collect();
            let argument = |(position, &param): (usize, &VarId)| {
                let value = Expr::op(L::LIBRARY.import, Span::NONE, [param.into()]);
                if position < signature.params.len() {
                    Arg::Positional(value)
                } else {
                    Arg::Spread(value)
                }
            };
            let args = params.iter().enumerate().map(argument).collect();
            let entry = this.frame().id;
            this.program[entry].params = Params::fixed(params);
            this.program[entry].written_in = this.program[function].module;
            let result = Kind::Call(Box::new(Callee::Value(variable.into())), args).into();
            vec![Kind::Return(Box::new(Expr::op(L::LIBRARY.export, Span::NONE, [result]))).into()]
        });
        Some((signature, entry))
    }
}
