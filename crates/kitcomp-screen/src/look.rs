use kitcomp_bitmap::Bitmap;

use crate::indexed::{Indexed, Palette};

// Light dot, dark dot, and the gaps beside each.
const PLAIN: Palette = [[255; 3], [0; 3], [255; 3], [0; 3]];
/// A yellow-green STN panel.
const LCD: Palette = [[176, 200, 82], [24, 40, 34], [187, 210, 94], [58, 78, 48]];

/// How a screen's dots become a picture's pixels. The top left pixel of a dot is never part of a gap.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub(crate) scale: usize,
    pub(crate) palette: Palette,
}

impl Look {
    pub const MAX_SCALE: u8 = 16;
    /// A pixel for a dot, in an LCD's colours, for a page that enlarges it.
    pub(crate) const IN_PAGE: Self = Self { scale: 1, palette: LCD };

    /// Black on white at scale 1, and like an LCD above that.
    pub fn new(scale: u8) -> Self {
        Self { scale: scale.clamp(1, Self::MAX_SCALE).into(), palette: if scale > 1 { LCD } else { PLAIN } }
    }

    pub fn scale(self) -> usize {
        self.scale
    }

    pub fn render(self, screen: &Bitmap) -> Indexed {
        self.render_within((screen.width(), screen.height()), screen)
    }

    pub(crate) fn render_within(self, size: (usize, usize), screen: &Bitmap) -> Indexed {
        Indexed::of_dots(size, self.scale, self.scale > 2, self.palette, |x, y| screen.get(x, y).into())
    }
}
