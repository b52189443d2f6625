//! What follows a dot: properties, and the methods of the built-in types.

use bigdecimal::RoundingMode;
use zuzu_runtime::prelude::*;

use super::operators::whole;
use super::values::{View, show, type_name, view};
use crate::shared::calls::text;
use crate::shared::{count, decimal, pattern};

pub fn property(object: &Value, name: &Str) -> Result<Value> {
    match view(object) {
        View::Instance(instance) => Ok(instance.property(object, name)),
        View::Map(map) => Ok(map.get(name).into()),
        _ => fail!("unknown property: {}.{name}", type_name(object)),
    }
}

pub fn set_property(object: &Value, name: &Str, value: Value) -> Result<()> {
    match view(object) {
        View::Instance(instance) => instance.fields.insert(name.clone(), value),
        View::Map(map) => map.insert(name.clone().into(), value)?,
        _ => return fail!("can only assign properties to maps, got {}", type_name(object)),
    }
    Ok(())
}

pub fn call_method(receiver: &Value, name: &Str, args: &[&Value]) -> Result<Value> {
    let args = Args::new(args);
    let result = match (view(receiver), name.as_str()) {
        (View::Instance(instance), _) => return instance.call(receiver, name, args),
        (View::Class(class), "new") if !class.is_trait => return class.instantiate(receiver, args),
        (View::Map(map), _) => map.get(name).map(|function| function.apply(args)).transpose()?,
        (View::Number | View::String(_) | View::List(_), "toString") => {
            Some(show(receiver)?.into())
        }
        (View::Number, "round") => {
            let ([], [places]) = args.with_optional()?;
            Some(decimal::round(receiver, places.map_or(Ok(0), whole)?, RoundingMode::HalfUp)?)
        }
        (View::String(string), name) => of_string(string, name, args)?,
        (View::List(list), name) => of_list(list, name, args)?,
        _ => None,
    };
    result.map_or_else(|| fail!("unknown method: {}.{name}", type_name(receiver)), Ok)
}

fn of_list(list: &Array, name: &str, args: Args) -> Result<Option<Value>> {
    Ok(Some(match name {
        "first" => list.get(0).into(),
        "last" => list.get(list.len().wrapping_sub(1)).into(),
        "length" => count(list.len()),
        "pop" => list.shift().into(),
        "push" => {
            let [item] = args.exactly()?;
            list.push(item.clone());
            count(list.len())
        }
        "tail" if list.is_empty() => Value::NULL,
        "tail" => Array::from_iter(list.iter().skip(1)).into(),
        "join" => {
            let [separator] = args.exactly()?;
            let items: Result<Vec<_>> = list.iter().map(|item| show(&item)).collect();
            items?.join(text(separator)?).into()
        }
        _ => return Ok(None),
    }))
}

/// In `find`, `findAll` and `matches`, the receiver is the pattern.
fn of_string(string: &Str, name: &str, args: Args) -> Result<Option<Value>> {
    let only = || args.exactly().and_then(|[only]| text(only));
    let groups = || -> Result<Vec<&str>> {
        let found = pattern::compiled(string.as_str())?.captures(only()?);
        let groups = found.iter().flat_map(|found| found.iter());
        Ok(groups.map(|group| group.map_or("", |group| group.as_str())).collect())
    };
    let is_space = |character: char| character.is_ascii_whitespace() || character == '\x0B';
    let this = string.as_str();
    Ok(Some(match name {
        "find" => groups()?.get(1).copied().unwrap_or_default().into(),
        "findAll" => Array::from_iter(groups()?).into(),
        "matches" => (!groups()?.is_empty()).into(),
        "format" => format(this, args.positional())?.into(),
        "startsWith" => this.starts_with(only()?).into(),
        "endsWith" => this.ends_with(only()?).into(),
        "length" => count(string.char_count()),
        "replace" => {
            let [old, new] = args.exactly()?;
            this.replace(text(old)?, text(new)?).into()
        }
        "split" if only()?.is_empty() => Array::from_iter(string.chars()).into(),
        "split" => Array::from_iter(this.split(only()?)).into(),
        "toLowerCase" => string.to_lower().into(),
        "toUpperCase" => string.to_upper().into(),
        "toNumber" => decimal::parse(this).unwrap_or_else(|_| Value::int(0)),
        "trim" => this.trim().into(),
        "trimStart" => this.trim_start_matches(is_space).into(),
        "trimEnd" => this.trim_end_matches(is_space).into(),
        _ => return Ok(None),
    }))
}

/// Go's `Sprintf`, given only strings: a verb that is not for strings gives Go's complaint.
fn format(mut template: &str, args: &[&Value]) -> Result<String> {
    let (mut formatted, mut args) = (String::new(), args.iter().map(|arg| show(arg)));
    while let Some((before, directive)) = template.split_once('%') {
        formatted += before;
        let mut rest =
            directive.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c)).chars();
        let options = &directive[..directive.len() - rest.as_str().len()];
        let verb = rest.next();
        template = rest.as_str();
        formatted += &match verb {
            None => "%!(NOVERB)".into(),
            Some('%') => "%".into(),
            Some(verb) => match args.next().transpose()? {
                None => format!("%!{verb}(MISSING)"),
                Some(arg) if matches!(verb, 's' | 'v') => fitted(&arg, options),
                Some(arg) if verb == 'q' => fitted(&format!("{arg:?}"), options),
                Some(arg) => format!("%!{verb}(string={})", fitted(&arg, options)),
            },
        };
    }
    formatted += template;
    let extra: Vec<String> =
        args.map(|arg| Ok(format!("string={}", arg?))).collect::<Result<_>>()?;
    Ok(if extra.is_empty() {
        formatted
    } else {
        format!("{formatted}%!(EXTRA {})", extra.join(", "))
    })
}

/// `options` is the `-8.3` of `%-8.3s`.
fn fitted(text: &str, options: &str) -> String {
    let (width, limit) = options.split_once('.').unwrap_or((options, ""));
    let text: String = text.chars().take(limit.parse().unwrap_or(usize::MAX)).collect();
    let size = usize::from(width.trim_start_matches('-').parse::<u16>().unwrap_or(0));
    match width.chars().next() {
        Some('-') => format!("{text:<size$}"),
        Some('0') => format!("{text:0>size$}"),
        _ => format!("{text:>size$}"),
    }
}
