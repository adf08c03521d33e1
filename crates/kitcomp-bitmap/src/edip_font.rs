use std::sync::OnceLock;

use kitcomp_fonts::{edip, signs};

use crate::{Font, Typeface, builtin};

/// Stand-ins for the fonts of a new eDIP240-7. The heights and codes are the unit's, and so are the
/// widths of the monospaced ones. The glyphs are ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdipFont {
    /// The only one in ROM.
    Terminal8x8,
    Micro4x6,
    Standard6x8,
    Bold7x12,
    Text10,
    Heading14,
    Title30,
    Digits57,
}

impl EdipFont {
    /// In the order of the unit's font numbers, from 0.
    pub const ALL: &[Self] = &[
        Self::Terminal8x8,
        Self::Micro4x6,
        Self::Standard6x8,
        Self::Bold7x12,
        Self::Text10,
        Self::Heading14,
        Self::Title30,
        Self::Digits57,
    ];

    /// The font that a new unit has under this number.
    pub fn numbered(number: u8) -> Option<Self> {
        Self::ALL.get(usize::from(number)).copied()
    }

    pub fn name(self) -> &'static str {
        self.source().0
    }

    /// Looks a name up, in any case.
    pub fn find(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|font| font.name().eq_ignore_ascii_case(name))
    }

    pub fn font(self) -> &'static Font {
        static FONTS: [OnceLock<Font>; EdipFont::ALL.len()] = [const { OnceLock::new() }; EdipFont::ALL.len()];
        FONTS[self as usize].get_or_init(|| Font::ours(self.source().1))
    }

    /// The font with those of `° ± µ ² ³ Ω €` that have no codes in it. The digits get only `°` and `±`.
    pub fn typeface(self) -> Typeface {
        Typeface::ours(self.font(), |code| self.character(code), self.source().2)
    }

    /// The character that the font shows for `code`, if it has a glyph there.
    pub fn character(self, code: u8) -> Option<char> {
        self.font().glyph(code).map(|_| match code {
            128 => '€',
            254 => '³',
            255 => '¯',
            _ => builtin::character(code),
        })
    }

    /// The code at which the font has `character`. Of the two for `ß`, that of code page 437.
    pub fn code(self, character: char) -> Option<u8> {
        self.font().codes().rev().find(|&code| self.character(code) == Some(character))
    }

    fn source(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Terminal8x8 => ("EDIP8x8", edip::TERMINAL_8X8, signs::BOLD_8X8),
            Self::Micro4x6 => ("EDIP4x6", edip::MICRO_4X6, signs::MICRO_4X6),
            Self::Standard6x8 => ("EDIP6x8", edip::STANDARD_6X8, signs::STANDARD_6X8),
            Self::Bold7x12 => ("EDIP7x12", edip::BOLD_7X12, signs::BOLD_7X12),
            Self::Text10 => ("EDIP10", edip::TEXT_10, signs::TEXT_10),
            Self::Heading14 => ("EDIP14", edip::HEADING_14, signs::HEADING_14),
            Self::Title30 => ("EDIP30", edip::TITLE_30, signs::TITLE_30),
            Self::Digits57 => ("EDIP57", edip::DIGITS_57, signs::DIGITS_57),
        }
    }
}
