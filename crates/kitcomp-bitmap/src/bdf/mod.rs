//! Adobe's Glyph Bitmap Distribution Format, which most bitmap font editors write.

mod glyph;
mod parse;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::{Bitmap, Charset, FontError};
use glyph::{Glyph, Reach};
use parse::Parsed;
pub(crate) use parse::is_bdf;

/// No code page of one byte has a letter or sign beyond this.
const LAST_IN_CODE_PAGES: char = '\u{25ff}';

#[derive(Clone, Debug)]
pub(crate) struct Bdf {
    file: Parsed,
    charset: Option<Charset>,
    /// Indices into the file's glyphs.
    by_character: BTreeMap<char, usize>,
}

impl Bdf {
    pub(crate) fn read(file: &[u8]) -> Result<Self, FontError> {
        let file = Parsed::read(file)?;
        let charset = file.charset.as_deref().map_or(Some(Charset::UNICODE), Charset::named);
        let characters = file.glyphs.iter().map(|glyph| charset?.character(glyph.number?));
        let by_character = characters.zip(0..).filter_map(|(character, index)| Some((character?, index))).collect();
        Ok(Self { file, charset, by_character })
    }

    pub(crate) fn glyph_count(&self) -> usize {
        self.file.glyphs.len()
    }

    pub(crate) fn has(&self, character: char) -> bool {
        self.by_character.contains_key(&character)
    }

    /// The character of the glyph at `index`.
    pub(crate) fn character(&self, index: usize) -> Option<char> {
        self.charset?.character(self.file.glyphs[index].number?)
    }

    /// `FontSpecific` is known: it says that the codes stand for no characters.
    pub(crate) fn unknown_charset(&self) -> Option<&str> {
        let is_unknown = |name: &&str| self.charset.is_none() && !name.to_ascii_lowercase().contains("fontspecific");
        self.file.charset.as_deref().filter(is_unknown)
    }

    /// The index of the glyph for each code.
    pub(crate) fn coded(&self, code_of: impl Fn(char) -> Option<u8>) -> BTreeMap<u8, usize> {
        let mut coded = self.at_own_codes(&code_of);
        coded.extend(self.by_character.iter().filter_map(|(&character, &index)| {
            // The no-break space would be given the space's code.
            Some((code_of(character).filter(|&code| code != b' ' || character == ' ')?, index))
        }));
        coded
    }

    /// Sources print a DOS font's frames and signs by number, so outside the ISO sets a glyph also
    /// stays at its own code, unless the display has a character there.
    fn at_own_codes(&self, code_of: impl Fn(char) -> Option<u8>) -> BTreeMap<u8, usize> {
        let is_iso = self.file.charset.as_ref().is_none_or(|name| name.to_ascii_uppercase().contains("ISO"));
        if is_iso && self.charset.is_some() {
            return BTreeMap::new();
        }
        let codes = self.file.glyphs.iter().map(|glyph| u8::try_from(glyph.number?).ok());
        let mut own: BTreeMap<_, _> = codes.zip(0..).filter_map(|(code, index)| Some((code?, index))).collect();
        if self.charset.is_some() {
            for taken in ('\0'..=LAST_IN_CODE_PAGES).filter_map(code_of) {
                own.remove(&taken);
            }
        }
        own
    }

    /// Puts the chosen glyphs in cells of one height.
    pub(crate) fn cells(
        &self,
        codes: RangeInclusive<u8>,
        code_of: impl Fn(char) -> Option<u8>,
        added: impl Iterator<Item = (u8, char)>,
    ) -> Result<BTreeMap<u8, Bitmap>, FontError> {
        let mut chosen = self.coded(code_of);
        chosen.retain(|code, _| codes.contains(code));
        chosen.extend(added.filter_map(|(code, character)| Some((code, *self.by_character.get(&character)?))));
        let glyphs = chosen.iter().map(|(&code, &index)| (code, &self.file.glyphs[index]));
        let reach = self.reach(glyphs.clone().map(|(_, glyph)| glyph));
        glyphs.map(|(code, glyph)| Ok((code, glyph.cell(reach)?))).collect()
    }

    /// The font's own ascent and descent, grown where the ink of `chosen` would be cut off.
    fn reach<'a>(&self, chosen: impl Iterator<Item = &'a Glyph> + Clone) -> Reach {
        let side = |stated: Option<i32>, of: fn(Reach) -> i32| {
            let ink = chosen.clone().map(|glyph| of(glyph.bounds.reach())).max().unwrap_or(0);
            // The box around all glyphs says nothing of the chosen ones if another sets its edge.
            let edge = of(self.file.bounds.reach());
            let is_set_by_a_glyph = || self.file.glyphs.iter().any(|glyph| of(glyph.bounds.reach()) == edge);
            ink.max(stated.unwrap_or_else(|| if is_set_by_a_glyph() { edge.min(0) } else { edge }))
        };
        Reach {
            ascent: side(self.file.ascent, |reach| reach.ascent),
            descent: side(self.file.descent, |reach| reach.descent),
        }
    }
}
