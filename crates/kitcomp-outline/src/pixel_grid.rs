//! Pixel fonts: outlines that are made of squares, and look right only where a square is a whole number of pixels.

use crate::path::{self, Path};

/// No pixel font is finer or coarser than this, in squares from its lowest ink to its highest.
const MAX_ROWS: u8 = 36;
const MIN_ROWS: u8 = 4;
/// An `E` or an `H` that is made of bars has no more points than this.
const MOST_CORNERS_OF_BARS: usize = 20;
/// How far a corner may lie off the grid, in squares. A font's own units are whole numbers, so its grid may be rounded.
const TOLERANCE: f32 = 0.1;

/// The grid that all corners lie on. Its lengths are in the units of the paths that it was found in.
#[derive(Clone, Copy)]
pub(crate) struct PixelGrid {
    /// The side of a square.
    pub(crate) side: f32,
    /// How many rows of squares the glyphs span.
    pub(crate) rows: u8,
    bottom: f32,
}

impl PixelGrid {
    /// `glyphs` have only right angles.
    pub(crate) fn find(glyphs: &[Path]) -> Option<Self> {
        let extent = glyphs.iter().filter_map(|glyph| glyph.extent(1)).reduce(path::union)?;
        let height = extent.end - extent.start;
        let grid = |rows: u8| Self { side: height / f32::from(rows), rows, bottom: extent.start };
        let coarsest = (1..=MAX_ROWS).map(grid).find(|grid| glyphs.iter().all(|glyph| grid.holds(glyph)))?;
        // A few straight letters of any font, such as `H` and `E`, may lie on a grid by chance. Steps tell them apart.
        let has_steps =
            glyphs.iter().any(|glyph| glyph.contours().map(<[_]>::len).sum::<usize>() > MOST_CORNERS_OF_BARS);
        (coarsest.rows >= MIN_ROWS && has_steps).then_some(coarsest)
    }

    fn holds(&self, glyph: &Path) -> bool {
        let left = glyph.extent(0).map_or(0.0, |extent| extent.start);
        let is_on_line = |length: f32| (length / self.side - (length / self.side).round()).abs() < TOLERANCE;
        glyph.contours().flatten().all(|[x, y]| is_on_line(x - left) && is_on_line(y - self.bottom))
    }

    /// Moves a glyph's corners so that each square is exactly `zoom` pixels wide and high.
    pub(crate) fn snap(&self, glyph: &mut Path, zoom: f32) {
        let origin = [glyph.extent(0).map_or(0.0, |extent| extent.start), self.bottom];
        let snap = |value: f32, origin: f32| self.pixels(origin, zoom) + self.pixels(value - origin, zoom);
        glyph.transform(|point| [0, 1].map(|axis| snap(point[axis], origin[axis])));
    }

    pub(crate) fn pixels(&self, length: f32, zoom: f32) -> f32 {
        (length / self.side).round() * zoom
    }
}
