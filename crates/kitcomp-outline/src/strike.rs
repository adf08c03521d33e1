//! Bitmaps that a font file carries for certain sizes. Each size's set is called a strike.

use skrifa::bitmap::{BitmapData, BitmapFormat, BitmapStrike, BitmapStrikes};
use skrifa::{FontRef, GlyphId, Tag};

use crate::ink::Ink;

/// A pixel of a grey bitmap is dark from this value on.
const HALF_DARK: u8 = 128;

pub(crate) fn strikes<'a>(font: &FontRef<'a>) -> Vec<BitmapStrike<'a>> {
    BitmapStrikes::with_format(font, BitmapFormat::Ebdt).map(|strikes| strikes.iter().collect()).unwrap_or_default()
}

/// Whether the font has glyphs in colour, as emoji fonts do.
pub(crate) fn has_colour_glyphs(font: &FontRef) -> bool {
    [b"CBDT", b"sbix", b"COLR", b"SVG "].into_iter().any(|tag| font.table_data(Tag::new(tag)).is_some())
}

/// A glyph's ink and advance, if the strike has the glyph.
pub(crate) fn glyph(strike: &BitmapStrike, glyph: GlyphId) -> Option<(Option<Ink>, i32)> {
    let glyph = strike.get(glyph)?;
    let BitmapData::Mask(mask) = &glyph.data else { return None };
    let (width, height) = (glyph.width as usize, glyph.height as usize);
    // The decoder panics if it is given more rows than the glyph has.
    let used = if mask.is_packed {
        mask.data
    } else {
        mask.data.get(..(width * usize::from(mask.bpp)).div_ceil(8) * height)?
    };
    let levels = skrifa::bitmap::MaskData { data: used, ..mask.clone() }.decode(glyph.width, glyph.height).ok()?;
    let (left, top) = (glyph.inner_bearing_x as i32, glyph.inner_bearing_y as i32);
    let dark = (0..levels.len()).filter(|&index| levels[index] >= HALF_DARK);
    let ink = Ink::from_pixels(dark.map(|index| (left + (index % width) as i32, top - 1 - (index / width) as i32)));
    Some((ink, glyph.advance? as i32))
}
