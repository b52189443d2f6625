//! `std/getopt`

mod parse;
mod schema;

use parse::{Parsed, Spec};
use schema::Entry;
use zuzu_std_core::arguments::expect_option;
use zuzu_std_core::prelude::*;

module! {
    /// Options on a command line.
    classes: Getopt;
}

/// Sorts the words of a command line into options and operands.
#[library::class]
impl Getopt {
    /// Reads `argv` by specs such as `count|c=i`. The Dict has `ok`, `error`, the `options`, and as
    /// `argv` the words that are left.
    pub fn parse(argv: &Data, specs: &Data, config: Option<&Data>) -> Result<DictRef> {
        expect_usual("Getopt.parse", config)?;
        Ok(report(Parsed::new(&texts(argv)?, &Spec::all(&texts(specs)?))?).into())
    }

    /// The same as `parse`, with a Dict to describe each option. The result also has `errors`,
    /// `usage` and `specs`.
    pub fn schema(argv: &Data, schema: &Value, config: Option<&Data>) -> Result<DictRef> {
        expect_usual("Getopt.schema", config)?;
        let entries = items(schema).iter().map(Entry::read).collect::<Result<Vec<_>>>()?;
        let specs: Vec<Str> = entries.iter().map(Entry::spec).collect();
        let mut parsed = Parsed::new(&texts(argv)?, &Spec::all(&specs))?;
        entries.iter().for_each(|entry| entry.complete(&mut parsed));

        let errors: Array = parsed.errors.iter().cloned().collect();
        let report = report(parsed);
        report.insert("errors", errors);
        report.insert("usage", entries.iter().map(Entry::usage).collect::<Vec<_>>().join("\n"));
        report.insert("specs", specs.into_iter().collect::<Array>());
        Ok(report.into())
    }
}

/// There is one way of parsing, so a configuration can only ask for that, in Getopt::Long's words.
fn expect_usual(method: &str, config: Option<&Value>) -> Result<()> {
    const USUAL: &[&str] = &["no_auto_abbrev", "no_bundling", "no_ignore_case", "permute"];
    let Some(config) = config else { return Ok(()) };
    Options::new(Some(config)).expect(method, USUAL)?;
    texts(config)?.iter().try_for_each(|name| expect_option(method, name.as_str(), USUAL))
}

fn report(Parsed { options, operands, errors }: Parsed) -> Dict {
    let report = Dict::default();
    report.insert("ok", f64::from(errors.is_empty()));
    report.insert("options", options);
    report.insert("argv", operands);
    report.insert("error", (!errors.is_empty()).then(|| errors.join("\n")));
    report
}

/// Anything but an Array counts as an empty one.
fn items(list: &Value) -> Vec<Value> {
    list.unwrapped().as_array().map(Array::to_vec).unwrap_or_default()
}

fn texts(list: &Value) -> Result<Vec<Str>> {
    items(list).iter().map(Value::to_str).collect()
}
