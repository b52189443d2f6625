//! Files with holes, as GNU's and BSD's tar put them in a pax archive. The `tar` crate fills in
//! only the older kind, which has a type of its own.

use std::io::{self, Read};

use zuzu_runtime::Str;

use super::member::name_from;

const BLOCK: usize = 512;

/// What the pax header of a sparse file says.
#[derive(Default)]
pub struct Sparse {
    /// The member itself has a made-up one.
    pub name: Option<Str>,
    pub size: u64,
    /// The offset and the length of each piece. In version 1.0 they come before the data instead.
    map: Vec<u64>,
    has_map_in_data: bool,
}

impl Sparse {
    pub fn of(member: &mut tar::Entry<impl Read>) -> io::Result<Option<Sparse>> {
        let mut found = None;
        for record in member.pax_extensions()?.into_iter().flatten().flatten() {
            let Some(key) = record.key_bytes().strip_prefix(b"GNU.sparse.") else { continue };
            let (sparse, value): (&mut Sparse, _) =
                (found.get_or_insert_default(), record.value_bytes());
            match key {
                b"name" => sparse.name = Some(name_from(value)),
                b"size" | b"realsize" => sparse.size = number(value)?,
                b"major" => sparse.has_map_in_data = number(value)? > 0,
                b"map" | b"offset" | b"numbytes" => {
                    for digits in value.split(|&byte| byte == b',') {
                        sparse.map.push(number(digits)?);
                    }
                }
                _ => {}
            }
        }
        Ok(found)
    }

    /// Puts each piece of what was `stored` in its place in `file`, which is all zeros.
    pub fn fill(mut self, file: &mut [u8], mut stored: &[u8]) -> io::Result<()> {
        if self.has_map_in_data {
            let mut lines = stored.split(|&byte| byte == b'\n');
            let mut length = 0;
            let mut next = || {
                let line = lines.next().ok_or_else(damaged)?;
                length += line.len() + 1;
                number(line)
            };
            self.map = (0..next()?.saturating_mul(2)).map(|_| next()).collect::<Result<_, _>>()?;
            stored = stored.get(length.next_multiple_of(BLOCK)..).ok_or_else(damaged)?;
        }
        for piece in self.map.chunks(2) {
            let &[offset, length] = piece else { return Err(damaged()) };
            let place =
                file.get_mut(offset as usize..).and_then(|it| it.get_mut(..length as usize));
            stored.read_exact(place.ok_or_else(damaged)?).map_err(|_| damaged())?;
        }
        if stored.is_empty() { Ok(()) } else { Err(damaged()) }
    }
}

fn number(digits: &[u8]) -> io::Result<u64> {
    str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()).ok_or_else(damaged)
}

fn damaged() -> io::Error {
    io::Error::other("the map of a sparse file is damaged")
}
