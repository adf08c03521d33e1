//! Inputs and outputs.

use kitcomp_device::{Family, MacroKind};
use kitcomp_eeprom::Slot;

use super::Unit;
use crate::status::write_port;

#[derive(Clone)]
pub(super) struct Ports {
    pub(super) outputs: u8,
    /// Which of a KIT129-6's shared lines are outputs.
    pub(super) driven: u8,
    pub(super) inverts_inputs: bool,
    runs_macros: bool,
    due: Option<Cause>,
}

/// Why a port macro is to run. Only a change ends a cycle.
#[derive(Clone, Copy, PartialEq)]
enum Cause {
    PowerOn,
    Change,
}

impl Default for Ports {
    /// The port macro for the inputs as they are runs once after power-on.
    fn default() -> Self {
        Self { outputs: 0xFF, driven: 0, inverts_inputs: false, runs_macros: true, due: Some(Cause::PowerOn) }
    }
}

impl Unit {
    pub(super) fn change_inputs(&mut self, levels: u8) {
        let before = self.read_inputs();
        self.inputs = levels;
        if self.read_inputs() != before {
            self.ram.ports.due = Some(Cause::Change);
        }
    }

    /// A bit for each port that the model has.
    pub(super) fn port_mask(&self) -> u8 {
        ((1u16 << self.machine.model.ports.value) - 1) as u8
    }

    fn read_inputs(&self) -> u8 {
        let Ports { outputs, driven, inverts_inputs, .. } = self.ram.ports;
        let levels = match self.machine.model.family {
            // Its lines are open-drain, so a low output makes the input read low.
            Family::Ic6963 => self.inputs & outputs,
            _ => self.inputs & !driven | outputs & driven,
        };
        self.port_mask() & if inverts_inputs { !levels } else { levels }
    }

    pub(super) fn step_ports(&mut self) -> bool {
        let Some(cause) = self.ram.ports.due.take() else { return false };
        if self.start_port_macro() && cause == Cause::Change {
            self.machine.interrupt();
        }
        true
    }

    fn start_port_macro(&mut self) -> bool {
        let slot = Slot::Macro(MacroKind::Port, self.read_inputs());
        self.ram.ports.runs_macros && self.port_mask() != 0 && self.machine.start_macro(slot)
    }

    pub(super) fn switch_port_macros(&mut self, on: bool) {
        (self.ram.ports.runs_macros, self.ram.ports.due) = (on, None);
        self.start_port_macro();
    }

    pub(super) fn send_input(&mut self, port: u8) {
        let levels = self.read_inputs();
        self.machine.send(&[self.bit_of(port).map_or(levels, |bit| u8::from(levels & bit != 0))]);
    }

    pub(super) fn write_output(&mut self, port: u8, value: u8) {
        let bit = self.bit_of(port);
        write_port(&mut self.ram.ports.outputs, bit, value);
        self.machine.output_writes.record(self.machine.model, port, value);
    }

    /// `None` for the number that means all ports.
    fn bit_of(&self, port: u8) -> Option<u8> {
        let model = self.machine.model;
        (port != model.all_ports()).then(|| 1u8.checked_shl((port - model.first_port()).into()))?
    }
}
