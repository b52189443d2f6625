//! Values on one line, as source code, for diagnostics. Every test script links this, so it does
//! without `std/dump`.

use zuzu_runtime::prelude::*;

/// What is nested deeper than this is left out, as is a value inside itself.
const MAX_DEPTH: usize = 64;

pub fn dump(value: &Value) -> String {
    Dumper::default().value(value)
}

#[derive(Default)]
struct Dumper {
    open: Vec<u64>,
}

impl Dumper {
    fn value(&mut self, value: &Value) -> String {
        if self.open.len() == MAX_DEPTH || self.open.contains(&value.bits()) {
            return "...".to_owned();
        }
        self.open.push(value.bits());
        let text = match value.unwrapped().kind() {
            Kind::Null => "null".to_owned(),
            Kind::Str(text) => format!("{text:?}"),
            Kind::Bytes(bytes) => format!("'{}'", bytes.escape_ascii()),
            Kind::Regexp(regexp) => format!("/{}/{}", regexp.pattern(), regexp.flags()),
            Kind::Array(array) => format!("[{}]", self.items(array.to_vec())),
            Kind::Set(set) => format!("<<{}>>", self.items(set.to_vec())),
            Kind::Bag(bag) => format!("<<<{}>>>", self.items(bag.to_vec())),
            Kind::Dict(dict) => format!("{{{}}}", self.entries(dict.entries(), "\"")),
            Kind::PairList(list) => format!("{{{{{}}}}}", self.entries(list.entries(), "\"")),
            Kind::Pair(pair) => {
                format!("new Pair(pair:[{:?},{}])", pair.key, self.value(&pair.value))
            }
            Kind::Object(object) => {
                format!("new {}({})", value.type_name(), self.entries(object.slots().entries(), ""))
            }
            _ => value.render_plain().to_string(),
        };
        self.open.pop();
        text
    }

    fn items(&mut self, items: Vec<Value>) -> String {
        items.iter().map(|item| self.value(item)).collect::<Vec<_>>().join(",")
    }

    fn entries(&mut self, entries: Vec<(Str, Value)>, quote: &str) -> String {
        let show =
            |(key, value): &(Str, Value)| format!("{quote}{key}{quote}:{}", self.value(value));
        entries.iter().map(show).collect::<Vec<_>>().join(",")
    }
}
