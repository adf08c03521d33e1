//! A screen as text, for a terminal.

use kitcomp_bitmap::Bitmap;

/// Dark on green, whatever the terminal's own colours are.
const LCD_COLOURS: &str = "\x1b[38;5;234;48;5;149m";
/// The place of each Braille dot, from the lowest bit up.
const BRAILLE: [(usize, usize); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];

/// In half blocks, or in Braille dots if there are too few `columns` for those.
pub fn draw(screen: &Bitmap, columns: Option<usize>, colour: bool) -> String {
    let is_narrow = columns.is_some_and(|columns| columns < screen.width() + 2);
    let (across, down) = if is_narrow { (2, 4) } else { (1, 2) };
    let character = |x: usize, y: usize| {
        if is_narrow {
            let dots = BRAILLE.iter().rev().fold(0, |bits, (dx, dy)| bits << 1 | u32::from(screen.get(x + dx, y + dy)));
            char::from_u32(0x2800 + dots).unwrap_or(' ')
        } else {
            [' ', '▀', '▄', '█'][usize::from(screen.get(x, y)) + 2 * usize::from(screen.get(x, y + 1))]
        }
    };
    let (on, off) = if colour { (LCD_COLOURS, "\x1b[0m") } else { ("", "") };
    let row = |y| {
        format!("│{on}{}{off}│\n", (0..screen.width()).step_by(across).map(|x| character(x, y)).collect::<String>())
    };
    let edge = "─".repeat(screen.width().div_ceil(across));
    format!("┌{edge}┐\n{}└{edge}┘\n", (0..screen.height()).step_by(down).map(row).collect::<String>())
}
