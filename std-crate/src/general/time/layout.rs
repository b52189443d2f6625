//! The classes `TimeFormat` and `TimeParser`.

use zuzu_runtime::prelude::*;

use super::moment::Moment;
use super::zone::Zone;
use super::{Native, exports, first_or_named, read, write};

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
        let by_pattern = || read::by_pattern(self.pattern.as_str(), text);
        let reading = (!self.pattern.is_empty()).then(by_pattern).flatten();
        reading.map_or_else(|| read::standard(text), Ok)?.place(zone.or_else(|| self.zone.clone()))
    }

    fn into_value(self) -> Value {
        self.into_instance(&exports::TimeFormat.class())
    }
}

impl Native for Layout {
    const CLASS: &str = "TimeFormat";
    const FIELDS: &[&str] = &["kind", "pattern", "timezone"];

    fn from_args(args: Args) -> Result<Layout> {
        Ok(Layout {
            kind: args.named("kind").map_or(Ok(text!("strftime")), Value::render)?,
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
            let [_pattern] = args.unnamed().exactly()?;
            Layout::from_args(args).map(Layout::into_value)
        })
        .method("format", |this, args| {
            let [time] = args.exactly()?;
            // Unlike `time.format(layout)`, this falls back on UTC, as it does in zuzu-rust.
            Layout::of(this)?.write(&Moment::of(time)?.seen_from(Zone::utc()))
        })
        .method("parse", |this, args| {
            let [text] = args.unnamed().exactly()?;
            let moment = Layout::of(this)?.read(text.render()?.as_str(), Zone::option(args)?);
            moment.map(Moment::into_value)
        });
    let add_standard = |class: ClassBuilder, (kind, _): (&'static str, _)| {
        class.static_method(kind, move |_, args| {
            let [] = args.unnamed().exactly()?;
            let zone = Zone::option(args)?;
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
        let pattern = first_or_named(args, "format").and_then(Value::as_text).cloned();
        Ok(Parser { pattern: pattern.unwrap_or(text!("%Y-%m-%d")) })
    }

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.pattern.clone().into()]
    }
}

pub fn parser_class() -> Value {
    Parser::class_builder().method("parse", parse).build()
}

/// Text that does not fit the pattern may still be in a form that zuzu-rust reads whatever the
/// pattern is.
fn parse(this: &Value, args: Args) -> Result<Value> {
    let [text] = args.exactly()?;
    let text = text.render()?;
    let reading = read::by_pattern(Parser::of(this)?.pattern.as_str(), text.as_str())
        .or_else(|| read::ordinal(text.as_str()))
        .or_else(|| read::standard(text.as_str()).ok())
        .ok_or_else(|| Thrown::new("unable to parse time string"))?;
    reading.place(Some(Zone::utc())).map(Moment::into_value)
}
