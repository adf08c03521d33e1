//! Texts and pictures.

use kitcomp_bitmap::{Bitmap, EdipFont, Font};
use kitcomp_device::edip::{self, Anchor, Cell, Flash, Lettering, Setting, Style, Writing};
use kitcomp_device::{Align, Family, Rect, Zoom};

use super::EdipUnit;
use crate::canvas::{Blink, Canvas, Mode, Pen};
use crate::library::Library;

/// How texts and pictures are drawn after power-on.
const REPLACING: Pen = Pen { mode: Mode::Replace, blink: Blink::Steady };

#[derive(Clone)]
pub(super) struct Writer {
    pub(super) texts: Lettering,
    pub(super) menus: Lettering,
    pub(super) labels: Lettering,
    /// Of texts.
    pub(super) pen: Pen,
    /// Whether the EEPROM is as it came, with the factory's fonts in it.
    has_factory_fonts: bool,
}

impl Writer {
    pub(super) fn new(has_factory_fonts: bool) -> Self {
        let [texts, menus, labels] = [Lettering::POWER_ON; 3];
        Self { texts, menus, labels, pen: REPLACING, has_factory_fonts }
    }

    fn font<'a>(&self, library: &'a Library, number: u8) -> Option<&'a Font> {
        let factory = || library.program.model.factory_font(number).filter(|_| self.has_factory_fonts);
        library.font(number).or_else(|| factory().map(EdipFont::font))
    }

    /// A burn can take a font away while it is in force.
    pub(super) fn style<'a>(&self, library: &'a Library, lettering: Lettering) -> Style<'a> {
        lettering.style(self.font(library, lettering.font).unwrap_or_else(|| EdipFont::Terminal8x8.font()))
    }
}

#[derive(Clone, Copy)]
pub(super) struct PictureStyle {
    pub(super) zoom: Zoom,
    /// Anticlockwise.
    pub(super) quarter_turns: u8,
    pub(super) pen: Pen,
}

impl PictureStyle {
    pub(super) const POWER_ON: Self = Self { zoom: Zoom::NONE, quarter_turns: 0, pen: REPLACING };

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
    pub(super) fn set_lettering(&mut self, writing: Writing, setting: Setting, values: [u8; 2]) {
        let writer = &mut self.ram.writer;
        if setting == Setting::Font && writer.font(&self.machine.library, values[0]).is_none() {
            return self.machine.miss_font(values[0]);
        }
        match writing {
            Writing::Text => writer.texts.set(setting, values),
            Writing::Menu => writer.menus.set(setting, values),
            Writing::Label => writer.labels.set(setting, values),
        }
    }

    pub(super) fn write(&mut self, align: Align, at: (i32, i32), text: &[u8]) {
        let writer = &self.ram.writer;
        let style = writer.style(&self.machine.library, writer.texts);
        draw_cells(&mut self.machine.display.canvas, &style, &style.place(align, at, text), writer.pen);
    }
}
