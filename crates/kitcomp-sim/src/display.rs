//! The screen and clipboard, and the commands for them that all families have alike.

use std::sync::Arc;
use std::time::Duration;

use kitcomp_device::{Area, Command, Element, Model, Op, Rect, Settings};

use crate::TENTH;
use crate::canvas::{Canvas, Clip, Mode};
use crate::origin::Author;
use crate::pattern::Pattern;
use crate::plane::Snapshot;

#[derive(Clone)]
pub(crate) struct Display {
    pub(crate) canvas: Canvas,
    pub(crate) visible: bool,
    pub(crate) clipboard: Option<Arc<Clip>>,
    pub(crate) shows_clipboard: bool,
    pub(crate) settings: Settings,
    /// The width and height of a point. Only the eDIP can change it.
    pub(crate) pen_size: (i32, i32),
    last_point: (i32, i32),
}

impl Display {
    pub(crate) fn new(model: &Model, keeps_origins: bool) -> Self {
        Self {
            canvas: Canvas::new(model.width.into(), model.height.into(), keeps_origins),
            visible: true,
            clipboard: None,
            shows_clipboard: false,
            settings: Settings::power_on(model),
            pen_size: (1, 1),
            last_point: (0, 0),
        }
    }

    /// Whether the command is one of those that are done here.
    pub(crate) fn execute(&mut self, command: &Command) -> bool {
        let [a, b, c, d] = command.args_at(0).map(i32::from);
        let rect = command.area_at(0);
        let area = if matches!(command.spec.op, Op::Screen(_)) { self.canvas.bounds() } else { rect };
        match command.spec.op {
            Op::Point => self.line((a, b), (a, b)),
            Op::Line => self.line((a, b), (c, d)),
            Op::LineTo => self.line(self.last_point, (a, b)),
            Op::Area(Area::Clear) | Op::Screen(Area::Clear) => self.canvas.clear(area),
            Op::Area(Area::Invert) | Op::Screen(Area::Invert) => self.canvas.invert(area),
            Op::Area(Area::Fill) | Op::Screen(Area::Fill) => self.canvas.fill(area, Mode::Replace, Pattern::BLACK),
            Op::ShowDisplay(visible) => self.visible = visible,
            Op::ShowClipboard(shown) => self.shows_clipboard = shown,
            Op::CopyScreen => self.copy(self.canvas.bounds()),
            Op::CopyArea => self.copy(area),
            Op::PasteBack => self.paste_back(),
            Op::PasteAt => self.clipboard.iter().for_each(|clip| self.canvas.paste(&clip.picture, a, b)),
            _ => return false,
        }
        true
    }

    pub(crate) fn copy(&mut self, area: Rect) {
        self.clipboard = Some(Arc::new(self.canvas.copy(area)));
    }

    pub(crate) fn paste_back(&mut self) {
        if let Some(clip) = &self.clipboard {
            self.canvas.paste(&clip.picture, clip.left, clip.top);
        }
    }

    fn line(&mut self, from: (i32, i32), to: (i32, i32)) {
        self.stroke(&[from, to]);
        self.last_point = to;
    }

    /// Joins the points with the pen and mode in force.
    pub(crate) fn stroke(&mut self, points: &[(i32, i32)]) {
        self.canvas.stroke(points, self.pen_size, Mode::of(&self.settings, Element::Graphics), self.canvas.bounds());
    }

    /// What is seen instead of the screen's memory, if the display is off or shows the clipboard.
    pub(crate) fn cover(&self) -> Option<Canvas> {
        self.is_covered().then(|| {
            let mut shown = Canvas::from(Snapshot::blank(self.canvas.bounds()));
            if let Some(clip) = self.clipboard.as_ref().filter(|_| self.visible) {
                shown.paste(&clip.picture, clip.left, clip.top);
            }
            shown
        })
    }

    /// What drew the pixel, if the memory is on show.
    pub(crate) fn origin(&self, x: i32, y: i32) -> Option<Author> {
        self.canvas.origin(x, y).filter(|_| !self.is_covered())
    }

    fn is_covered(&self) -> bool {
        !self.visible || self.shows_clipboard
    }
}

/// The clock of all that flashes.
#[derive(Clone, Copy)]
pub(crate) struct Flasher {
    half_period: Duration,
    /// When the current run of flashing began, with its first half. `None` while it is stopped.
    since: Option<Duration>,
}

impl Flasher {
    pub(crate) fn new(now: Duration) -> Self {
        Self { half_period: TENTH * 6, since: Some(now) }
    }

    pub(crate) fn start(&mut self, now: Duration) {
        self.since = Some(now);
    }

    /// 0 stops it.
    pub(crate) fn set_pace(&mut self, tenths: u8, now: Duration) {
        match tenths {
            0 => self.since = None,
            _ => *self = Self { half_period: TENTH * tenths.into(), since: Some(now) },
        }
    }

    pub(crate) fn is_in_second_half(self, now: Duration) -> bool {
        self.since.is_some_and(|since| (now - since).as_micros() / self.half_period.as_micros() % 2 == 1)
    }
}
