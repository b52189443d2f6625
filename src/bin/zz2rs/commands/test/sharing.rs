//! The scripts that import modules, which the evaluator then need not lower for each.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use anyhow::Result;
use zuzu_compiler::source::Source;

use super::batch;
use super::process::{Finished, Limits, Output};
use super::template::Template;
use crate::args::Compiler;
use crate::report;

pub struct Sharing<'a> {
    positions: HashMap<&'a Path, u32>,
    scripts: Vec<Source>,
    /// Each job starts one as it needs it.
    idle: Mutex<Vec<Template>>,
    /// Whether the scripts have turned out to need a process each.
    is_refused: AtomicBool,
    warning: Once,
}

impl<'a> Sharing<'a> {
    pub fn among(paths: &[&'a Path], jobs: usize, compiler: &Compiler) -> Self {
        // A pipe can be read only once.
        let files = paths.iter().filter(|path| paths.len() > jobs && path.is_file());
        let mut common = None;
        let sharing = files.filter_map(|&path| {
            let (script, module_path) = batch::read(path, compiler).ok()?;
            let module_path = module_path?;
            (*common.get_or_insert_with(|| module_path.clone()) == module_path)
                .then_some((path, script))
        });
        let (paths, scripts): (Vec<_>, Vec<_>) = sharing.unzip();
        Self {
            positions: paths.into_iter().zip(0..).collect(),
            is_refused: AtomicBool::new(scripts.len() <= jobs),
            scripts,
            idle: Mutex::default(),
            warning: Once::new(),
        }
    }

    /// Runs a script, unless it must be lowered alone.
    pub fn run(&self, path: &Path, limits: &Limits) -> Result<Option<Finished>> {
        let Some(&position) = self.positions.get(path) else { return Ok(None) };
        let Some(mut template) = self.template() else { return Ok(None) };
        let output = Output::new()?;
        let finished = limits.supervise(template.run(position, &output)?, output)?;
        if finished.status.is_some() {
            self.idle().push(template);
        }
        Ok(Some(finished))
    }

    fn template(&self) -> Option<Template> {
        let idle = self.idle().pop();
        if idle.is_some() || self.is_refused.load(Relaxed) {
            return idle;
        }
        // Whatever is wrong shows again when each script is tried alone.
        let Ok(Some((template, warnings))) = Template::start(&self.scripts) else {
            self.is_refused.store(true, Relaxed);
            return None;
        };
        self.warning.call_once(|| report::print(&warnings));
        Some(template)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Template>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
