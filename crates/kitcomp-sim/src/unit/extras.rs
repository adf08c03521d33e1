//! Backlight, buzzer, contrast, symbols and the I2C bus.

use std::collections::BTreeSet;

use kitcomp_device::{ALL_SYMBOLS, Command, Model, Op};

use super::Unit;
use crate::status::{Status, TimedSwitch};

const LAST_SYMBOL: u8 = 131;
/// By the GE128's description of `DK`; its table says 40.
const POWER_ON_CONTRAST: u8 = 18;

#[derive(Clone)]
pub(super) struct Extras {
    backlight: TimedSwitch,
    pub(super) buzzer: TimedSwitch,
    contrast: u8,
    symbols: BTreeSet<u8>,
    i2c: Option<(u8, Vec<u8>)>,
}

impl Extras {
    pub(super) fn new(model: &Model) -> Self {
        let (backlight, buzzer) = (TimedSwitch::new(model.backlight_at_power_on()), TimedSwitch::new(false));
        Self { backlight, buzzer, contrast: POWER_ON_CONTRAST, symbols: BTreeSet::new(), i2c: None }
    }
}

impl Unit {
    pub fn status(&self) -> Status {
        let extras = &self.ram.extras;
        let has = |op| self.machine.model.command_for(op).is_some();
        let ports = |levels: u8| has(Op::WritePort).then_some(levels & self.port_mask());
        Status {
            selected: self.ram.selected,
            backlight: has(Op::Backlight).then_some(extras.backlight.is_on(self.machine.now)),
            buzzer: has(Op::Buzzer).then_some(extras.buzzer.is_on(self.machine.now)),
            contrast: has(Op::Contrast).then_some(extras.contrast),
            symbols: extras.symbols.iter().copied().collect(),
            inputs: ports(self.inputs),
            outputs: ports(self.ram.ports.outputs),
            i2c: extras.i2c.clone(),
        }
    }

    pub(super) fn extra_command(&mut self, command: &Command) {
        let ([value, count], extras) = (command.args_at(0), &mut self.ram.extras);
        match (command.spec.op, value) {
            (Op::Backlight, 2) => extras.backlight = TimedSwitch::new(!extras.backlight.is_on(self.machine.now)),
            (Op::Backlight, _) => extras.backlight.set(value, self.machine.now),
            (Op::Buzzer, _) => extras.buzzer.set(value, self.machine.now),
            (Op::Contrast, _) => extras.contrast = value,
            (Op::Symbol(true), ALL_SYMBOLS) => extras.symbols.extend(0..=LAST_SYMBOL),
            (Op::Symbol(true), _) => extras.symbols.extend([value]),
            (Op::Symbol(false), _) => extras.symbols.retain(|&shown| shown != value && value != ALL_SYMBOLS),
            (Op::I2cWrite, _) => extras.i2c = Some((value, command.tail.to_vec())),
            // No device is on the bus, so it reads high.
            _ => self.machine.send(&vec![0xFF; if count == 0 { 256 } else { count.into() }]),
        }
    }
}
