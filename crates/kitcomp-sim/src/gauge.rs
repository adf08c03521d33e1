use kitcomp_device::{Command, Direction, Rect};

/// How a bar's values map to its pixels.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    pub(crate) area: Rect,
    direction: Direction,
    pub(crate) start: u8,
    end: u8,
}

impl Gauge {
    /// From a bar's definition: its number, corners, start and end.
    pub(crate) fn new(direction: Direction, command: &Command) -> Self {
        let [start, end] = command.args_at(5);
        Self { area: command.area_at(1), direction, start, end }
    }

    pub(crate) fn full_length(self) -> i32 {
        if matches!(self.direction, Direction::Left | Direction::Right) {
            self.area.width()
        } else {
            self.area.height()
        }
    }

    pub(crate) fn clamp(self, value: u8) -> u8 {
        value.clamp(self.start.min(self.end), self.start.max(self.end))
    }

    /// How far along `full` pixels a value lies.
    pub(crate) fn length_for(self, value: u8, full: i32) -> i32 {
        match i32::from(self.start.abs_diff(self.end)) {
            0 => full * i32::from(value > self.end),
            range => (i32::from(self.clamp(value).abs_diff(self.start)) * full + range / 2) / range,
        }
    }

    /// The value that a finger at this pixel means. The first pixel is the start, and the last the end.
    pub(crate) fn value_at(self, (x, y): (i32, i32)) -> u8 {
        let along = match self.direction {
            Direction::Right => x - self.area.left,
            Direction::Left => self.area.right - x,
            Direction::Down => y - self.area.top,
            Direction::Up => self.area.bottom - y,
        };
        let last = (self.full_length() - 1).max(1);
        let reached = ((along.clamp(0, last) * i32::from(self.start.abs_diff(self.end)) + last / 2) / last) as u8;
        if self.start <= self.end { self.start + reached } else { self.start - reached }
    }

    /// The part between two lengths.
    pub(crate) fn between(self, short: i32, long: i32) -> Rect {
        let Rect { left, top, right, bottom } = self.area;
        match self.direction {
            Direction::Right => Rect { left: left + short, right: left + long - 1, ..self.area },
            Direction::Left => Rect { left: right - long + 1, right: right - short, ..self.area },
            Direction::Down => Rect { top: top + short, bottom: top + long - 1, ..self.area },
            Direction::Up => Rect { top: bottom - long + 1, bottom: bottom - short, ..self.area },
        }
    }
}
