//! The evaluator, with the standard modules and the sibling languages' libraries linked to it.

use zuzu_eval::compiler::{self, ir};
use zuzu_eval::library_operations;
use zuzu_eval::program::Language;
pub use zuzu_eval::program::{Application, Program};
pub use zuzu_eval::session::Session;
use zuzu_runtime::prelude::*;
pub use zuzu_std_general::dump::literal;
pub use zuzu_std_testing::tap;

use crate::evaluation::link_all;
use crate::{copper, langur, praia, zaid};

/// Makes `program` ready to run, or names a bundled module that it needs and this build lacks.
pub fn prepare(program: ir::Program) -> Result<Program, &'static str> {
    if let Some(missing) = program.bundled.iter().find(|name| crate::find(name).is_none()) {
        return Err(missing);
    }
    link_all(program.bundled.iter().copied());
    let language = LANGUAGES.iter().find(|(name, _)| Some(*name) == program.library);
    Ok(Program::new(program, language.map(|(_, language)| language)))
}

/// Hosts a web application, with the server's options.
pub fn serve(application: Application, options: Vec<std::ffi::OsString>) -> ExitCode {
    zuzu_std_server::run_with(options, move || {
        link_all(application.modules());
        application.run()
    })
}

/// Runs a REPL, whose inputs can import every bundled module of this build.
pub fn converse(settings: &ir::Settings, repl: &mut dyn FnMut(&mut Session)) -> ExitCode {
    link_all(crate::BUNDLED.iter().copied());
    Session::run(settings, repl)
}

/// The sources of this crate and of its parts.
pub static SOURCES: &[&zuzu_sources::Sources] = &[
    &crate::SOURCES,
    &zuzu_std_archive::SOURCES,
    &zuzu_std_bytes::SOURCES,
    &zuzu_std_codec::SOURCES,
    &zuzu_std_config::SOURCES,
    &zuzu_std_core::SOURCES,
    &zuzu_std_csv::SOURCES,
    &zuzu_std_db::SOURCES,
    &zuzu_std_formats::SOURCES,
    &zuzu_std_general::SOURCES,
    &zuzu_std_http::SOURCES,
    &zuzu_std_io::SOURCES,
    &zuzu_std_json::SOURCES,
    &zuzu_std_marshal::SOURCES,
    &zuzu_std_math::SOURCES,
    &zuzu_std_net::SOURCES,
    &zuzu_std_paths::SOURCES,
    &zuzu_std_secure::SOURCES,
    &zuzu_std_server::SOURCES,
    &zuzu_std_siblings::SOURCES,
    &zuzu_std_string::SOURCES,
    &zuzu_std_system::SOURCES,
    &zuzu_std_testing::SOURCES,
    &zuzu_std_time::SOURCES,
    &zuzu_std_tls::SOURCES,
    &zuzu_std_xml::SOURCES,
];

macro_rules! languages {
    ($($name:ident: $table:ident, [$($module:ident),*], $binder:expr;)*) => {
        &[$((stringify!($name), Language {
            operation: compiler::$table!(library_operations),
            modules: &[$((stringify!($module), $name::$module::ALL)),*],
            binder: $binder,
        })),*]
    };
}

static LANGUAGES: &[(&str, Language)] = languages! {
    copper: copper_operations, [lib], None;
    langur: langur_operations, [lib], None;
    praia: praia_operations, [lib, math, sys], Some(praia::bind_any);
    zaid: zaid_operations, [console, lib, math, zaid], Some(zaid::bind_any);
};
