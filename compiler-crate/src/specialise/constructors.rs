//! Classes, and a typed function for each way in which one is instantiated.

use super::conversions::{convert, discard};
use super::{Known, Specialiser};
use crate::infer::{BUILD, Cell, FieldFacts, Member, Site};
use crate::ir::{self, Arg, ClassId, FieldDefault, FunctionId, Literal, Slot, VarId};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Function, Home, Kind, Operation, Param, Passing, Storage};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Constructor {
    class: ClassId,
    /// The position of each field that is given, and whether its value must be checked.
    given: Vec<(usize, bool)>,
}

impl<'a> Specialiser<'a> {
    pub(super) fn class(&mut self, whole: &'a ir::Expr, class: &'a ir::Class) -> Expr {
        let mut operands =
            Vec::from_iter(whole.operands().into_iter().map(|it| self.value_as(it, Repr::Any)));
        for function in class.functions() {
            if self.is_kept(function) && self.declared(function).closure.is_some() {
                operands.push(self.captures(function));
            }
        }
        Operation::Class(class.id).on(operands, Repr::Any, self.mark(whole))
    }

    pub(super) fn instantiation(
        &mut self,
        class: &'a ir::Expr,
        fields: &'a [(Slot, ir::Expr)],
        line: u32,
    ) -> Expr {
        let subject = self.operand(class);
        let values = self.values(fields.iter().map(|(_, value)| value));
        if let Some(Site::Class(class)) = subject.ty.only_site() {
            let given = fields.iter().map(|(slot, _)| slot.index).zip(values);
            return self.construction(class, subject, given.collect(), line);
        }
        self.instantiate(subject, fields.iter().map(|(slot, _)| *slot).zip(values).collect(), line)
    }

    /// The position of the field that each argument names, if they all name one.
    pub(super) fn named_fields(&self, class: ClassId, args: &[Arg]) -> Option<Vec<usize>> {
        let facts = Some(&self.facts.classes[class]).filter(|facts| !facts.is_trait())?;
        let position = |arg: &Arg| match arg {
            Arg::Named(ir::Expr { kind: ir::Kind::Literal(Literal::Str(name)), .. }, _) => {
                facts.fields.get_index_of(&**name)
            }
            _ => None,
        };
        args.iter().map(position).collect()
    }

    /// The computed defaults and the `__build__` of a class.
    fn steps_of(&self, class: ClassId) -> impl Iterator<Item = Member> + use<'a> {
        let facts = &self.facts.classes[class];
        let defaults = facts.fields.values().filter_map(computed_default).map(Member::Method);
        defaults.chain(facts.member(BUILD, false))
    }

    pub(super) fn need_entries_for_construction(&mut self, subject: &Known) {
        for &site in subject.ty.sites() {
            if let Site::Class(class) = site {
                self.steps_of(class).for_each(|step| self.need_entry(step));
            }
        }
    }

    fn instantiate(&mut self, subject: Known, given: Vec<(Slot, Known)>, line: u32) -> Expr {
        self.need_entries_for_construction(&subject);
        let slots =
            given.iter().map(|&(slot, _)| self.facts.classes.first_declared(slot)).collect();
        let operands = [subject].into_iter().chain(given.into_iter().map(|(_, value)| value));
        let operands = Vec::from_iter(operands.map(|operand| convert(operand.expr, Repr::Any)));
        Operation::Instantiate(slots).on(operands, Repr::Any, line)
    }

    /// `new subject(…)`, where `subject` is `class`.
    pub(super) fn construction(
        &mut self,
        class: ClassId,
        subject: Known,
        given: Vec<(usize, Known)>,
        line: u32,
    ) -> Expr {
        let fields = &self.facts.classes[class].fields;
        let user = std::mem::replace(&mut self.module, self.source[class].module);
        let is_direct = self.steps_of(class).all(|step| self.can_use(step, &[]));
        self.module = user;
        if !is_direct || !self.can_name(self.source[class].module) {
            let given = given.into_iter().map(|(position, value)| (fields[position].slot, value));
            return self.instantiate(subject, given.collect(), line);
        }
        let checks = given.iter().map(|(at, value)| (*at, self.needs_check(&fields[*at], value)));
        let constructor = Constructor { class, given: checks.collect() };
        let function = match self.constructors.get(&constructor) {
            Some(&function) => function,
            None => {
                self.module = self.source[class].module;
                let function = self.constructor(constructor);
                self.module = user;
                function
            }
        };
        let (mut setup, mut operands) = (Vec::new(), Vec::new());
        match self.global_of(class) {
            Some(_) => discard(subject.expr, &mut setup),
            None => operands.push(subject.expr),
        }
        operands.extend(given.into_iter().map(|(_, value)| value.expr));
        let params =
            self.program[function].params.iter().map(|param| self.program[param.variable].repr);
        let operands =
            Vec::from_iter(operands.into_iter().zip(params).map(|(it, repr)| convert(it, repr)));
        Expr::after(setup, Operation::Call(function).on(operands, Repr::Object(class), line))
    }

    /// Whether nothing could tell that a default is not computed.
    fn is_idle(&self, field: &FieldFacts, default: FunctionId) -> bool {
        use ir::Kind::{Array, Literal, Map, Return};
        let acts =
            |part: &ir::Expr| !matches!(part.kind, Array(_) | Map(..) | Literal(_) | Return(_));
        let value = Known { expr: Expr::NULL, ty: self.facts.held_in(Cell::Result(default)) };
        !self.source[default].body.parts().any(|part| part.contains(&acts))
            && !self.needs_check(field, &value)
            && !self.facts.observers.can_act()
    }

    /// The variable of a class that is declared only once.
    fn global_of(&self, class: ClassId) -> Option<VarId> {
        self.facts.classes[class].variable.filter(|&it| self.program[it].storage == Storage::Global)
    }

    fn constructor(&mut self, constructor: Constructor) -> FunctionId {
        let (class, facts) = (constructor.class, &self.facts.classes[constructor.class]);
        let (mut params, repr) = (Vec::new(), Repr::Object(class));
        let subject = self.global_of(class).unwrap_or_else(|| {
            let variable = self.new_variable("class", Repr::Any);
            params.push(Param { variable, passing: Passing::Lent });
            variable
        });
        let this = self.new_variable("this", repr);
        let blank = Operation::Blank.on([self.read(subject)], repr, 0);
        let mut statements = vec![Kind::Let(this, Box::new(blank)).statement()];
        for (position, field) in facts.fields.values().enumerate() {
            let Some(default) = computed_default(field) else { continue };
            if constructor.given.iter().any(|&(at, _)| at == position)
                && self.is_idle(field, default)
            {
                continue;
            }
            let expr = self.direct_call(default, vec![self.read(this).into()], 0, 0);
            let value = self.admitted(
                field,
                Known { expr, ty: self.facts.held_in(Cell::Result(default)) },
                0,
            );
            statements.push(self.set(self.read(this), field.slot, value));
        }
        for &(position, is_checked) in &constructor.given {
            let (&name, field) =
                facts.fields.get_index(position).expect("the field is the class's");
            let is_plain = !is_checked && !field.declaration.is_some_and(|it| it.is_weak);
            let taken = if is_plain { self.facts.slot_repr(field.slot) } else { Repr::Any };
            let variable = self.new_variable(name, taken);
            params.push(Param { variable, passing: Passing::Owned });
            let mut value = Known::from(self.read(variable));
            if !is_checked {
                value.ty = Default::default();
            }
            statements.push(self.set(self.read(this), field.slot, self.admitted(field, value, 0)));
        }
        if let Some(hook) = facts.member(BUILD, false) {
            discard(self.call_member(hook, vec![self.read(this).into()], 0, 0), &mut statements);
        }
        let instance = match &mut statements[..] {
            [Expr { kind: Kind::Let(_, blank), .. }] => {
                let blank = std::mem::replace(&mut **blank, Expr::NULL);
                statements.clear();
                blank
            }
            _ => self.read(this),
        };
        statements.push(Kind::Return(Some(Box::new(instance))).statement());

        let is_first = !std::mem::replace(&mut self.program.classes[class.0].has_constructor, true);
        let names = constructor
            .given
            .iter()
            .take(2)
            .map(|&(at, _)| facts.fields.keys()[at].trim_matches('_'));
        let name = match Vec::from_iter(names) {
            _ if is_first => "new".into(),
            names if names.is_empty() => "with_defaults".into(),
            names => format!("with_{}", names.join("_")),
        };
        let function = self.add_function(Function {
            params,
            body: Block::of(statements),
            ..Function::new(name, self.module, 0, Home::Class(class), repr)
        });
        self.constructors.insert(constructor, function);
        function
    }
}

fn computed_default(field: &FieldFacts) -> Option<FunctionId> {
    match field.declaration?.default {
        Some(FieldDefault::Computed(function)) => Some(function),
        _ => None,
    }
}
