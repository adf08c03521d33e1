//! The state of a unit beside its screen: backlight, buzzer, inputs and outputs.

use std::time::Duration;

use crate::TENTH;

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

#[derive(Clone)]
pub(crate) struct TimedSwitch {
    on_until: Duration,
}

impl TimedSwitch {
    pub(crate) fn new(on: bool) -> Self {
        Self { on_until: if on { Duration::MAX } else { Duration::ZERO } }
    }

    pub(crate) fn is_on(&self, now: Duration) -> bool {
        now < self.on_until
    }

    pub(crate) fn switch_on_until(&mut self, time: Duration) {
        self.on_until = self.on_until.max(time);
    }

    /// 0 is off, 1 is on, and more is on for that many tenths.
    pub(crate) fn set(&mut self, value: u8, now: Duration) {
        *self = if value < 2 { Self::new(value == 1) } else { Self { on_until: now + TENTH * value.into() } };
    }
}

/// For one output, 0 is low, 1 is high, and more toggles it. Without a `bit`, `value` has a bit for each output.
pub(crate) fn write_port(outputs: &mut u8, bit: Option<u8>, value: u8) {
    *outputs = match (bit, value) {
        (None, all) => all,
        (Some(bit), 0) => *outputs & !bit,
        (Some(bit), 1) => *outputs | bit,
        (Some(bit), _) => *outputs ^ bit,
    };
}
