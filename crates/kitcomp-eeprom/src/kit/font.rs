//! A font as one run of bits, with no padding between rows or glyphs.

use std::collections::BTreeMap;

use kitcomp_bitmap::{Bitmap, Font, Packing};

/// In place of the common width: a table with each code's width follows.
const PROPORTIONAL: u8 = 0;

pub(super) fn encode(font: &Font) -> Vec<u8> {
    let mut bytes = vec![*font.codes().start(), *font.codes().end(), font.height() as u8];
    if font.is_monospaced() && font.glyphs().count() == font.codes().len() {
        bytes.push(font.max_width() as u8);
    } else {
        bytes.push(PROPORTIONAL);
        bytes.extend(font.codes().map(|code| font.glyph(code).map_or(0, |glyph| glyph.width() as u8)));
    }
    let pixels: Vec<bool> = font.glyphs().flat_map(|(_, glyph)| glyph.pixels()).copied().collect();
    bytes.extend(Packing::Blh.pack(&Bitmap::from_fn(pixels.len(), 1, |x, _| pixels[x])));
    bytes
}

pub(super) fn decode(bytes: &[u8]) -> Option<Font> {
    let (&[first, last, height, width], rest) = bytes.split_first_chunk()?;
    let count = (first..=last).len();
    let common = vec![width; count];
    let (widths, data) = if width == PROPORTIONAL { rest.split_at_checked(count)? } else { (&common[..], rest) };
    let height = usize::from(height);
    let total = widths.iter().map(|&width| usize::from(width) * height).sum();
    let pixels = Packing::Blh.unpack(total, 1, data)?;
    let mut start = 0;
    let mut glyphs = BTreeMap::new();
    for (code, width) in (first..=last).zip(widths.iter().map(|&width| usize::from(width))) {
        if width > 0 {
            glyphs.insert(code, Bitmap::from_fn(width, height, |x, y| pixels.get(start + y * width + x, 0)));
            start += width * height;
        }
    }
    Font::new(glyphs)
}
