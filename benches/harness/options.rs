//! The command line.

use std::num::NonZeroUsize;

use clap::Parser;
use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::catalogue::{PROGRAMS, Program};
use crate::sections::{self, SECTIONS, Section};

/// Measures zz2rs against Node, hand-written Rust and zuzu-rust.
///
/// zuzu-rust is the command that ZUZU_RUST names, or else the one on the PATH; without either it
/// is left out. Scripts are built in ZZ2RS_CACHE, or else in a cache under target/.
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
pub struct Options {
    /// The sections to run and the programs to time [default: all]
    #[arg(value_name = "NAME", value_parser = known_names())]
    names: Vec<String>,

    /// Run everything once at a tiny size, to see that it works and agrees
    #[arg(long)]
    pub quick: bool,

    /// Take the best of this many runs, or of half as many for work that takes seconds
    #[arg(long, value_name = "N", default_value = "5")]
    runs: NonZeroUsize,

    /// Cargo passes this to every benchmark.
    #[arg(long = "bench", hide = true)]
    _bench: bool,
}

impl Options {
    pub fn runs(&self) -> usize {
        if self.quick { 1 } else { self.runs.get() }
    }

    /// Fewer, for work that takes several seconds each time.
    pub fn slow_runs(&self) -> usize {
        self.runs().div_ceil(2)
    }

    /// The argument for `program`, which has none at its full size.
    pub fn size(&self, program: &Program) -> Option<String> {
        self.quick.then(|| program.tiny_size.to_string())
    }

    /// Naming only programs asks for their times, and for nothing else.
    pub fn sections(&self) -> Vec<&'static Section> {
        match self.named(&SECTIONS, |section| section.name) {
            _ if self.names.is_empty() => SECTIONS.iter().collect(),
            named if named.is_empty() => vec![&sections::PROGRAMS],
            named => named,
        }
    }

    pub fn programs(&self) -> Vec<&'static Program> {
        let named = self.named(&PROGRAMS, |program| program.name);
        if named.is_empty() { PROGRAMS.iter().collect() } else { named }
    }

    fn named<'a, T>(&self, all: &'a [T], name: fn(&T) -> &str) -> Vec<&'a T> {
        all.iter().filter(|each| self.names.iter().any(|given| given == name(each))).collect()
    }
}

fn known_names() -> PossibleValuesParser {
    let sections = SECTIONS.iter().map(|section| (section.name, section.about));
    let programs = PROGRAMS.iter().map(|program| (program.name, program.about));
    sections.chain(programs).map(|(name, about)| PossibleValue::new(name).help(about)).into()
}
