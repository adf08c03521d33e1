use kitcomp_device::{Area, KitMenu, Op, TextStyle, mode};

use super::glyphs::Pen;
use crate::commands::Commands;

/// Draws a menu as areas. It saves the background on the clipboard, as the unit's own menu does.
pub(crate) fn draw_menu(out: &mut Commands, pen: &Pen, menu: KitMenu, text: &[u8]) {
    out.mark(Op::CopyArea, menu.area(0));
    out.area(Area::Fill, menu.area(0), None);
    out.area(Area::Clear, menu.area(1), None);
    for (row, line) in (0..).zip(TextStyle::lines(text)) {
        let (flow, at) = menu.text_anchor(row);
        pen.write(out, flow, at, line, mode::SET);
    }
}
