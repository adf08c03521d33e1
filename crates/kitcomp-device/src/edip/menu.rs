//! Where an eDIP draws a menu. The sizes are measured in screen captures of a real project.

use super::{Cell, Style, lines};
use crate::{Align, Rect};

/// The line around the box.
const FRAME: i32 = 1;
/// From the box's left edge to the start of its texts.
const INDENT: i32 = 4;
/// How much wider the box is than its widest text.
const EXTRA_WIDTH: i32 = 6;

/// The parts of an open menu, in pixels of the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MenuLayout {
    /// The box, with its frame.
    pub area: Rect,
    /// For each item, what the bar inverts. No capture shows the bar, so it is taken to fill the box's width.
    pub items: Vec<Rect>,
    pub cells: Vec<Cell>,
}

impl Style<'_> {
    /// Lays out a menu with one item for each line of `text`. The corner is the one beside the start of the first item.
    pub fn menu(&self, corner: (i32, i32), text: &[u8]) -> MenuLayout {
        let (anchor, pitch) = (self.lettering.anchor(corner), self.line_pitch());
        let width = self.block(text).0 + EXTRA_WIDTH;
        let (mut items, mut cells, mut top) = (Vec::new(), Vec::new(), FRAME);
        for line in lines(text) {
            items.push(anchor.area(Rect::sized(FRAME, top, width - 2 * FRAME, pitch)));
            cells.extend(self.place(Align::Start, anchor.point(INDENT, top), line));
            top += pitch;
        }
        MenuLayout { area: anchor.area(Rect::sized(0, 0, width, top + FRAME)), items, cells }
    }
}
