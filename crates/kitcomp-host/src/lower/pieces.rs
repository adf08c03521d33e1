//! A program's macros taken apart, and what they do with fonts.

use std::collections::BTreeMap;

use kitcomp_device::{Command, Decoded, ESC, Family, Op, Tail};
use kitcomp_eeprom::{Content, Program, Slot};

use super::calls::CommandAt;
use crate::fonts::FontSet;

pub(super) struct Piece<'a> {
    pub(super) offset: usize,
    pub(super) decoded: Decoded<'a>,
    pub(super) bytes: &'a [u8],
    /// The font in force, if the macro itself has chosen it and run nothing since.
    pub(super) font: Option<u8>,
}

pub(super) struct Survey<'a> {
    /// Without empty macros, which a unit does not store.
    pub(super) macros: BTreeMap<Slot, Vec<Piece<'a>>>,
    /// All that can ever be in force for texts.
    pub(super) fonts: FontSet,
    pub(super) terminal_fonts: FontSet,
}

impl<'a> Survey<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let macros = program.items.iter().filter_map(|item| match &item.content {
            Content::Macro(bytes) if !bytes.is_empty() => Some((item.slot, pieces(program, bytes))),
            _ => None,
        });
        let mut survey = Self { macros: macros.collect(), fonts: FontSet::NONE, terminal_fonts: FontSet::NONE };
        // The eDIP's fonts are another matter.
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

    pub(super) fn pieces(&self) -> impl Iterator<Item = &Piece<'a>> {
        self.macros.values().flatten()
    }

    pub(super) fn commands(&self) -> impl Iterator<Item = Command<'a>> {
        self.pieces()
            .filter_map(|piece| if let Decoded::Command(command) = piece.decoded { Some(command) } else { None })
    }

    pub(super) fn uses(&self, op: Op) -> bool {
        self.commands().any(|command| command.spec.op == op)
    }

    /// Where the commands that do `op` are, in order.
    pub(super) fn places_of(&self, op: Op) -> Vec<CommandAt> {
        let all = self.macros.iter().flat_map(|(&slot, pieces)| pieces.iter().map(move |piece| (slot, piece)));
        let found =
            all.filter(|(_, piece)| matches!(piece.decoded, Decoded::Command(command) if command.spec.op == op));
        found.map(|(slot, piece)| (slot, piece.offset)).collect()
    }

    /// The fonts that may be in force at a piece. A host can run any macro at any time.
    pub(super) fn fonts_at(&self, piece: &Piece) -> FontSet {
        piece.font.map_or(self.fonts, FontSet::of)
    }
}

pub(super) fn pieces<'a>(program: &Program, bytes: &'a [u8]) -> Vec<Piece<'a>> {
    let (model, mut pieces, mut offset) = (program.model, Vec::new(), 0);
    let (mut font, mut last_chosen) = (None, None);
    while let rest @ [_, ..] = &bytes[offset..] {
        let mut next = model.decode(rest, 0);
        if matches!(next, Some((Decoded::Command(command), _)) if command.spec.tail == Tail::Glyph) {
            next = own_character(program, rest, font, last_chosen);
        }
        let (decoded, len) = next.unwrap_or((Decoded::Unknown(rest), rest.len()));
        pieces.push(Piece { offset, decoded, bytes: &rest[..len], font });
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
    pieces
}

/// The length of an own character follows the font in force. Where the macro does not say which
/// that is, it is the likeliest with which the character ends where a command starts.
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
