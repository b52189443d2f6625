//! What a function of the library takes and gives, from the Rust types that it is written with.

use std::ops::RangeInclusive;

use super::catalogue::{Catalogue, Function, LibraryClass, Names};

#[derive(Debug)]
pub struct Signature {
    /// Those that take an argument by its position. The required ones are first.
    pub params: Vec<Param>,
    /// What takes each argument after those.
    pub rest: Option<Param>,
    /// Whether it takes named arguments, and if they are checked, the names that they may have.
    pub named: Option<Option<Names>>,
    /// Whether it first takes the class that it is called on.
    pub takes_class: bool,
    pub result: Gives,
    pub throws: bool,
}

#[derive(Debug)]
pub struct Param {
    pub name: &'static str,
    pub takes: Takes,
    pub is_optional: bool,
    /// Whether Rust takes a `Value`, and not a reference to one.
    pub is_owned: bool,
}

/// What a parameter takes, and what becomes of it.
#[derive(Debug)]
pub enum Takes {
    /// These are converted by the caller.
    Str,
    Num,
    Index,
    Bool,
    /// It is only read. If some types are named, it must have one of them.
    Data(Names),
    /// The same, but anything may become of what is this many collections deep in it.
    Value(Names, usize),
    /// A Dict or a PairList with no other keys than these.
    Options(Names),
    /// It becomes an item of the receiver.
    Item,
    Fallback,
    Others,
    /// It is called with these, and is not kept.
    Callback(Calling, Vec<Gives>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calling {
    /// It is a Rust closure, which a lambda that is written in place can be.
    Inline,
    /// Its results are kept only as the signature says.
    Followed,
    /// The same, and it need not be a function.
    IfFunction,
    /// Anything may become of its results.
    Unfollowed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gives {
    Null,
    Bool,
    Num,
    Count,
    Position,
    CodePoint,
    Str,
    Any,
    /// The receiver itself.
    Receiver,
    Item,
    Fallback,
    Mapped,
    Others,
    /// A direct instance of a class or of a bundled subclass, with what it holds. If it is a
    /// collection, it is a new one.
    Instance(LibraryClass, Box<Gives>),
    /// A new Dict, whose keys are the members of this class.
    Record(LibraryClass),
    /// It is a `Value`.
    Either(Box<[Gives; 2]>),
    /// It is an `Option`.
    OrNull(Box<Gives>),
}

type Parsed<T> = Result<T, String>;

impl Signature {
    pub fn arity(&self) -> RangeInclusive<usize> {
        let least = self.params.iter().filter(|param| !param.is_optional).count();
        least..=if self.rest.is_some() { usize::MAX } else { self.params.len() }
    }

    /// What takes each argument in turn.
    pub fn each_param(&self) -> impl Iterator<Item = &Param> {
        self.params.iter().chain(self.rest.iter().cycle())
    }

    pub(super) fn parse(function: &Function, catalogue: &Catalogue) -> Parsed<Signature> {
        let types = Types { catalogue, owner: function.class };
        let (params, result) = function.text[1..].rsplit_once(") -> ").ok_or("it has no result")?;
        let thrown = result.strip_prefix("Result<").and_then(|inner| inner.strip_suffix('>'));
        let mut signature = Signature {
            params: Vec::new(),
            rest: None,
            named: None,
            takes_class: false,
            result: types.whole_result(thrown.unwrap_or(result))?,
            throws: thrown.is_some(),
        };
        for (name, ty) in params.split(", ").filter_map(|param| param.split_once(": ")) {
            let (name, is_optional) = name.strip_suffix('?').map_or((name, false), |it| (it, true));
            let is_owned = matches!(split(ty).0, "Item" | "Fallback");
            let param =
                |ty| Parsed::Ok(Param { name, takes: types.takes(ty)?, is_optional, is_owned });
            let is_late = signature.rest.is_some() || signature.named.is_some();
            let follows_optional = signature.params.last().is_some_and(|last| last.is_optional);
            match (ty.strip_prefix("&["), split(ty)) {
                (_, ("&Handle", _)) if signature.params.is_empty() && !is_late => {
                    signature.takes_class = true
                }
                (_, ("Named", known)) => {
                    signature.named = Some((ty != "Named").then_some(Names(known)))
                }
                _ if is_late => return Err(format!("`{name}` comes too late")),
                (Some(each), _) => signature.rest = Some(param(&each[..each.len() - 1])?),
                _ if follows_optional && !is_optional => {
                    return Err(format!("`{name}` comes too late"));
                }
                _ => signature.params.push(param(ty)?),
            }
        }
        Ok(signature)
    }
}

/// `Name<inside>` as its two parts.
fn split(ty: &str) -> (&str, &str) {
    ty.strip_suffix('>').and_then(|ty| ty.split_once('<')).unwrap_or((ty, ""))
}

/// The parts between the commas that are outside brackets.
fn listed(types: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_separator = move |next| {
        depth += i32::from(matches!(next, '<' | '(')) - i32::from(matches!(next, '>' | ')'));
        depth == 0 && next == ','
    };
    types.split(is_separator).filter(|ty| !ty.is_empty())
}

struct Types<'a> {
    catalogue: &'a Catalogue,
    owner: Option<LibraryClass>,
}

impl Types<'_> {
    fn takes(&self, ty: &'static str) -> Parsed<Takes> {
        let callback = |calling, given: &str| {
            let tuple = given.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
            let given =
                listed(tuple.unwrap_or(given)).map(|it| self.gives(it.trim_start_matches('&')));
            Ok(Takes::Callback(calling, given.collect::<Parsed<_>>()?))
        };
        if let Some((given, _)) = ty.strip_prefix("Fn").and_then(|it| it.split_once("->")) {
            return callback(Calling::Inline, given);
        }
        Ok(match split(ty.trim_start_matches('&')) {
            ("Str", "") => Takes::Str,
            ("f64", "") => Takes::Num,
            ("Index", "") => Takes::Index,
            ("bool", "") => Takes::Bool,
            ("Data", types) => Takes::Data(Names(types)),
            ("Value", types) => Takes::Value(Names(types), 0),
            ("Row", types) => Takes::Value(Names(types), 1),
            ("Table", types) => Takes::Value(Names(types), 2),
            ("Options", names) => Takes::Options(Names(names)),
            ("Item", "") => Takes::Item,
            ("Fallback", _) => Takes::Fallback,
            ("Others", "") => Takes::Others,
            ("Calls", given) => return callback(Calling::Followed, given),
            ("MayCall", given) => return callback(Calling::IfFunction, given),
            ("Callback", given) => return callback(Calling::Unfollowed, given),
            _ => return Err(format!("no parameter can be a `{ty}`")),
        })
    }

    /// Some types have no `Value` of their own, and so cannot be inside another.
    fn whole_result(&self, ty: &str) -> Parsed<Gives> {
        match ty {
            "Count" => Ok(Gives::Count),
            "Position" => Ok(Gives::Position),
            "CodePoint" => Ok(Gives::CodePoint),
            "&Self" => Ok(Gives::Receiver),
            _ => self.gives(ty),
        }
    }

    fn gives(&self, ty: &str) -> Parsed<Gives> {
        let (name, inside) = split(ty);
        let mut inside = listed(inside).map(|inner| self.gives(inner));
        let mut next = || inside.next().unwrap_or(Ok(Gives::Any));
        Ok(match (name, self.owner) {
            ("()", _) => Gives::Null,
            ("bool", _) => Gives::Bool,
            ("f64", _) => Gives::Num,
            ("Str", _) => Gives::Str,
            ("Value", _) => Gives::Any,
            ("Item", _) => Gives::Item,
            ("Fallback", _) => Gives::Fallback,
            ("Mapped", _) => Gives::Mapped,
            ("Others", _) => Gives::Others,
            ("Lent", _) => next()?,
            ("OrNull", _) => Gives::Either(Box::new([next()?, Gives::Null])),
            ("Either" | "Among", _) => Gives::Either(Box::new([next()?, next()?])),
            ("Option", _) => Gives::OrNull(Box::new(next()?)),
            ("Self", Some(owner)) => Gives::Instance(owner, Box::new(Gives::Item)),
            _ => match self.catalogue.rust_class(name) {
                Some(class) if self.catalogue.classes[class.0].marks.has("record") => {
                    Gives::Record(class)
                }
                Some(class) => Gives::Instance(class, Box::new(next()?)),
                None => return Err(format!("no result can be a `{ty}`")),
            },
        })
    }
}
