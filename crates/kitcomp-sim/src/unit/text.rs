//! Texts and own characters.

use std::borrow::Cow;

use kitcomp_bitmap::{Bitmap, Builtin, Font};
use kitcomp_device::{Command, Direction, OWN_CHARACTER_RAM, Op, Rect, TextFlow, TextStyle, Zoom};

use super::Unit;
use crate::canvas::Mode;
use crate::library::Library;
use crate::pattern::Pattern;

#[derive(Clone)]
pub(super) struct TextSettings {
    font: u8,
    pub(super) zoom: Zoom,
    ink: Ink,
    direction: Direction,
    own_characters: [u8; OWN_CHARACTER_RAM],
}

#[derive(Clone, Copy)]
pub(super) struct Ink {
    pub(super) mode: Mode,
    pub(super) pattern: Pattern,
}

impl Ink {
    pub(super) const PLAIN: Self = Self { mode: Mode::Set, pattern: Pattern::BLACK };
}

impl TextSettings {
    pub(super) fn new(font: u8) -> Self {
        Self {
            font,
            zoom: Zoom::NONE,
            ink: Ink::PLAIN,
            direction: Direction::Right,
            own_characters: [0; OWN_CHARACTER_RAM],
        }
    }

    pub(super) fn style<'a>(&self, library: &'a Library) -> TextStyle<'a> {
        TextStyle { font: font_in(library, self.font), zoom: self.zoom }
    }
}

/// A burn can take a font away while it is in force.
pub(super) fn font_in(library: &Library, number: u8) -> &Font {
    library.font(number).unwrap_or_else(|| Builtin::Standard6x8.font())
}

impl Unit {
    pub(super) fn text_command(&mut self, command: &Command) {
        let [a, b, c] = command.args_at(0);
        let (at, settings) = ((a.into(), b.into()), &mut self.ram.text);
        let ink = settings.ink;
        match command.spec.op {
            Op::TextMode | Op::TextModeTowards(_) => {
                settings.ink = Ink { mode: Mode::from_code(a).unwrap_or(Mode::Set), pattern: Pattern::of_kit(b) };
                if let Op::TextModeTowards(direction) = command.spec.op {
                    settings.direction = direction;
                }
            }
            Op::Font => {
                settings.zoom = Zoom { x: b, y: c };
                if self.has_font(a) {
                    self.ram.text.font = a;
                }
            }
            Op::Text(flow) => self.write(flow, at, command.tail, ink),
            Op::DirectedText => self.write(TextFlow::Towards(self.ram.text.direction), at, command.tail, ink),
            Op::Character => self.write(TextFlow::Towards(Direction::Right), at, &[c], ink),
            _ => match settings.own_characters[..self.machine.model.own_character_ram()]
                .chunks_exact_mut(command.tail.len())
                .nth(usize::from(a) - 1)
            {
                Some(rows) => rows.copy_from_slice(command.tail),
                None => self.machine.journal.notice(format!("there is no room for own character {a} in this font")),
            },
        }
    }

    pub(super) fn has_font(&mut self, number: u8) -> bool {
        let known = self.machine.library.font(number).is_some();
        if !known {
            self.machine.miss_font(number);
        }
        known
    }

    pub(super) fn glyph_len(&self) -> usize {
        self.machine.model.own_character_len(font_in(&self.machine.library, self.ram.text.font))
    }

    /// Writes in the font and zoom in force.
    pub(super) fn write(&mut self, flow: TextFlow, at: (i32, i32), text: &[u8], ink: Ink) {
        let library = self.machine.library.clone();
        let style = self.ram.text.style(&library);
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
        let mut slots = self
            .ram
            .text
            .own_characters
            .chunks_exact(self.machine.model.own_character_len(font))
            .take(self.machine.model.own_character_count(font).into());
        let rows = usize::from(code).checked_sub(1).and_then(|index| slots.nth(index));
        let glyph = rows
            .and_then(|rows| self.machine.model.own_character_packing().unpack(font.max_width(), font.height(), rows));
        glyph.unwrap_or_else(|| Bitmap::new(0, 0))
    }
}
