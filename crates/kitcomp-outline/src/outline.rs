use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use kitcomp_bitmap::{Bitmap, Font, look_alike};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::drawing::Face;
use crate::fit::{Fit, Wanted};
use crate::{Flaw, OutlineError, Style, strike};

const WEB_MARKS: [&[u8]; 2] = [b"wOFF", b"wOF2"];
const MARKS: [&[u8]; 4] = [b"\0\x01\0\0", b"true", b"OTTO", b"ttcf"];
/// A font has no more glyphs than this. A damaged one may claim far more characters.
const MAX_MAPPINGS: usize = 1 << 16;

/// Whether a file says that it is an outline font.
pub fn is_outline(file: &[u8]) -> bool {
    MARKS.iter().chain(&WEB_MARKS).any(|mark| file.starts_with(mark))
}

/// One face of a TrueType or OpenType file.
#[derive(Clone)]
pub struct Outline {
    file: Arc<Vec<u8>>,
    index: u32,
    /// The index of one of a variable font's named styles.
    named_style: Option<usize>,
    style: Style,
    /// How many ems ASCII spans in the family that this one stands in for.
    ascii_span: Option<f32>,
}

/// A font that was drawn, and what its user should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendering {
    pub font: Font,
    pub flaws: Vec<Flaw>,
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
        let outline =
            Self { file: Arc::new(file), index, named_style: None, style: Style::default(), ascii_span: None };
        let font = outline.font()?;
        let mut tables = font.table_directory().table_records().iter();
        if let Some(cut) = tables.find(|table| table.length() > 0 && font.table_data(table.tag()).is_none()) {
            return Err(OutlineError::damaged(format_args!("its table `{}` runs past the end", cut.tag())));
        }
        if font.head().map_err(OutlineError::damaged)?.units_per_em() == 0 {
            return Err(OutlineError::damaged("its em has no size"));
        }
        if font.outline_glyphs().format().is_none() && strike::strikes(&font).is_empty() {
            return Err(if strike::has_colour_glyphs(&font) {
                OutlineError::ColourGlyphs
            } else {
                OutlineError::NoOutlines
            });
        }
        Ok(outline)
    }

    /// The face made bold or italic, where it is not so already.
    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(crate) fn in_named_style(self, named_style: Option<usize>) -> Self {
        Self { named_style, ..self }
    }

    pub(crate) fn spanning(self, ascii_span: Option<f32>) -> Self {
        Self { ascii_span, ..self }
    }

    pub fn has(&self, character: char) -> bool {
        self.font().is_ok_and(|font| glyph_of(&font, character).is_some())
    }

    /// As [`Outline::draw`], without the flaws.
    pub fn render(&self, characters: &[(u8, char)], height: u8) -> Result<Font, OutlineError> {
        self.draw(characters, height).map(|rendering| rendering.font)
    }

    /// Draws each character at its code, at the size at which their ink fills `height` rows. Those that
    /// the font lacks are left out.
    pub fn draw(&self, characters: &[(u8, char)], height: u8) -> Result<Rendering, OutlineError> {
        let font = self.font()?;
        let face = Face::new(&font, self.named_style, self.style);
        let find =
            |&(code, character): &(u8, char)| Some(Wanted { code, character, glyph: glyph_of(&font, character)? });
        let wanted: Vec<_> = characters.iter().filter_map(find).collect();
        let has_ascii = ('!'..='~').all(|ascii| characters.iter().any(|&(_, character)| character == ascii));
        let largest_em = self.ascii_span.filter(|_| has_ascii).map(|span| f32::from(height) / span);
        let mut rendering = match wanted.is_empty() {
            true => only_a_space(characters, height).ok_or(OutlineError::NoCharacters)?,
            false => Fit { face: &face, wanted: &wanted, height }.render(largest_em)?,
        };

        let has_ink = |code| rendering.font.glyph(code).is_some_and(|glyph| glyph.pixels().contains(&true));
        let blank = wanted.iter().filter(|wanted| should_be_visible(wanted.character) && !has_ink(wanted.code));
        let blank: Vec<_> = blank.map(|wanted| wanted.character).collect();
        let is_all_blank = !rendering.font.codes().any(has_ink);
        if is_all_blank && !blank.is_empty() && strike::has_colour_glyphs(&font) {
            return Err(OutlineError::ColourGlyphs);
        } else if is_all_blank && characters.iter().any(|&(_, character)| should_be_visible(character)) {
            rendering.flaws.push(Flaw::AllBlank { visible: visible_range(&font, &face) });
        } else if !blank.is_empty() {
            rendering.flaws.push(Flaw::BlankGlyphs(blank));
        }
        Ok(rendering)
    }

    fn font(&self) -> Result<FontRef<'_>, OutlineError> {
        FontRef::from_index(&self.file, self.index).map_err(OutlineError::damaged)
    }
}

/// An icon font may not even have a space. It is given one, so that it can be stored before its icons are known.
fn only_a_space(characters: &[(u8, char)], height: u8) -> Option<Rendering> {
    let &(code, _) = characters.iter().find(|&&(_, character)| character == ' ')?;
    let space = Bitmap::new(usize::from(height).div_ceil(2), height.into());
    Some(Rendering { font: Font::new([(code, space)].into())?, flaws: Vec::new() })
}

/// The first and the last character for which a font draws something.
fn visible_range(font: &FontRef, face: &Face) -> Option<RangeInclusive<char>> {
    let mappings: Vec<_> = font.charmap().mappings().take(MAX_MAPPINGS).collect();
    let mut visible = mappings.into_iter().filter_map(|(number, glyph)| {
        char::from_u32(number).filter(|&character| should_be_visible(character) && face.is_visible(glyph))
    });
    let first = visible.next()?;
    Some(first..=visible.next_back().unwrap_or(first))
}

/// Spaces draw nothing, and neither do the soft hyphen and the marks that only steer a text.
fn should_be_visible(character: char) -> bool {
    let is_mark = matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}');
    !character.is_whitespace() && !character.is_control() && !is_mark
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
