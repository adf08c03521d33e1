//! Steps as the bytes that the C driver reads. [`Code`] describes them.

use std::collections::HashMap;

use kitcomp_device::{Align, Decoded, MacroKind, Op, Tail, TextFlow};
use kitcomp_eeprom::Slot;

use super::numbering::{Code, Kind, MenuCode, ReadCode, ShapeCode};
use crate::Plan;
use crate::effect::{Effect, Style};
use crate::protocol::{Questions, SHORTEST_PAUSE_TENTHS};
use crate::step::{Act, AfterPoll, MenuStep, Reply, Shape, Step, Writing};

/// A length is one byte.
const LONGEST_PART: usize = 255;
const TEXT_END: [u8; 2] = [0, 0];

pub(super) struct Encoder {
    pub(super) address_len: usize,
    /// How many registers the C code has.
    registers: usize,
    /// The driver's data so far. Pictures are added as steps need them.
    pub(super) bytes: Vec<u8>,
    /// Where each part of the data starts, with what it is.
    pub(super) parts: Vec<(usize, String)>,
    /// The address of each run of bytes that is stored once.
    shared: HashMap<Vec<u8>, usize>,
}

/// A style's command and registers, which gather into one step.
struct Choice<'a> {
    style: Style,
    command: &'a [u8],
    registers: Vec<[u8; 2]>,
}

impl Encoder {
    pub(super) fn new(address_len: usize, registers: usize) -> Self {
        // Nothing has the address 0.
        Self { address_len, registers, bytes: vec![0], parts: vec![(0, "commands".to_owned())], shared: HashMap::new() }
    }

    /// Adds a part to the data, and gives its address.
    pub(super) fn store(&mut self, what: String, bytes: &[u8]) -> usize {
        self.parts.push((self.bytes.len(), what));
        self.bytes.extend(bytes);
        self.bytes.len() - bytes.len()
    }

    pub(super) fn address(&self, address: usize) -> Vec<u8> {
        (address as u32).to_le_bytes()[..self.address_len].to_vec()
    }

    /// Steps with their end.
    pub(super) fn routine<'a>(&mut self, plan: &Plan, steps: impl IntoIterator<Item = &'a Step>) -> Vec<u8> {
        [self.steps(plan, steps, None), vec![Code::End as u8]].concat()
    }

    /// `text` takes the place of the steps' own text. It is a template's, with holes.
    pub(super) fn steps<'a>(
        &mut self,
        plan: &Plan,
        steps: impl IntoIterator<Item = &'a Step>,
        text: Option<&[u8]>,
    ) -> Vec<u8> {
        let (mut bytes, mut steps) = (Vec::new(), steps.into_iter().peekable());
        while let Some(step) = steps.next() {
            let Some(mut choice) = Choice::of(plan, step) else {
                bytes.extend(self.step(plan, step, text));
                continue;
            };
            let style = choice.style;
            let goes_with_it = |step: &&Step| matches!(step, Step::Set(register, _) if register.style() == Some(style));
            while let Some(more) = steps.next_if(goes_with_it).and_then(|step| Choice::of(plan, step)) {
                choice.registers.extend(more.registers);
            }
            // Only the last value of each register counts.
            choice.registers.reverse();
            choice.registers.sort_by_key(|&[register, _]| register);
            choice.registers.dedup_by_key(|&mut [register, _]| register);
            choice.registers.retain(|&[register, _]| usize::from(register) < self.registers);
            let values = [&[style as u8, choice.registers.len() as u8], choice.registers.as_flattened()].concat();
            bytes.extend(coded(Code::Style, &[&values, &string(choice.command)]));
        }
        bytes
    }

    fn step(&mut self, plan: &Plan, step: &Step, given: Option<&[u8]>) -> Vec<u8> {
        let text = |own: &[u8]| [given.unwrap_or(own), &TEXT_END].concat();
        let menu = |code: MenuCode, first| coded(Code::Menu, &[&[code as u8, first]]);
        match *step {
            Step::Send(ref command) => self.command(plan, command, given),
            Step::Print(ref own) if given.is_some() => coded(Code::SendText, &[&string(&[]), &text(own)]),
            Step::Print(ref own) => coded(Code::Send, &[&string(own)]),
            Step::SendIn(fonts, ref command) => coded(Code::SendIn, &[&fonts.0.to_le_bytes(), &string(command)]),
            Step::Type { drawn_in, text: ref own } => coded(Code::Type, &[&drawn_in.0.to_le_bytes(), &text(own)]),
            Step::Write(Writing { drawn_in, shape, ref head, text: ref own }) => {
                let write = coded(Code::Write, &[&drawn_in.0.to_le_bytes(), &values(shape), &string(head), &text(own)]);
                [keys_change(matches!(shape, Shape::Label { .. })), write].concat()
            }
            Step::Picture { x, y, index } => {
                let pixels = plan.model.packing.value.encode(&plan.pictures[index]).unwrap_or_default();
                self.command(plan, &plan.model.encode(Op::Picture, &[x, y], &pixels).unwrap_or_default(), None)
            }
            Step::Pieces(index) => {
                let pieces = self.routine(plan, &plan.pieces[index]);
                coded(Code::Pieces, &[&self.share("the pieces of a picture", pieces)])
            }
            Step::Set(register, value) if register.is_about_inputs() => once(Code::SetOnce, &[register as u8, value]),
            Step::Set(register, _) if register as usize >= self.registers => Vec::new(),
            Step::Set(register, value) => coded(Code::Set, &[&[register as u8, value]]),
            Step::Menu(MenuStep::Next) => menu(MenuCode::Next, 0),
            Step::Menu(MenuStep::Previous) => menu(MenuCode::Previous, 0),
            Step::Menu(MenuStep::Invert) => menu(MenuCode::Invert, 0),
            Step::Menu(MenuStep::Cancel) => menu(MenuCode::Cancel, 0),
            Step::Menu(MenuStep::Call(_, first)) => menu(MenuCode::Call, first),
            Step::Menu(MenuStep::Tell) => coded(Code::TellItem, &[]),
            Step::Call(slot) => coded(Code::Call, &[&directory_key(slot)]),
            Step::Act(ref act) => self::act(plan, act),
        }
    }

    fn command(&mut self, plan: &Plan, command: &[u8], given: Option<&[u8]>) -> Vec<u8> {
        let has_keys = plan.model.touch_fields() > 0;
        let send = match (plan.model.decode(command, 0), given) {
            (Some((Decoded::Command(decoded), _)), _) if decoded.spec.op == Op::Picture => {
                let pixels = self.share("a picture", string(decoded.tail));
                coded(Code::Picture, &[&pixels, &string(&command[..command.len() - decoded.tail.len()])])
            }
            (Some((Decoded::Command(decoded), _)), Some(text)) if decoded.spec.tail == Tail::Text => {
                coded(Code::SendText, &[&string(&command[..command.len() - decoded.tail.len() - 1]), text, &TEXT_END])
            }
            _ => coded(Code::Send, &[&string(command)]),
        };
        match Effect::of(plan.model, command) {
            Effect::WritesOutput { port, value } if has_keys => once(Code::Output, &[port, value]),
            // A neighbour that has restarted is selected again.
            Effect::WritesOutput { .. } => {
                coded(Code::Send, &[&string(&[&Questions::new(plan).select, command].concat())])
            }
            Effect::WritesBus => once(Code::SendOnce, &string(command)),
            Effect::Drives(lines) => coded(Code::Drive, &[&[lines], &string(command)]),
            // The driver would lose a unit that took another address.
            Effect::SetsAddress if plan.address.is_some() => Vec::new(),
            Effect::CoversScreen if has_keys => [send, once(Code::Covered, &[])].concat(),
            effect => [keys_change(effect == Effect::ChangesKeys), send].concat(),
        }
    }

    /// Stores bytes unless they are stored already, and gives their address.
    fn share(&mut self, what: &str, bytes: Vec<u8>) -> Vec<u8> {
        let address = self.shared.get(&bytes).copied().unwrap_or_else(|| self.store(what.to_owned(), &bytes));
        self.shared.insert(bytes, address);
        self.address(address)
    }
}

impl<'a> Choice<'a> {
    fn of(plan: &Plan, step: &'a Step) -> Option<Self> {
        match *step {
            Step::Set(register, value) => {
                Some(Self { style: register.style()?, command: &[], registers: vec![[register as u8, value]] })
            }
            Step::Send(ref command) => match Effect::of(plan.model, command) {
                Effect::Chooses(style) => Some(Self { style, command, registers: Vec::new() }),
                _ => None,
            },
            _ => None,
        }
    }
}

fn act(plan: &Plan, act: &Act) -> Vec<u8> {
    let (model, send) = (plan.model, |command: &[u8]| coded(Code::Send, &[&string(command)]));
    match *act {
        Act::Wait(tenths) => once(Code::Wait, &[tenths]),
        Act::Cycle(cycle) => once(
            Code::Cycle,
            &[cycle.first, cycle.last, cycle.tenths.max(SHORTEST_PAUSE_TENTHS), cycle.ping_pong.into()],
        ),
        Act::Select { ref bytes, .. } => send(bytes),
        Act::CallChosen(_) => unreachable!("no step holds this"),
        // All that a unit without keys sends is the application's.
        Act::Tell(ref data) if model.touch_fields() == 0 => {
            send(&model.encode(Op::Send, &[], data).unwrap_or_default())
        }
        Act::Ask(ref command, _) if model.touch_fields() == 0 => send(command),
        Act::Tell(ref data) => {
            data.chunks(LONGEST_PART).flat_map(|part| once(Code::Tell, &[&[part.len() as u8], part].concat())).collect()
        }
        Act::Ask(ref command, reply) => {
            let len = if let Reply::Bytes(len) = reply { len as u16 } else { 0 };
            once(Code::Ask, &[&len.to_le_bytes()[..], &string(command)].concat())
        }
        Act::Read(after) => {
            let (what, input) = match after {
                AfterPoll::Nothing => (ReadCode::Nothing, 0),
                AfterPoll::RunPortMacro => (ReadCode::PortMacro, 0),
                AfterPoll::TellKey => (ReadCode::Key, 0),
                AfterPoll::TellInputs => (ReadCode::Inputs, 0),
                AfterPoll::TellInput(input) => (ReadCode::Input, input),
            };
            [once(Code::WantReading, &[]), once(Code::Read, &[what as u8, input])].concat()
        }
    }
}

/// A shape's code, whether it is turned, and its four values.
fn values(shape: Shape) -> [u8; 6] {
    let aligned = |align| match align {
        Align::Start => ShapeCode::Start as u8,
        Align::Centre => ShapeCode::Centre as u8,
        Align::End => ShapeCode::End as u8,
    };
    match shape {
        Shape::Text { flow: TextFlow::Across(at), x, y } => [aligned(at), 0, x, y, 0, 0],
        Shape::Text { flow: TextFlow::Turned(at), x, y } => [aligned(at), 1, x, y, 0, 0],
        Shape::Text { flow: TextFlow::Towards(_), .. } => unreachable!("an IC6963 has no added fonts"),
        Shape::Label { key, rotated } => {
            let [x, y, width, height] = [key.left, key.top, key.width(), key.height()].map(|value| value as u8);
            [ShapeCode::Label as u8, rotated.into(), x, y, width, height]
        }
        Shape::Menu { x, y, rotated, items, chosen } => [ShapeCode::Menu as u8, rotated.into(), x, y, items, chosen],
    }
}

fn keys_change(do_they: bool) -> Vec<u8> {
    do_they.then_some(Code::KeysChange as u8).into_iter().collect()
}

pub(super) fn coded(code: Code, values: &[&[u8]]) -> Vec<u8> {
    [vec![code as u8], values.concat()].concat()
}

/// A step that a redraw leaves out.
fn once(code: Code, values: &[u8]) -> Vec<u8> {
    coded(code, &[&(values.len() as u16).to_le_bytes(), values])
}

pub(super) fn string(bytes: &[u8]) -> Vec<u8> {
    bytes.chunks(LONGEST_PART).flat_map(|part| [&[part.len() as u8], part].concat()).chain([0]).collect()
}

/// A macro's kind and number in the directory.
pub(super) fn directory_key(slot: Slot) -> [u8; 2] {
    let kind = match slot {
        Slot::Macro(MacroKind::Touch, _) => Kind::Touch,
        Slot::Macro(MacroKind::Port, _) => Kind::Port,
        _ => Kind::Normal,
    };
    [kind as u8, slot.number().unwrap_or(0)]
}
