//! What a stored font is drawn from.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use kitcomp_bitmap::{Builtin, EdipFont, Font, FontError, Typeface};
use kitcomp_device::{Family, Model};
use kitcomp_outline::{Flaw, Outline};

use super::code_tables::CodeTables;

#[derive(Debug)]
pub(crate) enum DrawError {
    /// The font has glyphs, but none among the codes asked for.
    OutOfRange {
        has: RangeInclusive<u8>,
        asked: RangeInclusive<u8>,
    },
    Other(Box<dyn miette::Diagnostic + Send + Sync>),
}

/// A font that comes with kitcomp, and that a source stores by its name.
#[derive(Clone, Copy)]
pub(crate) enum BundledFont {
    Kit(Builtin),
    Edip(EdipFont),
}

impl BundledFont {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Builtin::ALL.map(Self::Kit).into_iter().chain(EdipFont::ALL.iter().copied().map(Self::Edip))
    }

    /// The one that a new unit has under this number.
    pub(crate) fn on(model: &Model, number: u8) -> Option<Self> {
        model.builtin_font(number).map(Self::Kit).or_else(|| model.factory_font(number).map(Self::Edip))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Kit(font) => font.name(),
            Self::Edip(font) => font.name(),
        }
    }

    pub(crate) fn font(self) -> &'static Font {
        match self {
            Self::Kit(font) => font.font(),
            Self::Edip(font) => font.font(),
        }
    }

    /// The font with its extra signs, such as `°`. Unpacking those takes time, so this is called only when they are
    /// needed.
    pub(crate) fn typeface(self) -> Typeface {
        match self {
            Self::Kit(font) => font.typeface(),
            Self::Edip(font) => font.typeface(),
        }
    }

    pub(crate) fn character(self, code: u8) -> Option<char> {
        match self {
            Self::Kit(_) => Family::Kit.decode_char(code),
            Self::Edip(font) => font.character(code),
        }
    }
}

/// Glyphs, and which of them the source asks for.
pub(crate) enum Face {
    Own(BundledFont, RangeInclusive<u8>),
    /// A `.fxt` or BDF file, with the code tables as they were at its line.
    File(Typeface, RangeInclusive<u8>, CodeTables),
    Outline {
        outline: Outline,
        characters: BTreeMap<u8, char>,
        height: u8,
    },
}

impl Face {
    /// Which characters it could draw, whatever their codes.
    pub(crate) fn repertoire(&self) -> Box<dyn Fn(char) -> bool + '_> {
        match self {
            Self::Own(own, _) => {
                let typeface = own.typeface();
                Box::new(move |character| typeface.has(character))
            }
            Self::File(typeface, ..) => Box::new(|character| typeface.has(character)),
            Self::Outline { outline, .. } => Box::new(|character| outline.has(character)),
        }
    }

    /// The glyphs asked for and the `added` characters at their codes, and what may surprise the user about them.
    pub(crate) fn draw(&self, added: &[(u8, char)]) -> Result<(Font, Vec<Flaw>), DrawError> {
        let missed = |has, asked: &RangeInclusive<u8>| DrawError::OutOfRange { has, asked: asked.clone() };
        let font = match self {
            Self::Own(own, codes) if added.is_empty() => {
                own.font().cut(codes.clone()).ok_or_else(|| missed(own.font().codes(), codes))
            }
            Self::Own(own, codes) => {
                own.typeface().font(codes.clone(), |_| None, added).map_err(|error| DrawError::Other(error.into()))
            }
            Self::File(typeface, codes, tables) => {
                let code_of = |character| tables.code_of(character);
                typeface.font(codes.clone(), code_of, added).map_err(|error| match (error, typeface.codes(code_of)) {
                    (FontError::Empty, Some(has)) => missed(has, codes),
                    (error, _) => DrawError::Other(error.into()),
                })
            }
            Self::Outline { outline, characters, height } => {
                let asked = characters.iter().map(|(&code, &character)| (code, character));
                // An added character takes the place of one that the font lacks.
                let all: BTreeMap<_, _> = asked.chain(added.iter().copied()).collect();
                let drawn =
                    outline.draw(&Vec::from_iter(all), *height).map_err(|error| DrawError::Other(error.into()))?;
                return Ok((drawn.font, drawn.flaws));
            }
        };
        Ok((font?, Vec::new()))
    }

    /// The character at each code of `font`, which was drawn with none added. A `.fxt` file does not say.
    pub(crate) fn characters(&self, font: &Font) -> BTreeMap<u8, char> {
        let mut characters = match self {
            Self::Own(own, codes) => codes.clone().filter_map(|code| Some((code, own.character(code)?))).collect(),
            Self::File(typeface, _, tables) => {
                tables.characters().into_iter().filter(|&(_, c)| typeface.has(c)).collect()
            }
            Self::Outline { characters, .. } => characters.clone(),
        };
        characters.retain(|&code, _| font.glyph(code).is_some());
        characters
    }
}
