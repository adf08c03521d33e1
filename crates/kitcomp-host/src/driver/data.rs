//! A plan as the bytes that the C driver reads. `state.h` describes them.

use kitcomp_device::{Align, Area, MacroKind, Op, TextFlow};
use kitcomp_eeprom::Slot;

use crate::Plan;
use crate::fonts::{FontSet, Glyph};
use crate::plan::Steps;
use crate::questions::Questions;
use crate::step::{Act, MenuStep, Reading, Reply, Shape, Step, Writing};

/// In the order of `state.h`.
#[derive(Clone, Copy)]
enum Code {
    End,
    Send,
    SendIn,
    Share,
    Set,
    Call,
    Wait,
    Cycle,
    Write,
    Type,
    Menu,
    Tell,
    Ask,
    Read,
    TellItem,
}

const FONT_KIND: u8 = 3;
/// A length is one byte.
const LONGEST_PART: usize = 255;

pub(super) struct Data<'a> {
    plan: &'a Plan,
    pub(super) address_len: usize,
    pub(super) bytes: Vec<u8>,
    /// The addresses that the C code knows by name.
    pub(super) labels: Vec<(String, usize)>,
    /// Where each part starts, with what it is.
    pub(super) parts: Vec<(usize, String)>,
    pictures: Vec<usize>,
    directory: Vec<u8>,
    /// Bytes to send, which gather into one step.
    unsent: Vec<u8>,
}

impl<'a> Data<'a> {
    pub(super) fn of(plan: &'a Plan, draws: bool) -> Self {
        let short = Self::with_addresses_of(2, plan, draws);
        if short.bytes.len() <= usize::from(u16::MAX) { short } else { Self::with_addresses_of(4, plan, draws) }
    }

    fn with_addresses_of(address_len: usize, plan: &'a Plan, draws: bool) -> Self {
        let (labels, parts, pictures, directory, unsent) = Default::default();
        // Nothing has the address 0.
        let mut data = Self { plan, address_len, bytes: vec![0], labels, parts, pictures, directory, unsent };
        data.parts.push((0, "commands".to_owned()));
        data.commands(draws);
        for picture in &plan.pictures {
            data.pictures.push(data.bytes.len());
            data.start(format!("a picture of {}x{}", picture.width(), picture.height()));
            data.string(&plan.model.packing.value.encode(picture).unwrap_or_default());
        }
        for (&number, font) in plan.fonts.iter().filter(|_| draws) {
            data.start(Slot::Font(number).to_string());
            data.enter(FONT_KIND, number);
            data.bytes.extend([font.font.max_width() as u8, font.font.height() as u8, font.twin.is_some().into()]);
            for (&code, glyph) in &font.glyphs {
                data.enter(FONT_KIND + number, code);
                data.glyph(glyph, font.unit_has(code));
            }
        }
        data.start("the settings after power-on".to_owned());
        data.label("reset");
        data.steps(&plan.reset);
        for (&slot, steps) in &plan.macros {
            data.start(slot.to_string());
            let (kind, number) = entry(slot);
            data.enter(kind, number);
            data.steps(steps);
        }
        data.start("the directory: kind, number and address".to_owned());
        data.label("directory");
        data.bytes.append(&mut data.directory);
        data.label("directory_end");
        // Each step is read with two values, even the last.
        data.bytes.extend([0; 2]);
        data
    }

    /// The commands that the C code sends by itself, each up to its parameters.
    fn commands(&mut self, draws: bool) {
        let Questions { mark, poll, invert_inputs, mute_keys, unmute_keys } = Questions::new(self.plan);
        let (has_keys, area) = (!poll.is_empty(), Op::Area);
        let whole = [
            ("mark", mark),
            ("poll", poll),
            ("invert_inputs", invert_inputs),
            ("mute_keys", mute_keys),
            ("unmute_keys", unmute_keys),
        ];
        let heads = [
            (has_keys, "echo", Op::Send),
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
        let heads: Vec<_> =
            heads.into_iter().filter(|head| head.0).map(|(_, name, op)| (name, self.head(op))).collect();
        for (name, bytes) in whole.into_iter().filter(|_| has_keys).chain(heads) {
            self.label(&format!("do_{name}"));
            self.string(&bytes);
        }
    }

    fn head(&self, op: Op) -> Vec<u8> {
        let model = self.plan.model;
        let escape = model.family.uses_escape().then_some(kitcomp_device::ESC);
        model.command_for(op).map_or(Vec::new(), |spec| escape.into_iter().chain(spec.letters.bytes()).collect())
    }

    fn glyph(&mut self, glyph: &Glyph, unit_has_it: bool) {
        self.bytes
            .extend([glyph.width, unit_has_it.into()].into_iter().chain((glyph.strokes.len() as u16).to_le_bytes()));
        for stroke in &glyph.strokes {
            self.bytes.extend([stroke.left, stroke.top, stroke.width(), stroke.height()].map(|value| value as u8));
        }
        let packing = self.plan.model.packing.value;
        self.string(&glyph.picture.as_ref().and_then(|picture| packing.encode(picture)).unwrap_or_default());
    }

    fn steps(&mut self, steps: &Steps) {
        steps.iter().for_each(|(_, step)| self.step(step));
        self.code(Code::End, &[]);
    }

    fn step(&mut self, step: &Step) {
        match *step {
            Step::Send(ref bytes) | Step::Print(ref bytes) => self.unsent.extend(bytes),
            Step::SendIn(FontSet(fonts), ref bytes) => {
                self.code(Code::SendIn, &fonts.to_le_bytes());
                self.string(bytes);
            }
            Step::Type { drawn_in: FontSet(fonts), ref text } => {
                self.code(Code::Type, &[&fonts.to_le_bytes()[..], text, &[0]].concat())
            }
            Step::Write(ref writing) => self.writing(writing),
            Step::Picture { x, y, index } => {
                self.unsent.extend(self.head(Op::Picture).into_iter().chain([x, y]));
                self.code(Code::Share, &self.address(self.pictures[index]));
            }
            Step::Pieces(index) => self.plan.pieces[index].iter().for_each(|piece| self.step(piece)),
            // Nothing that is sent depends on it, so it need not end the bytes that are gathering.
            Step::Set(register, value) => self.bytes.extend([Code::Set as u8, register as u8, value]),
            Step::Menu(MenuStep::Next) => self.code(Code::Menu, &[0, 0]),
            Step::Menu(MenuStep::Previous) => self.code(Code::Menu, &[1, 0]),
            Step::Menu(MenuStep::Invert) => self.code(Code::Menu, &[2, 0]),
            Step::Menu(MenuStep::Cancel) => self.code(Code::Menu, &[3, 0]),
            Step::Menu(MenuStep::Call(_, first)) => self.code(Code::Menu, &[4, first]),
            Step::Menu(MenuStep::Tell) => self.code(Code::TellItem, &[]),
            Step::Call(slot) => self.code(Code::Call, &<[u8; 2]>::from(entry(slot))),
            Step::Act(ref act) => self.act(act),
        }
    }

    fn writing(&mut self, Writing { drawn_in, shape, head, text }: &Writing) {
        let align = |align| {
            [Align::Start, Align::Centre, Align::End].iter().position(|&known| known == align).unwrap_or(0) as u8
        };
        let values = match *shape {
            Shape::Text { flow: TextFlow::Across(at), x, y } => [align(at), 0, x, y, 0, 0],
            Shape::Text { flow: TextFlow::Turned(at), x, y } => [align(at), 1, x, y, 0, 0],
            Shape::Text { flow: TextFlow::Towards(_), .. } => unreachable!("an IC6963 has no added fonts"),
            Shape::Label { key, rotated } => {
                [3, rotated.into(), key.left, key.top, key.width(), key.height()].map(|n| n as u8)
            }
            Shape::Menu { x, y, rotated, items, chosen } => [4, rotated.into(), x, y, items, chosen],
        };
        self.code(Code::Write, &[&drawn_in.0.to_le_bytes()[..], &values].concat());
        self.string(head);
        self.bytes.extend(text.iter().chain([&0]));
    }

    fn act(&mut self, act: &Act) {
        let model = self.plan.model;
        match *act {
            Act::Wait(tenths) => self.code(Code::Wait, &[tenths]),
            Act::Cycle(cycle) => {
                self.code(Code::Cycle, &[cycle.first, cycle.last, cycle.tenths.max(1), cycle.ping_pong.into()])
            }
            Act::Select { ref bytes, .. } => self.unsent.extend(bytes),
            // All that a unit without keys sends is the application's.
            Act::Tell(ref data) if model.touch_fields() == 0 => {
                self.unsent.extend(model.encode(Op::Send, &[], data).unwrap_or_default())
            }
            Act::Ask(ref bytes, _) if model.touch_fields() == 0 => self.unsent.extend(bytes),
            Act::Tell(ref data) => {
                data.chunks(LONGEST_PART).for_each(|part| self.code(Code::Tell, &[&[part.len() as u8], part].concat()))
            }
            Act::Ask(ref bytes, reply) => {
                let len = if let Reply::Bytes(len) = reply { len as u16 } else { 0 };
                self.code(Code::Ask, &len.to_le_bytes());
                self.string(bytes);
            }
            Act::Read(Reading::TellInput(line)) => self.code(Code::Read, &[line]),
            Act::Read(Reading::TellInputs) => self.code(Code::Read, &[8]),
            Act::Read(Reading::TellKey) => self.code(Code::Read, &[9]),
            Act::Read(Reading::RunPortMacro) => self.code(Code::Read, &[10]),
            Act::Read(Reading::Nothing) => self.code(Code::Read, &[11]),
        }
    }

    fn code(&mut self, code: Code, values: &[u8]) {
        let unsent = std::mem::take(&mut self.unsent);
        if !unsent.is_empty() {
            self.bytes.push(Code::Send as u8);
            self.string(&unsent);
        }
        self.bytes.push(code as u8);
        self.bytes.extend(values);
    }

    fn string(&mut self, bytes: &[u8]) {
        for part in bytes.chunks(LONGEST_PART) {
            self.bytes.push(part.len() as u8);
            self.bytes.extend(part);
        }
        self.bytes.push(0);
    }

    fn address(&self, address: usize) -> Vec<u8> {
        (address as u32).to_le_bytes()[..self.address_len].to_vec()
    }

    fn enter(&mut self, kind: u8, number: u8) {
        self.directory.extend([kind, number].into_iter().chain(self.address(self.bytes.len())));
    }

    fn label(&mut self, name: &str) {
        self.labels.push((name.to_owned(), self.bytes.len()));
    }

    fn start(&mut self, what: String) {
        self.parts.push((self.bytes.len(), what));
    }
}

/// A macro's kind and number in the directory.
fn entry(slot: Slot) -> (u8, u8) {
    match slot {
        Slot::Macro(MacroKind::Touch, number) => (1, number),
        Slot::Macro(MacroKind::Port, number) => (2, number),
        _ => (0, slot.number().unwrap_or(0)),
    }
}
