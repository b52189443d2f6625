//! ZuzuScript's standard modules, for programs compiled by zz2rs.
//!
//! Each module is behind a cargo feature, which the compiler turns on from a script's imports:
//! `std/string/base64` is the feature `string-base64` and the Rust module `string_base64`.
//! So is what each sibling language runs on: Praia needs the feature `praia`.
//!
//! The modules themselves are in the crates `zuzu-std-*`, in the folders beside `src`, so that
//! turning one on does not compile the others again. Only those that know of every module are here.
//!
//! Everything here serves generated code and changes with the compiler. A project that
//! `zz2rs FILE --project DIR` writes carries its own copy of this crate, so it is not affected.
//! The feature `project` shows the modules in this documentation.

#![forbid(unsafe_code)]

#[macro_use]
mod publish;

#[cfg(feature = "eval")]
mod evaluation;
#[cfg(feature = "internals")]
mod introspection;

#[doc(hidden)]
pub use zuzu_std_core::{BUNDLED, Description, Exports};

zuzu_sources::hand_over!("std-crate");

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod engine;

/// What `zz2rs build --server` hosts a script in.
#[cfg(feature = "server")]
#[doc(hidden)]
pub mod server {
    pub use zuzu_std_server::run;
}

/// What `zz2rs build --embed` hands its files to.
#[cfg(feature = "io")]
#[doc(hidden)]
pub use zuzu_std_io::embedded;

/// The capability that each family of modules needs, whether or not they are bundled. A module goes
/// by the longest that it is in.
#[doc(hidden)]
pub const CAPABILITIES: &[(&str, &str)] = &[
    ("std/clib", "clib"),
    ("std/db", "db"),
    ("std/gui", "gui"),
    ("std/io", "fs"),
    ("std/io/socks", "net"),
    ("std/net", "net"),
    ("std/proc", "proc"),
    ("std/worker", "worker"),
];

// One that is `slow_to_build` is not linked for `eval` merely because a literal says `std/`. One
// that is `self_contained` runs no code of a script's and changes none of its values, given scalars.
modules! {
    "std/string" if "string" => string = zuzu_std_string ["self_contained"],
    "std/string/base64" if "string-base64" => string_base64 = zuzu_std_bytes::base64,
    "std/string/encode" if "string-encode" => string_encode = zuzu_std_bytes::encode,
    "std/math" if "math" => math = zuzu_std_math::functions ["self_contained"],
    "std/math/range" if "math-range" => math_range = zuzu_std_math::range,
    "std/math/roman" if "math-roman" => math_roman = zuzu_std_math::roman,
    "std/math/bignum" if "math-bignum" => math_bignum = zuzu_std_math::bignum,
    "std/time" if "time" => time = zuzu_std_time,
    "std/result" if "result" => result = zuzu_std_general::result,
    "std/defer" if "defer" => defer = zuzu_std_general::defer,
    "std/internals" if "internals" => internals = introspection,
    "std/dump" if "dump" => dump = zuzu_std_general::dump,
    "std/log" if "log" => log = zuzu_std_general::log,
    "std/getopt" if "getopt" => getopt = zuzu_std_general::getopt,
    "std/uuid" if "uuid" => uuid = zuzu_std_general::uuid,
    "std/colour" if "colour" => colour = zuzu_std_general::colour,
    "std/cache/lru" if "cache-lru" => cache_lru = zuzu_std_general::cache_lru,
    "test/more" if "test-more" => test_more = zuzu_std_testing::more,
    "test/parser" if "test-parser" => test_parser = zuzu_std_testing::parser,
    "std/task" if "task" => task = zuzu_std_general::task,
    "std/io" if "io" => io = zuzu_std_io,
    "std/proc" if "proc" => proc = zuzu_std_system::proc,
    "std/db" if "db" => db = zuzu_std_db ["slow_to_build"],
    "std/tui" if "tui" => tui = zuzu_std_system::tui ["slow_to_build"],
    "std/clib" if "clib" => clib = zuzu_std_system::clib ["slow_to_build"],
    "std/io/socks" if "io-socks" => io_socks = zuzu_std_net::socks ["slow_to_build"],
    "std/net/dns" if "net-dns" => net_dns = zuzu_std_net::dns ["slow_to_build"],
    "std/net/smtp" if "net-smtp" => net_smtp = zuzu_std_net::smtp ["slow_to_build"],
    "std/net/url" if "net-url" => net_url = zuzu_std_http::url,
    "std/net/http" if "net-http" => net_http = zuzu_std_http::client ["slow_to_build"],
    "std/path/z" if "path-z" => path_z = zuzu_std_paths::path_z,
    "std/path/zz" if "path-zz" => path_zz = zuzu_std_paths::path_zz,
    "std/path/simple" if "path-simple" => path_simple = zuzu_std_paths::path_simple,
    "std/path/jsonpointer" if "path-jsonpointer" => path_jsonpointer = zuzu_std_paths::path_jsonpointer,
    "std/template/z" if "template-z" => template_z = zuzu_std_paths::template_z,
    "std/template/zz" if "template-zz" => template_zz = zuzu_std_paths::template_zz,
    "std/data/json" if "data-json" => data_json = zuzu_std_json,
    "std/data/csv" if "data-csv" => data_csv = zuzu_std_csv,
    "std/data/yaml" if "data-yaml" => data_yaml = zuzu_std_formats::yaml,
    "std/data/toml" if "data-toml" => data_toml = zuzu_std_formats::toml,
    "std/data/ini" if "data-ini" => data_ini = zuzu_std_formats::ini,
    "std/data/xml" if "data-xml" => data_xml = zuzu_std_xml,
    "std/data/xml/escape" if "data-xml-escape" => data_xml_escape = zuzu_std_string::xml_escape,
    "std/data/cbor" if "data-cbor" => data_cbor = zuzu_std_formats::cbor,
    "std/digest/md5" if "digest-md5" => digest_md5 = zuzu_std_bytes::md5,
    "std/digest/sha" if "digest-sha" => digest_sha = zuzu_std_bytes::sha,
    "std/digest/crc32" if "digest-crc32" => digest_crc32 = zuzu_std_bytes::crc32,
    "std/secure" if "secure" => secure = zuzu_std_secure ["slow_to_build"],
    "std/archive" if "archive" => archive = zuzu_std_archive ["slow_to_build"],
    "std/config" if "config" => config = zuzu_std_config,
    "std/marshal" if "marshal" => marshal = zuzu_std_marshal ["slow_to_build"],
    "std/worker" if "worker" => worker = zuzu_std_marshal::worker ["slow_to_build"],
    "std/eval" if "eval" => eval = evaluation,
    ;
    praia if "praia",
    langur if "langur",
    zaid if "zaid",
    copper if "copper",
}
