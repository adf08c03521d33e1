use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::bdf::{self, Bdf};
use crate::{Bitmap, Font, FontError, fxt, look_alike};

/// A font before its glyphs have a display's codes. It may know them by character, so that a
/// character without a code can be given one.
#[derive(Clone, Debug)]
pub struct Typeface(Glyphs);

#[derive(Clone, Debug)]
enum Glyphs {
    Coded(Coded),
    Bdf(Bdf),
}

/// A font whose codes are settled. Only our own know characters too.
#[derive(Clone, Debug)]
struct Coded {
    font: Font,
    characters: BTreeMap<u8, char>,
    by_character: BTreeMap<char, Bitmap>,
}

impl Typeface {
    /// Reads a `.fxt` or BDF file, told apart by content.
    pub fn read(file: &[u8]) -> Result<Self, FontError> {
        if bdf::is_bdf(file) {
            return Ok(Self(Glyphs::Bdf(Bdf::read(file)?)));
        }
        let font = fxt::read_font(file).map_err(|error| FontError::of_foreign(file).unwrap_or(error))?;
        Ok(Self(Glyphs::Coded(Coded { font, characters: BTreeMap::new(), by_character: BTreeMap::new() })))
    }

    /// One of our fonts, with the `.fxt` text of the signs that it has no codes for.
    pub(crate) fn ours(font: &Font, character: impl Fn(u8) -> Option<char>, signs: &str) -> Self {
        let signs = Font::ours(signs);
        let uncoded = signs.glyphs().map(|(code, glyph)| (kitcomp_fonts::signs::character(code), glyph));
        let all = uncoded.chain(font.glyphs().map(|(code, glyph)| (character(code), glyph)));
        let by_character = all.filter_map(|(character, glyph)| Some((character?, glyph.clone()))).collect();
        let characters = font.glyphs().filter_map(|(code, _)| Some((code, character(code)?))).collect();
        Self(Glyphs::Coded(Coded { font: font.clone(), characters, by_character }))
    }

    /// The character that the glyph at `code` shows, if that is known.
    pub fn character(&self, code: u8, code_of: impl Fn(char) -> Option<u8>) -> Option<char> {
        match &self.0 {
            Glyphs::Coded(coded) => coded.characters.get(&code).copied(),
            Glyphs::Bdf(bdf) => bdf.character(*bdf.coded(code_of).get(&code)?),
        }
    }

    /// Whether it knows a glyph as this character's. A `.fxt` font knows none.
    pub fn has(&self, character: char) -> bool {
        self.spelling(character).is_some()
    }

    /// The name of a BDF font's character set, if we do not know it. Its codes are then taken as they are.
    pub fn unknown_charset(&self) -> Option<&str> {
        match &self.0 {
            Glyphs::Coded(_) => None,
            Glyphs::Bdf(bdf) => bdf.unknown_charset(),
        }
    }

    /// From the first code that has a glyph to the last. `code_of` gives the display's code for a character.
    pub fn codes(&self, code_of: impl Fn(char) -> Option<u8>) -> Option<RangeInclusive<u8>> {
        match &self.0 {
            Glyphs::Coded(coded) => Some(coded.font.codes()),
            Glyphs::Bdf(bdf) => {
                let coded = bdf.coded(code_of);
                Some(*coded.first_key_value()?.0..=*coded.last_key_value()?.0)
            }
        }
    }

    /// The glyphs within `codes`, and each `added` character that it [has](Self::has) at the code given.
    /// Only these decide a BDF font's height.
    pub fn font(
        &self,
        codes: RangeInclusive<u8>,
        code_of: impl Fn(char) -> Option<u8>,
        added: &[(u8, char)],
    ) -> Result<Font, FontError> {
        let added = added.iter().filter_map(|&(code, character)| Some((code, self.spelling(character)?)));
        let glyphs = match &self.0 {
            Glyphs::Coded(Coded { font, by_character, .. }) => {
                let kept = font.glyphs().filter(|(code, _)| codes.contains(code));
                let all = kept.chain(added.map(|(code, character)| (code, &by_character[&character])));
                all.map(|(code, glyph)| (code, glyph.clone())).collect()
            }
            Glyphs::Bdf(bdf) => bdf.cells(codes, &code_of, added)?,
        };
        Font::new(glyphs).ok_or_else(|| match &self.0 {
            Glyphs::Bdf(bdf) if bdf.glyph_count() > 0 && self.codes(code_of).is_none() => FontError::NoCodes,
            _ => FontError::Empty,
        })
    }

    /// The character itself, or its look-alike if only that has a glyph.
    fn spelling(&self, character: char) -> Option<char> {
        [Some(character), look_alike(character)].into_iter().flatten().find(|character| match &self.0 {
            Glyphs::Coded(coded) => coded.by_character.contains_key(character),
            Glyphs::Bdf(bdf) => bdf.has(*character),
        })
    }
}

impl Font {
    /// Reads a `.fxt` or BDF file, told apart by content.
    ///
    /// A BDF font names characters, not codes; `code_of` gives the display's code for one.
    pub fn read(file: &[u8], code_of: impl Fn(char) -> Option<u8>) -> Result<Self, FontError> {
        Typeface::read(file)?.font(0..=u8::MAX, code_of, &[])
    }
}
