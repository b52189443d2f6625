//! Calls and `new`.

use super::Lowerer;
use super::assignment::is_within_system;
use crate::ir::{Arg, Callee, Expr, External, Kind, MapKind, Op};
use crate::resolve::sugar::fail_at_run_time;
use crate::source::Span;
use crate::syntax::ast::{self, Argument, ExprKind, Name};

/// The methods that change a built-in collection.
const MUTATORS: [&str; 14] = [
    "add",
    "add_weak",
    "append",
    "clear",
    "pop",
    "prepend",
    "push",
    "push_weak",
    "remove",
    "set",
    "set_weak",
    "shift",
    "unshift",
    "unshift_weak",
];

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: &ast::Expr, args: &[Argument]) -> Expr {
        if let Some(call) =
            self.evaluating_call(callee, args).or_else(|| self.guarding_call(callee, args))
        {
            return call;
        }
        let ExprKind::Member { object, name } = &callee.kind else {
            let function = Callee::Value(self.expr(callee));
            let call = self.call_with(function, args, callee.span);
            return self.locating_failure(callee, call);
        };
        let is_system = is_within_system(object)
            || matches!(&object.kind, ExprKind::Variable(name) if name.text == "__system__");
        if is_system && MUTATORS.contains(&name.text.as_str()) {
            return fail_at_run_time(name.span, "Cannot modify __system__");
        }
        let method = Callee::Method(self.expr(object), name.text.clone());
        if let [Argument::Positional(ast::Expr { kind: ExprKind::Function(callback), .. })] = args
            && self.blueprints.only_calls_back(&name.text)
        {
            return Expr::call(method, name.span, [self.lambda(callback)]);
        }
        self.call_with(method, args, name.span)
    }

    pub(super) fn dynamic_call(
        &mut self,
        object: &ast::Expr,
        method: &ast::Expr,
        args: &[Argument],
    ) -> Expr {
        let callee = Callee::Dynamic(self.expr(object), self.expr(method));
        self.call_with(callee, args, method.span)
    }

    pub(super) fn super_call(&mut self, args: &[Argument], span: Span) -> Expr {
        let Some(method) = self.scopes.method() else {
            return self.reporter.error(span, "`super()` is only valid inside a method");
        };
        self.scopes.mention(method.class);
        let callee = Callee::Super {
            receiver: method.receiver.into(),
            owner: method.class.into(),
            name: method.name,
        };
        self.call_with(callee, args, span)
    }

    pub(super) fn call_with(&mut self, callee: Callee, args: &[Argument], span: Span) -> Expr {
        Kind::Call(Box::new(callee), self.arguments(args)).at(span)
    }

    fn arguments(&mut self, args: &[Argument]) -> Vec<Arg> {
        let lower = |arg: &Argument| match arg {
            Argument::Positional(value) => Arg::Positional(self.expr(value)),
            Argument::Named(entry) => Arg::Named(self.key(&entry.key), self.expr(&entry.value)),
            Argument::Spread(collection) => Arg::Spread(self.expr(collection)),
        };
        args.iter().map(lower).collect()
    }

    /// `new class with traits (args)`
    pub(super) fn construction(
        &mut self,
        class: &ast::Expr,
        traits: &[Name],
        args: &[Argument],
        span: Span,
    ) -> Expr {
        let span = span.to(class.span);
        let mut class = self.expr(class);
        if !traits.is_empty() {
            let traits = Kind::Array(traits.iter().map(|name| self.read(name)).collect());
            class = Expr::op(Op::WithTraits, span, [class, traits.into()]);
        }
        let args = self.arguments(args);
        if let Some(empty) = empty_collection(&class).filter(|_| args.is_empty()) {
            return empty.at(span);
        }
        let Some(slots) = self.shapes.slots_named(&class, &args) else {
            return Kind::Call(Box::new(Callee::Value(class)), args).at(span);
        };
        if let Some(naming) = self.notes.of_script(&self.scopes) {
            let name =
                |arg: &Arg| if let Arg::Named(name, _) = arg { Some(name.span) } else { None };
            naming.fields_given.insert(span.start, args.iter().filter_map(name).collect());
        }
        let values = args
            .into_iter()
            .map(|(Arg::Named(_, value) | Arg::Positional(value) | Arg::Spread(value))| value);
        Kind::Instantiate(Box::new(class), slots.into_iter().zip(values).collect()).at(span)
    }
}

/// The literal that `new class()` is the same as.
fn empty_collection(class: &Expr) -> Option<Kind> {
    match class.kind {
        Kind::External(External::Builtin("ARRAY")) => Some(Kind::Array(Vec::new())),
        Kind::External(External::Builtin("DICT")) => Some(Kind::Map(MapKind::Dict, Vec::new())),
        Kind::External(External::Builtin("PAIR_LIST")) => {
            Some(Kind::Map(MapKind::PairList, Vec::new()))
        }
        Kind::External(External::Builtin(name @ ("SET" | "BAG"))) => {
            let op = if name == "SET" { Op::ToSet } else { Op::ToBag };
            Some(Kind::Op(op, vec![Kind::Array(Vec::new()).into()]))
        }
        _ => None,
    }
}
