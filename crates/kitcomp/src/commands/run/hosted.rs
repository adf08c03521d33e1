//! What `run`, `send` and `--emit driver` share.

use std::path::Path;
use std::thread::sleep;

use kitcomp_compiler::{Code, nearest};
use kitcomp_device::{FACTORY_BAUD, MacroKind};
use kitcomp_eeprom::{Names, Slot};
use kitcomp_host::{Plan, Problem};

use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::Loaded;
use crate::watch::WatchedFiles;

const MACRO_HELP: &str = "give the number of a `Macro:` in the source, or the constant that names it";

/// Lowers a program for the baud rate that its source names, and prints what a host cannot do of it.
pub(crate) fn plan(file: &Path, loaded: &Loaded) -> Outcome<Plan> {
    plan_at(file, loaded, None)
}

/// The same, where another baud rate may have been chosen.
pub(crate) fn plan_at(file: &Path, loaded: &Loaded, baud: Option<u32>) -> Outcome<Plan> {
    let baud = baud.or(loaded.settings.com_baud).or(loaded.settings.usb_baud).unwrap_or(FACTORY_BAUD);
    let plan = Plan::at_baud(&loaded.image.program, baud).map_err(|error| Failure::in_file(file.display(), &error))?;
    report(loaded, &[plan.problems(), plan.delays()].concat());
    Ok(plan)
}

pub(crate) fn report(loaded: &Loaded, problems: &[Problem]) {
    let finding = |problem: &Problem| (problem.slot, problem.offset, problem.message.clone(), problem.help.to_owned());
    loaded.warn_at(Code::NeedsEeprom, problems.iter().map(finding));
}

/// A normal macro's number, from its digits or a constant's name.
pub(crate) fn macro_number(word: &str, names: &Names) -> Outcome<u8> {
    word.parse().ok().or_else(|| names.number(word, |number| Slot::Macro(MacroKind::Normal, number))).ok_or_else(|| {
        let known = names.slots.iter().filter(|(slot, _)| matches!(slot, Slot::Macro(MacroKind::Normal, _)));
        let hint = nearest(word, known.map(|(_, name)| name.as_str())).map(|name| format!("; the nearest is {name}"));
        let message = format!("`{word}` is no macro's name, and no number from 0 to 255{}", hint.unwrap_or_default());
        Failure::usage(message, MACRO_HELP)
    })
}

pub(crate) fn await_save(files: &WatchedFiles) {
    output::status("waiting for the next save");
    while !files.have_changed() {
        sleep(WatchedFiles::INTERVAL);
    }
}
