//! A log analyser: regexps turn lines into records, which are counted and ranked, a day at a time.
//! A record borrows its text from its line.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::error::Error;
use std::fmt::{self, Write};

use regex::{CaptureLocations, Regex};

const LINES_A_DAY: usize = 2000;
const LEVELS: &[&str] = &["INFO", "INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR"];
const SERVICES: &[&str] =
    &["accounts", "basket", "billing", "catalogue", "gateway", "mailer", "search"];
const EVENTS: &[&str] =
    &["served page", "cache miss for item", "retrying job", "closed connection", "queued order"];
const REGIONS: &[&str] = &["north", "south", "east", "west"];

struct Random(usize);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * 16807 % 2147483647;
        self.0 % limit
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

fn write_line(log: &mut String, random: &mut Random) -> fmt::Result {
    if random.below(50) == 0 {
        return writeln!(log, "    at frame {}", random.below(40));
    }
    write!(log, "{}:{}:{}", random.below(24), 10 + random.below(50), 10 + random.below(50))?;
    write!(log, " [{}] {}: ", random.pick(LEVELS), random.pick(SERVICES))?;
    write!(log, "{} {} |", random.pick(EVENTS), random.below(9000))?;
    if random.below(5) > 0 {
        write!(log, " user=u{}", random.below(600))?;
    }
    if random.below(2) == 0 {
        write!(log, " region={}", random.pick(REGIONS))?;
    }
    writeln!(log, " took={}", 1 + random.below(900))
}

struct Record<'a> {
    hour: u32,
    level: &'a str,
    service: &'a str,
    message: &'a str,
    user: &'a str,
    took: f64,
}

struct Parser {
    line: Regex,
    parts: CaptureLocations,
    pair: Regex,
}

impl Parser {
    fn new() -> Result<Self, regex::Error> {
        let line = Regex::new(r"^(?-u:(\d+):\d\d:\d\d \[([A-Z]+)\] (\w+)): ([^|]+) \|(.*)$")?;
        Ok(Self { parts: line.capture_locations(), line, pair: Regex::new(r"(?-u)\w+=\w+")? })
    }

    fn parse<'a>(&mut self, line: &'a str) -> Option<Record<'a>> {
        self.line.captures_read(&mut self.parts, line)?;
        let part = |group| self.parts.get(group).map(|(start, end)| &line[start..end]);
        let (mut user, mut took) = ("nobody", 0.0);
        for pair in self.pair.find_iter(part(5)?) {
            match pair.as_str().split_once('=')? {
                ("user", value) => user = value,
                ("took", value) => took = value.parse().ok()?,
                _ => {}
            }
        }
        let hour = part(1)?.parse().ok()?;
        Some(Record { hour, level: part(2)?, service: part(3)?, message: part(4)?, user, took })
    }
}

#[derive(Default)]
struct Totals {
    lines: u32,
    errors: u32,
    took: f64,
}

/// Copies the key only if it is new.
fn update<T: Default>(map: &mut HashMap<String, T>, key: &str, change: impl FnOnce(&mut T)) {
    match map.get_mut(key) {
        Some(value) => change(value),
        None => change(map.entry(key.to_owned()).or_default()),
    }
}

fn count(counts: &mut HashMap<String, u32>, key: &str) {
    update(counts, key, |times| *times += 1);
}

fn print_top(title: &str, counts: &HashMap<String, u32>) {
    let mut ranked = Vec::from_iter(counts);
    ranked.sort_unstable_by_key(|&(key, times)| (Reverse(times), key));
    let top = Vec::from_iter(ranked.iter().take(3).map(|(key, times)| format!("{key} ({times})")));
    println!("{title}: {}", top.join(", "));
}

fn main() -> Result<(), Box<dyn Error>> {
    let days = std::env::args().nth(1).map_or(80, |arg| arg.parse().expect("a size"));
    let (mut parser, number) = (Parser::new()?, Regex::new("[0-9]+")?);
    let (mut random, mut log) = (Random(3), String::new());
    let mut services = HashMap::<String, Totals>::new();
    let [mut users, mut troubles, mut slow_hours] = [(); 3].map(|()| HashMap::new());
    let mut unread = 0;
    for _ in 0..days {
        log.clear();
        for _ in 0..LINES_A_DAY {
            write_line(&mut log, &mut random)?;
        }
        let records = Vec::from_iter(log.lines().filter_map(|line| parser.parse(line)));
        unread += LINES_A_DAY - records.len();
        for record in &records {
            update(&mut services, record.service, |totals| {
                totals.lines += 1;
                totals.took += record.took;
                totals.errors += u32::from(record.level == "ERROR");
            });
            count(&mut users, record.user);
            if record.took > 800.0 {
                count(&mut slow_hours, &format!("{}:00", record.hour));
            }
            if matches!(record.level, "WARN" | "ERROR") {
                let pattern = number.replace_all(record.message, "N");
                count(&mut troubles, &format!("{}: {pattern}", record.service));
            }
        }
    }
    println!("{unread} lines unread");
    let mut services = Vec::from_iter(&services);
    services.sort_unstable_by_key(|&(name, _)| name);
    for (name, Totals { lines, errors, took }) in services {
        let mean = (took / f64::from(*lines)).trunc();
        println!("{name:10} {lines:7} lines {errors:6} errors {mean:4} ms");
    }
    print_top("users", &users);
    print_top("troubles", &troubles);
    print_top("slow hours", &slow_hours);
    Ok(())
}
