use std::ops::RangeInclusive;

use miette::Diagnostic;
use thiserror::Error;

/// Why a font that could be drawn may not look as its user expects.
#[derive(Clone, Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    #[error("it is a pixel font whose own height is {own}, so {}", at_other_height(*height, *drawn))]
    #[diagnostic(help("use a height of {own}, or a multiple of it"))]
    PixelHeight {
        own: u8,
        height: u8,
        /// How high it was drawn, or `None` if it had to be shrunk.
        drawn: Option<u8>,
    },
    #[error("it has only bitmaps, so {}", at_other_height(*height, Some(*drawn)))]
    #[diagnostic(help("its bitmaps of these characters have a height of {}", either(heights)))]
    BitmapHeight { heights: Vec<u8>, height: u8, drawn: u8 },
    #[error("it draws nothing for {}", some_of(.0))]
    #[diagnostic(help("the font has empty glyphs there; leave these characters out, or use another font"))]
    BlankGlyphs(Vec<char>),
    #[error("it draws nothing for any of the chosen characters")]
    #[diagnostic(help("{}", where_else(visible.as_ref())))]
    AllBlank {
        /// The first and the last character that it does draw.
        visible: Option<RangeInclusive<char>>,
    },
}

fn at_other_height(height: u8, drawn: Option<u8>) -> String {
    match drawn {
        Some(drawn) => format!("at a height of {height} it is drawn {drawn} high, and the other rows stay blank"),
        None => format!("at a height of {height} it loses some of its pixels"),
    }
}

/// Such as `12, 15 or 19`.
pub(crate) fn either(heights: &[u8]) -> String {
    match &heights.iter().map(u8::to_string).collect::<Vec<_>>()[..] {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        one => one.concat(),
    }
}

fn some_of(characters: &[char]) -> String {
    const MOST: usize = 8;
    let name = |&c: &char| {
        if c.is_alphanumeric() || c.is_ascii() { format!("`{c}`") } else { format!("U+{:04X}", u32::from(c)) }
    };
    let names = characters.iter().take(MOST).map(name).collect::<Vec<_>>().join(", ");
    if characters.len() > MOST { format!("{names} and {} more", characters.len() - MOST) } else { names }
}

fn where_else(visible: Option<&RangeInclusive<char>>) -> String {
    match visible.map(|range| [*range.start(), *range.end()].map(u32::from)) {
        Some([first, last]) => format!("its characters have the Unicode numbers {first}-{last} (${first:X}-${last:X})"),
        None => "use another font".to_owned(),
    }
}
