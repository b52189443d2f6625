//! The languages that zz2rs compiles, and the front end of each.

use std::path::Path;

use crate::compile::{Loader, Options};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::{ir, resolve};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    ZuzuScript,
    Praia,
    Langur,
    Zaid,
    Copper,
}

/// Lowers a script and all that it imports. The program is whole only if there are no errors.
type FrontEnd = fn(Source, &mut dyn Loader, &Options) -> (ir::Program, Vec<Diagnostic>);

impl Language {
    pub const ALL: [Self; 5] =
        [Self::ZuzuScript, Self::Praia, Self::Langur, Self::Zaid, Self::Copper];

    /// As `--lang` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::ZuzuScript => "zuzu",
            Self::Praia => "praia",
            Self::Langur => "langur",
            Self::Zaid => "zaid",
            Self::Copper => "copper",
        }
    }

    /// That of a script comes first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::ZuzuScript => &["zzs", "zzm"],
            Self::Praia => &["praia"],
            Self::Langur => &["langur"],
            Self::Zaid => &["zaid"],
            Self::Copper => &["golem"],
        }
    }

    /// By its name, or by an extension.
    pub fn named(name: &str) -> Option<Self> {
        let is_meant = |it: &Self| it.name() == name || it.extensions().contains(&name);
        Self::ALL.into_iter().find(is_meant)
    }

    pub fn of(file: &Path) -> Option<Self> {
        let extension = file.extension()?.to_str()?;
        Self::ALL.into_iter().find(|language| language.extensions().contains(&extension))
    }

    #[cfg(feature = "siblings")]
    pub(crate) fn front_end(self) -> FrontEnd {
        use crate::siblings::{Copper, Langur, Praia, Zaid, program};
        match self {
            Self::ZuzuScript => resolve::program,
            Self::Praia => program::<Praia>,
            Self::Langur => program::<Langur>,
            Self::Zaid => program::<Zaid>,
            Self::Copper => program::<Copper>,
        }
    }

    #[cfg(not(feature = "siblings"))]
    pub(crate) fn front_end(self) -> FrontEnd {
        if self == Self::ZuzuScript {
            return resolve::program;
        }
        |script, _, _| {
            let message = "this language needs the feature `siblings` of zz2rs";
            let error = Diagnostic::error(&script.into(), Default::default(), message)
                .with_help(r#"in Cargo.toml, give zz2rs `features = ["siblings"]`"#);
            (ir::Program::default(), vec![error])
        }
    }
}
