//! `zz2rs check`: the diagnostics alone, for people or for editors.

use std::collections::HashSet;
use std::process::ExitCode;

use anyhow::{Error, Result};
use serde_json::{Value, json};
use zuzu_compiler::diagnostic::{Diagnostic, Severity};
use zuzu_compiler::explain::Explanation;
use zuzu_compiler::options::Options;
use zuzu_compiler::source::{Source, Span};
use zuzu_compiler::{lower, rust};

use crate::args::{Check, Format};
use crate::report::{self, Rejected};
use crate::script;

enum Finding {
    Diagnostic(Diagnostic),
    Unreadable { file: String, error: Error },
}

pub fn check(args: &Check) -> Result<ExitCode> {
    let (findings, explanations) = examine(args);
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

fn examine(args: &Check) -> (Vec<Finding>, Vec<Explanation>) {
    let options = Options { is_only_checked: true, ..args.compiler.options() };
    let (mut findings, mut explanations) = (Vec::new(), Vec::new());
    for file in &args.files {
        let diagnostics = match script::read(file).map_err(Error::downcast) {
            Ok(source) if args.explain_types => {
                match rust::explain_types(source, &mut args.compiler.loader(), &options) {
                    Ok((explained, warnings)) => {
                        explanations.extend(explained);
                        warnings
                    }
                    Err(diagnostics) => diagnostics,
                }
            }
            Ok(source) => lower::check(source, &mut args.compiler.loader(), &options),
            Err(Ok(Rejected(diagnostics))) => diagnostics,
            Err(Err(error)) => {
                let file = file.display().to_string();
                findings.push(Finding::Unreadable { file, error });
                continue;
            }
        };
        findings.extend(diagnostics.into_iter().map(Finding::Diagnostic));
    }
    // A module that several of the files import is reported on once.
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.to_text()));
    (findings, explanations)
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
