//! `CookieJar`, which follows RFC 6265.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cookie_store::CookieStore;
use url::Url;
use zuzu_runtime::prelude::*;

use super::parse_url;
use crate::system::arguments::settings;

/// Shared with the threads of requests in flight, since each redirect may set and need cookies.
#[derive(Clone, Default)]
pub struct Jar(Arc<Mutex<CookieStore>>);

impl Jar {
    pub fn of(value: &Value) -> Result<&Jar> {
        value.expect_native("CookieJar")
    }

    fn store(&self) -> MutexGuard<'_, CookieStore> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// As in a browser, a cookie that is malformed or is for another site is ignored.
    pub fn add(&self, url: &Url, set_cookie: &str) {
        let _ = self.store().parse(set_cookie, url);
    }

    /// The `Cookie` header for a request: longer paths first, and then by name.
    pub fn header(&self, url: &Url) -> Option<String> {
        let store = self.store();
        let mut cookies = store.matches(url);
        cookies.sort_by_key(|&cookie| (std::cmp::Reverse(cookie.path.len()), cookie.name()));
        let pairs: Vec<String> =
            cookies.iter().map(|cookie| format!("{}={}", cookie.name(), cookie.value())).collect();
        (!pairs.is_empty()).then(|| pairs.join("; "))
    }
}

pub fn jar_class() -> Value {
    ClassBuilder::new("CookieJar")
        .constructor(|class, args| {
            let fields = settings(class, args, &[])?;
            let fields: Vec<_> = fields.iter().map(|(name, value)| (name, value)).collect();
            class.complete(class.wrap_plain(Jar::default()), &fields)
        })
        .method("add", |this, args| {
            let [url, set_cookie] = args.exactly()?;
            Jar::of(this)?.add(&parse_url(url.render()?.as_str())?, set_cookie.render()?.as_str());
            Ok(this.clone())
        })
        .method("cookie_header", |this, args| {
            let [url] = args.exactly()?;
            Ok(Jar::of(this)?.header(&parse_url(url.render()?.as_str())?).into())
        })
        .method("clear", |this, args| {
            let [] = args.exactly()?;
            Jar::of(this)?.store().clear();
            Ok(this.clone())
        })
        .build()
}
