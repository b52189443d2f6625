//! The functions of `math`. Its constants are the compiler's.

use zuzu_runtime::prelude::*;

use super::values::{as_float, float, whole};
use super::{call_built_in, multiply, num};

const DEFAULT_TOLERANCE: f64 = 1e-9;

library! { math:
    abs = |args| on_floats(args, |[x]| x.abs()),
    acos = |args| on_floats(args, |[x]| x.acos()),
    approx = |args| call_built_in("approx", args, super::approx),
    asin = |args| on_floats(args, |[x]| x.asin()),
    atan = |args| on_floats(args, |[x]| x.atan()),
    atan2 = |args| call_built_in("atan2", args, |args| on_floats(args, |[y, x]| y.atan2(x))),
    ceil = |args| on_floats(args, |[x]| x.ceil()),
    clamp = |args| call_built_in("clamp", args, |args| on_floats(args, |[x, low, high]| x.min(high).max(low))),
    cos = |args| on_floats(args, |[x]| x.cos()),
    cube = |args| args.exactly().and_then(|[x]| float(x).and(multiply(&multiply(x, x)?, x))),
    exp = |args| on_floats(args, |[x]| x.exp()),
    floor = |args| on_floats(args, |[x]| x.floor()),
    idiv = |args| call_built_in("idiv", args, super::idiv),
    isInf = |args| args.exactly().map(|[x]| as_float(x).is_some_and(f64::is_infinite).into()),
    isNan = |args| args.exactly().map(|[x]| as_float(x).is_some_and(f64::is_nan).into()),
    log = |args| on_floats(args, |[x]| x.ln()),
    log10 = |args| on_floats(args, |[x]| x.log10()),
    log2 = |args| on_floats(args, |[x]| x.log2()),
    max = |args| call_built_in("max", args, |args| on_floats(args, |[a, b]| a.max(b))),
    min = |args| call_built_in("min", args, |args| on_floats(args, |[a, b]| a.min(b))),
    pow = |args| call_built_in("pow", args, |args| on_floats(args, |[base, exponent]| base.powf(exponent))),
    round = |args| on_floats(args, |[x]| x.round()),
    sin = |args| on_floats(args, |[x]| x.sin()),
    sqrt = |args| on_floats(args, |[x]| x.sqrt()),
    square = |args| args.exactly().and_then(|[x]| float(x).and(multiply(x, x))),
    tan = |args| on_floats(args, |[x]| x.tan()),
    trunc = |args| args.exactly().and_then(|[x]| whole(x)).map(Value::int),
}

#[inline]
fn on_floats<const N: usize>(args: Args, function: fn([f64; N]) -> f64) -> Result<Value> {
    let mut floats = [0.0; N];
    for (slot, arg) in floats.iter_mut().zip(args.exactly::<N>()?) {
        *slot = float(arg)?;
    }
    Ok(function(floats).into())
}

fn approx(args: Args) -> Result<Value> {
    let ([a, b], [tolerance]) = args.with_optional()?;
    Ok(((float(a)? - float(b)?).abs() < tolerance.map_or(Ok(DEFAULT_TOLERANCE), float)?).into())
}

fn idiv(args: Args) -> Result<Value> {
    let [a, b] = args.exactly()?;
    let rough = num::float_divide(float(a)?, float(b)?)? as i64;
    let exact = a.as_int().zip(b.as_int()).and_then(|(a, b)| a.checked_div(b));
    Ok(Value::int(exact.unwrap_or(rough)))
}
