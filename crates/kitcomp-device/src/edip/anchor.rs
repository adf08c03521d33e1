use crate::Rect;

/// The point at which a text, menu or picture starts, and how far it is turned about that point.
///
/// An eDIP turns anticlockwise. After one quarter turn a text reads upwards, and the point is its bottom left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    x: i32,
    y: i32,
    quarter_turns: u8,
}

impl Anchor {
    pub fn new((x, y): (i32, i32), quarter_turns: u8) -> Self {
        Self { x, y, quarter_turns: quarter_turns % 4 }
    }

    /// The anchor of a drawing that fills `area` once it is turned.
    pub fn of_area(area: Rect, quarter_turns: u8) -> Self {
        let Rect { left, top, right, bottom } = area;
        let corners = [(left, top), (left, bottom), (right, bottom), (right, top)];
        Self::new(corners[usize::from(quarter_turns % 4)], quarter_turns)
    }

    /// Where a pixel of the upright drawing lands on the screen. The anchor is the drawing's pixel 0,0.
    pub fn point(self, along: i32, down: i32) -> (i32, i32) {
        match self.quarter_turns {
            0 => (self.x + along, self.y + down),
            1 => (self.x + down, self.y - along),
            2 => (self.x - along, self.y - down),
            _ => (self.x - down, self.y + along),
        }
    }

    /// Where a part of the upright drawing lands on the screen.
    pub fn area(self, part: Rect) -> Rect {
        let (width, height) = (part.width(), part.height());
        let (x, y) = self.point(part.left, part.top);
        match self.quarter_turns {
            0 => Rect::sized(x, y, width, height),
            1 => Rect::sized(x, y + 1 - width, height, width),
            2 => Rect::sized(x + 1 - width, y + 1 - height, width, height),
            _ => Rect::sized(x + 1 - height, y, height, width),
        }
    }

    /// The pixel of the upright drawing that lands at x,y. This is the reverse of [`Anchor::point`].
    pub fn upright(self, x: i32, y: i32) -> (i32, i32) {
        match self.quarter_turns {
            0 => (x - self.x, y - self.y),
            1 => (self.y - y, x - self.x),
            2 => (self.x - x, self.y - y),
            _ => (y - self.y, self.x - x),
        }
    }
}
