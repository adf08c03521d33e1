//! What `sim` and `serve` share: the line, the clock and the files of a running unit.

mod args;
mod line_name;
mod log;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use kitcomp_compiler::Settings;
use kitcomp_device::Model;
use kitcomp_serial::{HostLine, LineState};
use kitcomp_sim::{Panel, Turn};

pub(crate) use self::args::UnitArgs;
pub(crate) use self::line_name::LineName;
use self::log::Log;
use crate::failure::{Failure, Outcome};
use crate::{disk, output};

/// The longest wait for the host, before the unit has its next turn.
const TICK: Duration = Duration::from_millis(5);
/// After the computer has slept, the unit need not live through all that time.
const LONGEST_TURN: Duration = Duration::from_secs(1);
const BYTES_A_TURN: usize = 512;

/// Joins a unit to real time and to its host. Call [`Self::listen`], give the unit its turn, then [`Self::answer`].
pub(crate) struct Station {
    line: Option<HostLine>,
    /// The rate of a serial port. Other lines have none.
    baud: Option<u32>,
    log: Log,
    eeprom_file: Option<PathBuf>,
    saved_eeprom: Vec<u8>,
    clock: Instant,
    was_unplugged: bool,
}

impl Station {
    /// `model` and `source` decide the baud rate, unless the arguments do.
    pub(crate) fn open(args: &UnitArgs, unit: Option<&dyn Panel>, model: &Model, source: &Settings) -> Outcome<Self> {
        let baud = args.baud.or(source.com_baud).or(source.usb_baud).unwrap_or(model.default_baud());
        let line = args.line.as_ref().map(|name| name.open(baud)).transpose().map_err(|error| Failure::unit(&error))?;
        let saved_eeprom = unit.map(|unit| unit.eeprom().bytes().to_vec()).unwrap_or_default();
        if let Some(path) = args.eeprom.as_ref().filter(|path| !path.exists()) {
            disk::write(path, &saved_eeprom)?;
        }
        Ok(Self {
            line,
            baud: matches!(args.line, Some(LineName::Serial(_))).then_some(baud),
            log: Log::open(args.log.as_deref(), args.capture.as_deref())?,
            eeprom_file: args.eeprom.clone(),
            saved_eeprom,
            clock: Instant::now(),
            was_unplugged: false,
        })
    }

    pub(crate) fn line(&self) -> Option<&HostLine> {
        self.line.as_ref()
    }

    pub(crate) fn is_serial(&self) -> bool {
        self.baud.is_some()
    }

    pub(crate) fn has_log(&self) -> bool {
        self.log.wants_commands()
    }

    /// Prints what a host should open, if there is a line.
    pub(crate) fn announce(&self, model: &Model) -> Outcome {
        let Some(line) = &self.line else { return Ok(()) };
        output::result(format!("{}\n", line.address()))?;
        let rate = self.baud.map(|baud| format!(" at {baud} baud")).unwrap_or_default();
        output::status(format_args!("a simulated {model} listens there{rate} until Ctrl-C"));
        Ok(())
    }

    /// Waits a moment for the host. Gives the time since the last call, and what the host has sent.
    pub(crate) fn listen(&mut self, unit: Option<&dyn Panel>) -> Outcome<(Duration, Vec<u8>)> {
        // A unit whose buffer is full holds the host back, as CTS would.
        let most = if unit.is_some_and(|unit| unit.room() == 0) { 0 } else { BYTES_A_TURN };
        let received = match &mut self.line {
            Some(line) => line.read(most, TICK),
            None => {
                std::thread::sleep(TICK);
                Vec::new()
            }
        };
        self.log.capture(&received)?;
        self.report_unplugging();
        let elapsed = std::mem::replace(&mut self.clock, Instant::now()).elapsed();
        Ok((elapsed.min(LONGEST_TURN), received))
    }

    /// Passes on what a unit has done in its turn. The files are up to date before the host hears of anything.
    pub(crate) fn answer(&mut self, unit: &dyn Panel, turn: &Turn) -> Outcome {
        if let Some(path) = self.eeprom_file.as_ref().filter(|_| unit.eeprom().bytes() != self.saved_eeprom) {
            self.saved_eeprom = unit.eeprom().bytes().to_vec();
            disk::write(path, &self.saved_eeprom)?;
        }
        turn.messages.iter().try_for_each(|message| self.log.write(message))?;
        if let Some(line) = &mut self.line {
            line.write(&turn.answer);
        }
        Ok(())
    }

    fn report_unplugging(&mut self) {
        let Some(line) = &self.line else { return };
        let is_unplugged = line.state() == LineState::Unplugged;
        match (std::mem::replace(&mut self.was_unplugged, is_unplugged), is_unplugged) {
            (false, true) => output::warning(format_args!("{} has gone; waiting for it to come back", line.address())),
            (true, false) => output::status(format_args!("{} is back", line.address())),
            _ => {}
        }
    }
}
