use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::{Bitmap, Packing};

/// Glyphs by code. There is at least one; all have one height, and each side is 1 to 255 pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Font {
    glyphs: BTreeMap<u8, Bitmap>,
    codes: RangeInclusive<u8>,
    max_width: usize,
    height: usize,
}

impl Font {
    /// `None` unless the glyphs keep the rules above.
    pub fn new(glyphs: BTreeMap<u8, Bitmap>) -> Option<Self> {
        let (&first, sample) = glyphs.first_key_value()?;
        let (&last, _) = glyphs.last_key_value()?;
        let height = sample.height();
        let max_width = glyphs.values().map(Bitmap::width).max()?;
        let fits = |side| (1..=Packing::MAX_SIDE).contains(&side);
        let sound = fits(height) && glyphs.values().all(|glyph| glyph.height() == height && fits(glyph.width()));
        sound.then_some(Self { glyphs, codes: first..=last, max_width, height })
    }

    pub fn glyph(&self, code: u8) -> Option<&Bitmap> {
        self.glyphs.get(&code)
    }

    /// The glyphs, by ascending code.
    pub fn glyphs(&self) -> impl Iterator<Item = (u8, &Bitmap)> {
        self.glyphs.iter().map(|(&code, glyph)| (code, glyph))
    }

    /// From the first code to the last; there may be gaps.
    pub fn codes(&self) -> RangeInclusive<u8> {
        self.codes.clone()
    }

    pub fn max_width(&self) -> usize {
        self.max_width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn is_monospaced(&self) -> bool {
        self.glyphs.values().all(|glyph| glyph.width() == self.max_width)
    }

    /// The glyphs within `codes`, or `None` if there are none.
    pub fn cut(&self, codes: RangeInclusive<u8>) -> Option<Self> {
        let kept = self.glyphs().filter(|(code, _)| codes.contains(code));
        Self::new(kept.map(|(code, glyph)| (code, glyph.clone())).collect())
    }
}
