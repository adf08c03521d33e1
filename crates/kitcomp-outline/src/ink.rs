use std::ops::Range;

use kitcomp_bitmap::Bitmap;

/// The dark pixels of a glyph, with no blank row or column around them.
#[derive(Clone, PartialEq)]
pub(crate) struct Ink {
    pub(crate) bitmap: Bitmap,
    /// Its first column, counted from the pen's position.
    pub(crate) left: i32,
    /// How many rows it rises above the baseline.
    pub(crate) top: i32,
}

impl Ink {
    /// Each pixel is its column and its row, counted up from the baseline. `None` if there are none.
    pub(crate) fn from_pixels(pixels: impl IntoIterator<Item = (i32, i32)>) -> Option<Self> {
        let pixels: Vec<_> = pixels.into_iter().collect();
        let (columns, rows) = (pixels.iter().map(|pixel| pixel.0), pixels.iter().map(|pixel| pixel.1));
        let (left, top) = (columns.clone().min()?, rows.clone().max()? + 1);
        let mut bitmap = Bitmap::new((columns.max()? + 1 - left) as usize, (top - rows.min()?) as usize);
        pixels.iter().for_each(|&(x, y)| bitmap.set((x - left) as usize, (top - 1 - y) as usize, true));
        Some(Self { bitmap, left, top })
    }

    pub(crate) fn pixels(&self) -> impl Iterator<Item = (i32, i32)> {
        let all = self.rows().flat_map(|y| self.columns().map(move |x| (x, y)));
        all.filter(|&(x, y)| self.is_dark(x, y))
    }

    fn is_dark(&self, x: i32, y: i32) -> bool {
        x >= self.left && y < self.top && self.bitmap.get((x - self.left) as usize, (self.top - 1 - y) as usize)
    }

    pub(crate) fn rows(&self) -> Range<i32> {
        self.top - self.bitmap.height() as i32..self.top
    }

    pub(crate) fn columns(&self) -> Range<i32> {
        self.left..self.left + self.bitmap.width() as i32
    }

    /// Whether the two have pixels next to each other, even if only by a corner.
    pub(crate) fn touches(&self, other: &Self) -> bool {
        self.pixels().any(|(x, y)| (x - 1..=x + 1).any(|x| (y - 1..=y + 1).any(|y| other.is_dark(x, y))))
    }

    /// Widens each stroke to the right.
    pub(crate) fn thickened(self, pixels: usize) -> Self {
        let mut bitmap = Bitmap::new(self.bitmap.width() + pixels, self.bitmap.height());
        (0..=pixels).for_each(|shift| bitmap.stamp(&self.bitmap, shift, 0));
        Self { bitmap, ..self }
    }

    /// Moves each row to the right by `slope` times its height above the baseline.
    pub(crate) fn slanted(self, slope: f32) -> Self {
        Self::from_pixels(self.pixels().map(|(x, y)| (x + (slope * y as f32).round() as i32, y))).unwrap_or(self)
    }
}
