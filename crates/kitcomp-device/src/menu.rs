//! Where the parts of a KIT's menu lie. No datasheet says, so the simulator and the host share these sizes of ours.

use crate::{Align, Rect, TextFlow, TextStyle};

/// Above and beside an item's text, to keep it clear of the edge of the bar.
const PADDING: i32 = 1;

/// A menu that is turned hangs to the left of its corner.
#[derive(Clone, Copy, Debug)]
pub struct KitMenu {
    corner: (i32, i32),
    turned: bool,
    item_length: i32,
    item_depth: i32,
    items: i32,
}

impl KitMenu {
    /// From the box's edge to its items: the frame and a gap.
    pub const MARGIN: i32 = 2;

    /// Each line of the text is an item.
    pub fn new(style: TextStyle, corner: (i32, i32), turned: bool, text: &[u8]) -> Self {
        let (item_length, item_depth) = (style.block(text).0 + 2 * PADDING, style.line_height() + PADDING);
        Self { corner, turned, item_length, item_depth, items: TextStyle::lines(text).count() as i32 }
    }

    /// The whole box, less `inset` pixels on each side.
    pub fn area(self, inset: i32) -> Rect {
        let margins = 2 * (Self::MARGIN - inset);
        self.place(inset, inset, self.item_length + margins, self.items * self.item_depth + margins)
    }

    /// The bar of an item, from 0.
    pub fn item(self, row: i32) -> Rect {
        self.place(Self::MARGIN, Self::MARGIN + row * self.item_depth, self.item_length, self.item_depth)
    }

    /// How and where an item's text is written.
    pub fn text_anchor(self, row: i32) -> (TextFlow, (i32, i32)) {
        let start = self.place(Self::MARGIN + PADDING, Self::MARGIN + row * self.item_depth + PADDING, 1, 1);
        let flow = if self.turned { TextFlow::Turned(Align::Start) } else { TextFlow::Across(Align::Start) };
        (flow, (start.left, start.top))
    }

    fn place(self, along: i32, down: i32, length: i32, depth: i32) -> Rect {
        TextStyle::place_part(Rect::sized(along, down, length, depth), self.corner, self.turned)
    }
}
