//! Calling a method that has a plan: directly, or through a function that tests the receiver.

use super::calls::Call;
use super::conversions::{convert, discard};
use super::plans::{BUILT_IN, Plan};
use super::reprs::boxable;
use super::{Known, Specialiser};
use crate::infer::{Kinds, Member};
use crate::ir::{Accessor, FunctionId, Literal, ModuleId, Op};
use crate::operations::{Form, Repr, forms};
use crate::typed::{Block, Expr, Function, Home, Kind, Operation, Param, Passing, Pattern, Target};

const FOR_CALL: &[Form] = forms!((Fixed, Fixed) -> Any throws = Lending(for_call));
const CLASS_ID: &[Form] = forms!((Ref) -> Any = Method(class_id));

/// The test of a receiver that is an object. Each other sort has its own in [`BUILT_IN`].
const IS_OBJECT: &[Form] = forms!((Ref) -> Bool = Method(as_object().is_some));

/// A function that calls whichever method its receiver has.
#[derive(Clone)]
pub struct Dispatcher {
    module: ModuleId,
    plan: Plan,
    /// Of the receiver, and of each argument.
    operands: Vec<Repr>,
    result: Repr,
}

impl Dispatcher {
    /// Whether it can stand in for `other`. One that ends in a dynamic call takes any receiver, and
    /// is about as quick on boxed arguments.
    fn serves(&self, other: &Dispatcher) -> bool {
        let (own, wanted) = (&self.plan, &other.plan);
        let takes = |(at, (own, given)): (usize, (&Repr, &Repr))| {
            own == given || at > 0 && self.plan.has_others && *own == Repr::Any
        };
        let has_arms = match own.has_others {
            true => wanted.arms.iter().all(|arm| own.arms.contains(arm)),
            false => own.arms == wanted.arms,
        };
        (self.module, self.result, own.has_others)
            == (other.module, other.result, wanted.has_others)
            && has_arms
            && own.natives == wanted.natives
            && self.operands.len() == other.operands.len()
            && self.operands.iter().zip(&other.operands).enumerate().all(takes)
    }
}

impl<'a> Specialiser<'a> {
    /// The `operands` are the receiver and the arguments.
    pub(super) fn dispatch(
        &mut self,
        plan: Plan,
        name: &'a str,
        mut operands: Vec<Known>,
        call: Call<'a>,
    ) -> Expr {
        let line = call.mark;
        if let Some(member) = plan.sole_member() {
            let mut setup = Vec::new();
            if let (Some(class), true) =
                (self.facts.class_of(&operands[0].ty, self.module), plan.may_be_null)
            {
                self.expect_receiver(&mut operands, Repr::Object(class), name, line, &mut setup);
            }
            return Expr::after(setup, self.call_member(member, operands, call.positional(), line));
        }
        if plan.has_others {
            self.need_entries(&operands[0], name, None);
        }
        let repr_of = |(position, known): (usize, &Known)| match known.expr.repr {
            handle @ Repr::Object(_) if position == 0 => handle,
            _ => boxable(self.facts.repr_of(&known.ty, self.module)),
        };
        let result = boxable(self.facts.repr_of(&self.facts.type_of(call.whole), self.module));
        // A method whose result is never used gives null, which only a `Value` is sure to hold.
        let can_share = plan.has_others && result == Repr::Any;
        let is_wanted = call.is_used || self.facts.shows_order_of(&self.facts.type_of(call.whole));
        let dispatcher = Dispatcher {
            module: self.module,
            result: if is_wanted || can_share { result } else { Repr::Null },
            plan,
            operands: operands.iter().enumerate().map(repr_of).collect(),
        };
        let known =
            self.dispatchers.get(name).into_iter().flatten().find(|it| it.0.serves(&dispatcher));
        let (Dispatcher { operands: taken, result, .. }, function) = match known {
            Some(known) => known.clone(),
            None => {
                let function = self.dispatcher(name, &dispatcher, Call { mark: 0, ..call });
                self.dispatchers.entry(name).or_default().push((dispatcher.clone(), function));
                (dispatcher, function)
            }
        };
        let passed = Vec::from_iter(
            operands.into_iter().zip(taken).map(|(it, repr)| convert(it.expr, repr)),
        );
        Operation::Call(function).on(passed, result, line)
    }

    /// Makes the first of `operands` a `repr`, which throws if it is null once they are all evaluated.
    pub(super) fn expect_receiver(
        &mut self,
        operands: &mut [Known],
        repr: Repr,
        method: &str,
        line: u32,
        setup: &mut Vec<Expr>,
    ) {
        self.evaluate_first(operands, 1, setup);
        let nullable =
            convert(std::mem::replace(&mut operands[0].expr, Expr::NULL), repr.or_null());
        let both = [nullable, Expr::fixed(Literal::Word(method.into()))];
        operands[0] = Operation::Form(&FOR_CALL[0]).on(both, repr, line).into();
    }

    /// The `call` is the first that needs it.
    fn dispatcher(&mut self, name: &str, dispatcher: &Dispatcher, call: Call<'a>) -> FunctionId {
        let Dispatcher { module, plan, operands, result } = dispatcher;
        let first = plan.arms.iter().find_map(|(member, _)| match *member {
            Member::Method(method) => Some(&self.source[method]),
            Member::Accessor(..) => None,
        });
        let declared = first.iter().flat_map(|method| method.params.variables());
        let names =
            declared.map(|param| &*self.source[param].name).chain(std::iter::repeat("value"));
        let names = Vec::from_iter(["this"].into_iter().chain(names).take(operands.len()));
        let variables = Vec::from_iter(
            names.iter().zip(operands).map(|(name, &repr)| self.new_variable(name, repr)),
        );
        let reads =
            Vec::from_iter(variables.iter().map(|&variable| Known::from(self.read(variable))));

        let giving = |call: Expr| {
            let mut statements = Vec::new();
            let value = if *result == Repr::Null {
                discard(call, &mut statements);
                None
            } else {
                Some(Box::new(convert(call, *result)))
            };
            statements.push(Kind::Return(value).statement());
            Block::of(statements)
        };
        let mut arms = Vec::new();
        for (member, classes) in &plan.arms {
            let call = self.call_member(*member, reads.clone(), reads.len() - 1, 0);
            arms.push((classes.iter().map(|&class| Pattern::Class(class)).collect(), giving(call)));
        }
        let (receiver, args) = (reads[..1].to_vec(), reads[1..].to_vec());
        let mut natives = Vec::new();
        for &(kind, function) in &plan.natives {
            let built_in = BUILT_IN.iter().find(|(name, _)| Kinds::named(name) == Some(kind));
            let test = built_in.map_or(IS_OBJECT, |&(_, test)| test);
            let class = function.class.map_or(Repr::Any, Repr::of_class);
            let native = self.call_library(function, None, class, reads.clone(), call);
            natives.push((self.in_form(&test[0], receiver.clone(), 0), giving(native)));
        }
        let mut body = match plan.has_others {
            true => {
                giving(self.send_plainly(Target::Method(name.into()), receiver.clone(), args, 0))
            }
            false => {
                natives.pop().map(|it| it.1).or_else(|| Some(arms.pop()?.1)).unwrap_or_default()
            }
        };
        if !natives.is_empty() {
            body = Block::of(vec![Kind::If(natives, Some(body)).statement()]);
        }
        if !arms.is_empty() {
            let id = self.in_form(&CLASS_ID[0], receiver, 0);
            body = Block::of(vec![Kind::Match(Box::new(id), arms, body).statement()]);
        }

        let (home, line) = match operands[0] {
            Repr::Object(class) if self.source[class].module == *module => {
                (Home::Class(class), u32::MAX)
            }
            _ => (Home::Module, self.program[self.function].line),
        };
        let own = usize::from(home != Home::Module);
        let param = |&variable| Param { variable, passing: Passing::Lent };
        self.add_function(Function {
            receiver: variables[..own].first().copied(),
            params: variables[own..].iter().map(param).collect(),
            body,
            is_public: false,
            ..Function::new(format!("any_{}", name.trim_matches('_')), *module, line, home, *result)
        })
    }

    /// The `operands` are the receiver, `count` positional arguments, and any named ones.
    pub(super) fn call_member(
        &mut self,
        member: Member,
        mut operands: Vec<Known>,
        count: usize,
        line: u32,
    ) -> Expr {
        let mut setup = Vec::new();
        let (accessor, field) = match member {
            Member::Accessor(accessor, class, position) => {
                (accessor, &self.facts.classes[class].fields[position])
            }
            Member::Method(method) => {
                if self.declared(method).receiver.is_none() {
                    discard(operands.remove(0).expr, &mut setup);
                }
                return Expr::after(setup, self.direct_call(method, operands, count, line));
            }
        };
        let receiver = operands.remove(0).expr;
        match accessor {
            Accessor::Get => self.get(receiver, field.slot),
            Accessor::Has => {
                let form = |op: Op| &op.candidates(true)[0];
                let is_null =
                    self.in_form(form(Op::IsNull), vec![self.get(receiver, field.slot).into()], 0);
                Expr::form(form(Op::Not), [is_null], 0)
            }
            Accessor::Set | Accessor::Clear => {
                let object = match receiver.kind {
                    Kind::Var(variable) if self.is_fixed(&receiver) => variable,
                    _ => {
                        let object = self.new_variable("object", receiver.repr);
                        setup.push(Kind::Let(object, Box::new(receiver)).statement());
                        object
                    }
                };
                let value = self.admitted(field, operands.pop().unwrap_or(Expr::NULL.into()), line);
                setup.push(self.set(self.read(object), field.slot, value));
                Expr::after(setup, self.read(object))
            }
        }
    }
}
