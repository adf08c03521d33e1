//! The two ways in which `run` is a unit's host: it plays the macros of a KIT, and a burned eDIP plays its own.

use std::path::Path;
use std::time::Duration;

use kitcomp_device::MAX_CALL_DEPTH;
use kitcomp_host::edip::{starts_timed_macros, stored_commands};
use kitcomp_host::{Mishap, Order};
use kitcomp_serial::{Link, Notice, Playback, Remote, UnitError, burn_edip};

use super::printer::Printer;
use super::project::Project;
use crate::connection::Connection;
use crate::failure::Outcome;
use crate::output;

pub(super) enum Host {
    Playing(Box<Playback>),
    Burned(Box<Remote>),
}

impl Host {
    pub(super) fn start(port: &mut Connection, project: &Project) -> Outcome<Self> {
        let (file, image) = (project.file.display(), &project.loaded.image);
        if let Some(plan) = &project.plan {
            let playback = Playback::start(&mut port.link(), plan.clone())?;
            output::status(format_args!("playing {file} on {port} until Ctrl-C"));
            return Ok(Self::Playing(playback.into()));
        }
        // The built-in simulated unit is blank.
        if port.is_simulated() {
            burn_edip(&mut port.link(), image, &mut |_| ())?;
        }
        let remote = Remote::start(&mut port.link(), image)?;
        output::status(format_args!("hosting {file} on {port} until Ctrl-C"));
        let stops = "any command from a host stops an eDIP's timed macros (#MG, #ME, #MA, #MJ)";
        match stored_commands(&image.program).any(|command| starts_timed_macros(&command)) {
            true => {
                output::warning(format_args!("{stops}, and `run` has just sent one to check the image"));
                output::help("a process macro (#MD) goes on while a host sends values");
            }
            false => output::status(format_args!("{stops}; this program has none")),
        }
        Ok(Self::Burned(remote.into()))
    }

    /// Whether it takes another order now.
    pub(super) fn has_room(&mut self) -> bool {
        match self {
            Self::Playing(playback) => playback.player().has_room(),
            Self::Burned(remote) => remote.has_room(),
        }
    }

    /// An error says why the order cannot be carried out.
    pub(super) fn order(&mut self, order: Order) -> Result<(), String> {
        match self {
            Self::Playing(playback) => playback.player().order(order),
            Self::Burned(remote) => remote.order(order),
        }
    }

    /// Whether it can go on where it was, once its unit is back.
    pub(super) fn can_resume(&mut self) -> bool {
        match self {
            Self::Playing(playback) => !playback.player().has_restarted(),
            Self::Burned(_) => false,
        }
    }

    /// Whether it is waiting for its unit to come back.
    pub(super) fn is_waiting(&mut self) -> bool {
        match self {
            Self::Playing(playback) => playback.player().is_away(),
            Self::Burned(_) => false,
        }
    }

    pub(super) fn play(&mut self, link: &mut Link, time: Duration) -> Result<(), UnitError> {
        match self {
            Self::Playing(playback) => playback.play(link, time),
            Self::Burned(remote) => remote.play(link, time),
        }
    }

    /// Prints what has happened since the last call.
    pub(super) fn report(&mut self, project: &Project, printer: Printer) -> Outcome {
        match self {
            Self::Playing(playback) => {
                let player = playback.player();
                for slot in player.take_stopped() {
                    let name = project.loaded.names.describe(slot);
                    output::warning(format_args!(
                        "the macros were stopped: the calls go more than {MAX_CALL_DEPTH} deep at {name}"
                    ));
                }
                player.take_mishaps().into_iter().try_for_each(|mishap| tell_mishap(mishap, printer))?;
                printer.events(&player.take_events(), &project.loaded)
            }
            Self::Burned(remote) => {
                remote.take_notices().into_iter().try_for_each(|notice| tell(notice, &project.file, printer))?;
                printer.events(&remote.take_events(), &project.loaded)
            }
        }
    }

    /// Starts nothing more, and goes on for about this long with what has begun. Gives whether all of that is done.
    pub(super) fn finish(&mut self, link: &mut Link, time: Duration) -> Result<bool, UnitError> {
        match self {
            Self::Playing(playback) => playback.finish(link, time),
            Self::Burned(remote) => remote.finish(link).map(|()| true),
        }
    }
}

fn tell_mishap(mishap: Mishap, printer: Printer) -> Outcome {
    match mishap {
        Mishap::OrdersRefused(_) | Mishap::AnswerLost => return printer.error(None, &mishap.to_string()),
        _ => output::warning(mishap),
    }
    Ok(())
}

fn tell(notice: Notice, file: &Path, printer: Printer) -> Outcome {
    let file = file.display();
    match notice {
        Notice::OtherImage => {
            output::warning(format_args!(
                "the unit holds another image than that of {file}, so its macros, keys and fonts may differ"
            ));
            output::help(format_args!("`kitcomp burn {file}` burns it"));
        }
        Notice::UnknownImage => {
            output::warning(format_args!("the unit does not say whether it holds the image of {file}"));
            output::help("firmware before 1.4 cannot tell");
        }
        _ => printer.error(None, "a fault on the line cut a long command short; it was not sent again")?,
    }
    Ok(())
}
