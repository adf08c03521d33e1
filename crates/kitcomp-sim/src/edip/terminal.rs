//! The terminal: a layer of characters over the graphics.

use std::sync::Arc;

use kitcomp_bitmap::EdipFont;
use kitcomp_device::edip::{TERMINAL_COLUMNS, TERMINAL_LINES};
use kitcomp_device::{FORM_FEED, Rect};

use crate::canvas::{Canvas, Mode};
use crate::origin::Author;

const COLUMNS: usize = TERMINAL_COLUMNS as usize;
const CELLS: usize = COLUMNS * TERMINAL_LINES as usize;
const CELL_SIDE: i32 = 8;

/// A code, and the command that wrote it.
type Character = (u8, Option<Author>);
const BLANK: Character = (b' ', None);

#[derive(Clone)]
pub(super) struct Terminal {
    pub(super) visible: bool,
    pub(super) shows_cursor: bool,
    /// Line by line.
    cells: Arc<[Character; CELLS]>,
    cursor: usize,
    saved_cursor: usize,
}

fn cell_area(index: usize) -> Rect {
    Rect::sized((index % COLUMNS) as i32 * CELL_SIDE, (index / COLUMNS) as i32 * CELL_SIDE, CELL_SIDE, CELL_SIDE)
}

impl Terminal {
    pub(super) fn new() -> Self {
        Self { visible: true, shows_cursor: true, cells: Arc::new([BLANK; CELLS]), cursor: 0, saved_cursor: 0 }
    }

    /// Both count from 1. The vendor's `.EEP` files give places far outside, so those are no mistake.
    pub(super) fn move_to(&mut self, column: u8, line: u8) {
        let index = |place: u8, last: u8| usize::from(place.clamp(1, last) - 1);
        self.cursor = index(line, TERMINAL_LINES) * COLUMNS + index(column, TERMINAL_COLUMNS);
    }

    pub(super) fn save_cursor(&mut self) {
        self.saved_cursor = self.cursor;
    }

    pub(super) fn restore_cursor(&mut self) {
        self.cursor = self.saved_cursor;
    }

    pub(super) fn print(&mut self, text: &[u8], author: Option<Author>) {
        if !self.visible {
            return;
        }
        let cells = Arc::make_mut(&mut self.cells);
        for &code in text {
            match code {
                b'\r' => self.cursor -= self.cursor % COLUMNS,
                b'\n' => self.cursor += COLUMNS,
                FORM_FEED => (*cells, self.cursor) = ([BLANK; CELLS], 0),
                // The datasheet's font starts at the space.
                ..b' ' => {}
                _ => {
                    cells[self.cursor] = (code, author.clone());
                    self.cursor += 1;
                }
            }
            if self.cursor >= CELLS {
                cells.rotate_left(COLUMNS);
                cells[CELLS - COLUMNS..].fill(BLANK);
                self.cursor -= COLUMNS;
            }
        }
    }

    /// Lays the terminal over the graphics, which it inverts.
    pub(super) fn show(&self, shown: &mut Canvas, second_half: bool) {
        if !self.visible {
            return;
        }
        for (index, &(code, _)) in self.cells.iter().enumerate().filter(|(_, cell)| cell.0 != BLANK.0) {
            if let Some(glyph) = EdipFont::Terminal8x8.font().glyph(code) {
                let cell = cell_area(index);
                shown.stamp(glyph, cell.left, cell.top, Mode::Invert);
            }
        }
        if self.shows_cursor && second_half {
            shown.invert(cell_area(self.cursor));
        }
    }

    /// The character at a pixel, if one is seen there.
    pub(super) fn character_at(&self, x: i32, y: i32) -> Option<Character> {
        let index = (0..CELLS).find(|&index| cell_area(index).contains(x, y))?;
        Some(self.cells[index].clone()).filter(|cell| self.visible && cell.0 != BLANK.0)
    }
}
