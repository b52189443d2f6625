//! Markdown tables, and the verdicts that end a run.

use std::process::ExitCode;

#[derive(Default)]
pub struct Report {
    verdicts: Vec<[String; 4]>,
    failures: Vec<String>,
}

impl Report {
    pub fn verdict(&mut self, what: &str, target: &str, measured: String, met: bool) {
        let met = if met { "yes" } else { "**no**" };
        self.verdicts.push([what.into(), target.into(), measured, met.into()]);
    }

    /// The verdict on a ratio that has an upper limit.
    pub fn at_most(&mut self, what: &str, limit: f64, ratio: f64) {
        self.verdict(what, &format!("at most {limit}×"), times(ratio), ratio <= limit);
    }

    /// The verdict on a ratio that must stay under a limit.
    pub fn below(&mut self, what: &str, limit: f64, ratio: f64) {
        self.verdict(what, &format!("below {limit}×"), times(ratio), ratio < limit);
    }

    /// The verdict on a ratio that has a lower limit.
    pub fn at_least(&mut self, what: &str, limit: f64, ratio: f64) {
        self.verdict(what, &format!("at least {limit}×"), times(ratio), ratio >= limit);
    }

    /// Notes that `what` could not be measured. The run goes on, and fails at the end.
    pub fn fail(&mut self, what: &str, error: &anyhow::Error) {
        eprintln!("error: {what}: {error:#}");
        self.failures.push(what.into());
    }

    pub fn finish(self) -> ExitCode {
        table("Targets", ["What", "Target", ">Measured", "Met"], self.verdicts);
        if self.failures.is_empty() {
            return ExitCode::SUCCESS;
        }
        println!("\n**Failed, and left out of the figures:** {}.", self.failures.join(", "));
        ExitCode::FAILURE
    }
}

/// Prints a table, unless it has no rows. A heading that starts with `>` aligns its column right.
pub fn table<const N: usize>(
    title: &str,
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) {
    let mut lines = vec![headings.map(|heading| heading.trim_start_matches('>').to_owned())];
    lines.extend(rows);
    if lines.len() == 1 {
        return;
    }
    let right = headings.map(|heading| heading.starts_with('>'));
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).fold(3, usize::max)
    });
    let rule =
        |column: usize| "-".repeat(widths[column] - 1) + if right[column] { ":" } else { "-" };
    lines.insert(1, std::array::from_fn(rule));

    println!("\n## {title}\n");
    for line in lines {
        for ((cell, width), right) in line.iter().zip(widths).zip(right) {
            if right { print!("| {cell:>width$} ") } else { print!("| {cell:width$} ") }
        }
        println!("|");
    }
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

pub fn fraction(speed_up: f64) -> String {
    format!("1/{speed_up:.0}")
}

pub fn duration(seconds: f64) -> String {
    match seconds * 1000.0 {
        milliseconds @ ..100.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        _ => format!("{seconds:.2} s"),
    }
}

pub fn megabytes(bytes: f64) -> String {
    format!("{:.1} MB", bytes / 1e6)
}

pub fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    (ratios.map(f64::ln).sum::<f64>() / count).exp()
}

pub fn median(ratios: impl Iterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(ratios);
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

/// The largest ratio, with its name.
pub fn worst<N>(ratios: impl IntoIterator<Item = (N, f64)>) -> Option<(N, f64)> {
    ratios.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))
}

/// The rows that end a table of ratios, each with its name and its figure.
pub fn summary(ratios: &[f64]) -> [[String; 2]; 3] {
    let all = || ratios.iter().copied();
    [
        ("median", median(all())),
        ("worst", all().fold(0.0, f64::max)),
        ("geometric mean", geometric_mean(all())),
    ]
    .map(|(name, ratio)| [format!("**{name}**"), format!("**{}**", times(ratio))])
}
