//! Texts and own characters.

use std::borrow::Cow;

use kitcomp_bitmap::{Bitmap, Builtin, Font};
use kitcomp_device::{Attribute, Element, Rect, Settings, TextFlow, TextStyle};

use super::Unit;
use crate::canvas::Mode;
use crate::library::Library;
use crate::pattern::Pattern;

#[derive(Clone, Copy)]
pub(super) struct Ink {
    pub(super) mode: Mode,
    pub(super) pattern: Pattern,
}

impl Ink {
    pub(super) const PLAIN: Self = Self { mode: Mode::Set, pattern: Pattern::BLACK };

    pub(super) fn of_texts(settings: &Settings) -> Self {
        let pattern = Pattern::of_kit(settings[(Element::Text, Attribute::Pattern)]);
        Self { mode: Mode::of(settings, Element::Text), pattern }
    }
}

impl Unit {
    /// The font and zoom in force. If a burn has taken that font away, the standard one stands in.
    pub(super) fn style<'a>(&self, library: &'a Library, element: Element) -> TextStyle<'a> {
        let settings = &self.machine.display.settings;
        let font = library.font(settings[(element, Attribute::Font)]).unwrap_or_else(|| Builtin::Standard6x8.font());
        TextStyle { font, zoom: settings.zoom(element) }
    }

    pub(super) fn glyph_len(&self) -> usize {
        self.machine.model.own_character_len(self.style(&self.machine.library, Element::Text).font)
    }

    pub(super) fn define_character(&mut self, code: u8, rows: &[u8]) {
        let memory = &mut self.ram.own_characters[..self.machine.model.own_character_ram()];
        match memory.chunks_exact_mut(rows.len()).nth(usize::from(code) - 1) {
            Some(stored) => stored.copy_from_slice(rows),
            None => self.machine.journal.notice(format!("there is no room for own character {code} in this font")),
        }
    }

    /// Writes in the font and zoom in force.
    pub(super) fn write(&mut self, flow: TextFlow, at: (i32, i32), text: &[u8], ink: Ink) {
        let library = self.machine.library.clone();
        let style = self.style(&library, Element::Text);
        for (code, cell) in style.place(flow, at, text) {
            self.draw_character(style, code, cell, matches!(flow, TextFlow::Turned(_)), ink);
        }
    }

    pub(super) fn draw_character(&mut self, style: TextStyle, code: u8, cell: Rect, turned: bool, ink: Ink) {
        let glyph =
            style.font.glyph(code).map_or_else(|| Cow::Owned(self.own_character(style.font, code)), Cow::Borrowed);
        self.machine.display.canvas.paint(cell, ink.mode, |x, y| {
            let (along, down) = if turned { (y - cell.top, cell.right - x) } else { (x - cell.left, y - cell.top) };
            let dark = glyph.get((along / i32::from(style.zoom.x)) as usize, (down / i32::from(style.zoom.y)) as usize);
            Some(dark && ink.pattern.is_dark(x, y))
        });
    }

    /// All fonts share the RAM, so a code shows whatever bytes lie at its place. Other codes are blank.
    fn own_character(&self, font: &Font, code: u8) -> Bitmap {
        let model = self.machine.model;
        let all = self.ram.own_characters.chunks_exact(model.own_character_len(font));
        let rows = (1..=model.own_character_count(font)).zip(all).find(|&(own, _)| own == code);
        let glyph =
            rows.and_then(|(_, rows)| model.own_character_packing().unpack(font.max_width(), font.height(), rows));
        glyph.unwrap_or_else(|| Bitmap::new(0, 0))
    }
}
