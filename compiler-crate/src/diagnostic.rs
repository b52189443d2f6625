//! What the compiler has to say about a script.

use std::fmt;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::{Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// One message about one place in a source file.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub source: Arc<Source>,
    pub span: Span,
    pub message: String,
    /// Other places in the same file that explain the message.
    pub related: Vec<(Span, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(source: &Arc<Source>, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            source: Arc::clone(source),
            span,
            message: message.into(),
            related: Vec::new(),
            help: None,
        }
    }

    pub fn warning(source: &Arc<Source>, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(source, span, message) }
    }

    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The message, then `file:line:column` and the source line with the place marked.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let related = self
            .related
            .iter()
            .map(|(span, label)| AnnotationKind::Context.span(span.range()).label(label));
        let snippet = Snippet::source(self.source.text())
            .path(self.source.name())
            .annotation(AnnotationKind::Primary.span(self.span.range()))
            .annotations(related);
        let help = self.help.iter().map(|help| Level::HELP.message(help));
        let report = [level.primary_title(&self.message).element(snippet).elements(help)];
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&report)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// "Did you mean", if one of `candidates` is near enough to `wrong`.
pub fn suggestion<'a>(wrong: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let tolerance = wrong.chars().count().div_ceil(4);
    let distance =
        |candidate: &str| strsim::osa_distance(&wrong.to_lowercase(), &candidate.to_lowercase());
    let near =
        candidates.filter(|candidate| candidate.len().abs_diff(wrong.len()) <= 4 * tolerance);
    let (distance, nearest) = near.map(|candidate| (distance(candidate), candidate)).min()?;
    (distance <= tolerance && distance < wrong.chars().count())
        .then(|| format!("did you mean `{nearest}`?"))
}
