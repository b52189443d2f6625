//! `Request`, which gathers what to send.

use zuzu_std_core::prelude::*;

use super::draft::{Draft, Headers, header_texts};
use super::{Response, UserAgent, json_codec, multipart};

/// A request that is being put together. `UserAgent.build_request` makes one.
#[library::class(parts(SETTINGS))]
impl Request {
    /// Sets a header and gives the request or, without a value, gives the header. A list of values
    /// repeats it.
    pub fn header(&self, name: &Str, value: Option<&Data>) -> Result<Value> {
        let value = value.map(|value| header_texts([value.clone()])).transpose()?;
        Ok(self.access(&self.draft()?.headers, name.to_lower(), value))
    }

    /// Replaces all the headers and gives the request or, without any, gives a Dict of them.
    pub fn headers(&self, headers: Option<Headers>) -> Result<Value> {
        let draft = self.draft()?;
        let Some(headers) = headers else { return Ok(draft.headers.copy().into()) };
        draft.headers.clear();
        draft.add_headers(headers).map(|()| self.clone().into())
    }

    /// Adds parameters to the URL's query. A name that an earlier call gave loses its old values.
    pub fn query(&self, parameters: Query) -> Result<&Self> {
        let (query, added) = (&self.draft()?.query, parameters.0);
        let earlier = query.entries();
        query.remove_where(|index| added.iter().any(|(name, _)| *name == earlier[index].0));
        added.into_iter().for_each(|(name, value)| query.push(name, value));
        Ok(self)
    }

    /// Sets the header `Authorization` to a bearer token.
    pub fn auth_bearer(&self, token: &Str) -> Result<&Self> {
        self.draft()?.headers.insert("authorization", text!("Bearer ") + token);
        Ok(self)
    }

    /// Makes the body the JSON of `data`, and says so unless the request has a content type.
    pub fn json(&self, data: &Data) -> Result<&Self> {
        let draft = self.draft()?;
        draft.settings.insert("body", json_codec()?.call(name!("encode"), &[data])?);
        if !draft.headers.contains(&text!("content-type")) {
            draft.headers.insert("content-type", "application/json");
        }
        Ok(self)
    }

    /// Makes the body a form of named parts. Each is its content, or a Dict with `content`, and
    /// perhaps `filename` and `content_type`.
    pub fn multipart(&self, parts: Form) -> Result<&Self> {
        let draft = self.draft()?;
        draft.headers.insert("content-type", parts.content_type);
        draft.settings.insert("body", Value::bytes(parts.body));
        Ok(self)
    }

    /// Sends it with the settings of `agent`, and waits for the response.
    pub fn send(&self, agent: &UserAgent) -> Result<Response> {
        agent.perform(self.draft()?)
    }

    /// The same as `send`, as a task that gives the response.
    pub fn send_async(&self, agent: &UserAgent) -> Result<Value> {
        agent.start(self.draft()?)
    }

    pub(super) fn draft(&self) -> Result<&Draft> {
        self.expect_native("Request")
    }

    /// Sets an entry and gives the request or, without a value, gives the entry.
    fn access(&self, entries: &Dict, key: Str, value: Option<Value>) -> Value {
        let Some(value) = value else { return entries.get(&key).into() };
        entries.insert(key, value);
        self.clone().into()
    }
}

macro_rules! settings {
    ($($(#[$($attribute:tt)*])* $setting:ident;)*) => {
        #[library::methods(SETTINGS)]
        impl Request {$(
            $(#[$($attribute)*])*
            /// With a value it sets this and gives the request, and without one it gives this.
            pub fn $setting(&self, value: Option<&Value>) -> Result<Value> {
                let name = stringify!($setting).into();
                Ok(self.access(&self.draft()?.settings, name, value.cloned()))
            }
        )*}
    };
}

settings! {
    /// The method, such as `GET`.
    method;
    /// Where the request goes.
    url;
    /// What it sends: text, bytes, or the file of a Path.
    #[name("body", "content")]
    body;
    /// The time limit, in seconds.
    timeout;
    /// How many more times it may be tried.
    retries;
    /// How many redirects it may follow.
    max_redirect;
    /// The file that a whole, successful body is written to.
    download_to;
    /// The file that is sent as the body.
    upload_from;
    /// The TlsIdentity that it shows to the server.
    tls_identity;
}

/// An argument that has the parameters of a query.
struct Query(Vec<(Str, Value)>);

impl Parameter<'_> for Query {
    const TAKES: &'static str = "Value<Dict,PairList,Null>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        Ok(Self(Options::any(call, "parameters", Some(value))?.entries()))
    }
}

/// An argument that has the parts of a form, encoded.
struct Form {
    content_type: String,
    body: Vec<u8>,
}

impl Parameter<'_> for Form {
    const TAKES: &'static str = "Data<Array,Dict,PairList,Null>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        multipart::encode(value).map(|(content_type, body)| Self { content_type, body })
    }
}
