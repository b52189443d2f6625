//! Compiling scripts from a crate's `build.rs`.

mod error;
mod state;
mod watch;

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::{env, fs};

pub use error::Error;

use self::state::Owners;
use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::files::{self, Distribution, FileLoader};
use zuzu_compiler::language::Language;
use zuzu_compiler::lower::Library;
use zuzu_compiler::manifest::{self, Requirement};
use zuzu_compiler::options::{Options, Target};
use zuzu_compiler::rust::{self, Program};

/// Compiles scripts into Rust modules, for `zuzu_runtime::include_zuzu!` to declare.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), zz2rs::Error> {
///     zz2rs::Build::new().include_dir("lib").file("scripts/pricing.zzm").compile()
/// }
/// ```
///
/// Relative paths start from the folder of the crate's `Cargo.toml`.
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    dirs: Vec<PathBuf>,
    include_dirs: Vec<PathBuf>,
    shared: Option<String>,
    is_stoppable: bool,
    denied_capabilities: Vec<String>,
    denied_modules: Vec<String>,
    debug_level: u32,
}

impl Build {
    /// A build with no scripts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a script or module. `tax-rules.zzm` becomes the Rust module `tax_rules`.
    /// Its extension says which language it is in.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().into());
        self
    }

    /// Adds every script and module in a folder or under it, and lets them import each other.
    /// `shop/tax.zzm` in it becomes the Rust module `shop_tax`.
    pub fn dir(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.dirs.push(path.as_ref().into());
        self.include_dir(path)
    }

    /// Adds a folder to look for imported modules in, as the command's `-I` does.
    pub fn include_dir(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.include_dirs.push(path.as_ref().into());
        self
    }

    /// Makes the files one program, so that a module which several import has one set of variables
    /// and classes. They become modules inside the Rust module `name`: with `"rules"`,
    /// `include_zuzu!(rules)` declares `rules::pricing`.
    pub fn share_modules(&mut self, name: &str) -> &mut Self {
        self.shared = Some(rust_name(name.as_ref()));
        self
    }

    /// Lets `zuzu_runtime::with_timeout` and `Stopper` stop the scripts, which costs a check in
    /// each of their loops and calls.
    pub fn stoppable(&mut self, is_stoppable: bool) -> &mut Self {
        self.is_stoppable = is_stoppable;
        self
    }

    /// Denies the scripts a capability, such as `fs`, `net` or `proc`, as `--deny` does.
    pub fn deny(&mut self, capability: &str) -> &mut Self {
        self.denied_capabilities.push(capability.into());
        self
    }

    /// Denies the scripts a module, such as `std/eval`, as `--denymodule` does.
    pub fn deny_module(&mut self, module: &str) -> &mut Self {
        self.denied_modules.push(module.into());
        self
    }

    /// Sets `DEBUG`, as `-d` does. Above the default of 0, `assert` runs.
    pub fn debug_level(&mut self, level: u32) -> &mut Self {
        self.debug_level = level;
        self
    }

    /// Writes the modules to `OUT_DIR`, and tells cargo which files they depend on.
    ///
    /// # Errors
    ///
    /// If a script has errors, if a file cannot be read or written, if two scripts would have the
    /// same name in Rust, or if a denied capability does not exist.
    pub fn compile(&self) -> Result<(), Error> {
        let out_dir = env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(|| {
            Error::new("OUT_DIR is not set: zz2rs::Build is for a crate's build.rs")
        })?;
        let scripts = self.scripts()?;
        let mut folders = files::search_path(&self.include_dirs);
        let distributions = scripts.iter().filter_map(|(_, path)| Distribution::of(path));
        folders.extend(BTreeSet::from_iter(distributions.flat_map(|it| it.module_folders())));
        let mut loader = FileLoader::new(folders);

        let options = self.options()?;
        let output = |name: &str| out_dir.join("zuzu").join(format!("{name}.rs"));
        if let Some(name) = &self.shared {
            let program = together(&scripts, &mut loader, &options)?;
            update(&output(name), &module_of(&program, name.as_ref())?)?;
        } else {
            let mut owners = Owners::default();
            for (name, path) in &scripts {
                let target = Target::Library { module: module_name(path, loader.folders()) };
                let options = Options { target, ..options.clone() };
                let program = rust::compile(files::read_file(path)?, &mut loader, &options)?;
                owners.add(path, &program).iter().for_each(warn);
                update(&output(name), &module_of(&program, path)?)?;
            }
        }
        watch::announce(self.files.iter().chain(&self.dirs), &loader, &out_dir);
        Ok(())
    }

    fn options(&self) -> Result<Options, Error> {
        let mut options = Options {
            is_stoppable: self.is_stoppable,
            denied_modules: self.denied_modules.clone(),
            debug_level: self.debug_level,
            ..Options::default()
        };
        self.denied_capabilities.iter().try_for_each(|it| options.deny(it)).map_err(Error::new)?;
        Ok(options)
    }

    /// The name of each Rust module, and its script.
    fn scripts(&self) -> Result<Vec<(String, PathBuf)>, Error> {
        let by_file_name = |path: &PathBuf| {
            (rust_name(path.file_name().unwrap_or_default().as_ref()), path.clone())
        };
        let mut scripts: Vec<_> = self.files.iter().map(by_file_name).collect();
        for dir in &self.dirs {
            for path in scripts_under(dir)? {
                scripts.push((rust_name(path.strip_prefix(dir).unwrap_or(&path)), path));
            }
        }
        let (mut paths, mut distinct) = (HashMap::new(), Vec::new());
        for (name, path) in scripts {
            match paths.insert(name.clone(), path.clone()) {
                None => distinct.push((name, path)),
                Some(other) if other == path => {}
                Some(other) => {
                    let (first, second) = (other.display(), path.display());
                    return Err(Error::new(format!(
                        "{first} and {second} would both be the Rust module `{name}`"
                    )));
                }
            }
        }
        Ok(distinct)
    }
}

fn scripts_under(dir: &Path) -> Result<Vec<PathBuf>, Error> {
    let paths = fs::read_dir(dir)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>());
    let mut paths =
        paths.map_err(|error| Error::new(format!("cannot read {}: {error}", dir.display())))?;
    paths.sort();
    let mut scripts = Vec::new();
    for path in paths {
        // Editors leave hidden files beside those that they have open.
        if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
            continue;
        } else if path.is_dir() {
            scripts.extend(scripts_under(&path)?);
        } else if Language::of(&path).is_some() {
            scripts.push(path);
        }
    }
    Ok(scripts)
}

/// A path without its extension, as an identifier.
fn rust_name(path: &Path) -> String {
    let stem = path.with_extension("");
    let name = stem.to_string_lossy().replace(|c| !unicode_ident::is_xid_continue(c), "_");
    if syn::parse_str::<syn::Ident>(&name).is_ok() { name } else { format!("_{name}") }
}

fn together(
    scripts: &[(String, PathBuf)],
    loader: &mut FileLoader,
    options: &Options,
) -> Result<Program, Error> {
    let library = |(name, path): &(String, PathBuf)| {
        let source = files::read_file(path)?;
        if options.language_of(&source) != Language::ZuzuScript {
            let path = path.display();
            return Err(Error::new(format!(
                "{path}: only ZuzuScript files can share their modules"
            )));
        }
        Ok(Library {
            rust_name: Some(name.clone()),
            module: module_name(path, loader.folders()),
            source,
        })
    };
    let libraries: Vec<Library> = scripts.iter().map(library).collect::<Result<_, _>>()?;
    let target = Target::Library { module: String::new() };
    Ok(rust::compile_libraries(&libraries, loader, &Options { target, ..options.clone() })?)
}

fn warn(warning: &Diagnostic) {
    warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
}

/// The text of the Rust module for a program that is made from `path`. This gives its warnings too.
fn module_of(program: &Program, path: &Path) -> Result<String, Error> {
    program.warnings.iter().for_each(warn);
    let cargo_toml = fs::read_to_string("Cargo.toml").unwrap_or_default();
    let requirements = manifest::require(&program.features, &cargo_toml)
        .map_err(|complaint| Error::new(format!("{}: {complaint}", path.display())))?;
    let mut rust = format!("// @generated by zz2rs from {path:?}\n\n{}", program.script);
    for Requirement { check, complaint } in requirements {
        rust += &format!("\n::zuzu_std::require::{check}!({complaint:?});\n");
    }
    Ok(rust)
}

/// The name that an import would reach `path` by, so that one which does gets the same module.
/// Failing that, a name that no import can be after.
fn module_name(path: &Path, folders: &[PathBuf]) -> String {
    let inside = folders.iter().find_map(|folder| path.strip_prefix(folder).ok());
    let name = inside.map_or_else(|| path.into(), |inside| inside.with_extension(""));
    name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Leaves a file alone if it is right already, so that rustc sees no change.
fn update(path: &Path, contents: &str) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == contents.as_bytes()) {
        return Ok(());
    }
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(path, contents))
        .map_err(|error| Error::new(format!("cannot write {}: {error}", path.display())))
}
