use image::{Rgb, RgbImage};
use kitcomp_bitmap::Bitmap;

/// Light dot, dark dot, and the gaps beside each.
type Palette = [[u8; 3]; 4];

const PLAIN: Palette = [[255; 3], [0; 3], [255; 3], [0; 3]];
/// A yellow-green STN panel.
const LCD: Palette = [[176, 200, 82], [24, 40, 34], [187, 210, 94], [58, 78, 48]];

/// How a screen's dots become a picture's pixels.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub(super) scale: usize,
}

impl Look {
    pub(super) const MAX_SCALE: u8 = 16;

    pub(super) fn new(scale: u8) -> Self {
        Self { scale: scale.into() }
    }

    pub(super) fn palette(self) -> Palette {
        if self.scale == 1 { PLAIN } else { LCD }
    }

    /// A pixel's index in the palette. The top left pixel of a dot is never part of a gap.
    pub(super) fn shade(self, screen: &Bitmap, x: usize, y: usize) -> u8 {
        let in_gap = self.scale > 2 && [x, y].iter().any(|at| at % self.scale == self.scale - 1);
        u8::from(screen.get(x / self.scale, y / self.scale)) + 2 * u8::from(in_gap)
    }

    pub(super) fn render(self, screen: &Bitmap) -> RgbImage {
        let (palette, [width, height]) =
            (self.palette(), [screen.width(), screen.height()].map(|side| (side * self.scale) as u32));
        RgbImage::from_fn(width, height, |x, y| Rgb(palette[usize::from(self.shade(screen, x as usize, y as usize))]))
    }
}
