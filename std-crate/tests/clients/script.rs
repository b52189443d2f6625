//! The modules as a script calls them.

use zuzu_runtime::prelude::*;
use zuzu_std::data_json::JSON;

pub fn dict<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Dict::from_iter(entries).into()
}

/// Method calls, as a script would write them.
pub trait Script {
    fn attempt(&self, method: &str, args: &[Value]) -> Result<Value>;

    #[track_caller]
    fn run(&self, method: &str, args: &[Value]) -> Value {
        self.attempt(method, args).unwrap()
    }

    #[track_caller]
    fn text(&self, method: &str) -> String {
        self.run(method, &[]).render().unwrap().to_string()
    }

    /// The JSON of an entry or a field.
    fn json_at(&self, key: &str) -> String;

    #[track_caller]
    fn error(&self, method: &str, args: &[Value]) -> String {
        self.attempt(method, args).unwrap_err().to_string()
    }
}

impl Script for Value {
    fn json_at(&self, key: &str) -> String {
        let entries =
            self.as_object().map_or_else(|| self.as_dict().unwrap().copy(), |it| it.slots());
        let (codec, value) = (JSON::CLASS.invoke(&[]).unwrap(), entries.get(&key.into()).into());
        codec.run("encode", &[value]).render().unwrap().to_string()
    }

    fn attempt(&self, method: &str, args: &[Value]) -> Result<Value> {
        self.call_named(method, Args::new(&Vec::from_iter(args)))
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in {text:?}");
    }
}
