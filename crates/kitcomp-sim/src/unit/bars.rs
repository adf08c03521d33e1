use kitcomp_device::{Command, Direction};

use super::Unit;
use crate::canvas::Mode;
use crate::gauge::Gauge;
use crate::pattern::Pattern;

#[derive(Clone)]
pub(super) struct Bar {
    gauge: Gauge,
    pattern: Pattern,
    /// How many pixels long it is drawn.
    length: i32,
}

impl Unit {
    pub(super) fn define_bar(&mut self, direction: Direction, command: &Command) {
        let bar = Bar { gauge: Gauge::new(direction, command), pattern: Pattern::of_kit(command.args[7]), length: 0 };
        self.ram.bars.insert(command.args[0], bar);
    }

    /// A bar inverts what it covers, so only the change in length is drawn.
    pub(super) fn set_bar(&mut self, number: u8, value: u8) {
        let Some(bar) = self.ram.bars.get_mut(&number) else {
            return self.machine.miss_bar(number);
        };
        let length = bar.gauge.length_for(value, bar.gauge.full_length());
        let change = bar.gauge.between(length.min(bar.length), length.max(bar.length));
        self.machine.display.canvas.fill(change, Mode::Invert, bar.pattern);
        bar.length = length;
    }
}
