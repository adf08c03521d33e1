//! All that a driver keeps in flash: its own commands, the macros, pictures, glyphs and templates, and a directory.

use kitcomp_device::{Area, ESC, Op};
use kitcomp_eeprom::Slot;

use super::Needs;
use super::encoder::{Encoder, directory_key, string};
use super::numbering::Kind;
use super::templates::Templates;
use crate::Plan;
use crate::effect::Effect;
use crate::fonts::Glyph;
use crate::plan::{Cover, Steps};
use crate::protocol::{self, Questions};
use crate::step::Step;

/// The driver knows no baud rate. This pause fills the unit's buffer from 2400 baud up.
const LINE_TEST_TENTHS: u8 = 2;

pub(super) struct Data<'a> {
    plan: &'a Plan,
    pub(super) encoder: Encoder,
    /// The addresses that the C code knows by name.
    pub(super) labels: Vec<(String, usize)>,
    directory: Vec<u8>,
    /// These are the first in the directory.
    pub(super) macros_without_drawing: usize,
}

impl<'a> Data<'a> {
    pub(super) fn of(plan: &'a Plan, templates: &Templates, needs: Needs) -> Self {
        let short = Self::with_addresses_of(2, plan, templates, needs);
        let fits = short.encoder.bytes.len() <= usize::from(u16::MAX);
        if fits { short } else { Self::with_addresses_of(4, plan, templates, needs) }
    }

    fn with_addresses_of(address_len: usize, plan: &'a Plan, templates: &Templates, needs: Needs) -> Self {
        let encoder = Encoder::new(address_len, needs.registers());
        let mut data = Self { plan, encoder, labels: Vec::new(), directory: Vec::new(), macros_without_drawing: 0 };
        data.commands(needs.draws);
        let reset = data.encoder.routine(plan, plan.reset.iter().map(|(_, step)| step));
        data.store("reset", "the settings after power-on", &reset);
        // The macros come first in the directory, so that a small number can count them.
        // Their order tells which of them draw, and what they do to the pictures before them.
        let mut macros: Vec<_> = plan
            .macros
            .iter()
            .map(|(&slot, steps)| ((plan.cover(slot), does_draw(plan, steps)), slot, steps))
            .collect();
        macros.sort_by_key(|&(class, ..)| class);
        data.macros_without_drawing = macros.partition_point(|&(class, ..)| class == (Cover::Leaves, false));
        for (_, slot, steps) in macros {
            let routine = data.encoder.routine(plan, steps.iter().map(|(_, step)| step));
            let address = data.encoder.store(slot.to_string(), &routine);
            data.enter(directory_key(slot), address);
        }
        if needs.draws {
            data.fonts();
        }
        data.labels.extend(templates.store(plan, &mut data.encoder));
        let directory = std::mem::take(&mut data.directory);
        data.store("directory", "the directory: kind, number and address", &directory);
        data.label("directory_end");
        // With an empty directory, gcc would warn that a redraw reads past the data.
        data.encoder.bytes.extend(vec![0; 2 + address_len]);
        data
    }

    /// The commands that the C code sends by itself, each up to its parameters.
    fn commands(&mut self, draws: bool) {
        let (questions, has_keys, area) = (Questions::new(self.plan), self.plan.model.touch_fields() > 0, Op::Area);
        let whole = [
            (true, "select", questions.select),
            (!has_keys, "stop_flashing", self.plan.model.encode(Op::FlashTime, &[0], &[]).unwrap_or_default()),
            (has_keys, "mark", questions.mark_head),
            (has_keys, "open", questions.open),
            (has_keys, "read_inputs", questions.read_inputs),
            (has_keys, "read_key", questions.read_key),
            (has_keys, "invert_inputs", questions.invert_inputs),
            (has_keys, "mute_keys", questions.mute_keys),
            (has_keys, "unmute_keys", questions.unmute_keys),
            (has_keys, "test_line", protocol::line_test(self.plan, LINE_TEST_TENTHS)),
        ];
        let heads = [
            (has_keys, "write_port", Op::WritePort),
            (has_keys, "next_item", Op::MenuNext),
            (has_keys, "previous_item", Op::MenuPrevious),
            (has_keys, "invert_menu", Op::InvertMenu),
            (has_keys, "cancel_menu", Op::MenuCancel),
            (has_keys && draws, "copy", Op::CopyArea),
            (has_keys && draws, "paste", Op::PasteBack),
            (draws, "fill", area(Area::Fill)),
            (draws, "clear", area(Area::Clear)),
            (draws, "invert", area(Area::Invert)),
            (draws, "pattern", area(Area::Pattern)),
            (draws, "picture", Op::Picture),
            (draws, "graphics_mode", Op::GraphicsMode),
            (draws, "move_cursor", Op::MoveCursor),
            (draws, "cursor", Op::Cursor),
            (draws, "flash_area", Op::FlashArea),
            (draws, "flash_time", Op::FlashTime),
        ];
        let heads = heads.map(|(is_needed, name, op)| (is_needed, name, self.head(op)));
        for (_, name, bytes) in whole.into_iter().chain(heads).filter(|&(is_needed, ..)| is_needed) {
            self.label(&format!("do_{name}"));
            self.encoder.bytes.extend(string(&bytes));
        }
    }

    fn head(&self, op: Op) -> Vec<u8> {
        let model = self.plan.model;
        let escape = model.family.uses_escape().then_some(ESC);
        model.command_for(op).map_or(Vec::new(), |spec| escape.into_iter().chain(spec.letters.bytes()).collect())
    }

    /// `glyphs.h` describes their bytes.
    fn fonts(&mut self) {
        for (&number, font) in &self.plan.fonts {
            let cell = [font.font.max_width() as u8, font.font.height() as u8, font.twin.is_some().into()];
            let address = self.encoder.store(Slot::Font(number).to_string(), &cell);
            self.enter([Kind::Font as u8, number], address);
            for (&code, glyph) in &font.glyphs {
                self.enter([Kind::Font as u8 + number, code], self.encoder.bytes.len());
                self.glyph(glyph, font.unit_has(code));
            }
        }
    }

    fn glyph(&mut self, glyph: &Glyph, unit_has_it: bool) {
        let (bytes, packing) = (&mut self.encoder.bytes, self.plan.model.packing.value);
        bytes.extend([glyph.width, unit_has_it.into()].into_iter().chain((glyph.strokes.len() as u16).to_le_bytes()));
        for stroke in &glyph.strokes {
            bytes.extend([stroke.left, stroke.top, stroke.width(), stroke.height()].map(|value| value as u8));
        }
        bytes.extend(string(&glyph.picture.as_ref().and_then(|picture| packing.encode(picture)).unwrap_or_default()));
    }

    fn enter(&mut self, key: [u8; 2], address: usize) {
        self.directory.extend(key.into_iter().chain(self.encoder.address(address)));
    }

    fn store(&mut self, label: &str, what: &str, bytes: &[u8]) {
        self.label(label);
        self.encoder.store(what.to_owned(), bytes);
    }

    fn label(&mut self, name: &str) {
        self.labels.push((name.to_owned(), self.encoder.bytes.len()));
    }
}

/// Whether a redraw may need a macro.
fn does_draw(plan: &Plan, steps: &Steps) -> bool {
    steps.iter().any(|(_, step)| match step {
        Step::Send(command) => {
            !matches!(Effect::of(plan.model, command), Effect::WritesOutput { .. } | Effect::WritesBus)
        }
        Step::Act(_) => false,
        _ => true,
    })
}
