//! The signatures of the built-in methods and of the bundled functions: how values flow through
//! each, and its forms as a Rust function. One that is not listed lets its operands escape.

use std::ops::RangeInclusive;

use super::calls::Arguments;
use super::solver::Solver;
use super::{Family, Interval, Kinds, Ty};
use crate::ir::{Expr, External};
use crate::operations::{Form, forms};

pub struct BuiltinMethod {
    names: &'static str,
    receivers: Kinds,
    arity: RangeInclusive<usize>,
    flow: Flow,
    /// The receiver is the first operand. A form that takes any receiver calls the method by name
    /// on those that it does not expect.
    pub forms: &'static [Form],
}

/// What a method does with its receiver's items, and what it gives.
#[derive(Clone, Copy)]
enum Flow {
    Length,
    Test,
    Text,
    Number,
    /// Stores every argument, and gives the receiver.
    Add,
    /// Stores the last.
    Put,
    /// Gives the receiver, with nothing new in it.
    Remove,
    /// An item, or else the second argument or null.
    Get,
    /// A new collection of the same family with some of the items.
    Copy,
    Convert(Family),
    Keys(Family),
    Map,
    Grep,
    Judge,
    Find,
    Each,
    Sort,
    Reduce,
}

const LISTS: Kinds = Kinds::LISTS;
const ARRAY: Kinds = Kinds::ARRAY;
const DICT: Kinds = Kinds::DICT;
const FOLLOWED: Kinds = LISTS.or(DICT);
const MEASURABLE: Kinds = Kinds::COLLECTION.or(Kinds::STR).or(Kinds::BYTES).or(Kinds::NULL);

macro_rules! methods {
    ($($names:literal of $receivers:ident, $arity:expr => $flow:expr $(, { $($forms:tt)* })?;)*) => {
        &[$(BuiltinMethod {
            names: $names,
            receivers: $receivers,
            arity: $arity,
            flow: { use Flow::*; $flow },
            forms: [$(forms!($($forms)*),)? &[] as &[Form]][0],
        }),*]
    };
}

const METHODS: &[BuiltinMethod] = methods! {
    "length" of MEASURABLE, 0..=0 => Length, {
        (Array) -> Whole = Method(length), (Dict) -> Whole = Method(length),
        (Str) -> Whole = Method(length), (Ref) -> Any throws = Method(call_length) };
    "count" of MEASURABLE, 0..=0 => Length, {
        (Array) -> Whole = Method(length), (Dict) -> Whole = Method(length) };
    "empty is_empty" of FOLLOWED, 0..=0 => Test, { (Array) -> Bool = Method(is_empty) };
    "contains" of FOLLOWED, 1..=1 => Test, {
        (Array, Ref) -> Bool = Method(contains), (Dict, Str) -> Bool = Method(exists) };
    "exists" of DICT, 1..=1 => Test, {
        (Dict, Str) -> Bool = Method(exists), (Ref, Ref) -> Any throws = Method(call_exists) };
    "has" of DICT, 1..=1 => Test, { (Dict, Str) -> Bool = Method(exists) };
    "defined" of DICT, 1..=1 => Test;
    "join" of ARRAY, 1..=1 => Text, { (Array, Str) -> Str throws = Method(join) };
    "sum product" of LISTS, 0..=0 => Number;

    "push" of LISTS, 0..=usize::MAX => Add, {
        (Array, Own) -> Array = Lending(push), (Ref, Own) -> Any throws = Method(call_push) };
    "add" of LISTS, 0..=usize::MAX => Add, { (Array, Own) -> Array = Lending(push) };
    "append" of ARRAY, 0..=usize::MAX => Add, { (Array, Own) -> Array = Lending(push) };
    "unshift prepend" of ARRAY, 0..=usize::MAX => Add;
    "set" of FOLLOWED, 2..=2 => Put, { (Dict, Str, Own) -> Dict = Lending(set) };
    "clear" of FOLLOWED, 0..=0 => Remove;
    "remove" of FOLLOWED, 1..=1 => Remove;

    "get" of FOLLOWED, 1..=2 => Get, {
        (Dict, Str) -> Any = Method(get), (Dict, Str, Own) -> Any = Method(get_or),
        (Array, Index) -> Any = Method(item), (Array, Index, Own) -> Any = Method(get_or),
        (Ref, Ref) -> Any throws = Method(call_get),
        (Ref, Ref, Ref) -> Any throws = Method(call_get_or) };
    "pop" of ARRAY, 0..=0 => Get, { (Array) -> Any = Method(pop) };
    "shift" of ARRAY, 0..=0 => Get, { (Array) -> Any = Method(shift) };

    "copy" of FOLLOWED, 0..=0 => Copy;
    "reverse shuffle head tail sample slice" of ARRAY, 0..=2 => Copy;
    "to_Array sortstr" of LISTS, 0..=0 => Convert(Family::Array);
    "to_Set" of LISTS, 0..=0 => Convert(Family::Set);
    "to_Bag" of LISTS, 0..=0 => Convert(Family::Bag);
    "values" of DICT, 0..=0 => Convert(Family::Bag);
    "keys" of DICT, 0..=0 => Keys(Family::Set);
    "sorted_keys" of DICT, 0..=0 => Keys(Family::Array);

    "map" of LISTS, 1..=1 => Map, { (Array, Unary) -> Array throws = Method(map) };
    "grep" of LISTS, 1..=1 => Grep, { (Array, Unary) -> Array throws = Method(grep) };
    "any" of LISTS, 1..=1 => Judge, { (Array, Unary) -> Bool throws = Method(any) };
    "all" of LISTS, 1..=1 => Judge, { (Array, Unary) -> Bool throws = Method(all) };
    "first" of LISTS, 1..=1 => Find, { (Array, Unary) -> Any throws = Method(first) };
    "for_each_value" of FOLLOWED, 1..=1 => Each;
    "sort" of LISTS, 1..=1 => Sort, { (Array, Binary) -> Array throws = Method(sort) };
    "reduce" of ARRAY, 1..=1 => Reduce, { (Array, Binary) -> Any throws = Method(reduce) };
};

/// The method that a call with `count` positional arguments means.
pub fn builtin_method(name: &str, count: usize) -> Option<&'static BuiltinMethod> {
    METHODS.iter().find(|it| it.arity.contains(&count) && it.names.split(' ').any(|it| it == name))
}

/// A function that only reads its arguments.
pub struct BundledFunction {
    module: &'static str,
    name: &'static str,
    pub(super) gives: Gives,
    pub forms: &'static [Form],
}

#[derive(Clone, Copy)]
pub(super) enum Gives {
    Text,
    Texts,
    Truth,
    Position,
    Character,
}

macro_rules! functions {
    ($($module:literal { $($name:ident => $gives:ident $(, { $($forms:tt)* })?;)* })*) => {
        &[$($(BundledFunction {
            module: $module,
            name: stringify!($name),
            gives: Gives::$gives,
            forms: [$(forms!($($forms)*),)? &[] as &[Form]][0],
        },)*)*]
    };
}

const FUNCTIONS: &[BundledFunction] = functions! {
    "std/string" {
        substr => Text, {
            (Str, Index) -> Str = Call(string::rest), (Str, Index, Index) -> Str = Call(string::substr),
            (Ref, Operand, Operand) -> Str throws = Call(string::substr_of) };
        index => Position, {
            (Str, Str) -> Whole = Call(string::index), (Str, Str, Index) -> Whole = Call(string::index_from) };
        ord => Character, {
            (Str) -> Whole throws = Call(string::ord), (Str, Index) -> Whole throws = Call(string::ord_at) };
        chr => Text, { (Index) -> Str throws = Call(string::chr) };
        contains => Truth, { (Str, Str) -> Bool = Call(string::contains) };
        starts_with => Truth, { (Str, Str) -> Bool = Call(string::starts_with) };
        ends_with => Truth, { (Str, Str) -> Bool = Call(string::ends_with) };
        trim => Text, { (Str) -> Str = Call(string::trim) };
        rindex => Position;
        matches => Truth;
        split => Texts;
        chomp => Text;
        join => Text;
        replace => Text;
        sprint => Text;
    }
};

pub fn bundled_function(external: &External) -> Option<&'static BundledFunction> {
    let &External::Bundled { module, name } = external else { return None };
    FUNCTIONS.iter().find(|function| (function.module, function.name) == (module, name))
}

impl Solver<'_> {
    pub fn send_to_builtins(
        &mut self,
        call: &Expr,
        receiver: &Ty,
        name: &str,
        args: &Arguments,
    ) -> Ty {
        let method = builtin_method(name, args.positional.len()).filter(|_| args.are_plain());
        let listed = method.map_or(Kinds::NONE, |method| method.receivers);
        let mut result = Ty::NEVER;
        if let Some(method) = method.filter(|_| receiver.may_be(listed)) {
            result = self.follow(call, method.flow, &receiver.only(listed), &args.positional);
        }
        // A scalar has a few methods, which take no arguments, and a function has one.
        let scalars = Kinds::SCALAR | Kinds::BYTES | Kinds::REGEXP | Kinds::FUNCTION;
        let lacking = if is_method_of_scalars(name) { Kinds::NONE } else { scalars };
        let others = receiver.without(listed | lacking);
        if others.is_never() { result } else { result.join(&self.call_blindly(&others, args)) }
    }

    fn follow(&mut self, call: &Expr, flow: Flow, receiver: &Ty, args: &[Ty]) -> Ty {
        let items = |solver: &mut Self| solver.contents(receiver, FOLLOWED);
        match flow {
            Flow::Length => Ty::number(Interval::LENGTH),
            Flow::Test => Ty::BOOL,
            Flow::Text => Ty::STR,
            Flow::Number => Ty::NUM,
            Flow::Add => {
                args.iter().for_each(|item| self.add_to(receiver, FOLLOWED, item));
                receiver.clone()
            }
            Flow::Put => {
                self.add_to(receiver, DICT, &args[1]);
                self.add_to(receiver, LISTS, &args[1].or_null());
                receiver.clone()
            }
            Flow::Remove => {
                // The argument may be a predicate.
                if let Some(predicate) = args.first().filter(|it| it.may_be(Kinds::FUNCTION)) {
                    self.escape(predicate);
                    self.escape(receiver);
                }
                receiver.clone()
            }
            Flow::Get => items(self).join(args.get(1).unwrap_or(&Ty::NULL)),
            Flow::Copy => {
                let items = items(self);
                self.like(call, receiver, items)
            }
            Flow::Convert(family) => {
                let items = items(self);
                self.collection(call, family, &[items])
            }
            Flow::Keys(family) => self.collection(call, family, &[Ty::STR]),
            _ => {
                let items = items(self);
                self.follow_callback(call, flow, receiver, items, &args[0])
            }
        }
    }

    fn follow_callback(
        &mut self,
        call: &Expr,
        flow: Flow,
        receiver: &Ty,
        items: Ty,
        callback: &Ty,
    ) -> Ty {
        let mut given = vec![items.clone()];
        match flow {
            Flow::Sort => given.push(items.clone()),
            // The results so far gather in a collection of their own, which nothing else sees.
            Flow::Reduce => {
                let so_far = self.collection(call, Family::Array, &given);
                given.insert(0, self.contents(&so_far, ARRAY));
            }
            _ => {}
        }
        let callback = callback.only(Kinds::FUNCTION);
        let mut result = Ty::NEVER;
        if !items.is_never() {
            result = self.call_value(&callback, &Arguments::positional(given), true);
        }
        // A task is awaited.
        if result.bare_kinds().meets(Kinds::OBJECT) {
            result = result.join(&Ty::ANY);
        }
        match flow {
            Flow::Map => self.like(call, receiver, result),
            Flow::Grep => self.like(call, receiver, items),
            Flow::Judge => Ty::BOOL,
            Flow::Find => items.or_null(),
            Flow::Sort => self.collection(call, Family::Array, &[items]),
            Flow::Reduce => {
                let so_far = self.collection(call, Family::Array, &[result]);
                self.contents(&so_far, ARRAY).or_null()
            }
            _ => receiver.clone(),
        }
    }

    /// New collections of the same families as `receiver`.
    fn like(&mut self, call: &Expr, receiver: &Ty, items: Ty) -> Ty {
        let families = Family::ALL.into_iter().filter(|family| receiver.may_be(family.kind()));
        families.map(|family| self.collection(call, family, std::slice::from_ref(&items))).collect()
    }
}

/// Whether null, or another value that is not a collection or an object, has a method.
pub fn is_method_of_scalars(name: &str) -> bool {
    let names = "length count next number_value primitive_value string_value type value";
    names.split(' ').any(|known| known == name)
}
