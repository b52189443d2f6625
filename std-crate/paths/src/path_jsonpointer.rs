//! `std/path/jsonpointer`: RFC 6901.

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

use crate::location::Location;
use crate::selector::{self, Selector, Want};

exports! {
    JSONPointer = lazy(class),
    extract_pointer_from_url = function(extract_pointer_from_url),
}

fn class() -> Value {
    selector::class::<Pointer>()
        .method("expression", |this, args| args.exactly().map(|[]| selector::source(this)))
        .build()
}

/// The reference tokens, unescaped.
struct Pointer(Vec<Str>);

impl Pointer {
    fn parse(source: &str) -> Result<Self> {
        let mut tokens = source.split('/');
        if tokens.next() != Some("") {
            return Err(parse_error("pointer must be empty or start with '/'"));
        }
        tokens.map(unescape).collect::<Result<_>>().map(Self)
    }
}

fn parse_error(problem: &str) -> Thrown {
    Thrown::new(format!("JSONPointer parse error: {problem}"))
}

fn unescape(token: &str) -> Result<Str> {
    if token.split('~').skip(1).all(|escape| escape.starts_with(['0', '1'])) {
        Ok(token.replace("~1", "/").replace("~0", "~").into())
    } else {
        Err(parse_error("invalid '~' escape"))
    }
}

/// A key that a PairList repeats is ambiguous, and so leads nowhere.
fn follow(from: Location, token: &Str) -> Option<Location> {
    let Some(array) = from.value.unwrapped().as_array() else {
        let [only] = from.lookup(token).try_into().ok()?;
        return Some(only);
    };
    let digits = token.as_str();
    let is_canonical = digits == "0" || !digits.starts_with(['0', '+']);
    let index = digits.parse().ok().filter(|_| is_canonical)?;
    Some(from.item(index, array.get(index)?))
}

impl Selector for Pointer {
    type Match = Location;

    const CLASS: &str = "JSONPointer";
    const NO_MATCH: &str = "JSONPointer assignment found no matches";
    const ALLOWS_WEAK: bool = false;

    fn compile(_: &Value, source: &str) -> Result<Self> {
        Self::parse(source)
    }

    fn select(&self, _: &Value, root: &Value, _: Want) -> Result<Vec<Location>> {
        Ok(Vec::from_iter(self.0.iter().try_fold(Location::root(root), follow)))
    }

    fn value(found: &Location) -> Result<Value> {
        Ok(found.value.clone())
    }

    fn reference(found: &Location) -> Result<Value> {
        found.reference(Self::CLASS)
    }
}

fn extract_pointer_from_url(args: Args) -> Result<Value> {
    let [url] = args.exactly()?;
    let url = url.expect_str("url")?;
    let (base, pointer) = match url.as_str().split_once('#') {
        Some((base, fragment)) => {
            let pointer = percent_decode(fragment)?;
            Pointer::parse(&pointer)?;
            (base, Some(pointer))
        }
        None => (url.as_str(), None),
    };
    Ok(Dict::of([(text!("baseurl"), base.into()), (text!("pointer"), pointer.into())]))
}

/// A `%` that two hex digits do not follow stands for itself.
fn percent_decode(fragment: &str) -> Result<String> {
    if !fragment.is_ascii() {
        return Err(Thrown::new("JSONPointer URL fragment contains non-ASCII literal character"));
    }
    let mut pieces = fragment.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| !digits.starts_with('+'));
        let (byte, rest) = match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => (byte, &piece[2..]),
            None => (b'%', piece),
        };
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).map_err(|_| Thrown::new("JSONPointer URL fragment is not valid UTF-8"))
}
