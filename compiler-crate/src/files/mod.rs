//! Scripts and modules from the file system.
//!
//! No phase imports this, the one module that does IO. Each door hands them a [`FileLoader`].

mod decode;
mod distribution;

use std::env;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::loader::{LoadError, Loader};
use crate::source::Source;

pub use distribution::{Distribution, MANIFEST};

/// The size of the largest source file, so that a wrong file is refused before it fills memory.
pub const MAX_SOURCE_BYTES: u64 = 16 << 20;

/// Within one folder, the first of these wins.
const MODULE_EXTENSIONS: [&str; 2] = ["zzm", "zzs"];

/// Where upstream's own installer and its packages may have put it, besides `~/.local`.
const PREFIXES: [&str; 4] = ["/usr/local", "/usr", "/opt/homebrew", "/opt/local"];

/// Reads and decodes a source file. Messages call it by `path`, as given.
pub fn read_file(path: &Path) -> Result<Source, LoadError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    read(&name, file)
}

/// Reads and decodes source text from a stream, such as standard input.
pub fn read(name: &str, stream: impl Read) -> Result<Source, LoadError> {
    let mut bytes = Vec::new();
    stream
        .take(MAX_SOURCE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    if bytes.len() as u64 > MAX_SOURCE_BYTES {
        return Err(LoadError::Unreadable(format!(
            "{name} is larger than {} MiB, the limit for a source file",
            MAX_SOURCE_BYTES >> 20
        )));
    }
    decode::decode(name, &bytes).map_err(LoadError::Undecodable)
}

fn unreadable(name: &str, error: &io::Error) -> LoadError {
    LoadError::Unreadable(format!("cannot read {name}: {error}"))
}

/// The folders that every ZuzuScript implementation searches: `include_dirs`, then `ZUZULIB`,
/// the user's modules, the system's, and `ZUZU_STDLIB`. Any upstream library that is installed
/// comes last.
pub fn search_path(include_dirs: &[PathBuf]) -> Vec<PathBuf> {
    let mut folders = include_dirs.to_vec();
    if let Some(list) = env::var_os("ZUZULIB") {
        folders.extend(env::split_paths(&list));
    }
    let under = |variable, folder| env::var_os(variable).map(|base| Path::new(&base).join(folder));
    if cfg!(windows) {
        folders.extend(under("LOCALAPPDATA", r"Zuzu\modules"));
        folders.extend(under("ProgramData", r"Zuzu\modules"));
    } else {
        folders.extend(under("HOME", ".zuzu/modules"));
        folders.push("/var/lib/zuzu/modules".into());
    }
    folders.extend(env::var_os("ZUZU_STDLIB").map(PathBuf::from));
    folders.retain(|folder| !folder.as_os_str().is_empty());
    let prefixes = under("HOME", ".local").into_iter().chain(PREFIXES.map(PathBuf::from));
    let installed = prefixes.map(|prefix| prefix.join("share/zuzu-rust/modules"));
    folders.extend(installed.chain(own_library()).find(|folder| folder.is_dir()));
    folders
}

/// Where `zz2rs stdlib install` puts the upstream library.
pub fn own_library() -> Option<PathBuf> {
    let folder = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    let data = match cfg!(windows) {
        true => folder("LOCALAPPDATA"),
        false => folder("XDG_DATA_HOME").or_else(|| Some(folder("HOME")?.join(".local/share"))),
    };
    Some(data?.join("zz2rs").join("modules"))
}

/// The name of the module that is at `path` within a folder of the search path, if one can be.
pub fn module_at(path: &Path) -> Option<String> {
    MODULE_EXTENSIONS.contains(&path.extension()?.to_str()?).then_some(())?;
    let stem = path.with_extension("");
    Some(stem.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

/// One path where a module was looked for.
///
/// A miss matters as much as a hit: a file that appears there later changes the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Probe {
    pub path: PathBuf,
    /// The text that the compiler was given, or `None` if the path had none to give.
    pub text: Option<String>,
}

/// Finds modules in a list of folders, and remembers everywhere it looked.
#[derive(Debug)]
pub struct FileLoader {
    folders: Vec<PathBuf>,
    probes: Vec<Probe>,
    /// What to say of each module that is expected, if it turns out to be missing.
    advice: Vec<(String, String)>,
}

impl FileLoader {
    pub fn new(folders: Vec<PathBuf>) -> Self {
        Self { folders, probes: Vec::new(), advice: Vec::new() }
    }

    /// One for the [`search_path`], and after that for the modules of a distribution.
    pub fn within(distribution: Option<&Distribution>, include_dirs: &[PathBuf]) -> Self {
        let mut folders = search_path(include_dirs);
        folders.extend(distribution.into_iter().flat_map(Distribution::module_folders));
        Self::new(folders)
    }

    pub fn advise(&mut self, module: String, advice: String) {
        self.advice.push((module, advice));
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// Every path that the compiled program depends on, in the order they were tried.
    pub fn probes(&self) -> &[Probe] {
        &self.probes
    }

    fn first_of(&mut self, paths: Vec<PathBuf>) -> Result<Option<Source>, LoadError> {
        for path in paths {
            let found = path.is_file().then(|| read_file(&path));
            let text = match &found {
                Some(Ok(source)) => Some(source.text().to_owned()),
                _ => None,
            };
            self.probes.push(Probe { path, text });
            if found.is_some() {
                return found.transpose();
            }
        }
        Ok(None)
    }
}

/// `path` without the detours of `.` and `..`.
fn normalised(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for part in path.components() {
        match (part, direct.components().next_back()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = direct.pop(),
            _ => direct.push(part),
        }
    }
    direct
}

impl Loader for FileLoader {
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError> {
        let mut parts = Path::new(module).components();
        if !parts.all(|part| matches!(part, Component::Normal(_))) {
            return Ok(None);
        }
        let within = |folder: &PathBuf| {
            MODULE_EXTENSIONS.map(|extension| folder.join(format!("{module}.{extension}")))
        };
        self.first_of(self.folders.iter().flat_map(within).collect())
    }

    fn load_file(&mut self, beside: &[String], path: &str) -> Result<Option<Source>, LoadError> {
        let folders = self.folders.iter().map(PathBuf::as_path);
        let folders = beside.iter().filter_map(|file| Path::new(file).parent()).chain(folders);
        self.first_of(folders.map(|folder| normalised(&folder.join(path))).collect())
    }

    fn advice(&self, module: &str) -> Option<String> {
        self.advice.iter().find(|(known, _)| known == module).map(|(_, advice)| advice.clone())
    }

    fn search_path(&self) -> Vec<String> {
        self.folders.iter().map(|folder| folder.display().to_string()).collect()
    }
}
