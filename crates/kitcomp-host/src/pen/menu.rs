use kitcomp_device::{Align, Area, Op, Rect, TextFlow, TextStyle};

use super::glyphs::{Pen, placed};
use crate::commands::Commands;
use crate::registers::mode;

/// From the box's edge to its items, frame included. Their text has a pixel more before and above it.
pub(crate) const MARGIN: i32 = 2;

/// A menu that the unit knows only as areas. It uses the clipboard, as the unit's own does.
#[derive(Clone, Copy)]
pub(crate) struct DrawnMenu {
    corner: (i32, i32),
    rotated: bool,
    /// Of one item.
    length: i32,
    depth: i32,
    items: i32,
}

impl DrawnMenu {
    pub(crate) fn open(out: &mut Commands, pen: &Pen, corner: (i32, i32), rotated: bool, text: &[u8]) -> Self {
        let (style, items) = (pen.style(), TextStyle::lines(text).count() as i32);
        let menu = Self { corner, rotated, length: style.block(text).0 + 2, depth: style.line_height() + 1, items };
        out.mark(Op::CopyArea, menu.around(MARGIN));
        out.area(Area::Fill, menu.around(MARGIN), None);
        out.area(Area::Clear, menu.around(MARGIN - 1), None);
        let flow = if rotated { TextFlow::Turned(Align::Start) } else { TextFlow::Across(Align::Start) };
        for (row, line) in (0..).zip(TextStyle::lines(text)) {
            let start = menu.place(Rect::sized(1, row * menu.depth + 1, 1, 1));
            pen.write(out, flow, (start.left, start.top), line, mode::SET);
        }
        menu
    }

    pub(crate) fn invert(self, out: &mut Commands) {
        out.area(Area::Invert, self.around(MARGIN), None);
    }

    pub(crate) fn invert_item(self, out: &mut Commands, item: u8) {
        out.area(Area::Invert, self.place(Rect::sized(0, i32::from(item) * self.depth, self.length, self.depth)), None);
    }

    /// All items, and so many pixels on each side.
    fn around(self, margin: i32) -> Rect {
        self.place(Rect::sized(-margin, -margin, self.length + 2 * margin, self.items * self.depth + 2 * margin))
    }

    /// `part` is measured from the first item's corner.
    fn place(self, part: Rect) -> Rect {
        placed(
            Rect::sized(part.left + MARGIN, part.top + MARGIN, part.width(), part.height()),
            self.corner,
            self.rotated,
        )
    }
}
