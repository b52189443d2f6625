//! `std/math/bignum`

mod arithmetic;

use std::cmp::Ordering;

use arithmetic::{by_float, from_decimal, from_float, from_hex, to_float, within_limit};
use bigdecimal::{BigDecimal, RoundingMode};
use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    BigNum = lazy(big_num),
}

type View = fn(&BigDecimal) -> Value;
type Unary = fn(&BigDecimal) -> Result<BigDecimal>;
type Binary = fn(&BigDecimal, &BigDecimal) -> Result<BigDecimal>;
type Comparison = fn(Ordering) -> Value;

const VIEWS: &[(&str, View)] = &[
    ("is_int", |x| x.is_integer().into()),
    ("to_dec", |x| arithmetic::to_decimal(x).into()),
    ("to_String", |x| arithmetic::to_decimal(x).into()),
    ("to_hex", |x| format!("{:#x}", arithmetic::whole_part(x)).into()),
    ("to_Number", |x| to_float(x).into()),
];

const UNARY: &[(&str, Unary)] = &[
    ("babs", |x| Ok(x.abs())),
    ("bneg", |x| Ok(-x)),
    ("binv", |x| arithmetic::divide(&1.into(), x)),
    ("bsqrt", arithmetic::square_root),
    ("bround", |x| Ok(x.with_scale_round(0, RoundingMode::HalfUp))),
    ("bfloor", |x| Ok(x.with_scale_round(0, RoundingMode::Floor))),
    ("bceil", |x| Ok(x.with_scale_round(0, RoundingMode::Ceiling))),
    ("bsin", |x| by_float(x, f64::sin)),
    ("bcos", |x| by_float(x, f64::cos)),
    ("btan", |x| by_float(x, f64::tan)),
];

const BINARY: &[(&str, Binary)] = &[
    ("badd", |a, b| Ok(a + b)),
    ("bsub", |a, b| Ok(a - b)),
    ("bmul", |a, b| Ok(a * b)),
    ("bdiv", arithmetic::divide),
    ("bmod", arithmetic::remainder),
    ("bpow", arithmetic::power),
];

const COMPARISONS: &[(&str, Comparison)] = &[
    ("bcmp", |order| f64::from(order as i8).into()),
    ("beq", |order| order.is_eq().into()),
    ("bne", |order| order.is_ne().into()),
    ("blt", |order| order.is_lt().into()),
    ("ble", |order| order.is_le().into()),
    ("bgt", |order| order.is_gt().into()),
    ("bge", |order| order.is_ge().into()),
];

fn big_num() -> Value {
    let mut class = ClassBuilder::new("BigNum")
        .constructor(|_, _| Err(Thrown::new("use BigNum.from_dec or BigNum.from_hex, not new")))
        .static_method("from_dec", |_, args| read(args, from_decimal))
        .static_method("from_hex", |_, args| read(args, from_hex));
    for &(name, view) in VIEWS {
        class = class.method(name, move |this, args| {
            let [] = args.exactly()?;
            number(this).map(view)
        });
    }
    for &(name, operation) in UNARY {
        class = class.method(name, move |this, args| {
            let [] = args.exactly()?;
            wrap(operation(number(this)?)?)
        });
    }
    for &(name, operation) in BINARY {
        class = class.method(name, move |this, args| wrap(combine(this, args, operation)??));
    }
    for &(name, verdict) in COMPARISONS {
        class = class.method(name, move |this, args| combine(this, args, Ord::cmp).map(verdict));
    }
    class.build()
}

fn read(args: Args, parse: fn(&str) -> Result<BigDecimal>) -> Result<Value> {
    let ([], [text]) = args.with_optional()?;
    wrap(parse(text.map_or(Ok(text!("0")), Value::render)?.as_str())?)
}

fn wrap(number: BigDecimal) -> Result<Value> {
    Ok(exports::BigNum.class().wrap_plain(within_limit(number)?))
}

fn number(this: &Value) -> Result<&BigDecimal> {
    this.expect_native("BigNum")
}

/// Applies an operation to the receiver and to an argument that is anything like a number.
fn combine<T>(this: &Value, args: Args, operation: fn(&BigDecimal, &BigDecimal) -> T) -> Result<T> {
    let [other] = args.exactly()?;
    if let Some(other) = other.native() {
        return Ok(operation(number(this)?, other));
    }
    // Text may have more digits than a Number would keep.
    let read =
        |text: &str| if text.contains(['x', 'X']) { from_hex(text) } else { from_decimal(text) };
    let other = match other.as_str().map(read) {
        Some(Ok(exact)) => exact,
        _ => from_float(other.to_num()?)?,
    };
    Ok(operation(number(this)?, &other))
}
