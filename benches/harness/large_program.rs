//! Programs of any length, made of real code: copies of the benchmark's own, as modules.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::bench::{self, Bench, program_file};

/// These scripts and the interpreter's modules make a part of about 1,000 lines.
const SCRIPTS: [&str; 3] = ["methods", "strings", "exceptions"];
const PEBBLE: [&str; 6] =
    ["pebble", "pebble/errors", "pebble/lexer", "pebble/nodes", "pebble/parser", "pebble/values"];

pub struct LargeProgram {
    pub script: PathBuf,
    pub lines: usize,
    pub modules: usize,
}

impl LargeProgram {
    /// Writes a program that no cache has seen. It calls into every part, so none is dead code.
    pub fn write(bench: &Bench, parts: usize) -> Result<Self> {
        let novelty = bench::novelty()?;
        let script = bench.scratch(&format!("large-{novelty}/main.zzs"));
        let mut program = Self { script, lines: 0, modules: 0 };
        let mut main = String::new();
        for number in 0..parts {
            let part = format!("part{number}_{novelty}");
            for module in PEBBLE {
                let text =
                    fs::read_to_string(program_file("interpreter", &format!("{module}.zzm")))?;
                let text = text.replace("from pebble/", &format!("from {part}/pebble/"));
                program.add_module(&format!("{part}/{module}"), &text)?;
            }
            main += &format!("from {part}/pebble import run as run{number};\n");
            main += &format!("say run{number}( \"write(6 * n);\", {{ n: {number} }} );\n");
            for name in SCRIPTS {
                let text = fs::read_to_string(program_file(name, "main.zzs"))?;
                program.add_module(&format!("{part}/{name}"), &text.replace("__main__", "main"))?;
                main += &format!("from {part}/{name} import main as {name}{number};\n");
                main += &format!("{name}{number}( [ 1 ] );\n");
            }
        }
        program.lines += main.lines().count();
        fs::write(&program.script, main)?;
        Ok(program)
    }

    fn add_module(&mut self, name: &str, text: &str) -> Result<()> {
        let path = self.script.with_file_name(format!("{name}.zzm"));
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, text)?;
        self.lines += text.lines().count();
        self.modules += 1;
        Ok(())
    }
}
