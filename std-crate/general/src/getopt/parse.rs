//! Sorting a command line into options and operands.

use zuzu_runtime::prelude::*;

/// An option, read from text such as `count|c=i` or `include=s@`.
pub struct Spec<'a> {
    name: &'a str,
    short: Option<&'a str>,
    /// `None` for a flag.
    takes: Option<Argument>,
    repeats: bool,
}

#[derive(Clone, Copy)]
enum Argument {
    Integer,
    Number,
    Text,
}

impl<'a> Spec<'a> {
    pub fn all(specs: &'a [Str]) -> Vec<Self> {
        specs
            .iter()
            .map(|spec| Self::read(spec.as_str()))
            .filter(|spec| !spec.name.is_empty())
            .collect()
    }

    fn read(spec: &'a str) -> Self {
        let (once, repeats) = spec.strip_suffix('@').map_or((spec, false), |once| (once, true));
        let (names, argument) = once.split_once('=').unwrap_or((once, ""));
        let mut names = names.split('|');
        let takes = match argument.chars().next() {
            Some('i') => Some(Argument::Integer),
            Some('f') => Some(Argument::Number),
            Some('s') => Some(Argument::Text),
            _ => None,
        };
        Self { name: names.next().unwrap_or_default(), short: names.next(), takes, repeats }
    }
}

impl Argument {
    /// Throws if a number is wanted and the text is not one, as arithmetic on it would. Gives `None`
    /// for one that is not the integer that is wanted. An integer too long for a Number stays text.
    fn convert(self, text: &str) -> Result<Option<Value>> {
        const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        let value = Value::from(text);
        Ok(match self {
            Argument::Text => Some(value),
            Argument::Number => Some(value.to_num()?.into()),
            Argument::Integer => match value.to_num()? {
                number if number.fract() != 0.0 => None,
                number if number.abs() < EXACT => Some(number.into()),
                _ => Some(value),
            },
        })
    }
}

#[derive(Default)]
pub struct Parsed {
    pub options: Dict,
    pub operands: Array,
    pub errors: Vec<String>,
}

impl Parsed {
    /// Reads up to the first mistake. Where two specs share a name, the later one counts.
    pub fn new(argv: &[Str], specs: &[Spec]) -> Result<Self> {
        let parsed = Self::default();
        let mut words = argv.iter().map(Str::as_str);
        while let Some(word) = words.next().filter(|&word| word != "--") {
            let (option, attached, spec) = if word.starts_with("--") {
                let (option, attached) = word
                    .split_once('=')
                    .map_or((word, None), |(option, text)| (option, Some(text)));
                (option, attached, specs.iter().rfind(|spec| spec.name == &option[2..]))
            } else if let Some(short) = word.strip_prefix('-').filter(|short| !short.is_empty()) {
                (word, None, specs.iter().rfind(|spec| spec.short == Some(short)))
            } else {
                parsed.operands.push(word.into());
                continue;
            };
            let Some(spec) = spec else {
                return Ok(parsed.failing(format!("Unknown option {option}")));
            };
            let Some(argument) = spec.takes else {
                if attached.is_some() {
                    return Ok(parsed.failing(format!("Option {option} does not take a value")));
                }
                parsed.options.insert(spec.name, 1.0);
                continue;
            };
            let Some(text) = attached.or_else(|| words.next()) else {
                return Ok(parsed.failing(format!("Option {option} requires a value")));
            };
            match argument.convert(text)? {
                Some(value) => parsed.record(spec, value),
                None => {
                    return Ok(
                        parsed.failing(format!("Option {option} requires an integer, not {text}"))
                    );
                }
            }
        }
        words.for_each(|word| parsed.operands.push(word.into()));
        Ok(parsed)
    }

    fn record(&self, spec: &Spec, value: Value) {
        let earlier = self.options.get(&spec.name.into());
        match earlier.as_ref().and_then(Value::as_array) {
            _ if !spec.repeats => self.options.insert(spec.name, value),
            Some(values) => values.push(value),
            None => self.options.insert(spec.name, Array::of([value])),
        }
    }

    fn failing(mut self, error: String) -> Self {
        self.errors.push(error);
        self
    }
}
