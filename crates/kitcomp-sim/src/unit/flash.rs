//! The one thing that flashes: the cursor, or an area.

use std::time::Duration;

use kitcomp_device::Rect;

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
    pub(super) flasher: Flasher,
}

impl Flash {
    pub(super) fn new(cursor_on: bool, now: Duration) -> Self {
        Self { target: cursor_on.then_some(Target::Cursor), pattern: None, flasher: Flasher::new(now) }
    }

    pub(super) fn show_cursor(&mut self, shown: bool, now: Duration) {
        self.flasher.start(now);
        *self = if shown { Self::new(true, now) } else { Self { target: None, ..*self } };
    }

    pub(super) fn flash_area(&mut self, area: Rect, now: Duration) {
        self.flasher.start(now);
        self.target = Some(Target::Area(area));
    }
}

impl Unit {
    /// Flashing with a pattern keeps the picture on the clipboard.
    pub(super) fn flash_with(&mut self, pattern: Option<Pattern>) {
        self.ram.flash.flasher.start(self.machine.now);
        self.ram.flash.pattern = pattern;
        if pattern.is_some() {
            self.machine.display.clipboard = None;
            self.flashing_area().into_iter().for_each(|area| self.machine.display.copy(area));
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
