//! The one thing that flashes: the cursor, or an area.

use std::time::Duration;

use kitcomp_device::{Command, Op, Rect};

use super::Unit;
use crate::canvas::{Canvas, Mode};
use crate::display::Flasher;
use crate::pattern::Pattern;

#[derive(Clone, Copy)]
enum Target {
    Cursor,
    Area(Rect),
}

#[derive(Clone)]
pub(super) struct Flash {
    target: Option<Target>,
    /// What alternates with the picture; without it, the picture's inverse does.
    pattern: Option<Pattern>,
    flasher: Flasher,
}

impl Flash {
    pub(super) fn new(cursor_on: bool, now: Duration) -> Self {
        Self { target: cursor_on.then_some(Target::Cursor), pattern: None, flasher: Flasher::new(now) }
    }
}

impl Unit {
    pub(super) fn flash_command(&mut self, command: &Command) {
        let ([value], flash, now) = (command.args_at(0), &mut self.ram.flash, self.machine.now);
        flash.flasher.start(now);
        match (command.spec.op, value) {
            (Op::Cursor, 0) => flash.target = None,
            (Op::Cursor, _) => *flash = Flash::new(true, now),
            (Op::FlashArea, _) => flash.target = Some(Target::Area(Rect::from_corners(command.args_at(0)))),
            (Op::FlashTime, tenths) => flash.flasher.set_pace(tenths, now),
            (Op::FlashPattern, pattern) => {
                flash.pattern = Some(Pattern::of_kit(pattern));
                self.machine.display.clipboard = None;
                self.flashing_area().into_iter().for_each(|area| self.machine.display.copy(area));
            }
            _ => flash.pattern = None,
        }
    }

    pub(super) fn show_flashing(&self, shown: &mut Canvas) {
        let Flash { pattern, flasher, .. } = self.ram.flash;
        match (self.flashing_area().filter(|_| flasher.is_in_second_half(self.machine.now)), pattern) {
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
