//! Backlight, buzzer, contrast, symbols and the I2C bus.

use std::collections::BTreeSet;

use kitcomp_device::{ALL_SYMBOLS, Model, Op};

use super::Unit;
use crate::status::{Status, TimedSwitch};

const LAST_SYMBOL: u8 = 131;
/// By the GE128's description of `DK`; its table says 40.
const POWER_ON_CONTRAST: u8 = 18;

#[derive(Clone)]
pub(super) struct Extras {
    pub(super) backlight: TimedSwitch,
    pub(super) buzzer: TimedSwitch,
    pub(super) contrast: u8,
    symbols: BTreeSet<u8>,
    pub(super) i2c: Option<(u8, Vec<u8>)>,
}

impl Extras {
    pub(super) fn new(model: &Model) -> Self {
        let (backlight, buzzer) = (TimedSwitch::new(model.backlight_at_power_on()), TimedSwitch::new(false));
        Self { backlight, buzzer, contrast: POWER_ON_CONTRAST, symbols: BTreeSet::new(), i2c: None }
    }

    pub(super) fn show_symbol(&mut self, number: u8, shown: bool) {
        let numbers = if number == ALL_SYMBOLS { 0..=LAST_SYMBOL } else { number..=number };
        if shown { self.symbols.extend(numbers) } else { self.symbols.retain(|symbol| !numbers.contains(symbol)) }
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
}
