//! What a unit does that cannot be drawn.

use std::collections::BTreeSet;
use std::time::Duration;

use kitcomp_device::{Command, Model, Op};

use super::Unit;
use crate::TENTH;

const ALL_SYMBOLS: u8 = 255;
const LAST_SYMBOL: u8 = 131;
/// By the GE128's description of `DK`; its table says 40.
const POWER_ON_CONTRAST: u8 = 18;

/// A field is `None` where the model has no such thing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    pub selected: bool,
    pub backlight: Option<bool>,
    pub buzzer: Option<bool>,
    pub contrast: Option<u8>,
    /// The numbers of those that are shown.
    pub symbols: Vec<u8>,
    /// A bit each, the first lowest; 1 is high.
    pub inputs: Option<u8>,
    pub outputs: Option<u8>,
    /// The address and data of the last write to the I2C bus.
    pub i2c: Option<(u8, Vec<u8>)>,
}

pub(super) struct Extras {
    backlight: TimedSwitch,
    pub(super) buzzer: TimedSwitch,
    contrast: u8,
    symbols: BTreeSet<u8>,
    i2c: Option<(u8, Vec<u8>)>,
}

pub(super) struct TimedSwitch {
    on_until: Duration,
}

impl TimedSwitch {
    fn new(on: bool) -> Self {
        Self { on_until: if on { Duration::MAX } else { Duration::ZERO } }
    }

    fn is_on(&self, now: Duration) -> bool {
        now < self.on_until
    }

    pub(super) fn switch_on_until(&mut self, time: Duration) {
        self.on_until = self.on_until.max(time);
    }

    /// 0 is off, 1 is on, and more is on for that many tenths.
    fn set(&mut self, value: u8, now: Duration) {
        *self = if value < 2 { Self::new(value == 1) } else { Self { on_until: now + TENTH * value.into() } };
    }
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
        let has = |op| self.model.command_for(op).is_some();
        let ports = |levels: u8| has(Op::WritePort).then_some(levels & self.port_mask());
        Status {
            selected: self.ram.selected,
            backlight: has(Op::Backlight).then_some(extras.backlight.is_on(self.now)),
            buzzer: has(Op::Buzzer).then_some(extras.buzzer.is_on(self.now)),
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
            (Op::Backlight, 2) => extras.backlight = TimedSwitch::new(!extras.backlight.is_on(self.now)),
            (Op::Backlight, _) => extras.backlight.set(value, self.now),
            (Op::Buzzer, _) => extras.buzzer.set(value, self.now),
            (Op::Contrast, _) => extras.contrast = value,
            (Op::Symbol(true), ALL_SYMBOLS) => extras.symbols.extend(0..=LAST_SYMBOL),
            (Op::Symbol(true), _) => extras.symbols.extend([value]),
            (Op::Symbol(false), _) => extras.symbols.retain(|&shown| shown != value && value != ALL_SYMBOLS),
            (Op::I2cWrite, _) => extras.i2c = Some((value, command.tail.to_vec())),
            // No device is on the bus, so it reads high.
            _ => self.send(&vec![0xFF; if count == 0 { 256 } else { count.into() }]),
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let switch = |on| if on { "on" } else { "off" };
        let numbers = |list: &[u8]| list.iter().map(u8::to_string).collect::<Vec<_>>().join(" ");
        let parts = [
            (!self.selected).then(|| "deselected".to_owned()),
            self.backlight.map(|on| format!("backlight {}", switch(on))),
            self.buzzer.map(|on| format!("buzzer {}", switch(on))),
            self.contrast.map(|level| format!("contrast {level}")),
            (!self.symbols.is_empty()).then(|| format!("symbols {}", numbers(&self.symbols))),
            self.inputs.map(|levels| format!("inputs %{levels:08b}")),
            self.outputs.map(|levels| format!("outputs %{levels:08b}")),
            self.i2c.as_ref().map(|(address, data)| format!("I2C to {address}: {}", numbers(data))),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
