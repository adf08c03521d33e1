//! The `FH7` font: a header, a width and offset for each code, then BLH rows.

use std::collections::BTreeMap;

use kitcomp_bitmap::{Font, Packing};

use crate::word::{word, word_at};

const MAGIC: &[u8] = b"FH7";
const HEADER_LEN: usize = 16;
const ENTRY_LEN: usize = 3;

pub(super) fn encode(font: &Font) -> Vec<u8> {
    let codes = font.codes();
    let mut bytes = MAGIC.to_vec();
    bytes.extend([
        font.is_monospaced().into(),
        *codes.start(),
        *codes.end(),
        font.max_width() as u8,
        font.height() as u8,
    ]);
    bytes.extend(word(HEADER_LEN + ENTRY_LEN * codes.len()));
    bytes.resize(HEADER_LEN, 0);
    let mut rows = Vec::new();
    for glyph in codes.map(|code| font.glyph(code)) {
        bytes.push(glyph.map_or(0, |glyph| glyph.width() as u8));
        bytes.extend(word(rows.len()));
        rows.extend(glyph.map(|glyph| Packing::Blh.pack(glyph)).unwrap_or_default());
    }
    bytes.extend(rows);
    bytes
}

/// The font that `bytes` starts with, and its length.
pub(super) fn decode(bytes: &[u8]) -> Option<(Font, usize)> {
    let &[_, first, last, _, height] = bytes.strip_prefix(MAGIC)?.first_chunk()?;
    let (height, rows_at) = (usize::from(height), word_at(bytes, 8)?);
    let mut glyphs = BTreeMap::new();
    let mut len = rows_at;
    for (index, code) in (first..=last).enumerate() {
        let entry = HEADER_LEN + ENTRY_LEN * index;
        let (width, start) = (usize::from(*bytes.get(entry)?), rows_at + word_at(bytes, entry + 1)?);
        if width > 0 {
            // Glyphs that overlapped would let a small file unpack to a huge font.
            let rows = bytes.get(start..).filter(|_| start >= len)?;
            glyphs.insert(code, Packing::Blh.unpack(width, height, rows)?);
            len = start + Packing::Blh.data_len(width, height);
        }
    }
    Some((Font::new(glyphs)?, len))
}
