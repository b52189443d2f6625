//! Taking arguments apart, and gathering them.

use crate::collections::{Array, PairList};
use crate::raw::{Kind, Str, Value};
use crate::thrown::{Details, Result, Thrown};

pub use crate::raw::{Args, Named};

impl<'a> Args<'a> {
    /// No arguments.
    pub const NONE: Args<'static> = Args::new(&[]);

    /// The arguments that have no name.
    #[inline(always)]
    pub fn positional(self) -> &'a [&'a Value] {
        self.parts().0
    }

    /// The named arguments, in the order that they were given.
    #[inline(always)]
    pub fn all_named(self) -> Named<'a> {
        self.parts().1
    }

    /// The arguments of a function that takes `N` positional ones and nothing else.
    #[inline(always)]
    pub fn exactly<const N: usize>(self) -> Result<[&'a Value; N]> {
        self.as_array().ok_or_else(|| self.mismatch(N, N))
    }

    /// The arguments of a function that takes `N` positional ones, and up to `M` more.
    #[inline]
    pub fn with_optional<const N: usize, const M: usize>(
        self,
    ) -> Result<([&'a Value; N], [Option<&'a Value>; M])> {
        self.expect(N, N + M)?;
        Ok((
            std::array::from_fn(|at| self.positional()[at]),
            std::array::from_fn(|at| self.positional().get(N + at).copied()),
        ))
    }

    /// Throws unless there are `min` to `max` positional arguments, and no named ones.
    #[inline]
    pub fn expect(self, min: usize, max: usize) -> Result<()> {
        if !self.has_named() && (min..=max).contains(&self.positional().len()) {
            Ok(())
        } else {
            Err(self.mismatch(min, max))
        }
    }

    /// The positional arguments, if there are `min` to `max` of them and no named ones.
    #[inline(always)]
    pub fn counted(self, min: usize, max: usize) -> Result<&'a [&'a Value]> {
        self.expect(min, max).map(|()| self.positional())
    }

    /// Whether there is a positional argument at `index`.
    #[inline]
    pub fn has(self, index: usize) -> bool {
        index < self.positional().len()
    }

    /// These arguments without the named ones.
    #[inline]
    pub fn unnamed(self) -> Self {
        Self::new(self.positional())
    }

    /// `__argc__`
    #[inline]
    pub fn count(self) -> f64 {
        self.positional().len() as f64
    }

    /// A positional argument, or null if it was not given.
    #[inline]
    pub fn get(self, index: usize) -> Value {
        self.positional().get(index).map_or(Value::NULL, |&argument| argument.clone())
    }

    /// The last named argument called `name`.
    pub fn named(self, name: &str) -> Option<&'a Value> {
        self.all_named().iter().rev().find(|(key, _)| key.as_str() == name).map(|&(_, value)| value)
    }

    /// The positional arguments from `start` on, as an Array.
    pub fn rest(self, start: usize) -> Value {
        Array::gather(self.positional().iter().skip(start).map(|&argument| argument.clone()))
    }

    /// The named arguments, as a PairList.
    pub fn pairs(self) -> Value {
        self.all_named()
            .iter()
            .map(|&(key, value)| (key.clone(), value.clone()))
            .collect::<PairList>()
            .into()
    }

    #[cold]
    #[inline(never)]
    fn mismatch(self, min: usize, max: usize) -> Thrown {
        let expected = match max {
            usize::MAX => format!("at least {min}"),
            _ if max == min => min.to_string(),
            _ => format!("{min} to {max}"),
        };
        let message = match self.has_named() {
            true => "Named arguments are not accepted by this function call".into(),
            false => format!(
                "Wrong number of arguments for function call: expected {expected}, got {}",
                self.positional().len()
            ),
        };
        Thrown::new(message).with(Details::WrongCall)
    }
}

/// Arguments gathered one at a time, for a call that names or spreads some.
#[derive(Clone, Default)]
pub struct ArgList {
    positional: Vec<Value>,
    named: Vec<(Str, Value)>,
}

impl ArgList {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a positional argument.
    pub fn arg(mut self, value: Value) -> Self {
        self.positional.push(value);
        self
    }

    /// Adds the argument `name: value`.
    pub fn named(mut self, name: Str, value: Value) -> Self {
        self.named.push((name, value));
        self
    }

    /// `...collection`
    pub fn spread(mut self, collection: &Value) -> Result<Self> {
        match collection.unwrapped().kind() {
            Kind::Array(array) => self.positional.extend(array.iter()),
            Kind::Dict(dict) => self.named.extend(dict.entries()),
            Kind::PairList(list) => self.named.extend(list.entries()),
            _ => {
                let found = collection.type_name();
                return Err(Thrown::new(format!(
                    "spread call argument expects Array, Dict, or PairList; got {found}"
                )));
            }
        }
        Ok(self)
    }

    /// Lends the arguments to `call`.
    pub fn lend<R>(&self, call: impl FnOnce(Args) -> R) -> R {
        let positional: Vec<&Value> = self.positional.iter().collect();
        let named: Vec<(&Str, &Value)> =
            self.named.iter().map(|(name, value)| (name, value)).collect();
        call(Args::mixed(&(&positional, &named)))
    }
}

impl From<Args<'_>> for ArgList {
    fn from(args: Args) -> Self {
        Self {
            positional: args.positional().iter().map(|&value| value.clone()).collect(),
            named: args
                .all_named()
                .iter()
                .map(|&(name, value)| (name.clone(), value.clone()))
                .collect(),
        }
    }
}
