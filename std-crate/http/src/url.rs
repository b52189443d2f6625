//! `std/net/url`: escaping, splitting and RFC 6570 templates.

use std::borrow::Cow;
use std::collections::HashMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{Options, bytes_of};
use zuzu_std_core::exports;

use crate::url_template::{self, Variable};

exports! {
    escape = function(escape),
    unescape = function(unescape),
    parse = function(parse),
    fill_template = function(fill_template),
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

fn escape(args: Args) -> Result<Value> {
    args.expect(0, 1)?;
    escaped(&args.get(0)).map(Value::from)
}

fn unescape(args: Args) -> Result<Value> {
    args.expect(0, 1)?;
    Ok(unescaped(args.get(0).render()?.as_str()).into())
}

/// Gives the parts as they are written. A browser's parser would normalise them, and would refuse
/// the likes of `example.com/a`, where the text before the first slash is taken for the authority.
fn parse(args: Args) -> Result<Value> {
    args.expect(0, 1)?;
    let url = args.get(0).render()?;
    let (rest, fragment) = split_off(url.as_str(), '#');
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
        ("url", Some(url.as_str())),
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
    Ok(parts.into())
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

fn fill_template(args: Args) -> Result<Value> {
    let [template, values] = args.exactly()?;
    let template = template.render()?;
    let mut variables = HashMap::new();
    for (name, value) in Options::any("fill_template", "variables", Some(values))?.entries() {
        if !value.is_null() {
            variables.insert(name.to_string(), variable(&value)?);
        }
    }
    url_template::expand(template.as_str(), |name| variables.get(name))
        .map(Value::from)
        .map_err(|cause| Thrown::new(format!("invalid URL template: {template} ({cause})")))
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
