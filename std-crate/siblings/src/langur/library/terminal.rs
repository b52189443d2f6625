//! Input, output and time.

use std::time::UNIX_EPOCH;

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

use crate::langur::calls::{many, one, only, string};
use crate::langur::values::{integer, show};
use crate::langur::{forward, truthy};
use crate::shared::system;

/// Gives null if there is nothing to write.
pub fn write(args: Args, ending: &str, stream: fn(&[u8])) -> Result<Value> {
    let (parts, []) = many(args, 0, [])?;
    let text = parts.iter().map(|part| show(part)).collect::<Result<String>>()? + ending;
    stream(text.as_bytes());
    Ok((!text.is_empty()).then_some(true).into())
}

pub fn read(args: Args) -> Result<Value> {
    let names = ["prompt", "validation", "errmsg", "maxattempts", "alt"];
    let (_, [prompt, validation, complaint, attempts, alternative]) = many(args, 0, names)?;
    // No limit is spelt -1.
    for _ in 0..attempts.map_or(Ok(1), integer)? as u64 {
        let Some(line) = system::read_line(prompt.map_or(Ok(""), string)?)? else { break };
        let line = Value::from(line);
        if validation.map_or(Ok(true), |test| forward(&line, test).map(|it| truthy(&it)))? {
            return Ok(line);
        }
        output::write(complaint.map_or(Ok(""), string)?.as_bytes());
    }
    alternative.cloned().map_or_else(|| fail!("no valid input was read"), Ok)
}

pub fn exit(args: Args) -> Result<Value> {
    let (code, [message]) = one(args, ["msg"])?;
    let status =
        code.as_bool().map_or_else(|| integer(code), |is_success| Ok((!is_success).into()))?;
    if let Some(message) = message.filter(|_| status != 0) {
        output::write_error(show(message)?.as_bytes());
    }
    program::exit(status as i32)
}

pub fn sleep(args: Args) -> Result<Value> {
    let milliseconds = integer(only(args)?)?;
    system::sleep(milliseconds);
    Ok((milliseconds > 0).into())
}

pub fn ticks(args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(Value::int(UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as i64))
}
