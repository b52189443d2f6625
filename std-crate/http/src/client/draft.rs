//! What a `Request` has gathered, and the message that is made of it.

use ureq::http::{HeaderMap, HeaderName, HeaderValue};
use zuzu_runtime::traced;
use zuzu_std_core::arguments::bytes_of;
use zuzu_std_core::prelude::*;
use zuzu_std_io::{path_of, store};

use super::message::Message;
use super::text::MediaType;
use super::{each_of, one_or_all, parse_url};
use crate::url::escaped;

/// Far more than a server takes, and far fewer than a `HeaderMap` panics at.
const MAX_HEADERS: usize = 1000;

#[derive(Default)]
pub struct Draft {
    /// These override the user agent's settings of the same names.
    pub settings: Dict,
    /// By their names in lower case.
    pub headers: Dict,
    pub query: PairList,
}

traced! { Draft { settings, headers, query } }

/// An argument that has headers by name.
pub struct Headers(Options);

impl Parameter<'_> for Headers {
    const TAKES: &'static str = "Data<Dict,PairList,Null>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        Options::any("Request", "headers", Some(value)).map(Self)
    }
}

impl Draft {
    pub fn new(method: &Str, url: &Str) -> Self {
        let settings = [("method", method.to_upper()), ("url", url.clone())];
        Self { settings: Dict::from_iter(settings), ..Self::default() }
    }

    pub fn add_headers(&self, headers: Headers) -> Result<()> {
        for (name, value) in headers.0.entries() {
            let name = name.to_lower();
            let values = self.headers.get(&name).into_iter().chain([value]);
            self.headers.insert(name, header_texts(values)?);
        }
        Ok(())
    }

    /// `config` has both this request's settings and the user agent's.
    pub fn message(&self, config: &Options) -> Result<Message> {
        let method = config.text("method")?.unwrap_or_default().to_upper();
        let method = (method.as_str().parse())
            .map_err(|_| Thrown::new(format!("invalid HTTP method {method:?}")))?;

        let mut url = parse_url(config.text("url")?.unwrap_or_default().as_str())?;
        let mut query: Vec<String> = url.query().map(String::from).into_iter().collect();
        for (name, value) in self.query.entries() {
            let name = escaped(&name.into())?;
            for value in each_of(&value) {
                query.push(format!("{name}={}", escaped(&value)?));
            }
        }
        if !self.query.is_empty() {
            url.set_query(Some(query.join("&").trim_start_matches('&')));
        }

        let agent = config.get("agent").map(|agent| (text!("user-agent"), agent));
        let defaults = config.get("default_headers");
        let defaults = Options::any("UserAgent", "default_headers", defaults.as_ref())?.entries();
        let mut headers = HeaderMap::new();
        for layer in [Vec::from_iter(agent), defaults, self.headers.entries()] {
            headers.extend(header_map(&layer)?);
        }

        let body = match (file_setting(config, "upload_from")?, config.get("body")) {
            (Some(path), _) => {
                Some(store::read(path.as_ref()).map_err(file_failure("upload_from", &path))?)
            }
            (None, Some(body)) => Some(match body.as_str() {
                Some(text) => MediaType::of(&headers).encode(text)?.into(),
                None => content_of(&body, "body")?,
            }),
            (None, None) => None,
        };
        Ok(Message { method, url, headers, body, is_at_home: true })
    }
}

/// A String, or an Array of them for a header that is repeated.
pub fn header_texts(values: impl IntoIterator<Item = Value>) -> Result<Value> {
    let texts =
        values.into_iter().flat_map(|value| each_of(&value)).map(|value| match value.kind() {
            Kind::Bytes(bytes) if str::from_utf8(bytes).is_err() => Ok(value.clone()),
            _ => value.render().map(Value::from),
        });
    texts.collect::<Result<_>>().map(one_or_all)
}

/// These types cannot hold a line break, so no name or value can start a header of its own.
fn header_map(entries: &[(Str, Value)]) -> Result<HeaderMap> {
    let mut headers = HeaderMap::new();
    for (name, values) in entries {
        let invalid = |what| Thrown::new(format!("invalid {what} for HTTP header {name:?}"));
        let name = HeaderName::try_from(name.as_str()).map_err(|_| invalid("name"))?;
        for value in each_of(values) {
            if headers.len() == MAX_HEADERS {
                return Err(Thrown::new("too many HTTP headers"));
            }
            let value =
                HeaderValue::from_bytes(&bytes_of(&value)?).map_err(|_| invalid("value"))?;
            headers.append(&name, value);
        }
    }
    Ok(headers)
}

/// What a value sends as a body or a part of one. A Path sends its file.
pub fn content_of(value: &Value, setting: &str) -> Result<Vec<u8>> {
    if let Some(path) = path_of(value) {
        expect_files(setting)?;
        return store::read(&path).map_err(file_failure(setting, &path.to_string_lossy()));
    }
    match value.unwrapped().kind() {
        Kind::Array(_) | Kind::Dict(_) | Kind::PairList(_) | Kind::Set(_) | Kind::Bag(_) => {
            Err(Thrown::type_error(format!(
                "Request.{setting} expects a String, BinaryString or Path, got {}; encode it first",
                value.type_name()
            )))
        }
        _ => bytes_of(value).map(Vec::from),
    }
}

fn expect_files(setting: &str) -> Result<()> {
    match program::is_denied("fs") {
        true => Err(Thrown::new(format!("Request.{setting} is denied by runtime policy"))),
        false => Ok(()),
    }
}

/// The file that `upload_from` or `download_to` names.
pub fn file_setting(config: &Options, setting: &str) -> Result<Option<String>> {
    config.text(setting)?.map(|path| expect_files(setting).map(|()| path.to_string())).transpose()
}

pub fn file_failure(setting: &str, path: &str) -> impl Fn(std::io::Error) -> Thrown {
    move |error| Thrown::new(format!("HTTP request {setting} open failed for '{path}': {error}"))
}
