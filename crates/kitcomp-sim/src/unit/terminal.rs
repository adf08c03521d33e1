//! What becomes of bytes that are no command.

use kitcomp_device::{Element, FORM_FEED, Rect};

use super::Unit;
use super::text::Ink;
use crate::canvas::Mode;

/// Where the cursor is, from 0.
#[derive(Clone, Default)]
pub(super) struct Terminal {
    column: i32,
    line: i32,
}

impl Terminal {
    /// Both count from 1.
    pub(super) fn move_to(&mut self, column: u8, line: u8) {
        (self.column, self.line) = (i32::from(column) - 1, i32::from(line) - 1);
    }
}

impl Unit {
    pub(super) fn cursor_cell(&self) -> Rect {
        let Terminal { column, line } = self.ram.terminal;
        let font = self.style(&self.machine.library, Element::Terminal).font;
        let (width, height) = (font.max_width() as i32, font.height() as i32);
        Rect::sized(column * width, line * height, width, height)
    }

    /// The terminal does not scroll: after the last line comes the first.
    pub(super) fn print(&mut self, text: &[u8]) {
        let library = self.machine.library.clone();
        let style = self.style(&library, Element::Terminal);
        let screen = self.machine.display.canvas.bounds();
        for &code in text {
            let cell = self.cursor_cell();
            let next_line = if cell.bottom + cell.height() > screen.bottom { 0 } else { self.ram.terminal.line + 1 };
            let Terminal { column, line } = self.ram.terminal;
            (self.ram.terminal.column, self.ram.terminal.line) = match code {
                0 => (column, line),
                b'\r' => (0, line),
                b'\n' => (column, next_line),
                FORM_FEED => {
                    self.machine.display.canvas.clear(screen);
                    (0, 0)
                }
                _ => {
                    self.draw_character(style, code, cell, false, Ink { mode: Mode::Replace, ..Ink::PLAIN });
                    if cell.right + cell.width() > screen.right { (0, next_line) } else { (column + 1, line) }
                }
            };
        }
    }
}
