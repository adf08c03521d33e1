//! An eDIP's texts in stored fonts, as pictures. Its pictures take the same modes and flash in the same ways.

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::edip::{Anchor, Cell, EdipOp, Flash, Lettering, Setting, TouchOp, Writing};
use kitcomp_device::{Command, Decoded, Op, TextFlow};
use kitcomp_eeprom::{Content, Program, Slot};

use crate::commands::Commands;
use crate::registers::mode;

/// How pictures are drawn.
#[derive(Clone, Copy, PartialEq)]
struct Look {
    zoom: [u8; 2],
    angle: u8,
    mode: u8,
    flash: u8,
}

impl Look {
    const POWER_ON: Self = Self { zoom: [1, 1], angle: 0, mode: mode::REPLACE, flash: 0 };

    fn change_to(&mut self, wanted: Self, out: &mut Commands) {
        let settings = |look: &Self| {
            [
                (Op::Edip(EdipOp::PictureZoom), look.zoom.to_vec()),
                (Op::PictureAngle, vec![look.angle]),
                (Op::Edip(EdipOp::PictureMode), vec![look.mode]),
                (Op::Edip(EdipOp::PictureFlash), vec![look.flash]),
            ]
        };
        for (before, (op, args)) in settings(self).into_iter().zip(settings(&wanted)) {
            if before.1 != args {
                out.op(op, &args);
            }
        }
        *self = wanted;
    }
}

/// Follows the commands on their way to an eDIP.
pub(crate) struct Typesetter<'a> {
    program: &'a Program,
    text: Lettering,
    menu_font: u8,
    label_font: u8,
    /// The look of a picture that stands for a text.
    as_text: Look,
    pictures: Look,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        let (text, look) = (Lettering::POWER_ON, Look::POWER_ON);
        Self { program, text, menu_font: text.font, label_font: text.font, as_text: look, pictures: look }
    }

    /// Passes a command on, or what stands for it. Gives the stored font that it needs in spite of that.
    pub(crate) fn pass(&mut self, bytes: Vec<u8>, out: &mut Commands) -> Option<u8> {
        let Some((Decoded::Command(command), _)) = self.program.model.decode(&bytes, 0) else {
            out.raw(bytes);
            return None;
        };
        self.follow(&command);
        let needed: &[u8] = match (command.spec.op, self.added_font(self.text.font)) {
            (Op::Text(TextFlow::Across(align)), Some(font)) => {
                let [x, y] = command.args_at(0).map(i32::from);
                self.draw(font, &self.text.style(font).place(align, (x, y), command.tail), out);
                return None;
            }
            (Op::FontOnly, Some(_)) => return None,
            _ if command.tail.is_empty() => &[],
            (Op::Menu { .. }, _) => &[self.menu_font],
            (Op::Edip(EdipOp::Touch(TouchOp::Key(..))), _) => &[self.label_font],
            (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), _) => &[self.label_font, self.menu_font],
            _ => &[],
        };
        let needed = needed.iter().copied().find(|&font| self.added_font(font).is_some());
        out.raw(bytes);
        needed
    }

    fn follow(&mut self, command: &Command) {
        let [value, second] = command.args_at(0);
        match (command.spec.op.lettering(), command.spec.op) {
            (Some((Writing::Text, setting)), _) => self.text.set(setting, [value, second]),
            (Some((Writing::Menu, Setting::Font)), _) => self.menu_font = value,
            (Some((Writing::Label, Setting::Font)), _) => self.label_font = value,
            (_, Op::Edip(EdipOp::TextMode)) => self.as_text.mode = value,
            (_, Op::Edip(EdipOp::TextFlash)) => self.as_text.flash = value,
            (_, Op::Edip(EdipOp::PictureZoom)) => self.pictures.zoom = [value, second],
            (_, Op::PictureAngle) => self.pictures.angle = value,
            (_, Op::Edip(EdipOp::PictureMode)) => self.pictures.mode = value,
            (_, Op::Edip(EdipOp::PictureFlash)) => self.pictures.flash = value,
            _ => {}
        }
    }

    /// A font of the program's, unless a new unit has it under that number.
    fn added_font(&self, number: u8) -> Option<&'a Font> {
        let Some(Content::Font(font)) = self.program.get(Slot::Font(number)) else { return None };
        let factory = self.program.model.factory_font(number).and_then(|factory| factory.font().cut(font.codes()));
        (factory.as_ref() != Some(font)).then_some(font)
    }

    fn draw(&self, font: &Font, cells: &[Cell], out: &mut Commands) {
        let (mut look, Lettering { zoom, turned, .. }) = (self.pictures, self.text);
        for cell in cells {
            let seen = cell.area.clip(out.model.screen());
            let Some(glyph) = font.glyph(cell.code).filter(|_| seen.width() > 0 && seen.height() > 0) else { continue };
            let anchor = Anchor::of_area(cell.area, turned.into());
            let picture = Bitmap::from_fn(seen.width() as usize, seen.height() as usize, |x, y| {
                let (along, down) = anchor.upright(seen.left + x as i32, seen.top + y as i32);
                glyph.get(along as usize / usize::from(zoom.x), down as usize / usize::from(zoom.y))
            });
            let flash = cell.flash.map_or(self.as_text.flash, |flash| if flash == Flash::OnOff { 1 } else { 2 });
            look.change_to(Look { flash, ..self.as_text }, out);
            out.picture(seen.left as u8, seen.top as u8, &picture);
        }
        look.change_to(self.pictures, out);
    }
}
