//! Expressions whose value is used.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Binding, Code, Holding, spelled};
use super::names::ident;
use super::types::runtime_type;
use crate::ir::Literal;
use crate::operations::Repr;
use crate::typed::{Expr, Kind, Operation, Part};

const MAX_NESTED_STEPS: usize = 32;

impl Emitter<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Code {
        let braced = match &expr.kind {
            Kind::Literal(literal) => return self.literal(literal, expr.repr),
            Kind::Var(variable) => return self.read(*variable),
            Kind::Apply(operation, operands) => return self.application(expr, operation, operands),
            Kind::Block(block) => {
                let contents = self.block(block);
                quote!({ #contents })
            }
            Kind::Try(body, catches) => self.try_catch(body, catches, expr.repr),
            _ => self.branches(expr, Self::block),
        };
        Code::new(braced, expr.repr, Binding::Braced)
    }

    /// Several values, evaluated in order. One that borrows a variable which a later one changes
    /// is cloned in time.
    pub(super) fn values(&mut self, exprs: &[Expr]) -> Vec<Code> {
        let value = |(position, expr): (usize, &Expr)| {
            let code = self.value(expr);
            let is_at_risk = code.variable.is_some_and(|variable| {
                self.program[variable].is_mutable
                    && exprs[position + 1..].iter().any(|later| later.changes(variable))
            });
            if is_at_risk { code.owned() } else { code }
        };
        exprs.iter().enumerate().map(value).collect()
    }

    fn application(&mut self, expr: &Expr, operation: &Operation, operands: &[Expr]) -> Code {
        let &Expr { repr, line, .. } = expr;
        match operation {
            Operation::Form(form) => self.operation(form, operands, repr, line),
            Operation::Check(form, module, declared) => {
                self.check(form, operands, (*module, *declared), line)
            }
            Operation::Convert => self.conversion(&operands[0], repr),
            Operation::Move => self.value(&operands[0]).held(Holding::Owned),
            Operation::Hold => self.value(&operands[0]).owned().finished(true).held(Holding::Place),
            Operation::Step => self.step(&operands[0]),
            Operation::And | Operation::Or => {
                let operator = if matches!(operation, Operation::And) { "&&" } else { "||" };
                Code::infix(self.value(&operands[0]), operator, self.value(&operands[1]), repr)
            }
            Operation::Default(given) => self.default(*given, &operands[0]),

            Operation::Array => self.array(operands, repr),
            Operation::Map(kind) => self.map(*kind, operands, repr),
            Operation::Table(rows) => self.table(rows, operands),
            Operation::Template(pattern, runs_methods) => {
                let function =
                    if *runs_methods { quote!(template) } else { quote!(plain_template) };
                let parts = super::calls::tuple(self.values(operands));
                Code::call(quote!(#function(#pattern, #parts)), repr, *runs_methods, line)
            }
            Operation::Items => self.value(&operands[0]).lent_exactly(),

            Operation::Call(function) => self.direct_call(*function, operands, line),
            Operation::Library(call) => self.library_call(*call, operands, repr, line),
            Operation::Omitted => Code::atom(quote!(None), repr),
            Operation::Args => {
                let args = super::calls::borrowed(self.values(operands));
                Code::atom(quote!(Args::new(#args)), repr).held(Holding::Borrowed)
            }
            Operation::Send(target, shape) => {
                self.send(target, shape.as_deref(), operands, repr, line)
            }

            Operation::External(external) => {
                let definition = self.definition(external);
                Code::atom(quote!(#definition.value()), repr)
            }
            Operation::Closure(function) => self.closure(*function, operands),
            Operation::Cell(variable) => {
                let cell = self.holder(*variable);
                Code::atom(quote!(#cell.share()), repr)
            }
            Operation::Lambda(function) => self.lambda(*function, operands.first()),

            Operation::Class(class) => self.class(*class, operands, line),
            Operation::Blank => {
                let (class, ty) =
                    (self.value(&operands[0]).owned().receiver(), self.rust_type(repr));
                Code::atom(quote!(#class.blank::<#ty>()), repr)
            }
            Operation::Instantiate(slots) => self.instantiation(slots, operands, line),
            Operation::Record(record) => self.record(*record, operands),
            Operation::Get(part) | Operation::Set(part) => match *part {
                Part::Slot(slot) => self.field(slot, operands, repr),
                Part::Entry(record, position) => {
                    self.entry_access(record, position, operands, repr)
                }
            },
            Operation::Edit(place, form) => self.edit(*place, form, operands, line),

            Operation::Load(module) => {
                let load = self.path_to(*module, &ident("load"));
                Code::attempt(quote!(#load()), repr, line)
            }
            Operation::EnterScope => Code::atom(quote!(props::enter()), repr),
        }
    }

    /// Macros nest only so deep, so one that is far inside others is written out.
    fn step(&mut self, operation: &Expr) -> Code {
        self.frame.steps += 1;
        let (value, repr) = (self.value(operation).owned(), operation.repr);
        self.frame.steps -= 1;
        match self.frame.steps < MAX_NESTED_STEPS {
            true => Code::new(super::print::step(value), repr, Binding::Macro),
            false => Code::new(quote!({ let value = #value; value }), repr, Binding::Braced),
        }
    }

    pub(super) fn literal(&self, literal: &Literal, repr: Repr) -> Code {
        let tokens = match literal {
            Literal::Null if repr == repr.present() => quote!(Value::NULL),
            Literal::Null => {
                let present = self.rust_type(repr.present());
                return Code::member(quote!(Nullable), present, quote!(NULL), repr);
            }
            Literal::Bool(truth) => quote!(#truth),
            Literal::Num(number) if repr == Repr::Whole => return integer(*number as i64, repr),
            Literal::Num(number) if number.is_sign_negative() => {
                return Code::prefix("-", self.literal(&Literal::Num(-number), repr));
            }
            Literal::Num(number) if number.is_infinite() => quote!(f64::INFINITY),
            // Debug formatting always has a point or an exponent, and reads back exactly.
            Literal::Num(number) => spelled(&format!("{number:?}")),
            Literal::Int(int) => return integer(*int, repr),
            Literal::Str(text) => {
                let mut code = Code::atom(quote!(text!(#text)), repr);
                code.text = Some(proc_macro2::Literal::string(text));
                return code;
            }
            Literal::Bytes(bytes) => {
                let bytes = proc_macro2::Literal::byte_string(bytes);
                quote!(Value::bytes(#bytes))
            }
            Literal::Regexp { pattern, flags } => quote!(regexp!(#pattern, #flags)),
            Literal::Needs { variables, modules } => self.needs(variables, modules),
            Literal::Word(word) => quote!(#word),
            Literal::Count(usize::MAX) => quote!(usize::MAX),
            Literal::Count(count) => count_token(*count),
            Literal::Name(name) => quote!(name!(#name)),
            Literal::Type(ty) => runtime_type(ty),
            Literal::Slot(slot) => self.slot(*slot),
            Literal::Arguments => {
                let args = &self.frame.args;
                quote!(#args)
            }
            Literal::Definition(external) => {
                let definition = self.definition(external);
                quote!(&#definition)
            }
        };
        Code::atom(tokens, repr)
    }
}

/// rustc takes a bare literal for an `i32` where nothing says otherwise.
fn integer(int: i64, repr: Repr) -> Code {
    let suffix = if i32::try_from(int).is_ok() { "" } else { "_i64" };
    let binding = if int < 0 { Binding::Prefix } else { Binding::Atom };
    Code::new(spelled(&format!("{int}{suffix}")), repr, binding)
}

pub fn count_token(count: usize) -> TokenStream {
    let count = proc_macro2::Literal::usize_unsuffixed(count);
    quote!(#count)
}
