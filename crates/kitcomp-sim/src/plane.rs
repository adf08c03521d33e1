//! Pixels as bits, so that a row is drawn at once and a screen is cheap to copy and compare.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use kitcomp_bitmap::Bitmap;
use kitcomp_device::Rect;

/// A row of 256 pixels, which is as wide as any display. The leftmost is the top bit of the first number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row(u128, u128);

const HALF: i32 = 128;

impl Row {
    pub(crate) const LIGHT: Self = Self(0, 0);

    /// The columns from `left` to `right`.
    pub(crate) fn span(left: i32, right: i32) -> Self {
        let from = |x: i32| u128::MAX.checked_shr(x.max(0) as u32).unwrap_or(0);
        Self(from(left) & !from(right + 1), from(left - HALF) & !from(right + 1 - HALF))
    }

    pub(crate) fn repeating(byte: u8) -> Self {
        let half = u128::from_be_bytes([byte; 16]);
        Self(half, half)
    }

    /// `x` is from 0 to 255, here and in [`Row::set`].
    pub(crate) fn get(self, x: i32) -> bool {
        (if x < HALF { self.0 } else { self.1 }) << (x % HALF) >> (HALF - 1) != 0
    }

    pub(crate) fn set(&mut self, x: i32) {
        *(if x < HALF { &mut self.0 } else { &mut self.1 }) |= 1 << (HALF - 1 - x % HALF);
    }

    /// This row, but with the pixels of `other` where `shape` is set.
    pub(crate) fn with(self, other: Self, shape: Self) -> Self {
        self & !shape | other & shape
    }
}

macro_rules! by_halves {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Row {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}

by_halves!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Row {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}

/// A whole screen, packed: cheap to keep, compare and hash.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Snapshot {
    width: i32,
    /// Bits past the width are 0.
    pub(crate) rows: Vec<Row>,
}

impl Snapshot {
    pub(crate) fn blank(bounds: Rect) -> Self {
        Self { width: bounds.width(), rows: vec![Row::LIGHT; bounds.height() as usize] }
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::sized(0, 0, self.width, self.rows.len() as i32)
    }

    pub fn to_bitmap(&self) -> Bitmap {
        self.cut(self.bounds())
    }

    /// `area` is on the screen.
    pub(crate) fn cut(&self, area: Rect) -> Bitmap {
        let is_dark = |x: usize, y: usize| self.rows[area.top as usize + y].get(area.left + x as i32);
        Bitmap::from_fn(area.width() as usize, area.height() as usize, is_dark)
    }

    /// The rows of `area` that are on the screen, each with the columns that are.
    pub(crate) fn spans(&self, area: Rect) -> impl Iterator<Item = (usize, Row)> + use<> {
        let area = area.clip(self.bounds());
        let span = Row::span(area.left, area.right);
        (area.top..=area.bottom).map(move |y| (y as usize, span))
    }

    pub(crate) fn darken(&mut self, area: Rect) {
        self.spans(area).for_each(|(y, span)| self.rows[y] = self.rows[y] | span);
    }

    /// Takes `area` from a screen of the same size.
    pub(crate) fn take(&mut self, other: &Self, area: Rect) {
        self.spans(area).for_each(|(y, span)| self.rows[y] = self.rows[y].with(other.rows[y], span));
    }
}
