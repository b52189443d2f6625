//! `docs/tutorial.md`, followed as a reader would follow it.
//!
//! A block that comes after "Save this as `NAME`:" is a file. In a `console` block, each line that
//! starts with `$ ` is a command, and the lines under it are all that it prints.

use std::path::Path;
use std::process::Command;
use std::{env, iter};

use crate::support::{Expect, Folder};

const PAGE: &str = include_str!("../../docs/tutorial.md");

/// The one block that is not run, since `tests/check-install.sh` tries the ways to install.
const INSTALL: &str = "cargo install --locked --path .\n";

struct Block<'a> {
    /// The text between the previous block and this one.
    prose: &'a str,
    language: &'a str,
    text: &'a str,
}

impl Block<'_> {
    fn file_name(&self) -> Option<&str> {
        self.prose.rsplit_once("Save this as `")?.1.trim_end().strip_suffix("`:")
    }
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let parts: Vec<&str> = page.split("```").collect();
    let mut blocks = Vec::new();
    for pair in parts.chunks(2) {
        if let &[prose, fenced] = pair {
            let (language, text) = fenced.split_once('\n').unwrap();
            blocks.push(Block { prose, language, text });
        }
    }
    blocks
}

/// Each command of a `console` block, with the output that is shown for it.
fn commands(console: &str) -> Vec<(&str, String)> {
    let mut commands: Vec<(&str, String)> = Vec::new();
    for line in console.split_inclusive('\n') {
        match line.strip_prefix("$ ") {
            Some(command) => commands.push((command.trim_end(), String::new())),
            None => commands.last_mut().expect("output comes after a command").1.push_str(line),
        }
    }
    commands
}

/// A line for the shell, with both its streams as one. Only `zz2rs build` waits for rustc.
fn shell(folder: &Folder, line: &str) -> Command {
    let zz2rs = folder.zz2rs(&[]);
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {line}")).current_dir(folder.path(""));
    for (name, value) in zz2rs.get_envs() {
        match value {
            Some(value) => shell.env(name, value),
            None => shell.env_remove(name),
        };
    }
    let installed = Path::new(zz2rs.get_program()).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(iter::once(installed).chain(env::split_paths(&inherited))).unwrap();
    shell.env("PATH", path).env("ZZ2RS_ENGINE", "eval");
    shell
}

#[test]
fn every_command_prints_what_the_page_shows() {
    let folder = Folder::with(&[]);
    for block in blocks(PAGE) {
        if block.language == "console" {
            for (line, shown) in commands(block.text) {
                assert_eq!(shell(&folder, line).succeeds(), shown, "$ {line}");
            }
        } else if let Some(name) = block.file_name() {
            folder.write(name, block.text);
        } else {
            assert_eq!(block.text, INSTALL, "this block is neither a file nor a console");
        }
    }
    assert!(folder.path("tally").is_file(), "the tutorial ends with an executable");
}
