//! A program's macros taken apart, and what they do with fonts.

use std::collections::BTreeMap;

use kitcomp_device::{Command, Decoded, ESC, Family, Op, Tail};
use kitcomp_eeprom::{Content, Program, Slot};

use super::calls::CommandAt;
use crate::fonts::FontSet;

/// A command, a run of terminal text, or unknown bytes.
pub(super) struct Statement<'a> {
    pub(super) offset: usize,
    pub(super) decoded: Decoded<'a>,
    pub(super) bytes: &'a [u8],
    /// The font in force, if the macro itself has chosen it and run nothing since.
    pub(super) font: Option<u8>,
}

pub(super) struct Survey<'a> {
    /// Without empty macros, which a unit does not store.
    pub(super) macros: BTreeMap<Slot, Vec<Statement<'a>>>,
    /// Every font that may ever be in force for texts.
    pub(super) fonts: FontSet,
    pub(super) terminal_fonts: FontSet,
}

impl<'a> Survey<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let macros = program.items.iter().filter_map(|item| match &item.content {
            Content::Macro(bytes) if !bytes.is_empty() => Some((item.slot, statements(program, bytes))),
            _ => None,
        });
        let mut survey = Self { macros: macros.collect(), fonts: FontSet::NONE, terminal_fonts: FontSet::NONE };
        // An eDIP's fonts are left to the `Typesetter`.
        if program.model.family != Family::Edip {
            let chosen = |op| {
                let numbers = survey.commands().filter(|command| command.spec.op == op).map(|command| command.args[0]);
                let all = numbers.chain(program.model.power_on_font()).fold(FontSet::NONE, FontSet::with);
                all.filter(|number| program.font(number).is_some())
            };
            (survey.fonts, survey.terminal_fonts) = (chosen(Op::Font), chosen(Op::TerminalFont));
        }
        survey
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = &Statement<'a>> {
        self.macros.values().flatten()
    }

    pub(super) fn commands(&self) -> impl Iterator<Item = Command<'a>> {
        self.statements().filter_map(|statement| {
            if let Decoded::Command(command) = statement.decoded { Some(command) } else { None }
        })
    }

    pub(super) fn uses(&self, op: Op) -> bool {
        self.commands().any(|command| command.spec.op == op)
    }

    /// Where the commands that do `op` are, in order.
    pub(super) fn places_of(&self, op: Op) -> Vec<CommandAt> {
        let all = self
            .macros
            .iter()
            .flat_map(|(&slot, statements)| statements.iter().map(move |statement| (slot, statement)));
        let found = all
            .filter(|(_, statement)| matches!(statement.decoded, Decoded::Command(command) if command.spec.op == op));
        found.map(|(slot, statement)| (slot, statement.offset)).collect()
    }

    /// The fonts that may be in force at a statement. A host can run any macro at any time.
    pub(super) fn fonts_at(&self, statement: &Statement) -> FontSet {
        statement.font.map_or(self.fonts, FontSet::of)
    }
}

pub(super) fn statements<'a>(program: &Program, bytes: &'a [u8]) -> Vec<Statement<'a>> {
    let (model, mut statements, mut offset) = (program.model, Vec::new(), 0);
    let (mut font, mut last_chosen) = (None, None);
    while let rest @ [_, ..] = &bytes[offset..] {
        let mut next = model.decode(rest, 0);
        if matches!(next, Some((Decoded::Command(command), _)) if command.spec.tail == Tail::Glyph) {
            next = own_character(program, rest, font, last_chosen);
        }
        let (decoded, len) = next.unwrap_or((Decoded::Unknown(rest), rest.len()));
        statements.push(Statement { offset, decoded, bytes: &rest[..len], font });
        offset += len;
        match decoded {
            Decoded::Command(command) if command.out_of_range().is_none() => match command.spec.op {
                Op::Font if program.font(command.args[0]).is_some() => {
                    font = Some(command.args[0]);
                    last_chosen = font;
                }
                Op::Call(_) | Op::MenuCall | Op::PortMacros => font = None,
                _ => {}
            },
            _ => {}
        }
    }
    statements
}

/// The length of an own character depends on the font in force. If the macro has not chosen one, the fonts
/// are tried, the likeliest first, until the character ends where the next command starts.
fn own_character<'a>(
    program: &Program,
    bytes: &'a [u8],
    font: Option<u8>,
    last_chosen: Option<u8>,
) -> Option<(Decoded<'a>, usize)> {
    let model = program.model;
    let read_in = |number| model.decode(bytes, model.own_character_len(program.font(number)?));
    let ends_well = |&(_, len): &(Decoded, usize)| match &bytes[len..] {
        [] => true,
        rest if model.family.uses_escape() => rest[0] == ESC,
        rest => matches!(model.decode(rest, 0), Some((Decoded::Command(_), _))),
    };
    let guesses =
        || last_chosen.into_iter().chain(model.power_on_font()).chain(1..=u16::BITS as u8).filter_map(read_in);
    font.map_or_else(|| guesses().find(ends_well).or_else(|| guesses().next()), read_in)
}
