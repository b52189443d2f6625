//! The classes `TimeFormat` and `TimeParser`.

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::expect_choice;

use super::moment::Moment;
use super::read::Reading;
use super::zone::Zone;
use super::{Native, exports, first_or_named, read, scan, with_zone, write};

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
    pub fn write(&self, moment: &Moment) -> Result<Value> {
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

    fn into_value(self) -> Value {
        self.into_instance(&exports::TimeFormat.class())
    }
}

impl Native for Layout {
    const CLASS: &str = "TimeFormat";
    const FIELDS: &[&str] = &["kind", "pattern", "timezone"];

    fn from_args(args: Args) -> Result<Layout> {
        let kind = args.named("kind").map_or(Ok(text!("strftime")), Value::render)?;
        let [iso, internet, mail] = STANDARDS.map(|(kind, _)| kind);
        expect_choice("TimeFormat", "kind", kind.as_str(), &["strftime", iso, internet, mail])?;
        Ok(Layout {
            kind,
            pattern: first_or_named(args, "pattern").map_or(Ok(Str::EMPTY), Value::render)?,
            zone: Zone::option(args)?,
        })
    }

    fn show(&self) -> impl IntoIterator<Item = Value> {
        let zone = self.zone.as_ref().map(|zone| zone.name().clone());
        [self.kind.clone().into(), self.pattern.clone().into(), zone.into()]
    }
}

pub fn format_class() -> Value {
    let class = Layout::class_builder()
        .static_method("strftime", |_, args| {
            let ([_pattern], _) = with_zone("TimeFormat.strftime", args)?;
            Layout::from_args(args).map(Layout::into_value)
        })
        .method("format", |this, args| {
            let [time] = args.exactly()?;
            // Unlike `time.format(layout)`, this falls back on UTC, as it does in zuzu-rust.
            Layout::of(this)?.write(&Moment::of(time)?.seen_from(Zone::utc()))
        })
        .method("parse", |this, args| {
            let ([text], zone) = with_zone("TimeFormat.parse", args)?;
            Layout::of(this)?.read(text.render()?.as_str(), zone).map(Moment::into_value)
        });
    let add_standard = |class: ClassBuilder, (kind, _): (&'static str, _)| {
        let method = format!("TimeFormat.{kind}");
        class.static_method(kind, move |_, args| {
            let ([], zone) = with_zone(&method, args)?;
            Ok(Layout { kind: kind.into(), pattern: Str::EMPTY, zone }.into_value())
        })
    };
    STANDARDS.into_iter().fold(class, add_standard).build()
}

struct Parser {
    pattern: Str,
}

impl Native for Parser {
    const CLASS: &str = "TimeParser";
    const FIELDS: &[&str] = &["format"];

    fn from_args(args: Args) -> Result<Parser> {
        let pattern = first_or_named(args, "format").filter(|pattern| !pattern.is_null());
        Ok(Parser { pattern: pattern.map_or(Ok(text!("%Y-%m-%d")), Value::render)? })
    }

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.pattern.clone().into()]
    }
}

pub fn parser_class() -> Value {
    Parser::class_builder().method("parse", parse).build()
}

fn parse(this: &Value, args: Args) -> Result<Value> {
    let [text] = args.exactly()?;
    let reading = by_pattern(Parser::of(this)?.pattern.as_str(), text.render()?.as_str(), None)?;
    reading.place(Some(Zone::utc())).map(Moment::into_value)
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
