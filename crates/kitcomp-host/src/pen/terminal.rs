use kitcomp_device::{Area, FORM_FEED, Op, Rect, Zoom};

use super::glyphs::{Ink, Pen};
use crate::commands::Commands;
use crate::fonts::HostFont;
use crate::registers::{Register, Registers, cursor, mode, pattern};

pub(crate) fn steers_terminal(code: u8) -> bool {
    matches!(code, 0 | b'\n' | FORM_FEED | b'\r')
}

/// Follows a text through the terminal, which does not scroll, and draws it if the unit cannot.
pub(crate) fn type_text(out: &mut Commands, registers: &mut Registers, font: &HostFont, text: &[u8], draws: bool) {
    let pen =
        Pen { font, zoom: Zoom::NONE, ink: Ink { mode: mode::REPLACE, pattern: pattern::BLACK }, fills_gaps: false };
    let screen = out.model.screen();
    if !draws {
        out.print(text);
    }
    for &code in text {
        let (cell, column, line) = (cell(registers, font), registers[Register::Column], registers[Register::Line]);
        let next_line = if cell.bottom + cell.height() > screen.bottom { 0 } else { line + 1 };
        if let Some(glyph) = font.glyphs.get(&code).filter(|_| draws && !steers_terminal(code)) {
            let right = cell.left + i32::from(glyph.width) - 1;
            pen.glyph(out, code, Rect { right, ..cell }, false);
            out.area(Area::Clear, Rect { left: right + 1, ..cell }, None);
        }
        (registers[Register::Column], registers[Register::Line]) = match code {
            b'\r' => (0, line),
            b'\n' => (column, next_line),
            FORM_FEED => (0, 0),
            _ if cell.right + cell.width() > screen.right => (0, next_line),
            _ => (column + 1, line),
        };
    }
    place_cursor(out, registers, font);
}

fn cell(registers: &Registers, font: &HostFont) -> Rect {
    let (width, height) = (font.font.max_width() as i32, font.font.height() as i32);
    Rect::sized(
        i32::from(registers[Register::Column]) * width,
        i32::from(registers[Register::Line]) * height,
        width,
        height,
    )
}

fn place_cursor(out: &mut Commands, registers: &mut Registers, font: &HostFont) {
    if font.twin.is_some() {
        out.op(Op::MoveCursor, &[registers[Register::Column] + 1, registers[Register::Line] + 1]);
    }
    registers[Register::Cursor] = match (font.twin, registers[Register::Cursor]) {
        (Some(_), cursor::IMITATED) => {
            out.op(Op::Cursor, &[1]);
            out.op(Op::FlashTime, &[registers[Register::FlashTenths]]);
            cursor::OWN
        }
        (None, cursor::OWN | cursor::IMITATED) => {
            out.mark(Op::FlashArea, cell(registers, font));
            cursor::IMITATED
        }
        _ => return,
    };
    // Either has started the flashing.
    if registers[Register::Flashing] == 0 {
        out.op(Op::FlashTime, &[0]);
    }
}
