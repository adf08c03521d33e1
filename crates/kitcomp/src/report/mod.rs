//! Diagnostics, in the forms that people and CI systems read.

mod finding;
mod human;
mod machine;

use std::io;

use clap::ValueEnum;
use kitcomp_compiler::{Compilation, Severity, limits};

pub(crate) use finding::Finding;

use crate::output;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// With the source line, and what to do
    #[default]
    Human,
    /// file:line:column: severity[code]: message
    Short,
    /// A JSON object a line
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// One SARIF 2.1.0 log
    Sarif,
}

impl Format {
    pub(crate) fn render(self, findings: &[Finding], colour: bool) -> String {
        let lines = |line: fn(&Finding) -> String| findings.iter().map(|finding| line(finding) + "\n").collect();
        match self {
            Self::Human => findings.iter().map(|finding| human::render(finding, colour)).collect(),
            Self::Short => lines(human::short),
            Self::Json => lines(|finding| machine::json(finding).to_string()),
            Self::Github => lines(machine::github),
            Self::Sarif => format!("{:#}\n", machine::sarif(findings)),
        }
    }
}

/// Prints a compilation's diagnostics where they are not the result, but an aside.
pub(crate) fn print_aside(compilation: &Compilation) {
    let findings = print_findings(compilation);
    if compilation.image.is_none() {
        output::error(format_args!("nothing was built: {}", tally(&findings)));
    }
}

pub(crate) fn print_findings(compilation: &Compilation) -> Vec<Finding> {
    let findings = Finding::all_of(compilation);
    output::aside(&Format::Human.render(&findings, output::takes_colour(&io::stderr())));
    if compilation.truncated {
        output::status(truncation_note());
    }
    findings
}

pub(crate) fn truncation_note() -> String {
    format!("there is more: only the first {} errors and {0} warnings of a source are listed", limits::DIAGNOSTICS)
}

/// `1 error, 2 warnings`
pub(crate) fn tally(findings: &[Finding]) -> String {
    let of = |severity: Severity| {
        output::count(
            findings.iter().filter(|finding| finding.code.severity() == severity).count(),
            &severity.to_string(),
        )
    };
    format!("{}, {}", of(Severity::Error), of(Severity::Warning))
}
