//! Functions as values, and the entries by which dynamic calls reach typed functions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Code, spelled};
use crate::ir::{ClassId, FunctionId, Method, Type, VarId, Variable};
use crate::operations::Repr;
use crate::typed::{Expr, Storage};

impl Emitter<'_> {
    pub(super) fn closure(&mut self, id: FunctionId, captures: &[Expr]) -> Code {
        let (entry, row) = (self.entry(id), self.row(captures));
        Code::atom(quote!(Function::capturing(#entry, #row)), Repr::Any)
    }

    pub(super) fn row(&mut self, captures: &[Expr]) -> TokenStream {
        let captures: Vec<Code> = captures.iter().map(|it| self.value(it).given()).collect();
        quote!([#(#captures),*])
    }

    /// A `static` for each named function that is used as a value too.
    pub(super) fn function_values(&mut self, statics: &[VarId]) -> TokenStream {
        let visibility = if self.is_crate_root() { "" } else { "pub " };
        let values = statics.iter().filter_map(|variable| {
            let Storage::Function(id) = self.program[*variable].storage else { return None };
            let name = self.names.statics.get(variable)?;
            Some(format!(
                "{visibility}static {name} = {{ {}: {}{} }}",
                Literal::string(&self.program.source[id].name),
                self.names.functions[&id],
                self.signature(id)
            ))
        });
        self.notes.block("functions!", values.collect())
    }

    /// Whether a method has an entry, and no captures.
    pub(super) fn is_in_table(&self, method: FunctionId) -> bool {
        self.program.has_entry(method) && self.program[method].closure.is_none()
    }

    /// The table of those methods.
    pub(super) fn method_table(&self, class: ClassId) -> Vec<String> {
        let methods =
            self.program.classes[class.0].definition.iter().flat_map(|class| &class.methods);
        let listed = methods.filter(|it| self.is_in_table(it.function));
        let row = |Method { name, is_static, function }: &Method| {
            let (kind, name) = (if *is_static { "static " } else { "" }, Literal::string(name));
            format!(
                "{kind}{name} => {{ {}{} }}",
                self.names.functions[function],
                self.signature(*function)
            )
        };
        listed.map(row).collect()
    }

    pub(super) fn entry(&self, id: FunctionId) -> TokenStream {
        let (path, signature) = (self.function_path(id), spelled(&self.signature(id)));
        let name = self.program.source[id].own_name().map(|name| quote!(#name:));
        quote!(entry!(#name #path #signature))
    }

    /// What follows the function in an `entry!`, which says what each part means.
    fn signature(&self, id: FunctionId) -> String {
        let (function, source) = (&self.program[id], self.program.source);
        let params = &source[id].params;
        let first = match (function.receiver, function.closure) {
            (Some(_), Some(_)) => Some("self + captures".into()),
            (None, None) => None,
            _ => Some("self".into()),
        };
        let each = params.positional.iter().map(|param| {
            let Variable { name, owner, span, .. } = &source[param.variable];
            let line = self.program.marks.at(*owner, *span);
            let name = Literal::string(name);
            match &param.check {
                Some(Type::Builtin(ty)) => format!("{name} as {ty} at {line}"),
                Some(Type::Named(ty)) => format!("{name} as {} at {line}", Literal::string(ty)),
                None => name.to_string(),
            }
        });
        let all = first.into_iter().chain(each).chain(params.is_open.then(|| "..".into()));
        let mut text = format!("({})", Vec::from_iter(all).join(", "));
        let extras = [(params.rest, " rest"), (params.named, " named"), (params.count, " count")];
        let extras = String::from_iter(extras.iter().filter(|it| it.0.is_some()).map(|it| it.1));
        match source.library.filter(|_| source[id].is_lenient) {
            _ if params.is_open => {}
            Some(library) => text += &format!(" by {library}::bind"),
            None if params.least == params.most() && extras.is_empty() => {}
            None => {
                text += &format!(" takes {}", params.least);
                text.extend(params.rest.is_none().then(|| format!(" to {}", params.most())));
                text.extend((!extras.is_empty()).then(|| format!(" with{extras}")));
            }
        }
        text
    }
}
