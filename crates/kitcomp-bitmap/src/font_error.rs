use miette::Diagnostic;
use thiserror::Error;

/// Why a font file cannot be used. Lines count from 1.
#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum FontError {
    #[error("it holds no glyph")]
    #[diagnostic(help("a .fxt font has a line with a code, such as `65`, and under it rows of `#` and `.`"))]
    Empty,
    #[error("line {line} is not a code, a row of pixels under one, or a comment")]
    #[diagnostic(help(
        "fonts are .fxt or BDF text; in a .fxt, rows hold only `#` and `.`, and comments start with `;`"
    ))]
    Stray { line: usize },
    #[error("the code in line {line} is above 255")]
    #[diagnostic(help("a display has codes 0 to 255; remove the glyph or give it another code"))]
    CodeTooLarge { line: usize },
    #[error("code {code} comes a second time in line {line}")]
    #[diagnostic(help("remove one of the two glyphs"))]
    Duplicate { code: u8, line: usize },
    #[error("the row in line {line} has a width of {found}, but its glyph has {expected}")]
    #[diagnostic(help("fill the shorter rows with `.`"))]
    RaggedRow { line: usize, found: usize, expected: usize },
    #[error("the glyph in line {line} has a height of {found}, but the first has {expected}")]
    #[diagnostic(help("all glyphs of a font have one height; add or remove rows"))]
    UnevenHeight { line: usize, found: usize, expected: usize },
    #[error("the glyph in line {line} is empty, or over 255 pixels wide or high")]
    #[diagnostic(help("give it 1 to 255 rows of 1 to 255 pixels"))]
    GlyphSize { line: usize },
    #[error("the BDF font is damaged or cut short in line {line}")]
    #[diagnostic(help("export the font again from its editor"))]
    Bdf { line: usize },
    #[error("none of its characters has a code on this display")]
    #[diagnostic(help("give the ones that you need codes with a `CodeTable:` before the font"))]
    NoCodes,
    #[error("it is {kind}, not a .fxt, BDF, TrueType or OpenType font")]
    #[diagnostic(help("{advice}"))]
    Foreign { kind: &'static str, advice: &'static str },
}

impl FontError {
    /// What to say of a file in one of the other formats that fonts come in.
    pub fn of_foreign(file: &[u8]) -> Option<Self> {
        const EXPORT: &str = "export it as BDF from a font editor, such as FontForge";
        let (kind, advice) = match file {
            [1, b'f', b'c', b'p', ..] => ("a PCF font", "convert it with pcf2bdf"),
            [0x1F, 0x8B, ..] => ("packed with gzip", "unpack it; pcf2bdf converts a .pcf.gz font as it is"),
            [0x36, 0x04, ..] | [0x72, 0xB5, 0x4A, 0x86, ..] => ("a console font", "convert it with psf2bdf"),
            [b'M', b'Z', ..] => ("a Windows .fon font or a program", EXPORT),
            [0x80, 1, ..] | [b'%', b'!', ..] => ("a PostScript font", EXPORT),
            _ => return None,
        };
        Some(Self::Foreign { kind, advice })
    }
}
