//! Cutting compiled commands at their holes, so that a host's text can never be more than text.

use kitcomp_device::edip::{self, EdipOp, TouchOp};
use kitcomp_device::{Attribute, Command, ESC, Element, Family, Meaning, Model, Op, Param, Settings, Tail, TextStyle};
use kitcomp_eeprom::template::{Piece, TextCoding};
use rustc_hash::FxHashMap;

use super::fonts::HostFonts;
use crate::parts::{CodeTables, Compiled, ConstantKind, Hole, Table};
use crate::{Location, limits};

/// In a text these break the line, make it flash, or on the eDIP make the next of them plain.
const NEW_LINE: u8 = b'|';
const EDIP_PLAIN: u8 = b'\\';
const EDIP_MARKS: [u8; 4] = [NEW_LINE, b'~', b'@', EDIP_PLAIN];

/// Which codes steer the unit where a text stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Markup {
    None,
    Lines,
    Edip,
    Terminal,
}

/// A host's text stands where the unit takes no text.
pub(super) struct MisplacedValue {
    pub(super) parameter: usize,
    pub(super) at: Location,
}

#[derive(Clone)]
pub(super) struct HoleCutter {
    model: &'static Model,
    fonts: HostFonts,
    codings: FxHashMap<(Option<u8>, Table, Markup), TextCoding>,
}

impl HoleCutter {
    pub(super) fn new(model: &'static Model, fonts: HostFonts) -> Self {
        Self { model, fonts, codings: FxHashMap::default() }
    }

    /// Empties the cache of codings. Call it when a code table has changed.
    pub(super) fn forget_codings(&mut self) {
        self.codings.clear();
    }

    /// The pieces of each command.
    pub(super) fn cut(&mut self, steps: &[Option<Compiled>]) -> Result<Vec<Vec<Piece>>, MisplacedValue> {
        let (model, mut all) = (self.model, Vec::new());
        // Nothing is known of the settings at first, nor after a call or raw bytes.
        let (mut settings, mut host_chooses_font) = (Settings::default(), false);
        for step in steps {
            let command =
                step.as_ref().and_then(|compiled| Command::from_encoded(model, compiled.spec?, &compiled.bytes));
            if let Some(compiled) = step {
                let font = command.and_then(|command| font_of(&command, &settings));
                let font = font.or_else(|| self.fonts.in_source(compiled.location)).filter(|_| !host_chooses_font);
                all.push(self.pieces(compiled, font)?);
                let mut params = compiled.holes.iter().filter_map(|hole| self.param_of(compiled, hole));
                host_chooses_font |= params.any(|(_, param)| param.meaning == Meaning::Font);
            }
            if step.is_none() || command.is_some_and(|command| matches!(command.spec.op, Op::Call(_) | Op::MenuCall)) {
                settings = Settings::default();
            }
            command.iter().flat_map(Command::changes).for_each(|(setting, value)| settings[setting] = Some(value));
        }
        Ok(all)
    }

    /// Where the numbers of a command start.
    fn first_arg(&self, compiled: &Compiled) -> usize {
        compiled.spec.map_or(0, |spec| usize::from(self.model.family.uses_escape()) + spec.letters.len())
    }

    /// The command's parameter that a number's hole stands for, with its index.
    fn param_of(&self, compiled: &Compiled, hole: &Hole) -> Option<(usize, &'static Param)> {
        let index = hole.bytes.start - self.first_arg(compiled);
        Some((index, compiled.spec?.params.get(index).filter(|_| hole.kind == ConstantKind::Number)?))
    }

    fn pieces(&mut self, compiled: &Compiled, font: Option<u8>) -> Result<Vec<Piece>, MisplacedValue> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        let text_start = self.first_arg(compiled) + compiled.spec.map_or(0, |spec| spec.params.len());
        // The text so far, without what the host adds to it.
        let mut own_text = Vec::new();
        for hole in &compiled.holes {
            let mut before = compiled.bytes[done..hole.bytes.start].to_vec();
            let piece = if let Some((index, param)) = self.param_of(compiled, hole) {
                Piece::Number { parameter: hole.parameter, index, values: param.values(self.model) }
            } else {
                let misplaced = MisplacedValue { parameter: hole.parameter, at: compiled.location };
                let (markup, tables) = self.markup(compiled).zip(compiled.tables.as_ref()).ok_or(misplaced)?;
                own_text.extend(&compiled.bytes[done.max(text_start)..hole.bytes.start]);
                let guard =
                    compiled.spec.filter(|_| markup == Markup::Edip).map_or(&[][..], |spec| guard(spec.op, &own_text));
                own_text.extend(guard);
                before.extend(guard);
                let coding = TextCoding::clone(self.coding(font, tables, markup));
                Piece::Text { parameter: hole.parameter, coding: self.limited(coding, compiled, text_start) }
            };
            pieces.extend((!before.is_empty()).then_some(Piece::Bytes(before)).into_iter().chain([piece]));
            done = hole.bytes.end;
        }
        pieces.extend((done < compiled.bytes.len()).then(|| Piece::Bytes(compiled.bytes[done..].to_vec())));
        Ok(pieces)
    }

    /// `None` if the line has no text that the unit shows.
    fn markup(&self, compiled: &Compiled) -> Option<Markup> {
        let family = self.model.family;
        match compiled.spec.map(|spec| (spec.tail, spec.op)) {
            None => family.uses_escape().then_some(Markup::Terminal),
            Some((Tail::OpenText, _)) => Some(Markup::Terminal),
            Some((Tail::Text, _)) if family == Family::Edip => Some(Markup::Edip),
            Some((Tail::Text, Op::DirectedText)) => Some(Markup::None),
            Some((Tail::Text, _)) => Some(Markup::Lines),
            Some((Tail::None | Tail::Picture | Tail::Glyph | Tail::Counted { .. }, _)) => None,
        }
    }

    fn coding(&mut self, font: Option<u8>, tables: &CodeTables, markup: Markup) -> &TextCoding {
        let (model, is_edip) = (self.model, self.model.family == Family::Edip);
        // An eDIP's terminal has one font. Which one a KIT's has is not followed.
        let font = if markup == Markup::Terminal { model.power_on_font().filter(|_| is_edip) } else { font };
        self.codings.entry((font, tables.chosen(), markup)).or_insert_with(|| {
            let mut coding = TextCoding::default();
            (coding.font, coding.max_len) = (font, limits::HOST_TEXT);
            coding.codes = self.fonts.codes(model.family, font, tables);
            coding.codes.retain(|_, &mut code| match markup {
                _ if code == ESC || edip::TEXT_ENDS.contains(&code) => false,
                Markup::Lines => code != NEW_LINE,
                Markup::Terminal => code >= b' ',
                Markup::None | Markup::Edip => true,
            });
            match markup {
                Markup::Edip => coding.escapes.extend(EDIP_MARKS.map(|mark| (mark, EDIP_PLAIN))),
                Markup::Terminal if is_edip => coding.escapes.extend([(edip::ASCII_ESCAPE, edip::ASCII_ESCAPE)]),
                Markup::None | Markup::Lines | Markup::Terminal => {}
            }
            coding
        })
    }

    /// Where a model limits the length of a line, a command's texts share what its longest own line leaves.
    fn limited(&self, mut coding: TextCoding, compiled: &Compiled, text_start: usize) -> TextCoding {
        if let Some(max) =
            self.model.max_text_line().filter(|_| compiled.spec.is_some_and(|spec| matches!(spec.op, Op::Text(_))))
        {
            let texts = || compiled.holes.iter().filter(|hole| hole.kind == ConstantKind::String);
            let own = (text_start..compiled.bytes.len() - 1).filter(|at| !texts().any(|hole| hole.bytes.contains(at)));
            let own: Vec<_> = own.map(|at| compiled.bytes[at]).collect();
            let longest = TextStyle::lines(&own).map(<[u8]>::len).max().unwrap_or(0);
            coding.max_len = max.saturating_sub(longest) / texts().count();
        }
        coding
    }
}

/// The font of a command's text, if that is known. A menu key's label and its items must have the same.
fn font_of(command: &Command, settings: &Settings<Option<u8>>) -> Option<u8> {
    let font = |element| settings[(element, Attribute::Font)];
    match command.spec.op {
        Op::Menu { .. } if command.model.family == Family::Edip => font(Element::Menu),
        Op::Edip(EdipOp::Touch(TouchOp::Key(..))) => font(Element::Label),
        Op::Edip(EdipOp::Touch(TouchOp::MenuKey)) => {
            font(Element::Label).filter(|&label| font(Element::Menu) == Some(label))
        }
        _ => font(Element::Text),
    }
}

/// What must stand between the start of an eDIP's text and a host's part of it, so that the unit does not take the
/// host's first character for a key's alignment, a menu's direction or an escaped mark.
fn guard(op: Op, before: &[u8]) -> &'static [u8] {
    const CENTRED: &[u8] = b"C";
    const DOWNWARDS_AND_CENTRED: &[u8] = b"UC";
    match (op, before) {
        (Op::Edip(EdipOp::Touch(TouchOp::Key(..))), []) => CENTRED,
        (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), []) => DOWNWARDS_AND_CENTRED,
        (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), [direction])
            if b"RLOU".contains(&direction.to_ascii_uppercase()) =>
        {
            CENTRED
        }
        _ if before.iter().rev().take_while(|&&code| code == EDIP_PLAIN).count() % 2 == 1 => &[EDIP_PLAIN],
        _ => &[],
    }
}
