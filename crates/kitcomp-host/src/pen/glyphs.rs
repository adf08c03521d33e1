use kitcomp_device::{Area, Op, Rect, TextFlow, TextStyle, Zoom};

use crate::commands::Commands;
use crate::fonts::HostFont;
use crate::registers::{mode, pattern};

#[derive(Clone, Copy)]
pub(crate) struct Ink {
    pub(crate) mode: u8,
    pub(crate) pattern: u8,
}

impl Ink {
    /// That of labels and menus.
    pub(crate) const PLAIN: Self = Self { mode: mode::SET, pattern: pattern::BLACK };

    /// The mode of the dark pixels, and what first becomes of the cell.
    fn parts(self) -> (u8, Option<Area>) {
        match self.mode {
            mode::REPLACE => (mode::SET, Some(Area::Clear)),
            mode::INVERSE_REPLACE => (mode::CLEAR, Some(Area::Fill)),
            other => (other, None),
        }
    }
}

pub(crate) struct Pen<'a> {
    pub(crate) font: &'a HostFont,
    pub(crate) zoom: Zoom,
    pub(crate) ink: Ink,
    /// Whether the unit has written the text with gaps, so that only the characters that it lacks are left.
    pub(crate) fills_gaps: bool,
}

impl Pen<'_> {
    pub(crate) fn style(&self) -> TextStyle<'_> {
        TextStyle { font: &self.font.font, zoom: self.zoom }
    }

    /// Writes a text. A pattern goes by the graphics mode, so that is changed, and then `graphics_mode` again.
    pub(crate) fn write(&self, out: &mut Commands, flow: TextFlow, at: (i32, i32), text: &[u8], graphics_mode: u8) {
        let (mode, _) = self.ink.parts();
        let borrows_mode = self.ink.pattern > pattern::BLACK && mode != graphics_mode;
        if borrows_mode {
            out.op(Op::GraphicsMode, &[mode]);
        }
        for (code, cell) in self.style().place(flow, at, text) {
            if !(self.fills_gaps && self.font.unit_has(code)) {
                self.glyph(out, code, cell, matches!(flow, TextFlow::Turned(_)));
            }
        }
        if borrows_mode {
            out.op(Op::GraphicsMode, &[graphics_mode]);
        }
    }

    pub(super) fn glyph(&self, out: &mut Commands, code: u8, cell: Rect, turned: bool) {
        let Some(glyph) = self.font.glyphs.get(&code) else { return };
        let is_plain =
            (self.ink.mode, self.ink.pattern, self.zoom, turned) == (mode::REPLACE, pattern::BLACK, Zoom::NONE, false);
        if let Some(picture) = glyph.picture.as_ref().filter(|_| is_plain && out.model.screen().covers(cell)) {
            return out.picture(cell.left as u8, cell.top as u8, picture);
        }
        let (mode, background) = self.ink.parts();
        if let Some(background) = background {
            out.area(background, cell, None);
        }
        let (kind, pattern) = match (self.ink.pattern, mode) {
            (pattern::WHITE, _) => return,
            (pattern::BLACK, mode::CLEAR) => (Area::Clear, None),
            (pattern::BLACK, mode::INVERT) => (Area::Invert, None),
            (pattern::BLACK, _) => (Area::Fill, None),
            (other, _) => (Area::Pattern, Some(other)),
        };
        let (x, y) = (i32::from(self.zoom.x), i32::from(self.zoom.y));
        for stroke in &glyph.strokes {
            let part = Rect::sized(stroke.left * x, stroke.top * y, stroke.width() * x, stroke.height() * y);
            let corner = (if turned { cell.right } else { cell.left }, cell.top);
            out.area(kind, TextStyle::place_part(part, corner, turned), pattern);
        }
    }
}
