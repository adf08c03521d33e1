use std::path::PathBuf;
use std::thread::sleep;

use clap::Args;
use kitcomp_serial::Script;

use crate::connection::PortArgs;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::SourceArgs;
use crate::watch::WatchedFiles;

#[derive(Args)]
pub(crate) struct Send {
    /// A .kmc source or a .eep image
    file: PathBuf,
    /// The normal macro to draw
    #[arg(short = 'm', long = "macro", value_name = "N", default_value_t = 0)]
    number: u8,
    /// Send again whenever the source or a file that it uses is saved, until Ctrl-C
    #[arg(short, long)]
    watch: bool,
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    source: SourceArgs,
}

impl Send {
    pub(crate) fn run(self) -> Outcome {
        loop {
            let files = WatchedFiles::watching(&self.file);
            let outcome = self.send(&files);
            if !self.watch {
                return outcome;
            }
            outcome.unwrap_or_else(|failure| failure.print());
            output::status("waiting for the next save");
            while !files.have_changed() {
                sleep(WatchedFiles::INTERVAL);
            }
            // Let the editor finish writing.
            sleep(WatchedFiles::INTERVAL);
        }
    }

    fn send(&self, files: &WatchedFiles) -> Outcome {
        let loaded = self.source.load(&self.file, files)?;
        let program = &loaded.image.program;
        let script =
            Script::new(program, self.number).map_err(|error| Failure::in_file(self.file.display(), &error))?;
        script.warnings.iter().for_each(output::warning);
        let mut port = self.port.open(&loaded.settings, program.model, None)?;
        kitcomp_serial::send(&mut port.link(), &script)?;
        output::result(format!(
            "sent macro {} to {port}: {}\n",
            self.number,
            output::count(script.bytes().len(), "byte")
        ))
    }
}
