//! An eDIP's texts in stored fonts, as pictures. Its pictures take the same modes and flash in the same ways.

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::edip::{Anchor, Cell, EdipOp, Flash, Lettering, TouchOp};
use kitcomp_device::{Attribute, Decoded, Element, Op, Settings, TextFlow};
use kitcomp_eeprom::{Content, Program, Slot};

use crate::commands::Commands;

/// Follows the commands on their way to an eDIP.
pub(crate) struct Typesetter<'a> {
    program: &'a Program,
    settings: Settings,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        Self { program, settings: Settings::power_on(program.model) }
    }

    /// Passes a command on, or the pictures that replace it. If it still needs a stored font, gives that font.
    pub(crate) fn pass(&mut self, bytes: Vec<u8>, out: &mut Commands) -> Option<u8> {
        let Some((Decoded::Command(command), _)) = self.program.model.decode(&bytes, 0) else {
            out.raw(bytes);
            return None;
        };
        self.settings.apply(&command, |_| true);
        let text = self.settings.lettering(Element::Text);
        let written: &[Element] = match (command.spec.op, self.added_font(text.font)) {
            (Op::Text(TextFlow::Across(align)), Some(font)) => {
                let [x, y] = command.args_at(0).map(i32::from);
                self.draw(font, text, &text.style(font).place(align, (x, y), command.tail), out);
                return None;
            }
            (Op::FontOnly, Some(_)) => return None,
            _ if command.tail.is_empty() => &[],
            (Op::Menu { .. }, _) => &[Element::Menu],
            (Op::Edip(EdipOp::Touch(TouchOp::Key(..))), _) => &[Element::Label],
            (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), _) => &[Element::Label, Element::Menu],
            _ => &[],
        };
        out.raw(bytes);
        let mut fonts = written.iter().map(|&element| self.settings[(element, Attribute::Font)]);
        fonts.find(|&font| self.added_font(font).is_some())
    }

    /// A font of the program's, unless a new unit has it under that number.
    fn added_font(&self, number: u8) -> Option<&'a Font> {
        let Some(Content::Font(font)) = self.program.get(Slot::Font(number)) else { return None };
        let factory = self.program.model.factory_font(number).and_then(|factory| factory.font().cut(font.codes()));
        (factory.as_ref() != Some(font)).then_some(font)
    }

    fn draw(&self, font: &Font, Lettering { zoom, turned, .. }: Lettering, cells: &[Cell], out: &mut Commands) {
        let (mut in_force, mut wanted) = (self.settings, Settings::power_on(self.program.model));
        wanted[(Element::Picture, Attribute::Mode)] = self.settings[(Element::Text, Attribute::Mode)];
        for cell in cells {
            let seen = cell.area.clip(out.model.screen());
            let Some(glyph) = font.glyph(cell.code).filter(|_| !seen.is_empty()) else { continue };
            let anchor = Anchor::of_area(cell.area, turned.into());
            let picture = Bitmap::from_fn(seen.width() as usize, seen.height() as usize, |x, y| {
                let (along, down) = anchor.upright(seen.left + x as i32, seen.top + y as i32);
                glyph.get(along as usize / usize::from(zoom.x), down as usize / usize::from(zoom.y))
            });
            wanted[(Element::Picture, Attribute::Flash)] = match cell.flash {
                None => self.settings[(Element::Text, Attribute::Flash)],
                Some(Flash::OnOff) => 1,
                Some(Flash::Inverse) => 2,
            };
            change_picture_settings(&mut in_force, wanted, out);
            out.picture(seen.left as u8, seen.top as u8, &picture);
        }
        change_picture_settings(&mut in_force, self.settings, out);
    }
}

fn change_picture_settings(in_force: &mut Settings, wanted: Settings, out: &mut Commands) {
    let [zoom, mode, flash] = [EdipOp::PictureZoom, EdipOp::PictureMode, EdipOp::PictureFlash].map(Op::Edip);
    for op in [zoom, Op::PictureAngle, mode, flash] {
        if in_force.args_for(op) != wanted.args_for(op) {
            out.op(op, &wanted.args_for(op));
        }
    }
    *in_force = wanted;
}
