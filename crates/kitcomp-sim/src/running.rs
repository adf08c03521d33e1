//! A unit that stays switched on, with a host at its cable and a person before it.

use std::time::Duration;

use kitcomp_device::Model;
use kitcomp_eeprom::Image;

use crate::machine::Machine;
use crate::{Eeprom, Faults, Message, Panel, UnitSetup, power};

// With a seed for faults, this many bytes go wrong among the first so many, which are about one small burn.
const FAULTY_BYTES: usize = 3;
const FAULTY_WITHIN: usize = 4000;

/// The unit behind `kitcomp sim` and `kitcomp serve`. The caller has the port and the clock, and gives it turns.
///
/// It records all that passes over its line, and which command drew each pixel.
pub struct RunningUnit {
    setup: UnitSetup,
    /// The unit before it was switched on.
    switched_off: Machine,
    panel: Box<dyn Panel>,
    faults: Faults,
}

/// What a unit has done since its last turn.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Turn {
    /// The bytes for the host.
    pub answer: Vec<u8>,
    pub messages: Vec<Message>,
}

impl RunningUnit {
    /// Switches on a unit with this EEPROM, which may be blank. See [`UnitSetup::check`].
    pub fn new(model: &'static Model, eeprom: Eeprom, setup: UnitSetup) -> Self {
        Self::start(Machine::new(model, eeprom, true), setup)
    }

    /// Switches on a unit that holds `image`, as [`crate::power_on_with`] does.
    pub fn holding(image: &Image, setup: UnitSetup) -> Self {
        Self::start(power::holding(image, true), setup)
    }

    fn start(mut machine: Machine, setup: UnitSetup) -> Self {
        machine.journal.records_commands = true;
        let faults = setup.fault_seed.map(|seed| Faults::seeded(seed, FAULTY_BYTES, FAULTY_WITHIN));
        let panel = setup.switch_on(machine.clone());
        Self { setup, switched_off: machine, panel, faults: faults.unwrap_or_default() }
    }

    pub fn panel(&self) -> &dyn Panel {
        &*self.panel
    }

    /// For touching it. What it sends because of that is part of its next turn.
    pub fn panel_mut(&mut self) -> &mut dyn Panel {
        &mut *self.panel
    }

    /// Switches the unit off and on. It keeps what a host has burned, and its inputs keep their levels.
    pub fn restart(&mut self) {
        let (mut machine, inputs) = (self.switched_off.clone(), self.panel.status().inputs);
        (machine.model, machine.eeprom) = (self.panel.model(), self.panel.eeprom().clone());
        self.panel = self.setup.switch_on(machine);
        if let Some(levels) = inputs {
            self.panel.set_inputs(levels);
        }
    }

    /// Lets time pass, and then gives the unit what the host has sent.
    pub fn turn(&mut self, elapsed: Duration, received: &[u8]) -> Turn {
        self.panel.advance(elapsed);
        let arrived = self.carry(received);
        self.panel.receive(&arrived);
        let output = self.panel.take_output();
        Turn { answer: self.carry(&output), messages: self.panel.journal().take_messages() }
    }

    fn carry(&mut self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().filter_map(|&byte| self.faults.carry(byte)).collect()
    }
}
