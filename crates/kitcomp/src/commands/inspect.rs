use std::path::PathBuf;

use clap::Args;
use kitcomp_export::listing;

use crate::failure::Outcome;
use crate::output;
use crate::source::{DiskFiles, Loaded, SourceArgs};

#[derive(Args)]
pub(crate) struct Inspect {
    /// A .kmc source, or an image: .eep, .hex, .bin or a simulator's EEPROM file
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Inspect {
    pub(crate) fn run(self) -> Outcome {
        let Loaded { image, names, .. } = self.source.load(&self.file, &DiskFiles)?;
        output::result(if self.json {
            format!("{:#}\n", listing::json(&image, &names))
        } else {
            output::printable(&format!("{}: {}", self.file.display(), listing::text(&image, &names)))
        })
    }
}
