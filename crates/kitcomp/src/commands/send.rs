use std::path::PathBuf;
use std::thread::sleep;

use clap::Args;
use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;
use kitcomp_serial::Script;

use super::run::hosted;
use crate::connection::PortArgs;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::SourceArgs;
use crate::watch::WatchedFiles;

#[derive(Args)]
pub(crate) struct Send {
    /// A .kmc source or a .eep image
    file: PathBuf,
    /// The normal macro to draw, by its number or a constant's name
    #[arg(short = 'm', long = "macro", value_name = "N", default_value = "0")]
    wanted: String,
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
            hosted::await_save(&files);
            // Let the editor finish writing.
            sleep(WatchedFiles::INTERVAL);
        }
    }

    fn send(&self, files: &WatchedFiles) -> Outcome {
        let loaded = self.source.load(&self.file, files)?;
        let program = &loaded.image.program;
        let number = hosted::macro_number(&self.wanted, &loaded.names)?;
        let script = Script::new(program, number).map_err(|error| Failure::in_file(self.file.display(), &error))?;
        hosted::report(&loaded, script.problems());
        script.unplayed().into_iter().for_each(output::warning);
        let mut port = self.port.open(&loaded.settings, program.model, None)?;
        kitcomp_serial::send(&mut port.link(), &script)?;
        let name = loaded.names.describe(Slot::Macro(MacroKind::Normal, number));
        output::result(format!("sent {name} to {port}: {}\n", output::count(script.bytes().len(), "byte")))
    }
}
