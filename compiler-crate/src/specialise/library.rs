//! Direct calls of the library, and of the built-in methods.

use super::calls::Call;
use super::conversions::{convert, discard};
use super::items::own_type;
use super::{Known, Specialiser};
use crate::bundled::{self, Calling, Function, Gives, LibraryClass, Param, Sort, Takes};
use crate::infer::{Cell, Kinds, Site, Ty, fits};
use crate::ir::{self, Arg, Op};
use crate::operations::{Operand, Repr};
use crate::typed::{Expr, Kind, LibraryCall, Operation, declared_repr};

impl<'a> Specialiser<'a> {
    pub(super) fn call_function(
        &mut self,
        forms: impl Iterator<Item = &'static Function>,
        call: Call<'a>,
    ) -> Option<Expr> {
        let function = self.best_of(forms, call)?;
        let operands = self.arguments_of(function, Repr::Any, call);
        Some(self.call_library(function, None, Repr::Any, operands, call))
    }

    /// It gives the receiver back if the call must go by name.
    pub(super) fn call_library_method(
        &mut self,
        receiver: Known,
        name: &str,
        call: Call<'a>,
    ) -> Result<Expr, Box<Known>> {
        let lacks_it = bundled::built_in_forms("Null", name).next().is_none();
        let ty = if lacks_it { receiver.ty.without(Kinds::NULL) } else { receiver.ty.clone() };
        let may_be_null = ty != receiver.ty;
        let own =
            self.sole_method(&ty, name, call).filter(|it| !may_be_null || it.sort != Sort::Static);
        let Some(function) = own else { return Err(Box::new(receiver)) };

        let (mut setup, mut class) = (Vec::new(), None);
        let repr = self.receiver_repr(function, &receiver, call);
        let arguments = self.arguments_of(function, repr.item(), call);
        let mut operands = Vec::from_iter([receiver].into_iter().chain(arguments));
        if function.sort == Sort::Static {
            class = ty.only_site().and_then(Site::library_class).map(|(class, _)| class);
            discard(operands.remove(0).expr, &mut setup);
        } else if may_be_null {
            self.expect_receiver(&mut operands, repr, name, call.mark, &mut setup);
        }
        let direct = self.call_library(function, class, repr, operands, call);
        Ok(Expr::after(setup, direct))
    }

    /// The one Rust function that a method is, for all of `receiver`.
    fn sole_method(&self, receiver: &Ty, name: &str, call: Call<'a>) -> Option<&'static Function> {
        let objects = Kinds::OBJECT | Kinds::CLASS;
        if receiver.bare_kinds().meets(objects)
            || receiver.may_be(Kinds::CLASS) && receiver.only_site().is_none()
        {
            return None;
        }
        let of_sites = receiver.sites().iter().filter(|site| site.kind().meets(objects));
        let of_sites =
            of_sites.map(|&site| self.best_of(self.facts.library_forms(site, name), call));
        let of_kinds = receiver
            .kinds()
            .with_methods()
            .map(|(ty, _)| self.best_of(bundled::built_in_forms(ty, name), call));
        let mut all = of_sites.chain(of_kinds);
        let first = all.next()??;
        all.all(|it| it == Some(first)).then_some(first)
    }

    /// The first of `forms` that a call can take.
    pub(super) fn best_of(
        &self,
        mut forms: impl Iterator<Item = &'static Function>,
        call: Call<'a>,
    ) -> Option<&'static Function> {
        if !self.facts.specialise {
            return None;
        }
        if let [Arg::Spread(all)] = call.args {
            let takes_all = |form: &&Function| {
                form.signature().arity() == (0..=usize::MAX) && form.signature().params.is_empty()
            };
            return forms.find(takes_all).filter(|_| self.facts.type_of(all).is(Kinds::ARRAY));
        }
        let (positional, named) = call.args.split_at(call.positional());
        if !named.iter().all(|arg| matches!(arg, Arg::Named(..))) {
            return None;
        }
        let values = || call.operands().take(positional.len());
        let types = Vec::from_iter(values().map(|value| self.facts.type_of(value)));
        let can_pass = |(param, value): (&Param, &ir::Expr)| match &param.takes {
            Takes::Callback(Calling::Inline, given) => {
                self.callback_in(value, given.len()).is_some()
            }
            _ => true,
        };
        forms.find(|form| {
            fits(form, &types, !named.is_empty())
                && form.signature().each_param().zip(values()).all(can_pass)
        })
    }

    /// The type in which a method takes its receiver.
    fn receiver_repr(&self, method: &Function, receiver: &Known, call: Call<'a>) -> Repr {
        let class = method.class.map_or(Repr::Any, Repr::of_class);
        if !method.marks.has("typed") {
            return own_type(receiver, class).unwrap_or(class);
        }
        // Some methods give, or pass on, a value that is no item as if it were one.
        let is_held = |(param, argument): (&Param, &ir::Expr)| match &param.takes {
            Takes::Fallback => self.could_hold(receiver, &self.facts.type_of(argument)),
            Takes::Callback(_, given) if given[0] != Gives::Item => {
                let results = self.callback_in(argument, given.len()).map(Cell::Result);
                let results = results.map_or(Ty::ANY, |cell| self.facts.held_in(cell));
                let awaited = self.facts.type_of(call.whole).without(Kinds::NULL);
                self.could_hold(receiver, &results.join(&awaited))
            }
            _ => true,
        };
        match method.signature().each_param().zip(call.operands()).all(is_held) {
            true => self.with_items(receiver, class),
            false => class,
        }
    }

    /// An inline lambda takes the type of an `item`.
    fn arguments_of(
        &mut self,
        function: &'static Function,
        item: Repr,
        call: Call<'a>,
    ) -> Vec<Known> {
        let mut params = function.signature().each_param().take(call.positional());
        let operand = |argument| match params.next().map(|it| &it.takes) {
            Some(Takes::Callback(Calling::Inline, given)) => {
                self.callback(argument, given.len(), item)
            }
            _ => self.operand(argument),
        };
        call.operands().map(operand).collect()
    }

    /// The `operands` are any receiver, which is taken as a `receiver`, and then those of the arguments.
    pub(super) fn call_library(
        &mut self,
        function: &'static Function,
        class: Option<LibraryClass>,
        receiver: Repr,
        mut operands: Vec<Known>,
        call: Call<'a>,
    ) -> Expr {
        let (line, mut setup) = (call.mark, Vec::new());
        let (signature, count) = (function.signature(), call.positional());
        let start = usize::from(function.sort == Sort::Method);
        // A dynamic call converts the arguments once it has them all.
        let mut each = signature.each_param().zip(&operands[start..start + count]);
        if let Some(first) = each.position(|(param, given)| self.converts_visibly(param, &given.ty))
        {
            self.evaluate_first(&mut operands, start + first + 1, &mut setup);
        }

        let is_spread = matches!(call.args, [Arg::Spread(_)]);
        let named = operands.split_off(start + count + usize::from(is_spread));
        let mut given = operands.into_iter();
        let mut passed =
            Vec::from_iter(given.by_ref().take(start).map(|it| convert(it.expr, receiver)));
        let receiver = if function.marks.has("typed") { receiver } else { receiver.untyped() };
        for param in &signature.params {
            passed.push(match given.next() {
                Some(value) if param.is_owned => convert(value.expr, receiver.item()),
                Some(value) => self.argument(param, value, line),
                None => Operation::Omitted.on([], Repr::Any, 0),
            });
        }
        let repr = if is_spread { Repr::ARRAY } else { Repr::Any };
        passed.extend(given.map(|value| convert(value.expr, repr)));
        let target = LibraryCall { function, class, named: named.len() / 2, is_spread };
        let reprs = [Repr::Str, Repr::Any].into_iter().cycle();
        passed.extend(named.into_iter().zip(reprs).map(|(it, repr)| convert(it.expr, repr)));
        let result = self.result_of(target, &signature.result, receiver, &passed);
        let mut direct = Operation::Library(target).on(passed, result, line);
        if matches!(signature.result, Gives::Instance(..) | Gives::OrNull(_)) {
            direct = self.for_all_items(direct, call.whole);
        }
        Expr::after(setup, direct)
    }

    /// The type that `gives` has in a call with these `operands`.
    fn result_of(
        &self,
        call: LibraryCall,
        gives: &Gives,
        receiver: Repr,
        operands: &[Expr],
    ) -> Repr {
        let inner = |gives| self.result_of(call, gives, receiver, operands);
        match gives {
            Gives::Null => Repr::Null,
            Gives::Count | Gives::Position | Gives::CodePoint => Repr::Whole,
            Gives::Receiver => receiver,
            Gives::Item => receiver.item(),
            Gives::Mapped => match operands.last().map(|it| &it.kind) {
                Some(&Kind::Apply(Operation::Lambda(lambda), _)) => self.program[lambda].result,
                _ => Repr::Any,
            },
            Gives::Either(both) if call.is_typed() && both[1] == Gives::Null => {
                inner(&both[0]).or_null()
            }
            Gives::Either(both) if call.is_typed() => inner(&both[0]),
            Gives::Instance(class, held) if call.is_typed() => {
                Repr::of_class(*class).with_item(inner(held))
            }
            Gives::Instance(class, _) => declared_repr(gives).unwrap_or(Repr::of_class(*class)),
            Gives::OrNull(present) => declared_repr(present).map_or(Repr::Any, Repr::or_null),
            _ => declared_repr(gives).unwrap_or(Repr::Any),
        }
    }

    /// Whether converting an argument may throw, run a method, or read what could change.
    fn converts_visibly(&self, param: &Param, ty: &Ty) -> bool {
        match param.takes {
            Takes::Str | Takes::Bool => !ty.is(Kinds::SCALAR),
            Takes::Num | Takes::Index => !ty.is(Kinds::NUMERIC),
            _ => false,
        }
    }

    fn argument(&self, param: &Param, value: Known, line: u32) -> Expr {
        match param.takes {
            Takes::Str => self.applied(Op::Render, value, line),
            Takes::Bool => self.applied(Op::Truth, value, line),
            Takes::Index if value.ty.is(Kinds::NUMERIC) => self.passed(Operand::Index, value),
            Takes::Num | Takes::Index => self.applied(Op::ToNum, value, line),
            _ => convert(value.expr, Repr::Any),
        }
    }
}
