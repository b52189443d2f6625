//! How many arguments the built-in methods take, and the functions of some bundled modules.
//!
//! `signatures.txt` has a line for each type or module. A test compares it with the runtime.

use std::ops::RangeInclusive;

pub type Arity = RangeInclusive<usize>;

/// The methods of a type, or the functions of a module.
pub fn of(owner: &str) -> impl Iterator<Item = (&'static str, Arity)> + use<> {
    let mut lines = include_str!("signatures.txt").lines().filter_map(|it| it.split_once(':'));
    let entries = lines.find(|&(known, _)| known == owner).map_or("", |(_, entries)| entries);
    entries.split_whitespace().filter_map(|entry| {
        let (name, counts) = entry.split_once('/')?;
        let (least, most) = counts.split_once('-').unwrap_or((counts, counts));
        Some((name, least.parse().ok()?..=most.parse().unwrap_or(usize::MAX)))
    })
}

pub fn find(owner: &str, name: &str) -> Option<Arity> {
    of(owner).find(|&(known, _)| known == name).map(|(_, arity)| arity)
}
