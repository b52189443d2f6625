//! `zz2rs check`: the diagnostics alone, for people or for editors.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Error, Result};
use serde_json::{Value, json};
use zuzu_compiler::diagnostic::{Diagnostic, Severity};
use zuzu_compiler::explain::Explanation;
use zuzu_compiler::files::MANIFEST;
use zuzu_compiler::language::Language;
use zuzu_compiler::source::{Source, Span};
use zuzu_compiler::{lint, rust};

use crate::args::{Check, Format};
use crate::report::{self, Rejected};
use crate::{distribution, script};

enum Finding {
    Diagnostic(Diagnostic),
    Unreadable { file: String, error: Error },
}

pub fn check(args: &Check) -> Result<ExitCode> {
    let (findings, explanations) = examine(args)?;
    match args.format {
        Format::Text => {
            let texts: Vec<_> = findings.iter().map(Finding::to_text).collect();
            report::print(&texts.join("\n"));
            report::emit(explanations.iter().map(ToString::to_string).collect::<String>())?;
        }
        Format::Json => {
            let array: Value = findings.iter().map(Finding::to_json).collect();
            report::emit(format!("{array:#}\n"))?;
        }
    }
    Ok(if findings.iter().any(Finding::is_error) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn examine(args: &Check) -> Result<(Vec<Finding>, Vec<Explanation>)> {
    let (mut findings, mut explanations) = (Vec::new(), Vec::new());
    for file in files(&args.files)? {
        match diagnose(&file, args, &mut explanations).map_err(Error::downcast) {
            Ok(diagnostics) | Err(Ok(Rejected(diagnostics))) => {
                findings.extend(diagnostics.into_iter().map(Finding::Diagnostic));
            }
            Err(Err(error)) => {
                findings.push(Finding::Unreadable { file: file.display().to_string(), error });
            }
        }
    }
    // A module that several of the files import is reported on once.
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.to_text()));
    Ok((findings, explanations))
}

/// With no path, they are all that is in the distribution, whose root is the current folder.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    fn is_wanted(path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default();
        !name.as_encoded_bytes().starts_with(b".")
            && (path.is_dir() || name == MANIFEST || Language::of(path).is_some())
    }
    if !paths.is_empty() {
        return script::find(paths, is_wanted);
    }
    let all = script::find(&[".".into()], is_wanted)?;
    Ok(all.iter().map(|path| path.strip_prefix(".").unwrap_or(path).into()).collect())
}

fn diagnose(
    file: &Path,
    args: &Check,
    explanations: &mut Vec<Explanation>,
) -> Result<Vec<Diagnostic>> {
    let mut loader = args.compiler.loader(&file.to_string_lossy());
    if file.ends_with(MANIFEST) {
        return distribution::check(file, &mut loader);
    }
    let source = script::read(file)?;
    let options = args.compiler.options();
    if args.explain_types {
        let explained = rust::explain_types(source.clone(), &mut loader, &options);
        explanations.extend(explained.map_err(Rejected)?.0);
    }
    Ok(lint::check(source, &mut loader, &options))
}

impl Finding {
    fn is_error(&self) -> bool {
        match self {
            Self::Diagnostic(diagnostic) => diagnostic.severity == Severity::Error,
            Self::Unreadable { .. } => true,
        }
    }

    fn to_text(&self) -> String {
        match self {
            Self::Diagnostic(diagnostic) => diagnostic.render(true) + "\n",
            Self::Unreadable { error, .. } => report::describe(error),
        }
    }

    fn to_json(&self) -> Value {
        let severity = if self.is_error() { "error" } else { "warning" };
        match self {
            Self::Diagnostic(diagnostic) => {
                let source = &diagnostic.source;
                let note = |(span, message): &(Span, String)| {
                    json!({
                        "message": message,
                        "span": place(source, *span),
                    })
                };
                let related: Value = diagnostic.related.iter().map(note).collect();
                json!({
                    "severity": severity,
                    "file": source.name(),
                    "message": diagnostic.message,
                    "span": place(source, diagnostic.span),
                    "related": related,
                    "help": diagnostic.help,
                })
            }
            Self::Unreadable { file, error } => json!({
                "severity": severity,
                "file": file,
                "message": error.to_string(),
                "span": null,
                "related": [],
                "help": null,
            }),
        }
    }
}

fn place(source: &Source, span: Span) -> Value {
    let position = |at| json!({ "line": source.line(at), "column": source.column(at) });
    json!({ "start": position(span.start), "end": position(span.end) })
}
