use std::fmt;
use std::sync::Arc;

use kitcomp_bitmap::{Font, look_alike};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::drawing::Face;
use crate::{OutlineError, Style, fit};

const WEB_MARKS: [&[u8]; 2] = [b"wOFF", b"wOF2"];
const MARKS: [&[u8]; 4] = [b"\0\x01\0\0", b"true", b"OTTO", b"ttcf"];

/// Whether a file says that it is an outline font.
pub fn is_outline(file: &[u8]) -> bool {
    MARKS.iter().chain(&WEB_MARKS).any(|mark| file.starts_with(mark))
}

/// One face of a TrueType or OpenType file.
#[derive(Clone)]
pub struct Outline {
    file: Arc<Vec<u8>>,
    index: u32,
    style: Option<Style>,
    /// How many ems ASCII spans in the family that this one stands in for.
    ascii_span: Option<f32>,
}

impl Outline {
    /// Reads a font, or the first of a collection.
    pub fn read(file: Vec<u8>) -> Result<Self, OutlineError> {
        Self::read_face(file, 0)
    }

    pub(crate) fn read_face(file: Vec<u8>, index: u32) -> Result<Self, OutlineError> {
        if WEB_MARKS.iter().any(|mark| file.starts_with(mark)) {
            return Err(OutlineError::WebFont);
        }
        if !is_outline(&file) {
            return Err(OutlineError::UnknownFormat);
        }
        let outline = Self { file: Arc::new(file), index, style: None, ascii_span: None };
        let font = outline.font()?;
        let mut tables = font.table_directory().table_records().iter();
        if let Some(cut) = tables.find(|table| table.length() > 0 && font.table_data(table.tag()).is_none()) {
            return Err(OutlineError::damaged(format_args!("its table `{}` runs past the end", cut.tag())));
        }
        if font.head().map_err(OutlineError::damaged)?.units_per_em() == 0 {
            return Err(OutlineError::damaged("its em has no size"));
        }
        font.outline_glyphs().format().ok_or(OutlineError::NoOutlines)?;
        Ok(outline)
    }

    /// The face made bold or italic, where it is not so already.
    pub fn styled(self, style: Style) -> Self {
        Self { style: Some(style), ..self }
    }

    pub(crate) fn spanning(self, ascii_span: Option<f32>) -> Self {
        Self { ascii_span, ..self }
    }

    pub fn has(&self, character: char) -> bool {
        self.font().is_ok_and(|font| glyph_of(&font, character).is_some())
    }

    /// Draws each character at its code, at the size at which their ink fills `height` rows. Those that
    /// the font lacks are left out.
    pub fn render(&self, characters: &[(u8, char)], height: u8) -> Result<Font, OutlineError> {
        let font = self.font()?;
        let known = characters
            .iter()
            .filter_map(|&(code, character)| Some(fit::Wanted { code, character, glyph: glyph_of(&font, character)? }));
        let has_ascii = ('!'..='~').all(|ascii| characters.iter().any(|&(_, character)| character == ascii));
        let largest_em = self.ascii_span.filter(|_| has_ascii).map(|span| f32::from(height) / span);
        fit::font(&Face::new(&font, self.style), &known.collect::<Vec<_>>(), height, largest_em)
    }

    fn font(&self) -> Result<FontRef<'_>, OutlineError> {
        FontRef::from_index(&self.file, self.index).map_err(OutlineError::damaged)
    }
}

fn glyph_of(font: &FontRef, character: char) -> Option<GlyphId> {
    let map = font.charmap();
    let glyph = |character: char| map.map(character).filter(|&glyph| glyph != GlyphId::NOTDEF);
    glyph(character).or_else(|| glyph(look_alike(character)?))
}

impl fmt::Debug for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Outline(face {} of {} bytes, {:?})", self.index, self.file.len(), self.style)
    }
}
