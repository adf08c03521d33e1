//! The 18 frames. An even one is the odd one before it with a dark face, as a pressed key has.

use std::sync::LazyLock;

use kitcomp_device::Rect;

use crate::canvas::{Canvas, Mode};
use crate::plane::Row;

/// The pixels of a corner, each way. Between the corners lies one row and one column that stretch.
const CORNER: i32 = 8;
/// Frames from here on have large round corners, which need a side of this many pixels.
const FIRST_LARGE: (u8, i32) = (13, 15);

const LINE: u8 = b'#';
const FACE: u8 = b'o';
const OUTSIDE: u8 = b'-';

/// The nine pairs, as on page 10 of the datasheet.
static FIGURES: LazyLock<Vec<Vec<&[u8]>>> = LazyLock::new(|| {
    let words: Vec<_> = include_str!("frames.txt").split_whitespace().map(str::as_bytes).collect();
    let bands = words.chunks(3 * (2 * CORNER as usize + 1));
    bands.flat_map(|band| (0..3).map(move |column| band[column..].iter().step_by(3).copied().collect())).collect()
});

#[derive(Clone, Copy)]
pub(super) struct Frame {
    area: Rect,
    figure: &'static [&'static [u8]],
    pub(super) has_dark_face: bool,
}

impl Frame {
    /// `None` for frame 0.
    pub(super) fn new(number: u8, area: Rect) -> Option<Self> {
        let is_cramped = number >= FIRST_LARGE.0 && area.width().min(area.height()) < FIRST_LARGE.1;
        let pair = usize::from(number.checked_sub(1)? / 2) - if is_cramped { 3 } else { 0 };
        Some(Self { area, figure: FIGURES.get(pair)?, has_dark_face: number.is_multiple_of(2) })
    }

    /// The pixels of a row whose parts are wanted.
    fn row(self, y: i32, is_wanted: impl Fn(u8) -> bool) -> Row {
        let Rect { left, top, right, bottom } = self.area;
        let index = |at: i32, low: i32, high: i32| match at - low <= high - at {
            true => (at - low).min(CORNER) as usize,
            false => (2 * CORNER - (high - at).min(CORNER)) as usize,
        };
        let parts = self.figure[index(y, top, bottom)];
        let mut row =
            if is_wanted(parts[CORNER as usize]) { Row::span(left + CORNER, right - CORNER) } else { Row::LIGHT };
        let corners = (left..=right.min(left + CORNER - 1)).chain(left.max(right - CORNER + 1)..=right);
        corners.filter(|&x| is_wanted(parts[index(x, left, right)])).for_each(|x| row.set(x));
        row
    }

    /// What lies outside round corners is left alone in any mode.
    pub(super) fn draw(self, canvas: &mut Canvas, mode: Mode) {
        let is_dark = |part| part == LINE || (part == FACE && self.has_dark_face);
        canvas.paint_rows(self.area, mode, |y| {
            let ink = self.row(y, is_dark);
            (if mode == Mode::Set { ink } else { self.row(y, |part| part != OUTSIDE) }, ink)
        });
    }

    pub(super) fn invert_face(self, canvas: &mut Canvas) {
        canvas.paint_rows(self.area, Mode::Invert, |y| (self.row(y, |part| part == FACE), !Row::LIGHT));
    }
}
