//! Calls: direct where the target is known, and otherwise dynamic.

use super::conversions::{convert, discard};
use super::{Known, Specialiser};
use crate::infer::{Member, Site, library_function};
use crate::ir::{self, Arg, Callee, ClassId, FunctionId, Literal};
use crate::operations::{Form, Operand, Repr, forms};
use crate::typed::{Argument, Expr, Kind, MAX_OPERANDS, Operation, Storage, Target};

const GETTER: &[Form] = forms!((Ref, Key) -> Any throws = Method(call_getter));

/// One call, as the script has it.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub whole: &'a ir::Expr,
    pub args: &'a [Arg],
    pub is_used: bool,
    pub mark: u32,
}

impl<'a> Call<'a> {
    pub fn positional(self) -> usize {
        self.args.iter().filter(|arg| matches!(arg, Arg::Positional(_))).count()
    }

    pub fn is_plain(self) -> bool {
        self.positional() == self.args.len()
    }

    /// The operands of its arguments.
    pub fn operands(self) -> impl Iterator<Item = &'a ir::Expr> {
        let operands = self.args.iter().flat_map(|arg| match arg {
            Arg::Positional(value) | Arg::Spread(value) => [None, Some(value)],
            Arg::Named(key, value) => [Some(key), Some(value)],
        });
        operands.flatten()
    }
}

impl<'a> Specialiser<'a> {
    pub(super) fn call(
        &mut self,
        whole: &'a ir::Expr,
        callee: &'a Callee,
        args: &'a [Arg],
        is_used: bool,
    ) -> Expr {
        let call = Call { whole, args, is_used, mark: self.mark(whole) };
        match callee {
            Callee::Value(callee) => self.call_value(callee, call),
            Callee::Method(receiver, name) => self.call_method(receiver, name, call),
            Callee::Dynamic(receiver, name) => {
                let operands = self.values([receiver, name].into_iter().chain(call.operands()));
                self.send(Target::Named, operands, call)
            }
            Callee::Super { receiver, owner, name } => self.call_super(receiver, owner, name, call),
        }
    }

    pub(super) fn can_call(&self, function: FunctionId, args: &[Arg]) -> bool {
        self.can_name(self.source[function].module) && self.source[function].params.fit(args)
    }

    fn call_value(&mut self, callee: &'a ir::Expr, call: Call<'a>) -> Expr {
        if let Some(direct) =
            library_function(callee).and_then(|forms| self.call_function(forms, call))
        {
            return direct;
        }
        if let ir::Kind::External(external) = &callee.kind {
            let class = self.facts.type_of(callee).only_site().and_then(Site::library_class);
            let operands = self.values(call.operands());
            return match class {
                Some((class, true)) => Expr {
                    repr: Repr::Library(class),
                    ..self.send(Target::New(class), operands, call)
                },
                _ if call.is_plain() => {
                    self.send(Target::Definition(external.clone()), operands, call)
                }
                _ => {
                    let value = Operation::External(external.clone()).on([], Repr::Any, 0).into();
                    self.send(Target::Value, [value].into_iter().chain(operands).collect(), call)
                }
            };
        }
        let named = match callee.kind {
            ir::Kind::Var(variable) => Some(&self.program[variable].storage),
            _ => None,
        };
        if let Some(&Storage::Function(function)) = named
            && self.can_call(function, call.args)
        {
            let operands = self.values(call.operands());
            return self.direct_call(function, operands, call.positional(), call.mark);
        }
        let mut operands = self.values([callee].into_iter().chain(call.operands()));
        match operands[0].ty.only_site() {
            Some(Site::Function(function)) if self.can_call(function, call.args) => {
                let mut setup = Vec::new();
                if self.declared(function).closure.is_none() {
                    let callee = operands.remove(0).expr;
                    if !matches!(callee.kind, Kind::Apply(Operation::Closure(_), _)) {
                        discard(callee, &mut setup);
                    }
                }
                let direct = self.direct_call(function, operands, call.positional(), call.mark);
                Expr::after(setup, direct)
            }
            Some(Site::Class(class)) if self.named_fields(class, call.args).is_some() => {
                let positions = self.named_fields(class, call.args).unwrap_or_default();
                let subject = operands.remove(0);
                let given = positions.into_iter().zip(operands.into_iter().skip(1).step_by(2));
                self.construction(class, subject, given.collect(), call.mark)
            }
            _ => {
                self.need_entries_for_construction(&operands[0]);
                self.send(Target::Value, operands, call)
            }
        }
    }

    fn call_method(&mut self, receiver: &'a ir::Expr, name: &'a str, call: Call<'a>) -> Expr {
        let receiver = self.operand(receiver);
        let receiver = match self.call_library_method(receiver, name, call) {
            Ok(direct) => return direct,
            Err(receiver) => *receiver,
        };
        let plan = self.plan(&receiver, name, None, call);
        let mut operands =
            Vec::from_iter([receiver].into_iter().chain(self.values(call.operands())));
        if let Some(plan) = plan {
            return self.dispatch(plan, name, operands, call);
        }
        self.need_entries(&operands[0], name, None);
        if self.facts.specialise && call.args.is_empty() && self.facts.classes.has_getter(name) {
            operands.push(self.literal(&Literal::Str(name.into())).into());
            return self.in_form(&GETTER[0], operands, call.mark);
        }
        self.send(Target::Method(name.into()), operands, call)
    }

    fn call_super(
        &mut self,
        this: &'a ir::Expr,
        owner: &'a ir::Expr,
        name: &'a str,
        call: Call<'a>,
    ) -> Expr {
        let (receiver, class) = (self.value(this), self.facts.owner_of(owner));
        let fixed = class.and_then(|class| self.facts.fixed_super(this, class, name));
        let member =
            fixed.or_else(|| self.plan(&receiver, name, Some(class?), call)?.sole_member());
        if let Some(member) =
            member.filter(|&it| self.facts.specialise && self.can_use(it, call.args))
        {
            let operands = [receiver].into_iter().chain(self.values(call.operands())).collect();
            return self.call_member(member, operands, call.positional(), call.mark);
        }
        self.need_entries(&receiver, name, class);
        let others = self.values([owner].into_iter().chain(call.operands()));
        self.send(Target::Super(name.into()), [receiver].into_iter().chain(others).collect(), call)
    }

    /// A dynamic call. The `operands` are those of the target, and then those of the arguments.
    fn send(&self, target: Target, mut operands: Vec<Known>, call: Call) -> Expr {
        let args = operands.split_off(operands.len() - call.operands().count());
        if call.is_plain() && !matches!(target, Target::Named) {
            return self.send_plainly(target, operands, args, call.mark);
        }
        let shape = call.args.iter().map(|arg| match arg {
            Arg::Positional(_) => Argument::Positional,
            Arg::Named(..) => Argument::Named,
            Arg::Spread(_) => Argument::Spread,
        });
        let reprs = shape.clone().flat_map(|arg| match arg {
            Argument::Named => &[Repr::Str, Repr::Any][..],
            _ => &[Repr::Any],
        });
        let args = args.into_iter().zip(reprs).map(|(arg, &repr)| convert(arg.expr, repr));
        let all =
            Vec::from_iter(operands.into_iter().map(|it| convert(it.expr, Repr::Any)).chain(args));
        Operation::Send(target, Some(shape.collect())).on(all, Repr::Any, call.mark)
    }

    pub(super) fn send_plainly(
        &self,
        target: Target,
        leading: Vec<Known>,
        args: Vec<Known>,
        line: u32,
    ) -> Expr {
        let fits_tuple = args.len() <= MAX_OPERANDS;
        let args = args.into_iter().map(|arg| {
            let is_unboxed = fits_tuple && arg.expr.repr != Repr::Int;
            self.passed(if is_unboxed { Operand::Operand } else { Operand::Ref }, arg)
        });
        let all =
            Vec::from_iter(leading.into_iter().map(|it| convert(it.expr, Repr::Any)).chain(args));
        Operation::Send(target, None).on(all, Repr::Any, line)
    }

    /// Gives an entry to each method that a dynamic call on `receiver` may need. `super()` walks
    /// all the methods of that name.
    pub(super) fn need_entries(&mut self, receiver: &Known, name: &str, owner: Option<ClassId>) {
        let facts = self.facts;
        let owners = owner.into_iter().flat_map(|it| [Site::Instance(it), Site::Class(it)]);
        for site in receiver.ty.sites().iter().copied().chain(owners) {
            let Some((class, is_static)) = site.class() else { continue };
            let chain = facts.classes[class].chain(name, is_static).rev();
            chain
                .take(if owner.is_some() { usize::MAX } else { 1 })
                .for_each(|it| self.need_entry(it));
        }
    }

    pub(super) fn need_entry(&mut self, member: Member) {
        if let Member::Method(method) = member {
            self.declared(method).has_entry = true;
        }
    }

    /// `can` looks for a method among those that have entries.
    pub(super) fn need_entries_for_test(&mut self, operands: &[Known]) {
        if let Kind::Literal(Literal::Name(name)) = &operands[1].expr.kind {
            self.need_entries(&operands[0], name, None);
        }
    }
}
