//! `std/path/jsonpointer`: RFC 6901.

use zuzu_std_core::prelude::*;

use crate::assignment::Assignment;
use crate::location::Location;
use crate::selector::{self, Selector, Want};

module! {
    /// JSON Pointers, as in RFC 6901.
    functions: functions;
    classes: JSONPointer;
}

/// A path to one value, such as `/store/books/0`.
#[library::class(parts(SELECTING), setup = selector::fields)]
impl JSONPointer {
    /// The text that it was made from.
    pub fn expression(&self) -> Value {
        selector::source(self)
    }
}

selector::methods!(JSONPointer: Pointer, searches Data, refers by FunctionRef);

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
    type Reference = FunctionRef;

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

    fn reference(found: &Location) -> Result<FunctionRef> {
        found.reference(Self::CLASS)
    }
}

#[library::functions]
pub mod functions {
    use super::*;

    /// Splits a URL into its `baseurl` and the `pointer` in its fragment, or else null.
    pub fn extract_pointer_from_url(url: Url) -> Result<DictRef<Option<Str>>> {
        let (base, pointer) = match url.0.split_once('#') {
            Some((base, fragment)) => {
                let pointer = percent_decode(fragment)?;
                Pointer::parse(&pointer)?;
                (base, Some(Str::from(pointer)))
            }
            None => (url.0, None),
        };
        Ok(DictRef::from_iter([(text!("baseurl"), Some(base.into())), (text!("pointer"), pointer)]))
    }
}

struct Url<'a>(&'a str);

impl<'a> Parameter<'a> for Url<'a> {
    const TAKES: &'static str = "Data<String>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(value.expect_str("url")?.as_str()))
    }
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
