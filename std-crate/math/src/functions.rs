//! `std/math`

use std::f64::consts::PI;

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    Math = lazy(math),
    π = lazy(pi),
}

type Unary = fn(f64) -> f64;

const UNARY: &[(&str, Unary)] = &[
    ("exp", f64::exp),
    ("log", f64::ln),
    ("log10", f64::log10),
    ("deg2rad", f64::to_radians),
    ("rad2deg", f64::to_degrees),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("cosec", |x| x.sin().recip()),
    ("sec", |x| x.cos().recip()),
    ("cotan", |x| x.tan().recip()),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("acosec", |x| x.recip().asin()),
    ("asec", |x| x.recip().acos()),
    ("acotan", |x| x.recip().atan()),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("cosech", |x| x.sinh().recip()),
    ("sech", |x| x.cosh().recip()),
    ("cotanh", |x| x.tanh().recip()),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
    ("atanh", f64::atanh),
    ("acosech", |x| x.recip().asinh()),
    ("asech", |x| x.recip().acosh()),
    ("acotanh", |x| x.recip().atanh()),
];

fn pi() -> Value {
    PI.into()
}

fn math() -> Value {
    let mut class = ClassBuilder::new("Math")
        .static_method("pi", |_, args| args.exactly().map(|[]| pi()))
        .static_method("rand", |_, args| rand(args))
        .static_method("pow", |_, args| binary(args, num::pow))
        .static_method("atan2", |_, args| binary(args, f64::atan2))
        .static_method("clamp", |_, args| clamp(args))
        .static_method("min", |_, args| extreme(args, "min", f64::min))
        .static_method("max", |_, args| extreme(args, "max", f64::max))
        .static_method("sum", |_, args| Ok(reduce(args, |a, b| a + b)?.unwrap_or(0.0).into()))
        .static_method("hypot", |_, args| {
            Ok(reduce(args, f64::hypot)?.map_or(0.0, f64::abs).into())
        });
    for &(name, function) in UNARY {
        class = class.static_method(name, move |_, args| {
            let [x] = args.exactly()?;
            Ok(function(x.to_num()?).into())
        });
    }
    for from in Radix::ALL {
        for to in Radix::ALL.into_iter().filter(|&to| to != from) {
            let name = format!("{}2{}", from.name(), to.name());
            class = class.static_method(&name, move |_, args| convert(args, from, to));
        }
    }
    class.build()
}

fn rand(args: Args) -> Result<Value> {
    let ([], [bound]) = args.with_optional()?;
    Ok((fastrand::f64() * bound.map_or(Ok(1.0), Value::to_num)?).into())
}

#[inline]
fn binary(args: Args, function: impl Fn(f64, f64) -> f64) -> Result<Value> {
    let [a, b] = args.exactly()?;
    Ok(function(a.to_num()?, b.to_num()?).into())
}

fn clamp(args: Args) -> Result<Value> {
    let [value, min, max] = args.exactly()?;
    let (value, min, max) = (value.to_num()?, min.to_num()?, max.to_num()?);
    if min <= max {
        Ok(value.clamp(min, max).into())
    } else {
        Err(Thrown::new("Math.clamp requires a minimum that is not above the maximum"))
    }
}

#[inline]
fn extreme(args: Args, name: &str, pick: impl Fn(f64, f64) -> f64) -> Result<Value> {
    reduce(args, pick)?
        .map(Value::from)
        .ok_or_else(|| Thrown::new(format!("Math.{name} requires at least one value")))
}

/// Combines the arguments, where a collection stands for the numbers in it.
#[inline]
fn reduce(args: Args, combine: impl Fn(f64, f64) -> f64) -> Result<Option<f64>> {
    args.expect(0, usize::MAX)?;
    let mut outcome = None;
    let mut include = |number| outcome = Some(outcome.map_or(number, |old| combine(old, number)));
    for argument in args.positional() {
        match argument.as_num() {
            Some(number) => include(number),
            None => numbers_in(argument)?.into_iter().for_each(&mut include),
        }
    }
    Ok(outcome)
}

fn numbers_in(value: &Value) -> Result<Vec<f64>> {
    let items = match value.unwrapped().kind() {
        Kind::PairList(list) => Some(list.entries().into_iter().map(|(_, item)| item).collect()),
        Kind::Dict(_) => None,
        _ => value.members(),
    };
    items.unwrap_or_else(|| vec![value.clone()]).iter().map(Value::to_num).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hexadecimal = 16,
}

impl Radix {
    const ALL: [Radix; 4] = [Radix::Binary, Radix::Octal, Radix::Decimal, Radix::Hexadecimal];

    fn name(self) -> &'static str {
        match self {
            Radix::Binary => "bin",
            Radix::Octal => "oct",
            Radix::Decimal => "dec",
            Radix::Hexadecimal => "hex",
        }
    }

    fn read(self, text: &str) -> Option<u128> {
        let digits = match (self, text.as_bytes()) {
            (Radix::Binary, [b'0', b'b' | b'B', ..])
            | (Radix::Octal, [b'0', b'o' | b'O', ..])
            | (Radix::Hexadecimal, [b'0', b'x' | b'X', ..]) => &text[2..],
            _ => text,
        };
        u128::from_str_radix(digits, self as u32).ok()
    }

    fn write(self, sign: &str, magnitude: u128) -> String {
        match self {
            Radix::Binary => format!("{sign}{magnitude:b}"),
            Radix::Octal => format!("{sign}{magnitude:o}"),
            Radix::Decimal => format!("{sign}{magnitude}"),
            Radix::Hexadecimal => format!("{sign}{magnitude:x}"),
        }
    }
}

/// `Math.hex2dec` and its kin, which go from text to text.
fn convert(args: Args, from: Radix, to: Radix) -> Result<Value> {
    let [number] = args.exactly()?;
    let number = number.render()?;
    let (sign, digits) = number.as_str().split_at(number.as_str().starts_with('-').into());
    from.read(digits)
        .map(|magnitude| to.write(sign, magnitude).into())
        .ok_or_else(|| Thrown::new(format!("invalid base-{} number '{number}'", from as u32)))
}
