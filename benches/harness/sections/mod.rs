//! The parts of the benchmark that can be run alone. Each prints its tables and gives its verdicts.

mod baseline;
mod collector;
mod corpus;
mod evaluator;
mod footprint;
mod json;
mod peer;
mod programs;
mod scaling;
mod serving;
mod siblings;
mod traffic;
mod waits;

use anyhow::Result;

use crate::bench::Bench;
use crate::report::Report;

pub struct Section {
    pub name: &'static str,
    pub about: &'static str,
    pub measure: Measure,
}

type Measure = fn(&Bench, &mut Report) -> Result<()>;

const fn section(name: &'static str, measure: Measure, about: &'static str) -> Section {
    Section { name, about, measure }
}

pub const PROGRAMS: Section =
    section("programs", programs::measure, "time and memory against Node and Rust");

pub static SECTIONS: [Section; 18] = [
    PROGRAMS,
    section("peer", peer::measure, "time and memory against zuzu-rust"),
    section("baseline", baseline::measure, "time against the zz2rs that ZZ2RS_BASELINE names"),
    section("corpus", corpus::measure, "upstream's libraries, against the same zz2rs"),
    section("evaluator", evaluator::speed, "the evaluator against `node --jitless`"),
    section("start", evaluator::start, "how soon the evaluator starts"),
    section("memory", footprint::memory, "memory over a long loop"),
    section("collector", collector::cost, "what the cycle collector costs each program"),
    section("cycles", collector::cycles, "trees with parent links, dropped and kept"),
    section("size", footprint::size, "the size of hello world"),
    section("run", waits::measure, "the wait for an edited script and an unchanged one"),
    section("convert", scaling::convert, "how conversion to Rust scales"),
    section("build", scaling::build, "how building scales, and what an edit recompiles"),
    section("json", json::measure, "decoding and querying JSON, against serde_json"),
    section("traffic", traffic::measure, "examples/traffic on a large log, against Node"),
    section("workers", serving::workers, "two workers against one"),
    section("web", serving::web, "a JSON route against Node and zuzu-rust-server, under `wrk`"),
    section("siblings", siblings::measure, "Praia and Zaid against their own interpreters"),
];
