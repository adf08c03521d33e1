//! Which characters a host's text can hold in each font, and their codes.

use std::collections::{BTreeMap, BTreeSet};

use kitcomp_device::{Family, MAX_OWN_CHARACTERS};
use kitcomp_eeprom::{Program, Slot};
use rustc_hash::FxHashMap;

use crate::lint::LAST_FONT;
use crate::parts::{BundledFont, CodeTables};
use crate::pass::PassResult;
use crate::{Location, characters};

#[derive(Clone)]
struct FontContents {
    /// The codes that have a glyph.
    codes: BTreeSet<u8>,
    /// The character at each code, as far as that is known. A `.fxt` file does not say.
    characters: BTreeMap<u8, char>,
}

#[derive(Clone, Default)]
pub(crate) struct HostFonts {
    fonts: BTreeMap<u8, FontContents>,
    /// For each text in a template, the font that it is printed in wherever the source uses it.
    in_source: FxHashMap<Location, Option<u8>>,
}

impl HostFonts {
    pub(crate) fn of(pass: &PassResult) -> Self {
        let mut all = Self::default();
        if pass.scope.templates.len() == 0 || pass.report.findings.has_errors() {
            return all;
        }
        let program = pass.scope.slots.program();
        all.fonts.extend((0..=LAST_FONT).filter_map(|number| Some((number, FontContents::in_rom(program, number)?))));
        for (number, stored) in pass.fonts.iter() {
            let codes: BTreeSet<_> = stored.font.glyphs().map(|(code, _)| code).collect();
            let mut characters = stored.source.face.characters(&stored.font);
            characters.extend(codes.iter().filter_map(|&code| Some((code, pass.annotations.shown(number, code)?))));
            let free = pass.annotations.names.characters.range((number, 0)..=(number, u8::MAX));
            characters.extend(free.map(|(&(_, code), &character)| (code, character)));
            all.fonts.insert(number, FontContents { codes, characters });
        }
        for printing in characters::printings(pass).iter().filter(|printing| printing.location.file.expansion.is_some())
        {
            let agreed = all.in_source.entry(printing.location.as_written()).or_insert(printing.font);
            *agreed = agreed.filter(|&font| Some(font) == printing.font);
        }
        all
    }

    /// The font of a template's text, if it is the same in all of the source's uses.
    pub(super) fn in_source(&self, statement: Location) -> Option<u8> {
        *self.in_source.get(&statement.as_written())?
    }

    /// The code of each character that `font` can show. If the font is not known, that is what any font can show.
    pub(super) fn codes(&self, family: Family, font: Option<u8>, tables: &CodeTables) -> BTreeMap<char, u8> {
        let fonts: Vec<_> = match font.and_then(|number| self.fonts.get(&number)) {
            Some(font) => vec![font],
            None => self.fonts.values().collect(),
        };
        // Later entries replace earlier ones. First come the font's own codes, then the table's where the font agrees,
        // and last the codes that the source lists.
        let mut codes = BTreeMap::new();
        for font in fonts.iter().rev() {
            codes.extend(font.characters.iter().map(|(&code, &character)| (character, code)));
        }
        for (code, character) in tables.characters() {
            if tables.code_of(character) == Some(code) && fonts.iter().any(|font| font.may_show(code, character)) {
                codes.insert(character, code);
            }
        }
        let is_own_character = |code| family != Family::Edip && (1..=MAX_OWN_CHARACTERS).contains(&code);
        let has_glyph = |code| is_own_character(code) || fonts.iter().any(|font| font.codes.contains(&code));
        codes.extend(tables.listed().filter(|&(_, code)| has_glyph(code)));

        // A space never becomes `?`. Nor does a no-break space, which programs write when they format numbers.
        let space = *codes.entry(' ').or_insert(b' ');
        for no_break in ['\u{a0}', '\u{202f}'] {
            codes.entry(no_break).or_insert(space);
        }
        codes.retain(|character, _| !character.is_control());
        codes
    }
}

impl FontContents {
    /// The model's own font of this number, unless the source stores another.
    fn in_rom(program: &Program, number: u8) -> Option<Self> {
        let font = program.model.rom_font(number).filter(|_| program.get(Slot::Font(number)).is_none())?;
        let own = BundledFont::on(program.model, number)?;
        let codes: BTreeSet<_> = font.glyphs().map(|(code, _)| code).collect();
        let characters = codes.iter().filter_map(|&code| Some((code, own.character(code)?))).collect();
        Some(Self { codes, characters })
    }

    fn may_show(&self, code: u8, character: char) -> bool {
        self.codes.contains(&code) && self.characters.get(&code).is_none_or(|&shown| shown == character)
    }
}
