//! `zz2rs completions` and `zz2rs man`, both derived from the command line's definition.

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Cli;
use crate::report;

pub fn completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "zz2rs", &mut script);
    report::emit(script)
}

pub fn man_page(command: Option<&str>) -> Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let subject = match command {
        None => &root,
        Some(name) => {
            root.find_subcommand(name).with_context(|| format!("zz2rs has no command `{name}`"))?
        }
    };
    let mut page = Vec::new();
    Man::new(subject.clone()).render(&mut page)?;
    report::emit(page)
}
