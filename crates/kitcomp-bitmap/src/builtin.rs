use std::sync::OnceLock;

use kitcomp_fonts::signs;
use oem_cp::code_table::DECODING_TABLE_CP437;

use crate::{Font, Typeface};

/// The fonts that a source names as `INTERN4x6` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Micro4x6,
    Mini5x6,
    Standard6x8,
    Bold8x8,
    Large8x16,
}

impl Builtin {
    /// In the order of the KIT's font numbers.
    pub const ALL: [Self; 5] = [Self::Micro4x6, Self::Mini5x6, Self::Standard6x8, Self::Bold8x8, Self::Large8x16];

    pub fn name(self) -> &'static str {
        self.source().0
    }

    /// Looks a name up, in any case.
    pub fn find(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|builtin| builtin.name().eq_ignore_ascii_case(name))
    }

    pub fn font(self) -> &'static Font {
        static FONTS: [OnceLock<Font>; 5] = [const { OnceLock::new() }; 5];
        FONTS[self as usize].get_or_init(|| Font::ours(self.source().1))
    }

    /// The font with `° ± µ ² ³ Ω €`, which have no codes in it.
    pub fn typeface(self) -> Typeface {
        Typeface::ours(self.font(), |code| Some(character(code)), self.source().2)
    }

    /// Whether `font` is this one, whole or cut to a range of codes.
    pub fn contains(self, font: &Font) -> bool {
        self.font().cut(font.codes()).as_ref() == Some(font)
    }

    fn source(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Micro4x6 => ("INTERN4x6", kitcomp_fonts::MICRO_4X6, signs::MICRO_4X6),
            Self::Mini5x6 => ("INTERN5x6", kitcomp_fonts::MINI_5X6, signs::MINI_5X6),
            Self::Standard6x8 => ("INTERN6x8", kitcomp_fonts::STANDARD_6X8, signs::STANDARD_6X8),
            Self::Bold8x8 => ("INTERN8x8", kitcomp_fonts::BOLD_8X8, signs::BOLD_8X8),
            Self::Large8x16 => ("INTERN8x16", kitcomp_fonts::LARGE_8X16, signs::LARGE_8X16),
        }
    }
}

/// What our fonts show at a code from 32 on: code page 437, but for `ß`.
pub(crate) fn character(code: u8) -> char {
    match code {
        ..127 => code.into(),
        127 => '⌂',
        158 => 'ß',
        _ => DECODING_TABLE_CP437[usize::from(code) - 128],
    }
}
