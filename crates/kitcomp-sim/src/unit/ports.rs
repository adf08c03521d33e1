//! Inputs and outputs.

use kitcomp_device::{Command, Family, MacroKind, Op};

use super::Unit;

pub(super) struct Ports {
    pub(super) outputs: u8,
    /// Which of a KIT129-6's shared lines are outputs.
    driven: u8,
    inverts_inputs: bool,
    runs_macros: bool,
    pub(super) macro_due: bool,
}

impl Default for Ports {
    /// The port macro for the inputs as they are runs once after power-on.
    fn default() -> Self {
        Self { outputs: 0xFF, driven: 0, inverts_inputs: false, runs_macros: true, macro_due: true }
    }
}

impl Unit {
    /// Applies levels to the inputs, the first in the lowest bit.
    pub fn set_inputs(&mut self, levels: u8) {
        let before = self.read_inputs();
        self.inputs = levels;
        self.ram.ports.macro_due |= self.read_inputs() != before;
        self.run();
    }

    /// A bit for each port that the model has.
    pub(super) fn port_mask(&self) -> u8 {
        ((1u16 << self.model.ports.value) - 1) as u8
    }

    fn read_inputs(&self) -> u8 {
        let Ports { outputs, driven, inverts_inputs, .. } = self.ram.ports;
        let levels = match self.model.family {
            // Its lines only ever pull low.
            Family::Ic6963 => self.inputs & outputs,
            _ => self.inputs & !driven | outputs & driven,
        };
        self.port_mask() & if inverts_inputs { !levels } else { levels }
    }

    pub(super) fn step_ports(&mut self) -> bool {
        let due = std::mem::take(&mut self.ram.ports.macro_due) && self.ram.ports.runs_macros && self.port_mask() != 0;
        if due && self.start_macro(MacroKind::Port, self.read_inputs()) {
            self.ram.runner.end_cycle();
        }
        due
    }

    pub(super) fn port_command(&mut self, command: &Command) {
        let [first, value] = command.args_at(0);
        // The IC6963 counts its lines from 0 and means all by 8; a KIT counts from 1 and means all by 0.
        let line = if self.model.family == Family::Ic6963 { Some(first) } else { first.checked_sub(1) };
        let bit = line.and_then(|line| 1u8.checked_shl(line.into()));
        let (levels, ports) = (self.read_inputs(), &mut self.ram.ports);
        match (command.spec.op, bit, value) {
            (Op::ReadPort, ..) => self.send(&[bit.map_or(levels, |bit| u8::from(levels & bit != 0))]),
            (Op::PortMacros, ..) => (ports.runs_macros, ports.macro_due) = (first != 0, first != 0),
            (Op::InvertInputs, ..) => ports.inverts_inputs = first != 0,
            (Op::PortDirection, ..) => ports.driven = (0xFF00u16 >> first) as u8,
            (_, None, all) => ports.outputs = all,
            (_, Some(bit), 0) => ports.outputs &= !bit,
            (_, Some(bit), 1) => ports.outputs |= bit,
            (_, Some(bit), _) => ports.outputs ^= bit,
        }
    }
}
