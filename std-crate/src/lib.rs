//! ZuzuScript's standard modules, for programs compiled by zz2rs.
//!
//! Each module is behind a cargo feature, which the compiler turns on from a script's imports:
//! `std/string/base64` is the feature `string-base64` and the Rust module `string_base64`.
//! So is what each sibling language runs on: Praia needs the feature `praia`.
//!
//! Everything here serves generated code and changes with the compiler. A project that
//! `zz2rs FILE --project DIR` writes carries its own copy of this crate, so it is not affected.
//! The feature `project` shows the modules in this documentation.

// The one exception is `system::clib::foreign`.
#![deny(unsafe_code)]
#![cfg_attr(not(feature = "clib"), forbid(unsafe_code))]
#![allow(mixed_script_confusables, reason = "`std/math` exports `π`")]

#[macro_use]
mod exports;

mod data;
mod evaluation;
mod general;
mod paths;
#[cfg(feature = "sibling")]
mod siblings;
mod system;
mod tasks;
mod testing;

#[doc(hidden)]
pub use exports::Exports;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub use evaluation::engine;

/// What `zz2rs build --server` hosts a script in.
#[cfg(feature = "server")]
#[doc(hidden)]
pub mod server {
    pub use crate::system::server::run;
}

/// What `zz2rs build --embed` hands its files to.
#[cfg(feature = "io")]
#[doc(hidden)]
pub use system::io::embedded;

/// Bundled functions with Rust signatures.
///
/// They serve generated code and change with the compiler. A project that `zz2rs` writes carries
/// its own copy of this crate, so it is not affected.
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod typed {
    #[cfg(feature = "string")]
    pub use crate::general::string::typed as string;
}

modules! {
    "std/string" if "string" => general::string,
    "std/string/base64" if "string-base64" => general::string_base64,
    "std/string/encode" if "string-encode" => general::string_encode,
    "std/math" if "math" => general::math,
    "std/math/range" if "math-range" => general::math_range,
    "std/math/roman" if "math-roman" => general::math_roman,
    "std/math/bignum" if "math-bignum" => general::math_bignum,
    "std/time" if "time" => general::time,
    "std/result" if "result" => general::result,
    "std/defer" if "defer" => general::defer,
    "std/internals" if "internals" => general::internals,
    "std/dump" if "dump" => general::dump,
    "std/log" if "log" => general::log,
    "std/getopt" if "getopt" => general::getopt,
    "std/uuid" if "uuid" => general::uuid,
    "std/colour" if "colour" => general::colour,
    "std/cache/lru" if "cache-lru" => general::cache_lru,
    "test/more" if "test-more" => testing::test_more,
    "test/parser" if "test-parser" => testing::test_parser,
    "std/task" if "task" => tasks::task,
    "std/io" if "io" => system::io,
    "std/proc" if "proc" => system::proc,
    "std/db" if "db" => system::db,
    "std/tui" if "tui" => system::tui,
    "std/clib" if "clib" => system::clib,
    "std/io/socks" if "io-socks" => system::io_socks,
    "std/net/dns" if "net-dns" => system::net_dns,
    "std/net/smtp" if "net-smtp" => system::net_smtp,
    "std/net/url" if "net-url" => system::net_url,
    "std/net/http" if "net-http" => system::net_http,
    "std/path/z" if "path-z" => paths::path_z,
    "std/path/zz" if "path-zz" => paths::path_zz,
    "std/path/simple" if "path-simple" => paths::path_simple,
    "std/path/jsonpointer" if "path-jsonpointer" => paths::path_jsonpointer,
    "std/template/z" if "template-z" => paths::template_z,
    "std/template/zz" if "template-zz" => paths::template_zz,
    "std/data/json" if "data-json" => data::data_json,
    "std/data/csv" if "data-csv" => data::data_csv,
    "std/data/yaml" if "data-yaml" => data::data_yaml,
    "std/data/toml" if "data-toml" => data::data_toml,
    "std/data/ini" if "data-ini" => data::data_ini,
    "std/data/xml" if "data-xml" => data::data_xml,
    "std/data/xml/escape" if "data-xml-escape" => data::data_xml_escape,
    "std/data/cbor" if "data-cbor" => data::data_cbor,
    "std/digest/md5" if "digest-md5" => data::digest_md5,
    "std/digest/sha" if "digest-sha" => data::digest_sha,
    "std/digest/crc32" if "digest-crc32" => data::digest_crc32,
    "std/secure" if "secure" => data::secure,
    "std/archive" if "archive" => data::archive,
    "std/config" if "config" => data::config,
    "std/marshal" if "marshal" => evaluation::marshal,
    "std/worker" if "worker" => tasks::worker,
    "std/eval" if "eval" => evaluation::eval,
    ;
    praia if "praia",
    langur if "langur",
    zaid if "zaid",
    copper if "copper",
}
