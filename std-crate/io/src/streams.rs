//! `STDIN`, `STDOUT` and `STDERR`.

use std::cell::Cell;
use std::io::{self, BufRead};
use std::path::Path;

use zuzu_runtime::output;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::bytes_of;

use super::failure_at;
use super::lines::{Mode, read_line};

pub fn standard_input() -> Value {
    static CLASS: Definition = Definition::lazy(|| {
        ClassBuilder::new("StandardInputStream")
            .method("next_line", |_, args| {
                let ([], [raw]) = args.with_optional()?;
                next_line(Mode::from_argument("STDIN.next_line", raw)?).map(Value::from)
            })
            .method("each_line", |this, args| {
                let ([callback], [raw]) = args.with_optional()?;
                let mode = Mode::from_argument("STDIN.each_line", raw)?;
                while let Some(line) = next_line(mode)? {
                    callback.invoke(&[&line])?;
                }
                Ok(this.clone())
            })
            .build()
    });
    CLASS.class().blank_instance()
}

thread_local! {
    /// Whether standard input's buffer is known to hold a whole line.
    static LINE_IS_WAITING: Cell<bool> = const { Cell::new(false) };
    /// How many bytes of it have been read.
    static OFFSET: Cell<u64> = const { Cell::new(0) };
}

/// Output is flushed only before a read that may wait, so a filter does not write line by line.
fn next_line(mode: Mode) -> Result<Option<Value>> {
    if !LINE_IS_WAITING.get() {
        output::flush();
    }
    let failure = failure_at(Path::new("STDIN"));
    let mut input = io::stdin().lock();
    let buffered = input.fill_buf().map_err(&failure)?;
    LINE_IS_WAITING.set(buffered.iter().filter(|&&byte| byte == b'\n').nth(1).is_some());
    let mut line = Vec::new();
    let found = !buffered.is_empty() && read_line(&mut input, &mut line).map_err(&failure)?;
    let offset = OFFSET.replace(OFFSET.get() + line.len() as u64);
    found.then(|| mode.decode(&line, offset)).transpose().map_err(failure)
}

pub fn standard_output() -> Value {
    static CLASS: Definition = Definition::lazy(|| writer("StandardOutputStream", output::write));
    CLASS.class().blank_instance()
}

pub fn standard_error() -> Value {
    static CLASS: Definition =
        Definition::lazy(|| writer("StandardErrorStream", output::write_error));
    CLASS.class().blank_instance()
}

fn writer(name: &str, write: fn(&[u8])) -> Value {
    let printer = |ending: &'static str| {
        move |_: &Value, args: Args| {
            args.expect(0, usize::MAX)?;
            let mut bytes = Vec::new();
            for item in args.positional() {
                bytes.extend_from_slice(&bytes_of(item)?);
            }
            bytes.extend_from_slice(ending.as_bytes());
            write(&bytes);
            Ok(Value::NULL)
        }
    };
    ClassBuilder::new(name).method("print", printer("")).method("say", printer("\n")).build()
}
