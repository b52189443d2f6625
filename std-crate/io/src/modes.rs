//! The modes that `Path.chmod` takes.

use std::io;
use std::path::Path;

use zuzu_std_core::prelude::*;

/// Those that `stat` gives, which tell the kind of file too.
const MODES: std::ops::RangeInclusive<f64> = 0.0..=0o177_777 as f64;
const PERMISSIONS: u32 = 0o7777;

pub struct Mode(u32);

impl Parameter<'_> for Mode {
    const TAKES: &'static str = "Data<Number,String>";

    fn take(mode: &Value, _: &str) -> Result<Self> {
        mode_of(mode).map(Self)
    }
}

/// Text is in octal, as for the command.
fn mode_of(mode: &Value) -> Result<u32> {
    let refusal = |advice: &str| Thrown::new(format!("Path.chmod cannot take {mode:?}: {advice}"));
    let mode = match mode.unwrapped().kind() {
        Kind::Str(text) => {
            let digits = text.as_str().trim();
            let mode = u16::from_str_radix(digits.strip_prefix("0o").unwrap_or(digits), 8).ok();
            // To the command, a sign means a change to the present mode.
            mode.filter(|_| !digits.starts_with('+')).map(u32::from)
        }
        Kind::Num(number) if number.fract() == 0.0 && MODES.contains(&number) => {
            if lacks_its_prefix(number as u32) {
                return Err(refusal(&format!("modes are in octal, so write 0o{number}")));
            }
            Some(number as u32)
        }
        _ => None,
    };
    mode.map(|mode| mode & PERMISSIONS)
        .ok_or_else(|| refusal("a mode is a Number such as 0o644, or text such as \"644\""))
}

/// Whether these are the digits of a usual mode, which as a decimal number make a senseless one:
/// 755 is 0o1363, which anyone may write and its owner may not read.
fn lacks_its_prefix(number: u32) -> bool {
    matches!(number, 400 | 440 | 444 | 512..=777 | 1777 | 2755 | 2770 | 2775 | 4755)
}

#[cfg(unix)]
pub fn change(path: &Path, Mode(mode): Mode) -> io::Result<()> {
    std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode))
}

#[cfg(not(unix))]
pub fn change(_: &Path, Mode(_mode): Mode) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
