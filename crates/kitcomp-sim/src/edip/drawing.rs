//! Texts and pictures.

use kitcomp_bitmap::{Bitmap, EdipFont, Font};
use kitcomp_device::edip::{self, Anchor, Cell, Flash, Lettering, Style};
use kitcomp_device::{Align, Attribute, Element, Family, Rect, Settings, Zoom};

use super::EdipUnit;
use crate::canvas::{Blink, Canvas, Pen};
use crate::library::Library;

/// If a burn has taken the font away while it was in force, the terminal's stands in.
pub(super) fn style(library: &Library, lettering: Lettering) -> Style<'_> {
    lettering.style(library.font(lettering.font).unwrap_or_else(|| EdipFont::Terminal8x8.font()))
}

#[derive(Clone, Copy)]
pub(super) struct PictureStyle {
    pub(super) zoom: Zoom,
    /// Anticlockwise.
    pub(super) quarter_turns: u8,
    pub(super) pen: Pen,
}

impl PictureStyle {
    pub(super) fn of(settings: &Settings) -> Self {
        let quarter_turns = settings[(Element::Picture, Attribute::Angle)];
        Self { zoom: settings.zoom(Element::Picture), quarter_turns, pen: Pen::of(settings, Element::Picture) }
    }

    /// Zooms the picture, then turns it about its top left corner, which is at `point`.
    pub(super) fn draw(self, canvas: &mut Canvas, picture: &Bitmap, point: (i32, i32)) {
        let width = picture.width() as i32 * i32::from(self.zoom.x);
        let height = picture.height() as i32 * i32::from(self.zoom.y);
        self.fill(canvas, picture, Anchor::new(point, self.quarter_turns).area(Rect::sized(0, 0, width, height)));
    }

    /// `area` is the room that the picture takes once it is zoomed and turned.
    fn fill(self, canvas: &mut Canvas, picture: &Bitmap, area: Rect) {
        let anchor = Anchor::of_area(area, self.quarter_turns);
        canvas.paint(area, self.pen, |x, y| {
            let (along, down) = anchor.upright(x, y);
            Some(picture.get(along as usize / usize::from(self.zoom.x), down as usize / usize::from(self.zoom.y)))
        });
    }
}

/// A mark in the text counts before the pen's own way of flashing.
pub(super) fn draw_cells(canvas: &mut Canvas, style: &Style, cells: &[Cell], pen: Pen) {
    let Lettering { zoom, turned, .. } = style.lettering;
    for (cell, glyph) in cells.iter().filter_map(|cell| Some((cell, style.font.glyph(cell.code)?))) {
        let blink =
            cell.flash.map_or(pen.blink, |flash| if flash == Flash::OnOff { Blink::OnOff } else { Blink::Inverse });
        let look = PictureStyle { zoom, quarter_turns: turned.into(), pen: Pen { blink, ..pen } };
        look.fill(canvas, glyph, cell.area);
    }
}

/// A label or an item without its marks, for people to read. A glyph of the unit's own fonts tells its character.
pub(super) fn plain_words(text: &[u8], font: &Font) -> String {
    let character = |code: u8| {
        let has_glyph = |own: &&EdipFont| own.font().glyph(code).is_some_and(|glyph| font.glyph(code) == Some(glyph));
        let own = if code.is_ascii() { None } else { EdipFont::ALL.iter().find(has_glyph) };
        own.and_then(|own| own.character(code)).or(Family::Edip.decode_char(code)).unwrap_or('?')
    };
    let lines = edip::lines(text).map(|line| edip::characters(line).map(character).collect::<String>());
    lines.collect::<Vec<_>>().join(" ").trim().to_owned()
}

impl EdipUnit {
    pub(super) fn lettering(&self, element: Element) -> Lettering {
        self.machine.display.settings.lettering(element)
    }

    pub(super) fn write(&mut self, align: Align, at: (i32, i32), text: &[u8]) {
        let style = style(&self.machine.library, self.lettering(Element::Text));
        let pen = Pen::of(&self.machine.display.settings, Element::Text);
        draw_cells(&mut self.machine.display.canvas, &style, &style.place(align, at, text), pen);
    }
}
