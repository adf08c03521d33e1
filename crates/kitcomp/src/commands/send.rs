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
use crate::source::{Loaded, SourceArgs};
use crate::watch::WatchedFiles;

#[derive(Args)]
pub(crate) struct Send {
    /// A .kmc source or a .eep image
    file: PathBuf,
    /// The macro to draw: a normal macro's number, a constant's name, or `power-on`. Without this,
    /// macro 0, or the power-on macro of an eDIP that has no macro 0
    #[arg(short = 'm', long = "macro", value_name = "N")]
    wanted: Option<String>,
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

    fn slot(&self, loaded: &Loaded) -> Outcome<Slot> {
        let program = &loaded.image.program;
        let (first, power_on) = (Slot::Macro(MacroKind::Normal, 0), Slot::Macro(program.model.power_on_macro(), 0));
        Ok(match &self.wanted {
            None if program.get(first).is_some() => first,
            None => power_on,
            Some(word) if word.eq_ignore_ascii_case("power-on") => power_on,
            Some(word) => Slot::Macro(MacroKind::Normal, hosted::macro_number(word, &loaded.names)?),
        })
    }

    fn send(&self, files: &WatchedFiles) -> Outcome {
        let loaded = self.source.load(&self.file, files)?;
        let program = &loaded.image.program;
        let slot = self.slot(&loaded)?;
        let script = Script::of(program, slot).map_err(|error| Failure::in_file(self.file.display(), &error))?;
        hosted::report(&loaded, script.problems());
        script.unplayed().into_iter().for_each(output::warning);
        let mut port = self.port.open(&loaded.settings, program.model, None)?;
        kitcomp_serial::send(&mut port.link(), &script)?;
        let name = loaded.names.describe(slot);
        output::result(format!("sent {name} to {port}: {}\n", output::count(script.bytes().len(), "byte")))
    }
}
