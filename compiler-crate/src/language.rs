//! The languages that zz2rs compiles.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    ZuzuScript,
    Praia,
    Langur,
    Zaid,
    Copper,
}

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
}
