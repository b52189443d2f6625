//! The terminal and the clock.

use std::time::Duration;
use std::{io, thread};

use zuzu_runtime::output;
use zuzu_runtime::prelude::{Result, Thrown};

/// The next line of standard input, without its ending.
pub fn read_line(prompt: &str) -> Result<Option<String>> {
    output::write(prompt.as_bytes());
    output::flush();
    io::stdin()
        .lines()
        .next()
        .transpose()
        .map_err(|error| Thrown::new(format!("cannot read input: {error}")))
}

pub fn sleep(milliseconds: i64) {
    output::flush();
    thread::sleep(Duration::from_millis(milliseconds.try_into().unwrap_or(0)));
}
