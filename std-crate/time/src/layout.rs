//! The classes `TimeFormat` and `TimeParser`.

use zuzu_std_core::arguments::{self, expect_choice};
use zuzu_std_core::prelude::*;

use super::moment::Moment;
use super::read::Reading;
use super::zone::Zone;
use super::{Native, Time, ZONE_OPTION, first_or_named, read, scan, write};

/// The kinds of `TimeFormat` that have a pattern of their own.
const STANDARDS: [(&str, &str); 3] =
    [("iso8601", write::RFC_3339), ("rfc3339", write::RFC_3339), ("rfc5322", write::RFC_5322)];

/// A way of writing and reading times.
pub struct Layout {
    kind: Str,
    pattern: Str,
    zone: Option<Zone>,
}

impl Layout {
    /// Writes a time in the layout's zone, or else in its own.
    pub fn write(&self, moment: &Moment) -> Result<Str> {
        let moment = moment.seen_from(self.zone.as_ref().unwrap_or(&moment.zone).clone());
        let standard = STANDARDS.iter().find(|(kind, _)| *kind == self.kind.as_str());
        let pattern = standard.map_or(self.pattern.as_str(), |(_, pattern)| pattern);
        Ok(write::strftime(&moment, pattern)?.into())
    }

    fn read(&self, text: &str, zone: Option<Zone>) -> Result<Moment> {
        let zone = zone.or_else(|| self.zone.clone());
        let reading = match self.pattern.as_str() {
            "" => read::standard(text),
            pattern => by_pattern(pattern, text, zone.as_ref()),
        };
        reading?.place(zone)
    }
}

impl Native for Layout {
    const CLASS: &str = "TimeFormat";
    const FIELDS: &[&str] = &["kind", "pattern", "timezone"];

    fn show(&self) -> impl IntoIterator<Item = Value> {
        let zone = self.zone.as_ref().map(|zone| zone.name().clone());
        [self.kind.clone().into(), self.pattern.clone().into(), zone.into()]
    }
}

/// A way of writing and reading times, with a zone if it is given `timezone:`.
#[library::class(setup = Layout::add_fields)]
impl TimeFormat {
    /// A format with a pattern of `strftime`, or of the `kind:` `iso8601`, `rfc3339` or `rfc5322`.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        pattern: Option<&Data>,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let kind = arguments::named(named, "kind").map_or(Ok(text!("strftime")), Value::render)?;
        let [iso, internet, mail] = STANDARDS.map(|(kind, _)| kind);
        expect_choice("TimeFormat", "kind", kind.as_str(), &["strftime", iso, internet, mail])?;
        let pattern = first_or_named(pattern, named, "pattern");
        let pattern = pattern.map_or(Ok(Str::EMPTY), Value::render)?;
        Layout { kind, pattern, zone: Zone::option(named)? }.construct(class, named)
    }

    /// The format of a pattern with directives such as `%Y`.
    pub fn strftime(pattern: &Str, #[options(ZONE_OPTION)] named: Named) -> Result<TimeFormat> {
        Self::of_kind("strftime", pattern.clone(), named)
    }

    /// The format of ISO 8601, such as `2024-01-15T09:30:00+00:00`.
    pub fn iso8601(#[options(ZONE_OPTION)] named: Named) -> Result<TimeFormat> {
        Self::of_kind("iso8601", Str::EMPTY, named)
    }

    /// The format of RFC 3339, such as `2024-01-15T09:30:00+00:00`.
    pub fn rfc3339(#[options(ZONE_OPTION)] named: Named) -> Result<TimeFormat> {
        Self::of_kind("rfc3339", Str::EMPTY, named)
    }

    /// The format of mail, such as `Mon, 15 Jan 2024 09:30:00 +0000`.
    pub fn rfc5322(#[options(ZONE_OPTION)] named: Named) -> Result<TimeFormat> {
        Self::of_kind("rfc5322", Str::EMPTY, named)
    }

    /// Writes a Time in the format's zone, or else in UTC.
    pub fn format(&self, time: &Moment) -> Result<Str> {
        // Unlike `time.format(layout)`, this falls back on UTC, as it does in zuzu-rust.
        Layout::of(self)?.write(&time.seen_from(Zone::utc()))
    }

    /// Reads a time. It is seen from `timezone:` or else from the format's zone, and a text that
    /// has no zone of its own needs one of them.
    pub fn parse(&self, text: &Str, #[options(ZONE_OPTION)] named: Named) -> Result<Time> {
        let zone = Zone::option(named)?;
        Layout::of(self)?.read(text.as_str(), zone).map(Time::from)
    }

    fn of_kind(kind: &str, pattern: Str, named: Named) -> Result<TimeFormat> {
        let layout = Layout { kind: kind.into(), pattern, zone: Zone::option(named)? };
        Ok(layout.into_instance(&TimeFormat::class()).cast())
    }
}

struct Parser {
    pattern: Str,
}

impl Native for Parser {
    const CLASS: &str = "TimeParser";
    const FIELDS: &[&str] = &["format"];

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.pattern.clone().into()]
    }
}

/// Reads times by a pattern.
#[library::class(setup = Parser::add_fields)]
impl TimeParser {
    /// A parser for a pattern of `strftime`, or else for `%Y-%m-%d`.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        format: Option<&Data>,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let pattern = first_or_named(format, named, "format").filter(|pattern| !pattern.is_null());
        let pattern = pattern.map_or(Ok(text!("%Y-%m-%d")), Value::render)?;
        Parser { pattern }.construct(class, named)
    }

    /// Reads a time, which is then seen from UTC. A text without a zone is in UTC too.
    pub fn parse(&self, text: &Str) -> Result<Time> {
        let reading = by_pattern(Parser::of(self)?.pattern.as_str(), text.as_str(), None)?;
        reading.place(Some(Zone::utc())).map(Time::from)
    }
}

/// Text of another shape than the pattern's may still be in a form that zuzu-rust reads whatever
/// the pattern is. Text of its shape means nothing else, even if it is an impossible time.
fn by_pattern(pattern: &str, text: &str, zone: Option<&Zone>) -> Result<Reading> {
    let reading = match scan::fields(pattern, text.trim()) {
        Ok(fields) => fields.reading(zone),
        Err(misfit) => read::ordinal(text).or_else(|| read::standard(text).ok()).ok_or(misfit),
    };
    reading.map_err(|cause| {
        Thrown::new(format!("unable to parse time string '{text}' as '{pattern}': {cause}"))
    })
}
