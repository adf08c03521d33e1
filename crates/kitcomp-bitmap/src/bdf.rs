//! Adobe's Glyph Bitmap Distribution Format, which most bitmap font editors write.

use std::collections::BTreeMap;

use crate::{Bitmap, FontError, Packing, fxt};

/// A glyph as BDF has it: a tight box of ink, placed relative to the baseline.
#[derive(Default)]
struct Outline {
    line: usize,
    code: Option<u8>,
    advance: i32,
    width: i32,
    height: i32,
    left: i32,
    bottom: i32,
    rows: Vec<u8>,
}

pub(crate) fn read(file: &[u8], code_of: impl Fn(char) -> Option<u8>) -> Result<BTreeMap<u8, Bitmap>, FontError> {
    let (mut ascent, mut descent, mut advance) = (0, 0, 0);
    let mut names_characters = true;
    let mut outlines = BTreeMap::new();
    let mut outline = Outline::default();
    let mut lines = (1..).zip(fxt::lines(file).map(String::from_utf8_lossy));
    let mut last_line = 1;
    while let Some((line, text)) = lines.next() {
        last_line = line;
        let damaged = || FontError::Bdf { line };
        let mut words = text.split_whitespace();
        let keyword = words.next().unwrap_or_default();
        let mut number = || words.next().and_then(|word| word.parse::<i16>().ok()).map(i32::from).ok_or_else(damaged);
        match keyword {
            "FONTBOUNDINGBOX" => {
                let [width, height, _, bottom] = [number()?, number()?, number()?, number()?];
                (advance, ascent, descent) = (width, height + bottom, -bottom);
            }
            "FONT_ASCENT" => ascent = number()?,
            "FONT_DESCENT" => descent = number()?,
            "CHARSET_REGISTRY" => names_characters = text.to_ascii_uppercase().contains("ISO"),
            "STARTCHAR" => outline = Outline { line, advance, ..Outline::default() },
            "ENCODING" => {
                let point = words.next().and_then(|word| word.parse::<u32>().ok());
                outline.code = point.and_then(|point| match names_characters {
                    // The no-break space would be given the space's code.
                    true => char::from_u32(point).and_then(&code_of).filter(|&code| code != b' ' || point == 32),
                    false => u8::try_from(point).ok(),
                });
            }
            "DWIDTH" => outline.advance = number()?,
            "BBX" => {
                [outline.width, outline.height, outline.left, outline.bottom] =
                    [number()?, number()?, number()?, number()?];
            }
            "BITMAP" => {
                let row_len = usize::try_from(outline.width).map_err(|_| damaged())?.div_ceil(8);
                for _ in 0..outline.height {
                    let (line, row) = lines.next().ok_or_else(damaged)?;
                    outline.rows.extend(hex_row(row.trim(), row_len).ok_or(FontError::Bdf { line })?);
                }
            }
            "ENDCHAR" => outlines.extend(outline.code.map(|code| (code, std::mem::take(&mut outline)))),
            "ENDFONT" => return to_cells(&outlines, ascent, descent),
            _ => {}
        }
    }
    Err(FontError::Bdf { line: last_line })
}

fn hex_row(row: &str, len: usize) -> Option<Vec<u8>> {
    (0..len).map(|index| u8::from_str_radix(row.get(2 * index..2 * index + 2)?, 16).ok()).collect()
}

/// Puts each glyph in a cell of the common height. Cells grow where ink would be cut off.
fn to_cells(outlines: &BTreeMap<u8, Outline>, ascent: i32, descent: i32) -> Result<BTreeMap<u8, Bitmap>, FontError> {
    let ascent = outlines.values().map(|outline| outline.bottom + outline.height).fold(ascent, i32::max);
    let descent = outlines.values().map(|outline| -outline.bottom).fold(descent, i32::max);
    let cell = |outline: &Outline| {
        let left = outline.left.max(0);
        let side = |pixels: i32| usize::try_from(pixels).ok().filter(|side| (1..=Packing::MAX_SIDE).contains(side));
        let mut cell = Bitmap::new(side(outline.advance.max(left + outline.width).max(1))?, side(ascent + descent)?);
        let ink =
            Packing::Blh.unpack(outline.width.try_into().ok()?, outline.height.try_into().ok()?, &outline.rows)?;
        cell.stamp(&ink, left as usize, (ascent - outline.bottom - outline.height) as usize);
        Some(cell)
    };
    outlines
        .iter()
        .map(|(&code, outline)| Ok((code, cell(outline).ok_or(FontError::GlyphSize { line: outline.line })?)))
        .collect()
}
