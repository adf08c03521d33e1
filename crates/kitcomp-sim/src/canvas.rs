use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Attribute, Element, Rect, Settings, mode};

use crate::origin::{Author, Origins};
use crate::pattern::Pattern;
use crate::plane::{Row, Snapshot};

/// The work of drawing a whole row at once, in pixels drawn one by one.
const WORK_A_ROW: usize = 16;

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
    /// The mode in force for an element.
    pub(crate) fn of(settings: &Settings, element: Element) -> Self {
        match settings[(element, Attribute::Mode)] {
            mode::CLEAR => Self::Clear,
            mode::INVERT => Self::Invert,
            mode::REPLACE => Self::Replace,
            mode::INVERSE_REPLACE => Self::InverseReplace,
            _ => Self::Set,
        }
    }

    fn apply(self, old: Row, ink: Row) -> Row {
        match self {
            Self::Set => old | ink,
            Self::Clear => old & !ink,
            Self::Invert => old ^ ink,
            Self::Replace => ink,
            Self::InverseReplace => !ink,
        }
    }
}

/// What becomes of a drawing in the second half of each flashing period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blink {
    Steady,
    OnOff,
    Inverse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pen {
    pub(crate) mode: Mode,
    pub(crate) blink: Blink,
}

impl Pen {
    /// The mode and the way of flashing in force for an element.
    pub(crate) fn of(settings: &Settings, element: Element) -> Self {
        let blink = [Blink::Steady, Blink::OnOff].get(usize::from(settings[(element, Attribute::Flash)]));
        Self { mode: Mode::of(settings, element), blink: blink.copied().unwrap_or(Blink::Inverse) }
    }
}

impl From<Mode> for Pen {
    fn from(mode: Mode) -> Self {
        Self { mode, blink: Blink::Steady }
    }
}

/// The display's memory. All that is drawn is clipped to it.
#[derive(Clone)]
pub(crate) struct Canvas {
    pub(crate) pixels: Snapshot,
    /// The picture in the second half of a flashing period, once anything on an eDIP flashes.
    alternate: Option<Snapshot>,
    origins: Option<Origins>,
    /// The command that is drawing.
    pub(crate) author: Option<Author>,
    /// The pixels visited so far, as a measure of work.
    pub(crate) visited: usize,
}

impl Canvas {
    pub(crate) fn new(width: i32, height: i32, keeps_origins: bool) -> Self {
        let bounds = Rect::sized(0, 0, width, height);
        Self { origins: keeps_origins.then(|| Origins::new(bounds)), ..Snapshot::blank(bounds).into() }
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.pixels.bounds()
    }

    pub(crate) fn origin(&self, x: i32, y: i32) -> Option<Author> {
        self.origins.as_ref()?.get(x, y)
    }

    pub(crate) fn shown(&self, second_half: bool) -> &Snapshot {
        self.alternate.as_ref().filter(|_| second_half).unwrap_or(&self.pixels)
    }

    /// Draws the pixels of `shape`, which are on the screen. Those in `ink` are inked.
    fn paint_row(&mut self, y: usize, shape: Row, ink: Row, Pen { mode, blink }: Pen) {
        self.visited += WORK_A_ROW;
        if blink != Blink::Steady {
            self.start_flashing();
        }
        let row = &mut self.pixels.rows[y];
        *row = row.with(mode.apply(*row, ink), shape);
        if let Some(other) = self.alternate.as_mut().map(|alternate| &mut alternate.rows[y]) {
            let drawn = match blink {
                Blink::Steady => mode.apply(*other, ink),
                Blink::OnOff => mode.apply(*other, Row::LIGHT),
                Blink::Inverse => !*row,
            };
            *other = other.with(drawn, shape);
        }
        if let Some(origins) = &mut self.origins {
            // A command counts as the author of its ink and of blank pixels, but not of older ink that shows through.
            let own = if matches!(mode, Mode::Replace | Mode::InverseReplace) { shape } else { shape & (ink | !*row) };
            (0..)
                .zip(origins.row_mut(y))
                .filter(|&(x, _)| own.get(x))
                .for_each(|(_, origin)| origin.clone_from(&self.author));
        }
    }

    /// `ink` says of each pixel whether it is inked, or with `None` that it is no part of the shape.
    pub(crate) fn paint(&mut self, area: Rect, pen: impl Into<Pen>, ink: impl Fn(i32, i32) -> Option<bool>) {
        let (area, pen) = (area.clip(self.bounds()), pen.into());
        for y in area.top..=area.bottom {
            let (mut shape, mut inked) = (Row::span(area.left, area.right), Row::LIGHT);
            for x in area.left..=area.right {
                match ink(x, y) {
                    Some(true) => inked.set(x),
                    Some(false) => {}
                    None => shape = shape & !Row::span(x, x),
                }
            }
            self.visited += area.width() as usize;
            self.paint_row(y as usize, shape, inked, pen);
        }
    }

    /// Draws a figure that is given a row at a time, as its shape and its ink.
    pub(crate) fn paint_rows(&mut self, area: Rect, mode: Mode, figure: impl Fn(i32) -> (Row, Row)) {
        for (y, span) in self.pixels.spans(area) {
            let (shape, ink) = figure(y as i32);
            self.paint_row(y, shape & span, ink, mode.into());
        }
    }

    pub(crate) fn fill(&mut self, area: Rect, mode: Mode, pattern: Pattern) {
        self.paint_rows(area, mode, |y| (!Row::LIGHT, Row::repeating(pattern.row(y))));
    }

    pub(crate) fn clear(&mut self, area: Rect) {
        self.fill(area, Mode::Replace, Pattern::WHITE);
    }

    pub(crate) fn invert(&mut self, area: Rect) {
        self.fill(area, Mode::Invert, Pattern::BLACK);
    }

    /// Joins the points with a pen of this width and height. Each pixel is touched once.
    pub(crate) fn stroke(&mut self, points: &[(i32, i32)], (width, height): (i32, i32), mode: Mode, within: Rect) {
        let mut figure = Snapshot::blank(self.bounds());
        let dot = |(x, y): (i32, i32)| Rect::sized(x - (width - 1) / 2, y - (height - 1) / 2, width, height);
        for point in points.windows(2).flat_map(|ends| line(ends[0], ends[1])) {
            figure.darken(dot(point));
            self.visited += height as usize;
        }
        if let Some(area) = points.iter().copied().map(dot).reduce(Rect::union) {
            self.paint_rows(area.clip(within), mode, |y| (figure.rows[y as usize], !Row::LIGHT));
        }
    }

    pub(crate) fn frame(&mut self, area: Rect, rounded: bool, mode: Mode) {
        let shape = Shape::new(area, rounded);
        self.paint_rows(area, mode, |y| (shape.edge(y), !Row::LIGHT));
    }

    /// Replaces all within the frame, and leaves what lies outside round corners.
    pub(crate) fn framed_fill(&mut self, area: Rect, rounded: bool, pattern: Pattern) {
        let shape = Shape::new(area, rounded);
        self.paint_rows(area, Mode::Replace, |y| (shape.row(y, 0), shape.edge(y) | Row::repeating(pattern.row(y))));
    }

    pub(crate) fn paste(&mut self, picture: &Bitmap, left: i32, top: i32) {
        self.stamp(picture, left, top, Mode::Replace);
    }

    pub(crate) fn stamp(&mut self, picture: &Bitmap, left: i32, top: i32, mode: Mode) {
        let area = Rect::sized(left, top, picture.width() as i32, picture.height() as i32);
        self.paint(area, mode, |x, y| Some(picture.get((x - left) as usize, (y - top) as usize)));
    }

    /// The part of `area` that is on the screen.
    pub(crate) fn copy(&mut self, area: Rect) -> Clip {
        let area = area.clip(self.bounds());
        let picture = self.pixels.cut(area);
        self.visited += picture.pixels().len();
        Clip { picture, left: area.left, top: area.top }
    }

    /// Sets what `area` shows in the second half of a flashing period, from each row and its number.
    pub(crate) fn flash(&mut self, area: Rect, alternative: impl Fn(Row, i32) -> Row) {
        self.start_flashing();
        let Some(alternate) = &mut self.alternate else { return };
        for (y, span) in self.pixels.spans(area) {
            alternate.rows[y] = alternate.rows[y].with(alternative(self.pixels.rows[y], y as i32), span);
        }
    }

    fn start_flashing(&mut self) {
        self.alternate.get_or_insert_with(|| self.pixels.clone());
    }

    /// Puts an area back as it was in a copy of this canvas, flashing and all.
    pub(crate) fn restore(&mut self, earlier: &Self, area: Rect) {
        self.pixels.take(&earlier.pixels, area);
        self.alternate.iter_mut().for_each(|alternate| alternate.take(earlier.shown(true), area));
        self.restore_origins(earlier, area);
    }

    pub(crate) fn restore_origins(&mut self, earlier: &Self, area: Rect) {
        if let (Some(origins), Some(earlier)) = (&mut self.origins, &earlier.origins) {
            origins.take(earlier, area);
        }
    }
}

impl From<Snapshot> for Canvas {
    fn from(pixels: Snapshot) -> Self {
        Self { pixels, alternate: None, origins: None, author: None, visited: 0 }
    }
}

/// Each pixel is the nearest to the true line.
fn line(from: (i32, i32), to: (i32, i32)) -> impl Iterator<Item = (i32, i32)> {
    // The same pixels whichever end comes first, so that a line can be erased from either.
    let (from, to) = (from.min(to), from.max(to));
    let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs());
    let along =
        move |start: i32, end: i32, step: i32| start + (2 * (end - start) * step + steps).div_euclid(2 * steps.max(1));
    (0..=steps).map(move |step| (along(from.0, to.0, step), along(from.1, to.1, step)))
}

/// `area`, less this many pixels on each side.
pub(crate) fn inset(area: Rect, by: i32) -> Rect {
    Rect::sized(area.left + by, area.top + by, area.width() - 2 * by, area.height() - 2 * by)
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

    /// A row of the shape, less `margin` pixels at each end.
    fn row(&self, y: i32, margin: i32) -> Row {
        let Rect { left, top, right, bottom } = self.area;
        let depth = (y - top).min(bottom - y);
        let indent = (self.cut - depth).max(0) + margin;
        if depth < 0 { Row::LIGHT } else { Row::span(left + indent, right - indent) }
    }

    fn edge(&self, y: i32) -> Row {
        self.row(y, 0) & !(self.row(y, 1) & self.row(y - 1, 0) & self.row(y + 1, 0))
    }
}
