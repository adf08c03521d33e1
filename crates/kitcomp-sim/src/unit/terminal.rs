//! What becomes of bytes that are no command.

use kitcomp_device::{Rect, TextStyle, Zoom};

use super::Unit;
use super::text::{Ink, font_in};
use crate::canvas::Mode;

const FORM_FEED: u8 = 12;

#[derive(Clone)]
pub(super) struct Terminal {
    font: u8,
    /// From 0.
    column: i32,
    line: i32,
}

impl Terminal {
    pub(super) fn new(font: u8) -> Self {
        Self { font, column: 0, line: 0 }
    }

    /// Both count from 1.
    pub(super) fn move_to(&mut self, column: u8, line: u8) {
        (self.column, self.line) = (i32::from(column) - 1, i32::from(line) - 1);
    }
}

impl Unit {
    pub(super) fn choose_terminal_font(&mut self, number: u8) {
        if self.has_font(number) {
            self.ram.terminal.font = number;
        }
    }

    pub(super) fn cursor_cell(&self) -> Rect {
        let Terminal { font, column, line } = self.ram.terminal;
        let font = font_in(&self.machine.library, font);
        let (width, height) = (font.max_width() as i32, font.height() as i32);
        Rect::sized(column * width, line * height, width, height)
    }

    /// The terminal does not scroll: after the last line comes the first.
    pub(super) fn print(&mut self, text: &[u8]) {
        let library = self.machine.library.clone();
        let style = TextStyle { font: font_in(&library, self.ram.terminal.font), zoom: Zoom::NONE };
        let screen = self.machine.display.canvas.bounds();
        for &code in text {
            let cell = self.cursor_cell();
            let next_line = if cell.bottom + cell.height() > screen.bottom { 0 } else { self.ram.terminal.line + 1 };
            let Terminal { column, line, .. } = self.ram.terminal;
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
