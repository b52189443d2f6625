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
    hidden: CommandLine, CheckedCommandLine;
}

library_record! {
    /// What a command line says.
    pub struct CommandLine {
        /// 1 if there is no error, and otherwise 0.
        ok: f64,
        /// The value of each option that it has.
        options: DictRef,
        /// The words that are not options.
        argv: ArrayRef<Str>,
        /// Its errors, each on a line, or else null.
        error: Option<Str>,
    }
}

library_record! {
    /// What a command line says, by a schema.
    pub struct CheckedCommandLine {
        /// 1 if there is no error, and otherwise 0.
        ok: f64,
        /// The value of each option that it has, or that has a default.
        options: DictRef,
        /// The words that are not options.
        argv: ArrayRef<Str>,
        /// Its errors, each on a line, or else null.
        error: Option<Str>,
        /// Its errors.
        errors: ArrayRef<Str>,
        /// A line of help for each option.
        usage: Str,
        /// The options as `parse` would take them.
        specs: ArrayRef<Str>,
    }
}

/// Sorts the words of a command line into options and operands.
#[library::class]
impl Getopt {
    /// Reads `argv` by specs such as `count|c=i`.
    pub fn parse(argv: &Data, specs: &Data, config: Option<&Data>) -> Result<CommandLine> {
        expect_usual("Getopt.parse", config)?;
        Ok(report(Parsed::new(&texts(argv)?, &Spec::all(&texts(specs)?))?))
    }

    /// The same as `parse`, with a Dict to describe each option.
    pub fn schema(
        argv: &Data,
        schema: &Value,
        config: Option<&Data>,
    ) -> Result<CheckedCommandLine> {
        expect_usual("Getopt.schema", config)?;
        let entries = items(schema).iter().map(Entry::read).collect::<Result<Vec<_>>>()?;
        let specs: Vec<Str> = entries.iter().map(Entry::spec).collect();
        let mut parsed = Parsed::new(&texts(argv)?, &Spec::all(&specs))?;
        entries.iter().for_each(|entry| entry.complete(&mut parsed));

        let errors = parsed.errors.iter().map(|error| Str::new(error.as_str())).collect();
        let usage = entries.iter().map(Entry::usage).collect::<Vec<_>>().join("\n").into();
        let (CommandLine { ok, options, argv, error }, specs) =
            (report(parsed), specs.into_iter().collect());
        Ok(CheckedCommandLine { ok, options, argv, error, errors, usage, specs })
    }
}

/// There is one way of parsing, so a configuration can only ask for that, in Getopt::Long's words.
fn expect_usual(method: &str, config: Option<&Value>) -> Result<()> {
    const USUAL: &[&str] = &["no_auto_abbrev", "no_bundling", "no_ignore_case", "permute"];
    let Some(config) = config else { return Ok(()) };
    Options::new(Some(config)).expect(method, USUAL)?;
    texts(config)?.iter().try_for_each(|name| expect_option(method, name.as_str(), USUAL))
}

fn report(Parsed { options, operands, errors }: Parsed) -> CommandLine {
    CommandLine {
        ok: errors.is_empty().into(),
        options: options.into(),
        argv: ArrayRef::from(operands).cast(),
        error: (!errors.is_empty()).then(|| errors.join("\n").into()),
    }
}

/// Anything but an Array counts as an empty one.
fn items(list: &Value) -> Vec<Value> {
    list.unwrapped().as_array().map(Array::to_vec).unwrap_or_default()
}

fn texts(list: &Value) -> Result<Vec<Str>> {
    items(list).iter().map(Value::to_str).collect()
}
