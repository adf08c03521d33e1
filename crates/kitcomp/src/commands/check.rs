use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;
use kitcomp_compiler::Severity;
use rayon::prelude::*;

use crate::failure::{Failure, Outcome};
use crate::output;
use crate::report::{self, Finding, Format};
use crate::search::{self, Found};
use crate::source::{DiskFiles, SourceArgs};

#[derive(Args)]
pub(crate) struct Check {
    /// Sources, and folders to search for .kmc files
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// How to print the findings
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    message_format: Format,
    #[command(flatten)]
    source: SourceArgs,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        let Found { files, missed } = search::sources(&self.paths, &["kmc"])?;
        let check = |file: &PathBuf| {
            let compilation = self.source.compile(file, &DiskFiles);
            (Finding::all_of(&compilation), compilation.truncated)
        };
        let (findings, truncated): (Vec<_>, Vec<_>) = if let [file] = &files[..] {
            [check(file)].into_iter().unzip()
        } else {
            files.par_iter().map(check).unzip()
        };

        // A fault in a file that many sources include is still one fault.
        let mut seen = HashSet::new();
        let is_new = |finding: &Finding| seen.insert((finding.code, finding.place.clone(), finding.message.clone()));
        let findings: Vec<_> = findings.into_iter().flatten().filter(is_new).collect();

        output::result(self.message_format.render(&findings, output::takes_colour(&std::io::stdout())))?;
        if truncated.contains(&true) {
            output::status(report::truncation_note());
        }
        output::status(format_args!("checked {}: {}", output::count(files.len(), "source"), report::tally(&findings)));
        let fails = findings.iter().any(|finding| self.deny_warnings || finding.code.severity() == Severity::Error);
        if fails || missed { Err(Failure::reported()) } else { Ok(()) }
    }
}
