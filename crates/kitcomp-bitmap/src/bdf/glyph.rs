use crate::{Bitmap, FontError, Packing};

/// A box of pixels, placed relative to the pen on the baseline.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub(super) width: i32,
    pub(super) height: i32,
    pub(super) left: i32,
    pub(super) bottom: i32,
}

/// Rows above and below the baseline.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) ascent: i32,
    pub(super) descent: i32,
}

impl Bounds {
    pub(super) fn reach(self) -> Reach {
        Reach { ascent: self.bottom + self.height, descent: -self.bottom }
    }
}

/// A glyph as BDF has it.
#[derive(Clone, Debug, Default)]
pub(super) struct Glyph {
    pub(super) line: usize,
    /// In the font's character set.
    pub(super) number: Option<u32>,
    pub(super) advance: i32,
    pub(super) bounds: Bounds,
    pub(super) bits_per_pixel: usize,
    /// The value of each hex digit, row by row.
    pub(super) rows: Vec<Vec<u8>>,
    /// The first line that made no sense. It matters only if the glyph is used.
    pub(super) damage: Option<usize>,
}

impl Glyph {
    pub(super) fn cell(&self, reach: Reach) -> Result<Bitmap, FontError> {
        let Bounds { width, height, left, .. } = self.bounds;
        let lacks_rows = !self.rows.is_empty() && (self.rows.len() as i32) < height;
        if let Some(line) = self.damage.or((lacks_rows || width.min(height) < 0).then_some(self.line)) {
            return Err(FontError::Bdf { line });
        }
        let side = |pixels: i32| {
            let side = usize::try_from(pixels).ok().filter(|side| (1..=Packing::MAX_SIDE).contains(side));
            side.ok_or(FontError::GlyphSize { line: self.line })
        };
        let left = left.max(0);
        let mut cell = Bitmap::new(side(self.advance.max(left + width).max(1))?, side(reach.ascent + reach.descent)?);
        let ink = Bitmap::from_fn(width as usize, height as usize, |x, y| self.is_dark(x, y));
        cell.stamp(&ink, left as usize, (reach.ascent - self.bounds.reach().ascent) as usize);
        Ok(cell)
    }

    /// A grey pixel's top bit says whether it is at least half dark. A short row ends in light.
    fn is_dark(&self, x: usize, y: usize) -> bool {
        let bit = x * self.bits_per_pixel;
        self.rows.get(y).and_then(|row| row.get(bit / 4)).is_some_and(|digit| digit & (8 >> (bit % 4)) != 0)
    }
}
