//! The one thing that flashes: the cursor, or an area.

use std::time::Duration;

use kitcomp_device::{Command, Op, Rect};

use super::Unit;
use crate::TENTH;
use crate::canvas::{Canvas, Mode};
use crate::pattern::Pattern;

#[derive(Clone, Copy)]
enum Target {
    Cursor,
    Area(Rect),
}

pub(super) struct Flash {
    target: Option<Target>,
    /// What alternates with the picture; without it, the picture's inverse does.
    pattern: Option<Pattern>,
    half_period: Duration,
    /// When the picture was last shown plain by a command; `None` while stopped.
    since: Option<Duration>,
}

impl Flash {
    pub(super) fn new(cursor_on: bool, now: Duration) -> Self {
        Self { target: cursor_on.then_some(Target::Cursor), pattern: None, half_period: TENTH * 6, since: Some(now) }
    }
}

impl Unit {
    pub(super) fn flash_command(&mut self, command: &Command) {
        let ([value], flash) = (command.args_at(0), &mut self.ram.flash);
        flash.since = Some(self.now);
        match (command.spec.op, value) {
            (Op::Cursor, 0) => flash.target = None,
            (Op::Cursor, _) => *flash = Flash::new(true, self.now),
            (Op::FlashArea, _) => flash.target = Some(Target::Area(Rect::from_corners(command.args_at(0)))),
            (Op::FlashTime, 0) => flash.since = None,
            (Op::FlashTime, tenths) => flash.half_period = TENTH * tenths.into(),
            (Op::FlashPattern, pattern) => {
                flash.pattern = Some(Pattern(pattern));
                self.ram.clipboard = self.flashing_area().map(|area| self.ram.canvas.copy(area));
            }
            _ => flash.pattern = None,
        }
    }

    pub(super) fn show_flashing(&self, shown: &mut Canvas) {
        let Flash { pattern, half_period, since, .. } = self.ram.flash;
        let in_second_half =
            since.is_some_and(|since| (self.now - since).as_micros() / half_period.as_micros() % 2 == 1);
        match (self.flashing_area().filter(|_| in_second_half), pattern) {
            (Some(area), Some(pattern)) => shown.fill(area, Mode::Replace, pattern),
            (Some(area), None) => shown.invert(area),
            (None, _) => {}
        }
    }

    fn flashing_area(&self) -> Option<Rect> {
        self.ram.flash.target.map(|target| match target {
            Target::Cursor => self.cursor_cell(),
            Target::Area(area) => area,
        })
    }
}
