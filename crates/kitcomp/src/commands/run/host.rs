//! The two ways in which `run` is a unit's host: it plays the macros of a KIT, and a burned eDIP plays its own.

use std::path::Path;
use std::time::Duration;

use kitcomp_device::MAX_CALL_DEPTH;
use kitcomp_host::edip::{starts_timed_macros, stored_commands};
use kitcomp_host::{Event, Order};
use kitcomp_serial::{Link, Notice, Remote, Show, UnitError, burn_edip};

use super::printer::Printer;
use super::project::Project;
use crate::connection::Connection;
use crate::failure::Outcome;
use crate::output;

pub(super) enum Host {
    Playing(Box<Show>),
    Burned(Box<Remote>),
}

impl Host {
    pub(super) fn start(port: &mut Connection, project: &Project) -> Outcome<Self> {
        let (file, image) = (project.file.display(), &project.loaded.image);
        if let Some(plan) = &project.plan {
            let show = Show::start(&mut port.link(), plan.clone())?;
            output::status(format_args!("playing {file} on {port} until Ctrl-C"));
            return Ok(Self::Playing(show.into()));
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
            Self::Playing(show) => show.player().is_idle(),
            Self::Burned(remote) => remote.has_room(),
        }
    }

    /// An error says why the order cannot be carried out.
    pub(super) fn order(&mut self, order: Order) -> Result<(), String> {
        match (self, order) {
            (Self::Playing(show), Order::Macro(number)) => show.player().call(number),
            (Self::Playing(_), _) => return Err("only macros can be run on this model".to_owned()),
            (Self::Burned(remote), order) => remote.order(order)?,
        }
        Ok(())
    }

    pub(super) fn play(&mut self, link: &mut Link, time: Duration) -> Result<(), UnitError> {
        match self {
            Self::Playing(show) => show.play(link, time),
            Self::Burned(remote) => remote.play(link, time),
        }
    }

    /// Prints what has happened since the last call.
    pub(super) fn report(&mut self, project: &Project, printer: Printer) -> Outcome {
        match self {
            Self::Playing(show) => {
                for slot in show.player().take_stopped() {
                    let name = project.loaded.names.describe(slot);
                    output::warning(format_args!(
                        "the macros were stopped: the calls go more than {MAX_CALL_DEPTH} deep at {name}"
                    ));
                }
                printer.events(sent(show.player().take_output()).as_slice(), &project.loaded)
            }
            Self::Burned(remote) => {
                remote.take_notices().into_iter().try_for_each(|notice| tell(notice, &project.file, printer))?;
                printer.events(&remote.take_events(), &project.loaded)
            }
        }
    }

    /// Lets the unit finish what has begun. Gives whether it is still there.
    pub(super) fn end(self, link: &mut Link, project: &Project, printer: Printer) -> Outcome<bool> {
        match self {
            Self::Playing(show) => match show.end(link) {
                Ok(told) => printer.events(sent(told).as_slice(), &project.loaded).map(|()| true),
                Err(_) => Ok(false),
            },
            Self::Burned(mut remote) => {
                let is_there = remote.finish(link).is_ok();
                Self::Burned(remote).report(project, printer).map(|()| is_there)
            }
        }
    }
}

fn sent(bytes: Vec<u8>) -> Option<Event> {
    Some(bytes).filter(|bytes| !bytes.is_empty()).map(Event::Sent)
}

fn tell(notice: Notice, file: &Path, printer: Printer) -> Outcome {
    let file = file.display();
    match notice {
        Notice::OtherImage => {
            output::warning(format_args!(
                "the unit holds another image than that of {file}, so its macros, keys and fonts may differ"
            ));
            output::help(format_args!("`kitcomp upload {file}` burns it"));
        }
        Notice::UnknownImage => {
            output::warning(format_args!("the unit does not say whether it holds the image of {file}"));
            output::help("firmware before 1.4 cannot tell");
        }
        _ => printer.error(None, "a fault on the line cut a long command short; it was not sent again")?,
    }
    Ok(())
}
