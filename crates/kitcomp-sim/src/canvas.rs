use kitcomp_bitmap::Bitmap;
use kitcomp_device::Rect;

use crate::pattern::Pattern;

/// How ink meets what is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Set,
    Clear,
    Invert,
    Replace,
    InverseReplace,
}

impl Mode {
    pub(crate) fn from_code(code: u8) -> Option<Self> {
        [Self::Set, Self::Clear, Self::Invert, Self::Replace, Self::InverseReplace]
            .get(usize::from(code).checked_sub(1)?)
            .copied()
    }
}

/// The display's memory. All that is drawn is clipped to it.
#[derive(Clone)]
pub(crate) struct Canvas {
    pub(crate) pixels: Bitmap,
    /// The pixels visited so far, as a measure of work.
    pub(crate) visited: usize,
}

impl Canvas {
    pub(crate) fn new(width: usize, height: usize) -> Self {
        Self { pixels: Bitmap::new(width, height), visited: 0 }
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::sized(0, 0, self.pixels.width() as i32, self.pixels.height() as i32)
    }

    /// `ink` says of each pixel whether it is inked, or with `None` that it is no part of the shape.
    pub(crate) fn paint(&mut self, area: Rect, mode: Mode, ink: impl Fn(i32, i32) -> Option<bool>) {
        for (x, y) in area.clip(self.bounds()).points() {
            self.visited += 1;
            let Some(inked) = ink(x, y) else { continue };
            let (x, y) = (x as usize, y as usize);
            let old = self.pixels.get(x, y);
            let new = match mode {
                Mode::Set => old || inked,
                Mode::Clear => old && !inked,
                Mode::Invert => old != inked,
                Mode::Replace => inked,
                Mode::InverseReplace => !inked,
            };
            self.pixels.set(x, y, new);
        }
    }

    pub(crate) fn fill(&mut self, area: Rect, mode: Mode, pattern: Pattern) {
        self.paint(area, mode, |x, y| Some(pattern.is_dark(x, y)));
    }

    pub(crate) fn invert(&mut self, area: Rect) {
        self.fill(area, Mode::Invert, Pattern::BLACK);
    }

    /// Each pixel is the nearest to the true line, and is touched once.
    pub(crate) fn line(&mut self, from: (i32, i32), to: (i32, i32), mode: Mode) {
        // The same pixels whichever end comes first, so that a line can be erased from either.
        let (from, to) = (from.min(to), from.max(to));
        let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs());
        let along =
            |start: i32, end: i32, step: i32| start + (2 * (end - start) * step + steps).div_euclid(2 * steps.max(1));
        for step in 0..=steps {
            self.fill(Rect::sized(along(from.0, to.0, step), along(from.1, to.1, step), 1, 1), mode, Pattern::BLACK);
        }
    }

    pub(crate) fn frame(&mut self, area: Rect, rounded: bool, mode: Mode) {
        let shape = Shape::new(area, rounded);
        self.paint(area, mode, |x, y| shape.is_edge(x, y).then_some(true));
    }

    /// Replaces all within the frame, and leaves what lies outside round corners.
    pub(crate) fn framed_fill(&mut self, area: Rect, rounded: bool, pattern: Pattern) {
        let shape = Shape::new(area, rounded);
        self.paint(area, Mode::Replace, |x, y| {
            shape.contains(x, y).then(|| shape.is_edge(x, y) || pattern.is_dark(x, y))
        });
    }

    pub(crate) fn paste(&mut self, picture: &Bitmap, left: i32, top: i32) {
        let area = Rect::sized(left, top, picture.width() as i32, picture.height() as i32);
        self.paint(area, Mode::Replace, |x, y| Some(picture.get((x - left) as usize, (y - top) as usize)));
    }

    /// The part of `area` that is on the screen.
    pub(crate) fn copy(&mut self, area: Rect) -> Clip {
        let area = area.clip(self.bounds());
        let pixel = |x, y| self.pixels.get(area.left as usize + x, area.top as usize + y);
        let picture = Bitmap::from_fn(area.width() as usize, area.height() as usize, pixel);
        self.visited += picture.pixels().len();
        Clip { picture, left: area.left, top: area.top }
    }
}

/// A piece of the screen, and where it was.
#[derive(Clone)]
pub(crate) struct Clip {
    pub(crate) picture: Bitmap,
    pub(crate) left: i32,
    pub(crate) top: i32,
}

/// A rectangle whose corners may be cut.
struct Shape {
    area: Rect,
    /// How many pixels each corner loses along its edges.
    cut: i32,
}

impl Shape {
    fn new(area: Rect, rounded: bool) -> Self {
        Self { area, cut: if rounded { ((area.width().min(area.height()) - 1) / 2).min(2) } else { 0 } }
    }

    fn contains(&self, x: i32, y: i32) -> bool {
        let Rect { left, top, right, bottom } = self.area;
        self.area.contains(x, y) && (x - left).min(right - x) + (y - top).min(bottom - y) >= self.cut
    }

    fn is_edge(&self, x: i32, y: i32) -> bool {
        self.contains(x, y)
            && [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].iter().any(|&(x, y)| !self.contains(x, y))
    }
}
