//! `std/net/url`: escaping, splitting and RFC 6570 templates.

use std::borrow::Cow;
use std::collections::HashMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;

use crate::url_template::{self, Variable};

module! {
    /// Escaping, splitting and filling in URLs.
    functions: functions;
}

/// Everything but the unreserved characters of RFC 3986.
pub(super) const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A value, percent-encoded so that it can stand in any part of a URL.
pub(super) fn escaped(value: &Value) -> Result<String> {
    Ok(percent_encode(&bytes_of(value)?, ESCAPED).to_string())
}

/// Escapes that do not spell UTF-8 stay escapes, as malformed ones do, so that no byte is lost.
fn unescaped(text: &str) -> Str {
    let mut plain = String::with_capacity(text.len());
    for chunk in Cow::from(percent_decode_str(text)).utf8_chunks() {
        plain.push_str(chunk.valid());
        plain.extend(percent_encode(chunk.invalid(), ESCAPED));
    }
    plain.into()
}

#[library::functions]
pub mod functions {
    use super::*;

    /// Text or bytes, percent-encoded so that they can stand in any part of a URL.
    pub fn escape(value: Option<&Data>) -> Result<Str> {
        value.map_or(Ok(Str::EMPTY), |value| escaped(value).map(Str::from))
    }

    /// Text with its percent escapes decoded. Those that do not spell UTF-8 stay as they are.
    pub fn unescape(text: Option<&Str>) -> Str {
        unescaped(text.map_or("", Str::as_str))
    }

    /// The parts of a URL as they are written: `scheme`, `authority`, `userinfo`, `host`, `port`,
    /// `path`, `query` and `fragment`, with the whole `url` and a Dict of `query_params`.
    pub fn parse(url: Option<&Str>) -> DictRef {
        parts(url.map_or("", Str::as_str)).into()
    }

    /// Fills in an RFC 6570 template, such as `/users/{id}{?fields}`.
    pub fn fill_template(template: &Str, values: Variables) -> Result<Str> {
        url_template::expand(template.as_str(), |name| values.0.get(name))
            .map(Str::from)
            .map_err(|cause| Thrown::new(format!("invalid URL template: {template} ({cause})")))
    }
}

/// Gives the parts as they are written. A browser's parser would normalise them, and would refuse
/// the likes of `example.com/a`, where the text before the first slash is taken for the authority.
fn parts(url: &str) -> Dict {
    let (rest, fragment) = split_off(url, '#');
    let (rest, query) = split_off(rest, '?');
    let (scheme, rest) = match rest.split_once("://") {
        Some((scheme, rest)) if !scheme.contains('/') => (Some(scheme), rest),
        _ => (None, rest),
    };
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let authority = (!rest.starts_with('/')).then_some(authority);
    let (userinfo, address) = match authority.and_then(|authority| authority.rsplit_once('@')) {
        Some((userinfo, address)) => (Some(userinfo), Some(address)),
        None => (None, authority),
    };
    let (host, port) = match address.and_then(|address| address.rsplit_once(':')) {
        Some((host, port)) if port.bytes().all(|byte| byte.is_ascii_digit()) => {
            (Some(host), Some(port))
        }
        _ => (address, None),
    };

    let parts = Dict::from_iter([
        ("url", Some(url)),
        ("scheme", scheme),
        ("authority", authority),
        ("userinfo", userinfo),
        ("host", host),
        ("port", port),
        ("path", Some(path)),
        ("query", query),
        ("fragment", fragment),
    ]);
    parts.insert("query_params", parameters(query.unwrap_or_default()));
    parts
}

fn split_off(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

/// Of several with the same name, the last wins. A `+` is not a space.
fn parameters(query: &str) -> Dict {
    query
        .split('&')
        .filter(|parameter| !parameter.is_empty())
        .map(|parameter| split_off(parameter, '='))
        .map(|(name, value)| (unescaped(name), unescaped(value.unwrap_or_default())))
        .collect()
}

/// The values of a template's variables, by name.
struct Variables(HashMap<String, Variable>);

impl Parameter<'_> for Variables {
    const TAKES: &'static str = "Data<Dict,PairList,Null>";

    fn take(values: &Value, call: &str) -> Result<Self> {
        let entries = Options::any(call, "variables", Some(values))?.entries().into_iter();
        let given = entries.filter(|(_, value)| !value.is_null());
        let variables = given.map(|(name, value)| Ok((name.to_string(), variable(&value)?)));
        variables.collect::<Result<_>>().map(Self)
    }
}

fn variable(value: &Value) -> Result<Variable> {
    let text = |value: &Value| Ok(value.render()?.to_string());
    match value.unwrapped().kind() {
        Kind::Array(items) => {
            items.iter().map(|item| text(&item)).collect::<Result<_>>().map(Variable::List)
        }
        Kind::Dict(_) | Kind::PairList(_) => {
            let entries = Options::new(Some(value)).entries().into_iter();
            let members = entries.map(|(key, item)| Ok((key.to_string(), text(&item)?)));
            members.collect::<Result<_>>().map(Variable::Pairs)
        }
        _ => text(value).map(Variable::Text),
    }
}
