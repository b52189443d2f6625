//! Which sets of zuzu-std's features the cache has compiled.
//!
//! Cargo compiles zuzu-std afresh for each set, and with it every crate of modules. So a program
//! asks for the set that its modules were last compiled with, if that is enough, and otherwise for
//! every feature that was ever needed. The linker drops the rest.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::digest::Digest;

pub type Features = BTreeSet<String>;

#[derive(Serialize, Deserialize)]
pub struct Libraries {
    /// Of their sources and the toolchain. When those change, all is compiled again anyway.
    version: Digest,
    /// Every feature so far.
    all: Features,
    /// Whether a program has been built without zuzu-std.
    has_bare_runtime: bool,
    /// By the digest of a crate of modules.
    by_modules: BTreeMap<String, Features>,
}

impl Libraries {
    pub fn read(json: &[u8], version: Digest) -> Self {
        let known = serde_json::from_slice(json).ok().filter(|it: &Self| it.version == version);
        known.unwrap_or_else(|| {
            let (all, has_bare_runtime, by_modules) = Default::default();
            Self { version, all, has_bare_runtime, by_modules }
        })
    }

    /// Whether a program that needs these features has no library to wait for.
    pub fn have(&self, needed: &Features) -> bool {
        if needed.is_empty() { self.has_bare_runtime } else { needed.is_subset(&self.all) }
    }

    /// The features to build a program with, which then count as compiled.
    pub fn choose(&mut self, needed: &Features, modules: Option<Digest>) -> Features {
        let modules = modules.map(|digest| digest.to_string());
        let earlier = modules.as_ref().and_then(|modules| self.by_modules.get(modules));
        if let Some(earlier) = earlier.filter(|earlier| needed.is_subset(earlier)) {
            return earlier.clone();
        }
        self.has_bare_runtime |= needed.is_empty();
        self.all.extend(needed.iter().cloned());
        let chosen = if needed.is_empty() { needed } else { &self.all };
        self.by_modules.extend(modules.map(|modules| (modules, chosen.clone())));
        chosen.clone()
    }
}
