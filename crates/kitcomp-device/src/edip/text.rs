//! Where the characters of an eDIP's text land. The simulator draws by this, and the checks measure by it.

use kitcomp_bitmap::Font;

use super::{Anchor, Setting};
use crate::{Align, Rect, Zoom};

const NEW_LINE: u8 = b'|';
const BLINK: u8 = b'~';
const INVERT: u8 = b'@';
/// Makes a plain character of the mark after it.
const PLAIN: u8 = b'\\';

/// The settings of one kind of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Lettering {
    pub font: u8,
    pub zoom: Zoom,
    /// Pixels between lines, whatever the zoom.
    pub spacing: u8,
    /// By a quarter, anticlockwise, so that a text reads upwards.
    pub turned: bool,
}

impl Lettering {
    pub const POWER_ON: Self = Self { font: 0, zoom: Zoom::NONE, spacing: 0, turned: false };

    /// Takes the parameters of the command that changes `setting`. [`crate::Settings`] does this for all commands.
    #[doc(hidden)]
    pub fn set(&mut self, setting: Setting, [first, second]: [u8; 2]) {
        match setting {
            Setting::Font => self.font = first,
            Setting::Zoom => self.zoom = Zoom { x: first, y: second },
            Setting::Spacing => self.spacing = first,
            Setting::Angle => self.turned = first != 0,
        }
    }

    /// The anchor of a text that starts at this point.
    pub fn anchor(self, point: (i32, i32)) -> Anchor {
        Anchor::new(point, self.turned.into())
    }

    /// These settings with the glyphs that their font's number means.
    pub fn style(self, font: &Font) -> Style<'_> {
        Style { font, lettering: self }
    }
}

/// How the marks in a text make a character flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flash {
    OnOff,
    Inverse,
}

/// A character and the pixels that it fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    pub code: u8,
    pub area: Rect,
    pub flash: Option<Flash>,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Style<'a> {
    pub font: &'a Font,
    pub lettering: Lettering,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Character(u8),
    Mark(Flash),
    NewLine,
}

/// A text's tokens, each with its offset.
fn tokens(text: &[u8]) -> impl Iterator<Item = (usize, Token)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let (token, len) = match text[start..] {
            [] => return None,
            [PLAIN, code @ (NEW_LINE | BLINK | INVERT | PLAIN), ..] => (Token::Character(code), 2),
            [NEW_LINE, ..] => (Token::NewLine, 1),
            [BLINK, ..] => (Token::Mark(Flash::OnOff), 1),
            [INVERT, ..] => (Token::Mark(Flash::Inverse), 1),
            [code, ..] => (Token::Character(code), 1),
        };
        next += len;
        Some((start, token))
    })
}

/// The codes that a text shows, without its marks.
pub fn characters(text: &[u8]) -> impl Iterator<Item = u8> {
    tokens(text).filter_map(|(_, token)| if let Token::Character(code) = token { Some(code) } else { None })
}

/// The lines of a text or the items of a menu, each with its marks.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = tokens(text).filter(|&(_, token)| token == Token::NewLine).map(|(offset, _)| offset);
    ends.chain([text.len()]).scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end]))
}

impl Style<'_> {
    pub fn line_height(&self) -> i32 {
        self.font.height() as i32 * i32::from(self.lettering.zoom.y)
    }

    /// From the top of one line to the top of the next.
    pub fn line_pitch(&self) -> i32 {
        self.line_height() + i32::from(self.lettering.spacing)
    }

    pub fn line_width(&self, line: &[u8]) -> i32 {
        characters(line).fold(0, |width, code| width.saturating_add(self.advance(code)))
    }

    /// A stored font gives a missing code a width of 0.
    fn advance(&self, code: u8) -> i32 {
        self.font.glyph(code).map_or(0, |glyph| glyph.width() as i32 * i32::from(self.lettering.zoom.x))
    }

    /// The length of the longest line and the depth of all lines, before any turning.
    pub fn block(&self, text: &[u8]) -> (i32, i32) {
        let (count, length) =
            lines(text).fold((0i32, 0), |(count, length), line| (count + 1, self.line_width(line).max(length)));
        (length, count.saturating_mul(self.line_pitch()) - i32::from(self.lettering.spacing))
    }

    /// Each character that the font has. Lines are aligned at x, and y is the top edge. Turned, they
    /// are aligned at y, and x is the left edge.
    pub fn place(&self, align: Align, at: (i32, i32), text: &[u8]) -> Vec<Cell> {
        let anchor = self.lettering.anchor(at);
        let (mut cells, mut flash, height) = (Vec::with_capacity(text.len()), None, self.line_height());
        for (row, line) in (0..).zip(lines(text)) {
            let (mut along, down) = (align.offset(self.line_width(line)), row * self.line_pitch());
            for (_, token) in tokens(line) {
                match token {
                    Token::Mark(mark) => flash = (flash != Some(mark)).then_some(mark),
                    Token::Character(code) if self.font.glyph(code).is_some() => {
                        let width = self.advance(code);
                        let area = anchor.area(Rect::sized(along, down, width, height));
                        cells.push(Cell { code, area, flash });
                        along += width;
                    }
                    Token::Character(_) | Token::NewLine => {}
                }
            }
        }
        cells
    }
}
