use miette::Diagnostic;
use thiserror::Error;

use crate::{flaw, substitutes};

/// Why an outline font cannot be used.
#[derive(Clone, Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutlineError {
    #[error("it is neither a TrueType nor an OpenType font")]
    #[diagnostic(help("use a .ttf, .otf or .ttc file"))]
    UnknownFormat,
    #[error("it is a font packed for the web")]
    #[diagnostic(help("use the same font's .ttf or .otf file"))]
    WebFont,
    #[error("the font is damaged or cut short: {0}")]
    #[diagnostic(help("copy or download the file again"))]
    Damaged(String),
    #[error("it has no outlines that can be read")]
    #[diagnostic(help("export it as TrueType or BDF from a font editor"))]
    NoOutlines,
    #[error("its glyphs are pictures in colour, which cannot be drawn in black and white")]
    #[diagnostic(help("use the font's black and white version, or store each symbol with `Picture:`"))]
    ColourGlyphs,
    #[error("it has only bitmaps, and none is as low as {height}")]
    #[diagnostic(help("its bitmaps of these characters have a height of {}", flaw::either(heights)))]
    BitmapsTooHigh { heights: Vec<u8>, height: u8 },
    #[error("it has none of the chosen characters")]
    #[diagnostic(help("choose other codes or another font"))]
    NoCharacters,
    #[error("at this height, its `{character}` is over 255 pixels wide")]
    #[diagnostic(help("choose a lower height; the ink of the chosen characters is made to fill it"))]
    TooWide { character: char },
    #[error("its characters cannot be drawn at a height of {height}")]
    #[diagnostic(help("text needs a height of about 8 pixels or more"))]
    TooLow { height: u8 },
}

impl OutlineError {
    pub(crate) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}

/// Why a family cannot be had.
#[derive(Clone, Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindError {
    #[error("the font family `{family}` is neither beside the source nor installed")]
    NotFound {
        family: String,
        #[help]
        advice: String,
    },
    #[error("{path} cannot be used: {cause}")]
    #[diagnostic(help("install the font again, or put a sound copy beside the source"))]
    Unusable { path: String, cause: String },
}

impl FindError {
    pub fn not_found(family: &str) -> Self {
        const COPY: &str = "put its .ttf or .otf file beside the source";
        let advice = match substitutes::free_one(family) {
            Some(free) => format!("install {free}, or {COPY}"),
            None => format!("install it, or {COPY}; Windows keeps its fonts in C:\\Windows\\Fonts"),
        };
        Self::NotFound { family: family.to_owned(), advice }
    }
}
