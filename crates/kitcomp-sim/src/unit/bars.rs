use kitcomp_device::{Command, Direction, Rect};

use super::Unit;
use crate::canvas::Mode;
use crate::pattern::Pattern;

pub(super) struct Bar {
    area: Rect,
    direction: Direction,
    start: i32,
    end: i32,
    pattern: Pattern,
    /// How many pixels long it is drawn.
    length: i32,
}

impl Bar {
    fn length_for(&self, value: i32) -> i32 {
        let full = if matches!(self.direction, Direction::Left | Direction::Right) {
            self.area.width()
        } else {
            self.area.height()
        };
        let reached = (value.clamp(self.start.min(self.end), self.start.max(self.end)) - self.start).abs();
        match (self.end - self.start).abs() {
            0 => full * i32::from(value > self.end),
            range => (reached * full + range / 2) / range,
        }
    }

    /// The part between two lengths.
    fn between(&self, short: i32, long: i32) -> Rect {
        let Rect { left, top, right, bottom } = self.area;
        match self.direction {
            Direction::Right => Rect { left: left + short, right: left + long - 1, ..self.area },
            Direction::Left => Rect { left: right - long + 1, right: right - short, ..self.area },
            Direction::Down => Rect { top: top + short, bottom: top + long - 1, ..self.area },
            Direction::Up => Rect { top: bottom - long + 1, bottom: bottom - short, ..self.area },
        }
    }
}

impl Unit {
    pub(super) fn define_bar(&mut self, direction: Direction, command: &Command) {
        let [start, end, pattern] = command.args_at(5);
        let area = Rect::from_corners(command.args_at(1));
        let bar = Bar { area, direction, start: start.into(), end: end.into(), pattern: Pattern(pattern), length: 0 };
        self.ram.bars.insert(command.args[0], bar);
    }

    /// A bar inverts what it covers, so only the change in length is drawn.
    pub(super) fn set_bar(&mut self, number: u8, value: u8) {
        let Some(bar) = self.ram.bars.get_mut(&number) else {
            return self.journal.notice(format!("bar {number} is not defined"));
        };
        let length = bar.length_for(value.into());
        self.ram.canvas.fill(bar.between(length.min(bar.length), length.max(bar.length)), Mode::Invert, bar.pattern);
        bar.length = length;
    }
}
