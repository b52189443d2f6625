//! The global functions, and the modules `console`, `math` and `zaid`.

use std::cmp::Ordering;

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use super::values::{show, type_name};
use crate::shared::calls::text;
use crate::shared::{decimal, system};

library! { lib:
    print = |args| line("", args),
    printftw = |args| line("", args),
    r#type = |args| args.exactly().map(|[value]| type_name(value).to_lowercase().into()),
}

library! { console:
    clear = |_| write("\x1B[H\x1B[2J\x1B[3J"),
    error = |args| line("error: ", args),
    info = |args| line("info: ", args),
    log = |args| line("", args),
    newLine = |_| write("\n"),
    print = |args| write(&words(args)?),
    printftw = |args| write(&words(args)?),
    read = super::read,
    warn = |args| line("warning: ", args),
}

library! { math:
    abs = |args| decimal::abs(number(args)?),
    cos = |args| through_float(args, f64::cos),
    isNegative = |args| Ok(decimal::sign(number(args)?).is_lt().into()),
    isPositive = |args| Ok(decimal::sign(number(args)?).is_gt().into()),
    isZero = |args| Ok(decimal::sign(number(args)?).is_eq().into()),
    max = |args| extreme(args, Ordering::Greater),
    min = |args| extreme(args, Ordering::Less),
    sin = |args| through_float(args, f64::sin),
    tan = |args| through_float(args, f64::tan),
}

library! { zaid:
    abort = super::abort,
}

fn write(text: &str) -> Result<Value> {
    output::write(text.as_bytes());
    Ok(Value::NULL)
}

fn words(args: Args) -> Result<String> {
    let words: Result<Vec<_>> = args.positional().iter().map(|arg| show(arg)).collect();
    Ok(words?.join(" "))
}

fn line(prefix: &str, args: Args) -> Result<Value> {
    write(&[if args.has(0) { prefix } else { "" }, &words(args)?, "\n"].concat())
}

fn read(args: Args) -> Result<Value> {
    let ([], [prompt]) = args.with_optional()?;
    system::read_line(prompt.map_or(Ok(""), text)?).map(Value::from)
}

fn checked(value: &Value) -> Result<&Value> {
    if decimal::is_number(value) {
        Ok(value)
    } else {
        fail!("expected a NUMBER, not a {}", type_name(value))
    }
}

fn number(args: Args<'_>) -> Result<&Value> {
    args.exactly().and_then(|[only]| checked(only))
}

fn through_float(args: Args, function: fn(f64) -> f64) -> Result<Value> {
    decimal::from_float(function(decimal::to_float(number(args)?)))
}

fn extreme(args: Args, wanted: Ordering) -> Result<Value> {
    args.expect(2, usize::MAX)?;
    let (first, second) = (args.get(0), args.get(1));
    Ok(if decimal::compare(checked(&first)?, checked(&second)?) == wanted { first } else { second })
}

fn abort(args: Args) -> Result<Value> {
    let [reason] = args.exactly()?;
    if reason.is_null() { Ok(Value::NULL) } else { fail!("{}", text(reason)?) }
}
