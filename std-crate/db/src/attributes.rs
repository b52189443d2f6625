//! The `key=value` parts of a server's DSN. No message here repeats what could be a password's text.

use std::collections::HashMap;
use std::str::FromStr;
use std::time::Duration;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);

const COMMON_KEYS: [&str; 6] = ["host", "port", "database", "user", "password", "connect_timeout"];

pub struct Attributes(HashMap<&'static str, String>);

impl Attributes {
    /// A key may start with one of the `prefixes`. A bare value is a database's name or, straight
    /// after a password, more of that.
    pub fn parse(text: &str, prefixes: &[&str], own_keys: &[&'static str]) -> Result<Self, String> {
        let (mut all, mut rest) = (HashMap::new(), text);
        // The text from the start of a password on, while the password may go on.
        let mut password: Option<&str> = None;
        while !rest.is_empty() {
            let (part, next) = rest.split_once(';').unwrap_or((rest, ""));
            let (key, start) = match part.split_once('=').filter(|(key, _)| is_word(key.trim())) {
                Some((key, _)) => (usual_name(key, prefixes), &rest[key.len() + 1..]),
                None if part.trim().is_empty() => {
                    rest = next;
                    continue;
                }
                None => match password {
                    Some(from) => {
                        let end = from.len() - rest.len() + part.len();
                        all.insert("password", from[..end].trim().to_owned());
                        rest = next;
                        continue;
                    }
                    None => ("database".into(), rest),
                },
            };
            let Some(&key) = COMMON_KEYS.iter().chain(own_keys).find(|known| **known == key) else {
                return Err(match all.contains_key("password") {
                    true => "the DSN has an unknown attribute after its password; \
                             if that is more of the password, write password='…'"
                        .into(),
                    false => format!("the DSN has an unknown attribute '{key}'"),
                });
            };
            let in_quotes = quoted(start.trim_start());
            password = (key == "password" && in_quotes.is_none()).then_some(start);
            let bare = start.split(';').next().unwrap_or_default().trim();
            let (value, after) = in_quotes.unwrap_or_else(|| (bare.into(), next));
            // A server, or the resolver, would repeat it.
            if key != "password" && (value.contains("://") || value.contains("password=")) {
                return Err(
                    "a DSN's attributes have the form key=value, with ; between them".into()
                );
            }
            all.insert(key, value);
            rest = after;
        }
        Ok(Self(all))
    }

    /// One that is empty counts as not given.
    pub fn text(&self, key: &str) -> Option<String> {
        self.0.get(key).filter(|value| !value.is_empty()).cloned()
    }

    pub fn number<T: FromStr>(&self, key: &str) -> Result<Option<T>, String> {
        let number = self.text(key).map(|text| text.parse()).transpose();
        number.map_err(|_| format!("the DSN's {key} is not a whole number in its range"))
    }

    /// Zero is no limit.
    pub fn connect_timeout(&self) -> Result<Option<Duration>, String> {
        let limit = self.number("connect_timeout")?.map_or(CONNECT_TIMEOUT, Duration::from_secs);
        Ok(Some(limit).filter(|limit| !limit.is_zero()))
    }
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn usual_name(key: &str, prefixes: &[&str]) -> String {
    let key = key.trim().to_ascii_lowercase();
    match prefixes.iter().find_map(|prefix| key.strip_prefix(prefix)).unwrap_or(&key) {
        "hostname" => "host",
        "dbname" | "db" => "database",
        "username" | "uid" => "user",
        "pwd" => "password",
        other => other,
    }
    .into()
}

/// A whole value in quotes, where a backslash escapes as it does for libpq, and the text after it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let (mut chars, mut value) = (text.chars(), String::new());
    let quote = chars.next().filter(|first| matches!(first, '\'' | '"'))?;
    loop {
        match chars.next()? {
            '\\' => value.push(chars.next()?),
            c if c == quote => break,
            c => value.push(c),
        }
    }
    let after = chars.as_str().trim_start();
    (after.is_empty() || after.starts_with(';')).then_some((value, after))
}
