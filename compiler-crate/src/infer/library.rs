//! How values flow through the library and the built-in methods, as their signatures say.

use super::calls::Arguments;
use super::cells::Cell;
use super::solver::Solver;
use super::{Family, Interval, Kinds, Site, Ty};
use crate::bundled::{self, Calling, Function, Gives, Item, LibraryClass, Sort, Takes};
use crate::ir::{Expr, External, Kind};

/// The forms of the bundled function that a call names.
pub fn library_function(callee: &Expr) -> Option<impl Iterator<Item = &'static Function>> {
    let Kind::External(external) = &callee.kind else { return None };
    let function = match (external, external.item()) {
        (External::Builtin(name), _) => bundled::built_in_function(name)?,
        (_, Some((_, Item::Function(it)))) if it.sort != Sort::Constant => it,
        _ => return None,
    };
    Some(function.forms().iter().copied())
}

/// Whether a call with these positional arguments, and any named ones if `has_named`, can take a
/// form. A shortcut converts none of them.
pub fn fits(form: &Function, positional: &[Ty], has_named: bool) -> bool {
    let signature = form.signature();
    let is_ready = |(param, ty): (&bundled::Param, &Ty)| match param.takes {
        Takes::Str => ty.is(Kinds::STR),
        Takes::Num => ty.is(Kinds::NUM),
        Takes::Index => ty.is(Kinds::NUMERIC),
        Takes::Bool => ty.is(Kinds::BOOL),
        _ => true,
    };
    signature.arity().contains(&positional.len())
        && (!has_named || signature.named.is_some())
        && (!form.is_shortcut() || signature.each_param().zip(positional).all(is_ready))
}

/// What the types in a signature stand for, in one call.
struct Flow<'f> {
    call: &'f Expr,
    receiver: &'f Ty,
    /// The constant key that a Dict's method is given.
    key: Option<Option<&'f str>>,
    fallback: Ty,
    others: Ty,
    /// What the callback gives, once it has been called.
    mapped: Option<Ty>,
}

/// The number, among a call's collections, of the one in which a callback's results gather.
const RESULTS: usize = usize::MAX;

/// The number of what is at a position inside the collection that has `number`.
fn inner(number: usize, position: usize) -> usize {
    (number + 1) << 6 | position
}

impl Solver<'_> {
    pub fn external(&mut self, whole: &Expr, external: &External) -> Ty {
        match external.item() {
            Some((_, Item::Class(class))) => Site::LibraryClass(class).into(),
            Some((_, Item::Function(constant))) if constant.sort == Sort::Constant => {
                let ty = self.given(&constant.signature().result, &Flow::new(whole, &Ty::NEVER), 0);
                // It is not new, as all that name it share it.
                if ty.may_be(Kinds::COLLECTION) { self.escape(&ty).clone() } else { ty }
            }
            Some(_) => Ty::of(Kinds::FUNCTION),
            None => Ty::ANY,
        }
    }

    pub fn construct_library(&mut self, call: &Expr, class: LibraryClass, args: &Arguments) -> Ty {
        self.call_library(call, class.constructor().into_iter(), &Ty::NEVER, args);
        Site::LibraryInstance(class).into()
    }

    pub fn send_to_built_in(
        &mut self,
        call: &Expr,
        receiver: &Ty,
        name: &str,
        args: &Arguments,
    ) -> Ty {
        let each = receiver.kinds().with_methods().map(|(ty, kind)| {
            let mut forms = bundled::built_in_forms(ty, name).peekable();
            match forms.peek() {
                Some(_) => self.call_library(call, forms, &receiver.only(kind), args),
                None => Ty::NEVER,
            }
        });
        each.collect()
    }

    /// A call of the first of `forms` that fits. They all do the same, so any would be true.
    pub fn call_library(
        &mut self,
        call: &Expr,
        mut forms: impl Iterator<Item = &'static Function>,
        receiver: &Ty,
        args: &Arguments,
    ) -> Ty {
        // Until an argument has a value, there is no telling which form it will take.
        if args.types().any(Ty::is_never) {
            return Ty::NEVER;
        }
        let form = match args.has_more {
            true => forms.find(|form| !form.is_shortcut()),
            false => forms.find(|form| fits(form, &args.positional, !args.named.is_empty())),
        };
        let Some(form) = form else { return self.call_blindly(receiver, args) };
        // With a spread, any parameter may get any of the arguments, or none.
        let unknown = args.has_more.then(|| {
            args.types().for_each(|ty| _ = self.escape(ty));
            Arguments::positional(vec![Ty::ANY; form.signature().params.len() + 1])
        });
        let args = unknown.as_ref().unwrap_or(args);
        let (signature, mut flow) = (form.signature(), Flow::new(call, receiver));
        let is_keyed = signature.params.first().is_some_and(|it| matches!(it.takes, Takes::Str));
        flow.key = (is_keyed && receiver.is(Kinds::DICT)).then_some(args.key);
        if flow.key.is_some() {
            self.note_read(receiver, false);
        }
        args.named.iter().for_each(|(_, value)| _ = self.escape(value));
        if form.marks.has("opens") {
            self.escape(receiver);
        }
        if form.marks.has("removes") {
            self.remove_from(receiver);
        }
        let may_store_null = form.marks.has("weakens") || form.marks.has("leaves_gaps");
        for (param, ty) in signature.each_param().zip(&args.positional) {
            match &param.takes {
                Takes::Str | Takes::Num | Takes::Index | Takes::Bool | Takes::Data(_) => {}
                Takes::Value(_, depth) => self.escape_below(ty, *depth),
                Takes::Options(_) => _ = self.escape(ty),
                Takes::Item => {
                    let item = if may_store_null { ty.or_null() } else { ty.clone() };
                    match flow.key {
                        Some(key) => self.put_in(receiver, key, &item),
                        None => self.add_to(receiver, Kinds::COLLECTION, &item),
                    }
                }
                Takes::Fallback => flow.fallback = ty.clone(),
                Takes::Others => flow.others = self.contents(ty, Kinds::COLLECTION),
                Takes::Callback(calling, given) => {
                    flow.mapped =
                        Some(self.call_back(&ty.only(Kinds::FUNCTION), *calling, given, &flow));
                }
            }
        }
        self.given(&signature.result, &flow, 0)
    }

    fn call_back(&mut self, callback: &Ty, calling: Calling, given: &[Gives], flow: &Flow) -> Ty {
        if callback.is_never() {
            return Ty::NEVER;
        }
        // Any collections among these are numbered apart from those of the result.
        let given = given.iter().enumerate().map(|(at, it)| self.given(it, flow, at + 1));
        let args = Arguments::positional(given.collect());
        if args.types().any(Ty::is_never) {
            return Ty::NEVER;
        }
        let mut result = self.call_value(flow.call, callback, &args, true);
        // A task is awaited.
        if result.bare_kinds().meets(Kinds::OBJECT) {
            result = result.join(&Ty::ANY);
        }
        if calling == Calling::Unfollowed {
            self.escape(&result);
        }
        if let Some(&id) = self.found.shapes.made.get(&(flow.call.into(), RESULTS)) {
            self.store(Cell::Items(id), &result);
        }
        result
    }

    /// The values of a type of a signature. A new collection gets this `number` among the call's.
    fn given(&mut self, gives: &Gives, flow: &Flow, number: usize) -> Ty {
        match gives {
            Gives::Null => Ty::NULL,
            Gives::Bool => Ty::BOOL,
            Gives::Num => Ty::NUM,
            Gives::Count => Ty::number(Interval::LENGTH),
            Gives::Position => Ty::number(Interval::POSITION),
            Gives::CodePoint => Ty::number(Interval::CHARACTER),
            Gives::Str => Ty::STR,
            Gives::Any => Ty::ANY,
            Gives::Receiver => flow.receiver.clone(),
            Gives::Item => match flow.key {
                Some(key) => self.values_under(flow.receiver, key),
                None => self.contents(flow.receiver, Kinds::HOLDERS),
            },
            Gives::Fallback => flow.fallback.clone(),
            Gives::Others => flow.others.clone(),
            Gives::Mapped => flow.mapped.clone().unwrap_or_else(|| {
                let results = self.collection_id(flow.call, RESULTS);
                self.read(Cell::Items(results))
            }),
            Gives::Either(both) => both.iter().map(|it| self.given(it, flow, number)).collect(),
            Gives::OrNull(present) => self.given(present, flow, number).or_null(),
            Gives::Record(class) => {
                let (id, entries) = (self.collection_id(flow.call, number), &class.get().members);
                let keys = entries.iter().map(|entry| self.found.shapes.key(entry.rust_name));
                self.found.shapes.all[id.0].keys = keys.collect();
                for (position, entry) in entries.iter().enumerate() {
                    let value =
                        self.given(&entry.signature().result, flow, inner(number, position));
                    self.put(id, Some(entry.rust_name), &value);
                }
                Site::Collection(Family::Dict, id).into()
            }
            Gives::Instance(class, _) if class.is_object() => Ty::of_family(*class),
            Gives::Instance(class, held) => {
                let (kind, held) =
                    (Kinds::of_class(*class), self.given(held, flow, inner(number, 0)));
                let Some(family) = Family::ALL.into_iter().find(|family| family.kind() == kind)
                else {
                    self.escape(&held);
                    return Ty::of(kind);
                };
                let made = Site::Collection(family, self.collection_id(flow.call, number)).into();
                self.add_to(&made, kind, &held);
                made
            }
        }
    }
}

impl<'f> Flow<'f> {
    fn new(call: &'f Expr, receiver: &'f Ty) -> Self {
        Self { call, receiver, key: None, fallback: Ty::NULL, others: Ty::NEVER, mapped: None }
    }
}
