//! Characters that a font lacks, or has at another code.

use kitcomp_bitmap::{Bitmap, EdipFont, Font};
use kitcomp_device::{Element, Family, MAX_OWN_CHARACTERS};
use kitcomp_eeprom::Slot;

use super::subject::{Site, Subject};
use super::texts::Text;
use crate::annotations::TypedCharacter;
use crate::{Code, Diagnostic};

/// Has every character of the vendor's fonts, at their codes.
const VENDOR_CODES: EdipFont = EdipFont::Standard6x8;

pub(super) fn missing_glyph(subject: &Subject, site: &Site, text: &Text, number: Option<u8>) -> Option<Diagnostic> {
    // Control codes steer the terminal.
    let number = number.filter(|_| text.element != Element::Terminal)?;
    let (family, font) = (subject.model.family, subject.font(number)?);
    let typed = |code| subject.annotations.typed(site.location).iter().find(|typed| typed.code == code);
    let is_excused = |code| match family {
        Family::Edip => typed(code).is_some_and(|typed| FontCodes::of(subject, number, font).is_misplaced(typed)),
        // The host may have defined these as own characters.
        _ => (1..=MAX_OWN_CHARACTERS).contains(&code),
    };
    let code = text.distinct_codes().find(|&code| font.glyph(code).is_none() && !is_excused(code))?;
    let character = typed(code).map(|typed| typed.character).or_else(|| family.decode_char(code));
    let character = character.map_or(format!("code {code}"), |c| format!("`{c}` (code {code})"));
    let message = format!("{} has no glyph for {character}", subject.name(Slot::Font(number)));
    let (first, last) = font.codes().into_inner();
    let is_stored = subject.is_defined(Slot::Font(number));
    let way_out =
        if family == Family::Edip && is_stored && !code.is_ascii() && typed(code).is_some_and(is_windows_coded) {
            let page = if has_vendor_codes(font) { "CP437" } else { "CP1252" };
            format!("with `CodeTable: {page}` before the text, the font gets this one too if it can draw it")
        } else {
            "choose another font or character".to_owned()
        };
    let help = format!("its glyphs lie between codes {first} and {last}; {way_out}");
    Some(Code::MissingGlyph.at(subject.tail(site), message).help(help))
}

/// A character that an eDIP source stores as Windows-1252, in a font with other codes.
pub(super) fn wrong_character(subject: &Subject, site: &Site, text: &Text, number: Option<u8>) -> Option<Diagnostic> {
    if subject.model.family != Family::Edip || text.bytes.is_ascii() {
        return None;
    }
    let typed = subject.annotations.typed(site.location);
    let suspect = |code| typed.iter().find(|typed| typed.code == code && is_windows_coded(typed));
    let mut suspects = text.distinct_codes().filter_map(suspect);
    let Some(number) = number else {
        let fonts: Vec<_> = subject.fonts().map(|(number, font)| FontCodes::of(subject, number, font)).collect();
        let &TypedCharacter { character, code, location, .. } =
            suspects.find(|typed| !fonts.iter().any(|codes| codes.has(typed)))?;
        let message = format!("`{character}` is stored as code {code}, but none of the fonts has it there");
        let found = fonts.iter().find_map(|codes| codes.code(character));
        return Some(Code::WrongCharacter.at(location, message).help(advice(character, found)));
    };
    let codes = FontCodes::of(subject, number, subject.font(number)?);
    let &TypedCharacter { character, code, location, .. } = suspects.find(|typed| codes.is_misplaced(typed))?;
    let shown = match (codes.character(code), codes.font.glyph(code).is_some_and(has_ink)) {
        (Some(other), _) => format!("`{other}`"),
        (None, true) => "something else".to_owned(),
        (None, false) => "nothing".to_owned(),
    };
    let font = subject.name(Slot::Font(number));
    let message = format!("`{character}` is stored as code {code}, for which {font} shows {shown}");
    Some(Code::WrongCharacter.at(location, message).help(advice(character, codes.code(character))))
}

/// If a character has any other code, a `CodeTable:` chose that on purpose, and it is not questioned.
/// Neither is a special space that is stored as a plain one.
fn is_windows_coded(typed: &TypedCharacter) -> bool {
    typed.code != b' ' && Family::Edip.encode_char(typed.character) == Some(typed.code)
}

fn has_ink(glyph: &Bitmap) -> bool {
    glyph.pixels().contains(&true)
}

/// `found` is the code at which a font does have the character.
fn advice(character: char, found: Option<u8>) -> String {
    match found {
        Some(_) if found == VENDOR_CODES.code(character) => {
            "the font has the codes of code page 437; put `CodeTable: CP437` before the text".to_owned()
        }
        Some(code) => format!("put `CodeTable: 1`, then `'{character}' = {code}`, before the text"),
        None => "store a font that has it; the unit's own have only the characters of `CodeTable: CP437`".to_owned(),
    }
}

/// Which character a font shows for which code, as far as that can be told.
struct FontCodes<'a> {
    subject: &'a Subject<'a>,
    number: u8,
    font: &'a Font,
    has_vendor_codes: bool,
}

impl<'a> FontCodes<'a> {
    fn of(subject: &'a Subject<'a>, number: u8, font: &'a Font) -> Self {
        Self { subject, number, font, has_vendor_codes: has_vendor_codes(font) }
    }

    fn character(&self, code: u8) -> Option<char> {
        self.font.glyph(code)?;
        match self.subject.model.factory_font(self.number) {
            Some(rom) if !self.subject.is_defined(Slot::Font(self.number)) => rom.character(code),
            _ => {
                let guessed = || VENDOR_CODES.character(code).filter(|_| self.has_vendor_codes);
                self.subject.annotations.shown(self.number, code).or_else(guessed)
            }
        }
    }

    fn code(&self, character: char) -> Option<u8> {
        self.font.codes().rev().find(|&code| self.character(code) == Some(character))
    }

    /// Whether the character is at its code, or may be.
    fn has(&self, typed: &TypedCharacter) -> bool {
        match self.character(typed.code) {
            Some(shown) => shown == typed.character,
            None => self.font.glyph(typed.code).is_some() && !self.has_vendor_codes,
        }
    }

    /// Whether the code is at fault. If the font has neither it nor the character, a glyph is missing.
    fn is_misplaced(&self, typed: &TypedCharacter) -> bool {
        let has_either = || self.font.glyph(typed.code).is_some() || self.code(typed.character).is_some();
        is_windows_coded(typed) && !self.has(typed) && has_either()
    }
}

/// A font file does not say what its glyphs are. But the vendor's have `ü` at a code that Windows-1252
/// leaves empty, so see which of its two codes has the glyph that looks more like a `u`.
fn has_vendor_codes(font: &Font) -> bool {
    let inked = |code: Option<u8>| font.glyph(code?).filter(|glyph| has_ink(glyph));
    let (dos, windows) = (inked(VENDOR_CODES.code('ü')), inked(Family::Edip.encode_char('ü')));
    let (Some(dos), Some(windows), Some(plain)) = (dos, windows, font.glyph(b'u')) else {
        return dos.is_some();
    };
    let distance = |glyph: &Bitmap| {
        let pixels = (0..font.height()).flat_map(|y| (0..font.max_width()).map(move |x| (x, y)));
        pixels.filter(|&(x, y)| glyph.get(x, y) != plain.get(x, y)).count()
    };
    distance(dos) < distance(windows)
}
