//! Which of a host's commands may be sent twice.
//!
//! When a packet gets no acknowledgement, the unit may have taken it or not. Commands that leave the same screen
//! when they run twice are simply sent again. For any other command the host must first find out.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use kitcomp_device::edip::{self, EdipOp, TouchOp};
use kitcomp_device::{Area, CommandSpec, Decoded, MacroKind, Op};
use kitcomp_eeprom::template::{Piece, Stencil};
use kitcomp_eeprom::{Content, Program, Slot};

use super::stored_commands;

/// The mode that inverts what is under a text, line or picture.
const INVERTING_MODE: u8 = 3;
/// A fault makes the whole batch go again, so a longer one would seldom get through a bad line.
const LONG_BATCH: usize = 128;
/// How many commands of called macros are followed for one command of the host.
const MAX_FOLLOWED: usize = 200;

/// Commands that are sent together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Batch<T> {
    /// Whether it must not run twice. Then it is one command, or bytes that are no known command.
    pub is_once: bool,
    pub commands: Vec<T>,
}

/// What is known of a command before it has its values.
#[derive(Clone, Copy)]
struct CommandShape {
    spec: Option<&'static CommandSpec>,
    /// Its first number, unless that is a template's parameter.
    first: Option<u8>,
    len: usize,
}

/// The commands for texts, those for lines and those for pictures each share their first letter, and their settings.
type Group = u8;

/// Divides a host's commands into batches.
pub struct Batcher {
    macros: BTreeMap<u8, Vec<CommandShape>>,
    /// The groups that something may have left in the inverting mode.
    may_invert: BTreeSet<Group>,
}

/// What the commands of a batch have done so far.
#[derive(Clone, Default)]
struct Effects {
    inverting: BTreeSet<Group>,
    drawn: BTreeSet<Group>,
    set: Vec<Op>,
}

impl Batcher {
    pub fn new(program: &Program) -> Self {
        let macros = program.items.iter().filter_map(|item| match (item.slot, &item.content) {
            (Slot::Macro(MacroKind::Normal, number), Content::Macro(bytes)) => Some((number, shapes(bytes).0)),
            _ => None,
        });
        let mut batcher = Self { macros: macros.collect(), may_invert: BTreeSet::new() };
        for command in stored_commands(program) {
            batcher.note(CommandShape { spec: Some(command.spec), first: command.args.first().copied(), len: 0 });
        }
        batcher
    }

    /// Whether the unit is no longer in the middle of a command after these bytes.
    pub fn is_whole(bytes: &[u8]) -> bool {
        shapes(bytes).1
    }

    /// The batches for bytes that are [whole](Self::is_whole) commands.
    pub fn split(&mut self, mut bytes: &[u8]) -> Vec<Batch<Vec<u8>>> {
        let shapes = shapes(bytes).0;
        let commands: Vec<Vec<u8>> =
            shapes.iter().filter_map(|shape| bytes.split_off(..shape.len)).map(<[u8]>::to_vec).collect();
        let batches = self.batches(&shapes, &commands);
        shapes.into_iter().for_each(|shape| self.note(shape));
        batches
    }

    /// The batches of each template. The templates may be used in any order.
    pub(super) fn split_templates(&mut self, templates: &[&[Stencil]]) -> Vec<Vec<Batch<Stencil>>> {
        templates.iter().copied().flatten().for_each(|stencil| self.note(CommandShape::of(stencil)));
        let split =
            |stencils: &&[Stencil]| self.batches(&stencils.iter().map(CommandShape::of).collect::<Vec<_>>(), stencils);
        templates.iter().map(split).collect()
    }

    fn note(&mut self, command: CommandShape) {
        self.may_invert.extend(command.group().filter(|_| command.inverts() == Some(true)));
    }

    fn batches<T: Clone>(&self, shapes: &[CommandShape], commands: &[T]) -> Vec<Batch<T>> {
        let mut ranges: Vec<(Range<usize>, bool)> = Vec::new();
        let mut effects = Effects { inverting: self.may_invert.clone(), ..Effects::default() };
        for (index, &command) in shapes.iter().enumerate() {
            if let Some((range, is_once)) = ranges.last_mut() {
                let before = &shapes[range.clone()];
                let joins = match is_once {
                    // Nothing may come between bare bytes, which could be the parts of one command.
                    true => command.spec.is_none() && before[0].spec.is_none(),
                    false
                        if before.iter().map(|shape| shape.len).sum::<usize>() > LONG_BATCH
                            && !command.is_for_text() =>
                    {
                        false
                    }
                    false => self.after(&effects, command).map(|after| effects = after).is_some(),
                };
                if joins {
                    range.end += 1;
                    continue;
                }
            }
            effects = Effects { inverting: effects.inverting, ..Effects::default() };
            let after = self.after(&effects, command);
            ranges.push((index..index + 1, after.is_none()));
            match after {
                Some(after) => effects = after,
                // It may have run a macro.
                None => effects.inverting.extend(&self.may_invert),
            }
        }
        ranges.into_iter().map(|(range, is_once)| Batch { is_once, commands: commands[range].to_vec() }).collect()
    }

    /// The effects with one more command, or `None` if the batch could then not be repeated.
    fn after(&self, effects: &Effects, command: CommandShape) -> Option<Effects> {
        let (mut effects, mut due) = (effects.clone(), vec![command]);
        for _ in 0..MAX_FOLLOWED {
            let Some(command) = due.pop() else { return Some(effects) };
            match command.spec?.op {
                Op::Call(MacroKind::Normal) => due.extend(self.macros.get(&command.first?)?.iter().rev()),
                _ => effects.add(command)?,
            }
        }
        None
    }
}

impl Effects {
    fn add(&mut self, command: CommandShape) -> Option<()> {
        let (op, group) = (command.spec?.op, command.group()?);
        if is_setting(op) {
            // On a second run, an earlier drawing would find this setting in force.
            if !self.set.contains(&op) {
                (!self.drawn.contains(&group)).then(|| self.set.push(op))?;
            }
            match command.inverts() {
                Some(true) => self.inverting.insert(group),
                Some(false) => self.inverting.remove(&group),
                None => false,
            };
        } else if draws_the_same_again(op) && !self.inverting.contains(&group) {
            self.drawn.insert(group);
        } else {
            return None;
        }
        Some(())
    }
}

impl CommandShape {
    fn of(stencil: &Stencil) -> Self {
        let is_parameter = stencil.pieces.iter().any(|piece| matches!(piece, Piece::Number { index: 0, .. }));
        let first = shapes(&stencil.default).0.first().and_then(|shape| shape.first);
        Self { spec: stencil.spec, first: first.filter(|_| !is_parameter), len: stencil.default.len() }
    }

    fn group(self) -> Option<Group> {
        self.spec?.letters.bytes().next()
    }

    /// Whether the mode that it sets may invert. `None` if it sets no mode.
    fn inverts(self) -> Option<bool> {
        let sets_mode = matches!(self.spec?.op, Op::GraphicsMode | Op::Edip(EdipOp::TextMode | EdipOp::PictureMode));
        sets_mode.then_some(self.first.is_none_or(|mode| mode == INVERTING_MODE))
    }

    /// A text stays in the batch that cleared its place, since that also wipes a text that a fault has cut short.
    fn is_for_text(self) -> bool {
        self.spec.is_some_and(|spec| matches!(spec.op, Op::Text(_)) || is_setting(spec.op))
    }
}

/// The commands as the unit reads them, and whether the bytes end with a whole one.
fn shapes(mut bytes: &[u8]) -> (Vec<CommandShape>, bool) {
    let (mut shapes, mut numbers) = (Vec::new(), Vec::new());
    while let Some((piece, len)) = edip::read(bytes, &mut numbers) {
        shapes.push(match piece {
            Decoded::Command(command) => {
                CommandShape { spec: Some(command.spec), first: command.args.first().copied(), len }
            }
            _ => CommandShape { spec: None, first: None, len },
        });
        bytes = &bytes[len..];
    }
    (shapes, bytes.is_empty())
}

fn is_setting(op: Op) -> bool {
    use EdipOp::{PenSize, PictureFlash, PictureMode, PictureZoom, TextFlash, TextMode};
    op.lettering().is_some()
        || matches!(op, Op::GraphicsMode | Op::PictureAngle)
        || matches!(op, Op::Edip(TextMode | TextFlash | PenSize | PictureZoom | PictureMode | PictureFlash))
}

/// Whether a second run changes nothing, provided that the settings are the same and do not invert.
fn draws_the_same_again(op: Op) -> bool {
    match op {
        Op::Area(area) | Op::Screen(area) => area != Area::Invert,
        Op::Text(_) | Op::Point | Op::Line | Op::StoredPicture | Op::Picture | Op::DefineBar(_) | Op::SetBar => true,
        Op::Edip(
            EdipOp::Frame { .. } | EdipOp::RedrawBar | EdipOp::StopFlashing | EdipOp::Touch(TouchOp::SetSwitch),
        ) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use kitcomp_device::Model;
    use kitcomp_eeprom::Item;

    use super::*;

    /// Each batch as its count of commands, negative if it must run once. The commands are in the unit's ASCII form.
    fn batches(macro_1: &str, commands: &str) -> Vec<isize> {
        let binary = |text: &str| {
            let (mut rest, mut numbers, mut bytes) = (text.as_bytes(), Vec::new(), Vec::new());
            while let Some((Decoded::Command(command), len)) = edip::read(rest, &mut numbers) {
                command.encode(&mut bytes);
                rest = &rest[len..];
            }
            bytes
        };
        let item = Item { slot: Slot::Macro(MacroKind::Normal, 1), content: Content::Macro(binary(macro_1)) };
        let mut batcher = Batcher::new(&Program { items: vec![item], ..Program::empty(Model::EDIP240) });
        let signed = |batch: Batch<_>| batch.commands.len() as isize * if batch.is_once { -1 } else { 1 };
        batcher.split(&binary(commands)).into_iter().map(signed).collect()
    }

    #[test]
    fn a_reading_may_be_repeated_whole() {
        assert_eq!(batches("", "#RL0,0,9,9,#ZF3,#ZR9,0,21.5\0#ZF1,#BA1,71,"), [5]);
        assert_eq!(batches("#RL0,0,9,9,#ZF3,", "#MN1,#ZL0,0,a\0"), [2]);
    }

    #[test]
    fn what_switches_inverts_or_sends_runs_once() {
        assert_eq!(batches("", "#BA1,7,#YW1,1,#YW1,0,#RI0,0,9,9,#SB1,65,#BA1,8,"), [1, -1, -1, -1, -1, 1]);
        assert_eq!(batches("#YW1,1,", "#MN1,"), [-1]);
        assert_eq!(batches("#MN1,", "#MN1,"), [-1]);
    }

    #[test]
    fn a_setting_does_not_reach_back_to_an_earlier_text() {
        assert_eq!(batches("", "#ZL0,0,a\0#ZF3,#ZL0,9,b\0"), [1, 2]);
    }

    #[test]
    fn a_text_runs_once_if_the_inverting_mode_may_be_in_force() {
        assert_eq!(batches("#ZV3,", "#ZL0,0,a\0#GP1,1,"), [-1, 1]);
        assert_eq!(batches("#ZV3,", "#ZV4,#ZL0,0,a\0"), [2]);
        assert_eq!(batches("", "#ZV3,#ZL0,0,a\0#YS2,#ZL0,0,b\0"), [1, -1, -1, -1]);
    }
}
