//! A unit and a port that keep records.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_device::Model;
use kitcomp_serial::{Transport, UnitError};
use kitcomp_sim::{Eeprom, Journal, Panel, SerialUnit, Unit};

/// Each level that the outputs have taken, with the time. The first is what they had at the start.
pub(crate) type Levels = Rc<RefCell<Vec<(u8, Duration)>>>;

/// It is given one byte at a time, so it misses no pulse.
pub(crate) struct WatchedUnit {
    unit: Unit,
    levels: Levels,
    now: Duration,
}

impl WatchedUnit {
    pub(crate) fn new(unit: Unit) -> (Self, Levels) {
        let levels = Rc::new(RefCell::new(vec![(unit.status().outputs.unwrap_or_default(), Duration::ZERO)]));
        (Self { unit, levels: Rc::clone(&levels), now: Duration::ZERO }, levels)
    }
}

impl SerialUnit for WatchedUnit {
    fn model(&self) -> &'static Model {
        self.unit.model()
    }

    fn receive(&mut self, bytes: &[u8]) {
        self.unit.receive(bytes);
        let (outputs, mut levels) = (self.unit.status().outputs.unwrap_or_default(), self.levels.borrow_mut());
        if levels.last().is_none_or(|&(last, _)| last != outputs) {
            levels.push((outputs, self.now));
        }
    }

    fn advance(&mut self, time: Duration) {
        self.now += time;
        self.unit.advance(time);
    }

    fn take_output(&mut self) -> Vec<u8> {
        self.unit.take_output()
    }

    fn room(&self) -> usize {
        self.unit.room()
    }

    fn eeprom(&self) -> &Eeprom {
        self.unit.eeprom()
    }

    fn journal(&mut self) -> &mut Journal {
        self.unit.journal()
    }

    fn panel(&mut self) -> Option<&mut dyn Panel> {
        Some(&mut self.unit)
    }
}

pub(crate) struct WatchedPort {
    pub(crate) port: SimPort,
    /// All that the host has sent.
    pub(crate) sent: Vec<u8>,
}

impl Transport for WatchedPort {
    fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        self.sent.extend(bytes);
        self.port.send(bytes, patience)
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        self.port.receive(timeout)
    }

    fn has_unsent(&mut self) -> bool {
        self.port.has_unsent()
    }

    fn discard_unsent(&mut self) {
        self.sent.truncate(self.sent.len() - self.port.line.unsent());
        self.port.discard_unsent();
    }

    fn is_held_off(&mut self) -> bool {
        self.port.is_held_off()
    }

    fn baud(&self) -> u32 {
        self.port.baud()
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError> {
        self.port.set_baud(baud)
    }

    fn elapsed(&self) -> Duration {
        self.port.elapsed()
    }
}
