//! Where the characters of a text land. The simulator draws by this, and the checks measure by it.

use kitcomp_bitmap::Font;

use crate::{Direction, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Start,
    Centre,
    End,
}

impl Align {
    /// From the point at which a line is aligned to its start.
    pub(crate) fn offset(self, length: i32) -> i32 {
        match self {
            Self::Start => 0,
            Self::Centre => -length / 2,
            Self::End => 1 - length,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFlow {
    /// Lines from the top down, aligned at x; y is the top edge.
    Across(Align),
    /// Turned clockwise: lines from right to left, aligned at y; x is the right edge.
    Turned(Align),
    /// The IC6963's one line of upright characters; x,y is the first one's top left corner.
    Towards(Direction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Zoom {
    pub x: u8,
    pub y: u8,
}

impl Zoom {
    pub const NONE: Self = Self { x: 1, y: 1 };
}

#[derive(Clone, Copy, Debug)]
pub struct TextStyle<'a> {
    pub font: &'a Font,
    pub zoom: Zoom,
}

impl TextStyle<'_> {
    /// The lines of a text, which `|` separates.
    pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
        text.split(|&code| code == b'|')
    }

    pub fn line_height(&self) -> i32 {
        self.font.height() as i32 * i32::from(self.zoom.y)
    }

    pub fn line_width(&self, line: &[u8]) -> i32 {
        line.iter().fold(0, |width, &code| width.saturating_add(self.advance(code)))
    }

    /// A code without a glyph takes the room of the widest one, as an own character does.
    fn advance(&self, code: u8) -> i32 {
        let width = self.font.glyph(code).map_or(self.font.max_width(), |glyph| glyph.width());
        width as i32 * i32::from(self.zoom.x)
    }

    /// The length of the longest line and the depth of all lines, before any turning.
    pub fn block(&self, text: &[u8]) -> (i32, i32) {
        let longest = Self::lines(text).map(|line| self.line_width(line)).max().unwrap_or(0);
        (longest, self.line_height().saturating_mul(Self::lines(text).count() as i32))
    }

    /// How to place the label of a KIT's key, so that it stands in the middle.
    pub fn label_anchor(&self, key: Rect, rotated: bool, text: &[u8]) -> (TextFlow, (i32, i32)) {
        let (_, depth) = self.block(text);
        if rotated {
            (TextFlow::Turned(Align::Centre), (key.right - (key.width() - depth) / 2, key.top + key.height() / 2))
        } else {
            (TextFlow::Across(Align::Centre), (key.left + key.width() / 2, key.top + (key.height() - depth + 1) / 2))
        }
    }

    /// Where a part of a text lies that is measured from the text's corner. If the text is turned, that
    /// is its top right corner.
    pub fn place_part(part: Rect, (x, y): (i32, i32), turned: bool) -> Rect {
        match turned {
            true => Rect::sized(x - part.bottom, y + part.left, part.height(), part.width()),
            false => Rect::sized(x + part.left, y + part.top, part.width(), part.height()),
        }
    }

    /// Each character with the cell that it fills.
    pub fn place(&self, flow: TextFlow, (x, y): (i32, i32), text: &[u8]) -> Vec<(u8, Rect)> {
        let height = self.line_height();
        let lines: Vec<_> = match flow {
            TextFlow::Towards(_) => vec![text],
            _ => Self::lines(text).collect(),
        };
        let mut cells = Vec::with_capacity(text.len());
        for (row, line) in (0..).zip(lines) {
            let mut along = match flow {
                TextFlow::Across(align) | TextFlow::Turned(align) => align.offset(self.line_width(line)),
                TextFlow::Towards(_) => 0,
            };
            for (index, &code) in (0..).zip(line) {
                let width = self.advance(code);
                let upright = |left, top| Rect::sized(left, top, width, height);
                let cell = match flow {
                    TextFlow::Across(_) | TextFlow::Towards(Direction::Right) => upright(x + along, y + row * height),
                    TextFlow::Turned(_) => Rect::sized(x + 1 - (row + 1) * height, y + along, height, width),
                    TextFlow::Towards(Direction::Left) => upright(x - along, y),
                    TextFlow::Towards(Direction::Up) => upright(x, y - index * height),
                    TextFlow::Towards(Direction::Down) => upright(x, y + index * height),
                };
                cells.push((code, cell));
                along += width;
            }
        }
        cells
    }
}
