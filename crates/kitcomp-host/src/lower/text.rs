//! The commands that depend on a font, and those whose settings the host needs to draw one.

use std::collections::BTreeMap;

use kitcomp_device::{Attribute, Command, Decoded, Element, FORM_FEED, Family, Model, Op, Tail, TextStyle, edip};
use kitcomp_eeprom::Program;

use super::lowered::{Lowered, When};
use super::survey::{Statement, Survey};
use crate::fonts::{FontSet, HostFont};
use crate::pen::steers_terminal;
use crate::registers::{Register, cursor};
use crate::step::{Shape, Step, Writing};

/// How long the cursor shows each of its two states, in tenths of a second.
const CURSOR_TENTHS: u8 = 6;

const PLACE_CURSOR: Step = Step::Type { drawn_in: FontSet::NONE, text: Vec::new() };

const OWN_CHARACTER: &str =
    "an own character stays blank here, as the host draws this text in a font that the unit does not have";
const ADD_GLYPH: &str = "add the glyph to the font's file, or choose a built-in font just before this";

pub(super) struct TextLowering<'a> {
    model: &'static Model,
    survey: &'a Survey<'a>,
    pub(super) fonts: BTreeMap<u8, HostFont>,
    /// Whether the host may have to draw a text.
    draws: bool,
    /// Whether it may have to draw the terminal, and so must know where the cursor is.
    pub(super) types: bool,
    has_own_characters: bool,
}

impl<'a> TextLowering<'a> {
    pub(super) fn new(program: &Program, survey: &'a Survey<'a>) -> Self {
        let model = program.model;
        let numbers = survey.fonts.numbers().chain(survey.terminal_fonts.numbers());
        let fonts = numbers.filter_map(|n| Some((n, HostFont::new(model, program.font(n)?)))).collect();
        let has_own_characters = survey.uses(Op::DefineCharacter);
        let mut lowering = Self { model, survey, fonts, draws: false, types: false, has_own_characters };
        let (mut written, mut typed) = (Vec::new(), Vec::new());
        for statement in survey.statements() {
            match statement.decoded {
                Decoded::Command(command) if command.spec.tail == Tail::Text => {
                    written.extend(glyph_codes(command.tail))
                }
                Decoded::Terminal(text) => typed.extend(text.iter().filter(|&&code| !steers_terminal(code))),
                _ => {}
            }
        }
        lowering.types = !lowering.drawn_in(survey.terminal_fonts, &typed).is_empty();
        lowering.draws = lowering.types || !lowering.drawn_in(survey.fonts, &written).is_empty();
        lowering
    }

    /// For a host's line, which may come in any of the `fonts`.
    pub(super) fn for_line(
        model: &'static Model,
        survey: &'a Survey<'a>,
        fonts: BTreeMap<u8, HostFont>,
        types: bool,
    ) -> Self {
        Self { model, survey, fonts, draws: true, types, has_own_characters: false }
    }

    pub(super) fn terminal(&mut self, text: &[u8]) -> Lowered {
        if !self.types {
            return Lowered::to([Step::Print(text.to_vec())]);
        }
        let among = self.survey.terminal_fonts;
        let text: Vec<u8> = text.iter().copied().filter(|&code| code != 0).collect();
        let drawn_in = |code| match code {
            FORM_FEED => FontSet::NONE,
            _ if steers_terminal(code) => self.drawn_in(among, &[]),
            _ => self.drawn_in(among, &[code]),
        };
        let runs: Vec<_> =
            text.chunk_by(|&a, &b| drawn_in(a) == drawn_in(b)).map(|run| (drawn_in(run[0]), run)).collect();
        let (mut steps, mut blank_in) = (Vec::new(), FontSet::NONE);
        for (drawn_in, run) in runs {
            let codes: Vec<u8> = run.iter().copied().filter(|&code| !steers_terminal(code)).collect();
            blank_in = self.keep_glyphs(drawn_in, &codes, false).numbers().fold(blank_in, FontSet::with);
            steps.push(Step::Type { drawn_in, text: run.to_vec() });
        }
        Lowered::to(steps).limited(When::font_in(Register::TerminalFont, blank_in), OWN_CHARACTER, ADD_GLYPH)
    }

    /// `None` if the command has nothing to do with fonts.
    pub(super) fn command(&mut self, command: &Command, statement: &Statement) -> Option<Lowered> {
        let [a, b, _, d] = command.args_at(0);
        let send = Step::Send(statement.bytes.to_vec());
        let set = |settings: &[(Register, u8)]| {
            settings.iter().map(|&(register, value)| Step::Set(register, value)).collect::<Vec<_>>()
        };
        let noting = |settings: &[(Register, u8)]| Lowered::to([send.clone()].into_iter().chain(set(settings)));
        Some(match command.spec.op {
            Op::Menu { rotated } => self.menu(command, statement, rotated),
            _ if self.model.family == Family::Edip => return None,
            _ if command.spec.op.sets().is_some() => self.setting(command),
            Op::DefineCharacter => self.own_character(command, statement),

            _ if !self.draws => return None,
            Op::Text(flow) => self.writing(command, statement, Shape::Text { flow, x: a, y: b }),
            // Without a frame there is no label either.
            Op::TouchKey { rotated } if d != 0 => {
                self.writing(command, statement, Shape::Label { key: self.model.key_area(a, b)?, rotated })
            }

            _ if !self.types => return None,
            Op::MoveCursor => Lowered::to(
                set(&[(Register::Column, a - 1), (Register::Line, b - 1)]).into_iter().chain([PLACE_CURSOR]),
            ),
            Op::Cursor if a == 0 => noting(&[(Register::Cursor, cursor::OFF)]),
            Op::Cursor => {
                let settings =
                    [(Register::Cursor, cursor::OWN), (Register::FlashTenths, CURSOR_TENTHS), (Register::Flashing, 1)];
                Lowered::to(noting(&settings).steps.into_iter().chain([PLACE_CURSOR]))
            }
            Op::FlashArea => noting(&[(Register::Cursor, cursor::OFF)]),
            Op::FlashTime if a == 0 => noting(&[(Register::Flashing, 0)]),
            Op::FlashTime => noting(&[(Register::FlashTenths, a), (Register::Flashing, 1)]),
            Op::FlashInverse => noting(&[(Register::Flashing, 1)]),
            Op::FlashPattern if self.drawn_in(self.survey.terminal_fonts, &[]).is_empty() => {
                noting(&[(Register::Flashing, 1)])
            }
            Op::FlashPattern => noting(&[(Register::Flashing, 1)]).limited(
                When::Holding(Register::Cursor, 1 << cursor::OWN),
                "the cursor loses this pattern when the terminal goes from an added font to a built-in one",
                "give the pattern to a flashing area, or let the cursor invert",
            ),
            _ => return None,
        })
    }

    /// Passes a change of font, zoom or mode on, and notes what the host needs of it. For a font, the
    /// unit's own that is like it is chosen, if there is one.
    fn setting(&self, command: &Command) -> Lowered {
        let (mut args, mut steps) = (Some(command.args.to_vec()), Vec::new());
        for ((element, attribute), value) in command.changes() {
            if attribute == Attribute::Font {
                let Some(font) = self.fonts.get(&value) else { continue };
                args = font.twin.map(|twin| [&[twin], &command.args[1..]].concat());
            }
            match register_for(element, attribute) {
                Some(Register::TerminalFont) if self.types => {
                    steps.extend([Step::Set(Register::TerminalFont, value), PLACE_CURSOR])
                }
                Some(Register::TerminalFont) | None => {}
                // Even if no macro has a text that the host must draw, one of its own lines may.
                Some(register) => steps.push(Step::Set(register, value)),
            }
        }
        Lowered::to(
            args.map(|args| Step::Send(Command { args: &args, ..*command }.to_bytes())).into_iter().chain(steps),
        )
    }

    fn own_character(&self, command: &Command, statement: &Statement) -> Lowered {
        let possible = self.survey.fonts_at(statement);
        let fits = |number| {
            let HostFont { font, twin, .. } = &self.fonts[&number];
            twin.is_some() && self.model.own_character_len(font) == command.tail.len()
        };
        let (sent_in, bytes) = (possible.filter(fits), statement.bytes.to_vec());
        let message = "this own character is left out, as the font in force is an added one, or of another size";
        match sent_in {
            _ if sent_in == possible => Lowered::to([Step::Send(bytes)]),
            FontSet::NONE => Lowered::left_out(message, ADD_GLYPH),
            _ => Lowered::to([Step::SendIn(sent_in, bytes)]).limited(
                When::font_in(Register::Font, possible.filter(|n| !fits(n))),
                message,
                ADD_GLYPH,
            ),
        }
    }

    fn menu(&mut self, command: &Command, statement: &Statement, rotated: bool) -> Lowered {
        let [x, y, item] = command.args_at(0);
        let lines = match self.model.family {
            Family::Edip => edip::lines(command.tail).count(),
            _ => TextStyle::lines(command.tail).count(),
        };
        let Ok(items) = u8::try_from(lines) else {
            return Lowered::left_out("a menu of more than 255 items is left out", "give it fewer");
        };
        let chosen = item.clamp(1, items) - 1;
        let has_clipboard = self.model.command_for(Op::CopyArea).is_some_and(|spec| spec.is_confirmed_on(self.model));
        if self.draws && has_clipboard {
            return self.writing(command, statement, Shape::Menu { x, y, rotated, items, chosen });
        }
        let steps = [
            Step::Send(statement.bytes.to_vec()),
            Step::Set(Register::Items, items),
            Step::Set(Register::Chosen, chosen),
        ];
        Lowered::to(steps).limited(
            When::font_in(Register::Font, self.drawn_in(self.survey.fonts_at(statement), &glyph_codes(command.tail))),
            format!(
                "this menu is shown in a built-in font, as the {} has no published clipboard to draw it with",
                self.model
            ),
            "choose a built-in font just before it",
        )
    }

    fn writing(&mut self, command: &Command, statement: &Statement, shape: Shape) -> Lowered {
        let (text, codes) = (command.tail.to_vec(), glyph_codes(command.tail));
        let drawn_in = self.drawn_in(self.survey.fonts_at(statement), &codes);
        // Even the unit's own menu may have to close one that the host has drawn.
        if drawn_in.is_empty() && !matches!(shape, Shape::Menu { .. }) {
            return Lowered::to([Step::Send(statement.bytes.to_vec())]);
        }
        // Where the unit puts a label or an item is not published, so the host draws all of it, not only the gaps.
        let blank_in = self.keep_glyphs(drawn_in, &codes, matches!(shape, Shape::Text { .. }));
        let head = statement.bytes[..statement.bytes.len() - text.len() - 1].to_vec();
        Lowered::to([Step::Write(Writing { drawn_in, shape, head, text })]).limited(
            When::font_in(Register::Font, blank_in),
            OWN_CHARACTER,
            ADD_GLYPH,
        )
    }

    fn drawn_in(&self, among: FontSet, codes: &[u8]) -> FontSet {
        among.filter(|number| !self.fonts[&number].unit_can_write(codes))
    }

    /// Keeps the glyphs for these codes. Gives the fonts in which one may be an own character, which no host can draw.
    fn keep_glyphs(&mut self, fonts: FontSet, codes: &[u8], only_gaps: bool) -> FontSet {
        let mut blank_in = FontSet::NONE;
        for (&number, font) in self.fonts.iter_mut().filter(|(number, _)| fonts.contains(**number)) {
            let own_codes = 1..=self.model.own_character_count(&font.font);
            for &code in codes {
                if only_gaps && font.unit_has(code) {
                    continue;
                }
                font.keep_glyph(self.model, code);
                if self.has_own_characters && own_codes.contains(&code) && font.font.glyph(code).is_none() {
                    blank_in = blank_in.with(number);
                }
            }
        }
        blank_in
    }
}

/// Where a player keeps a setting, if it needs that to draw a text.
fn register_for(element: Element, attribute: Attribute) -> Option<Register> {
    Some(match (element, attribute) {
        (Element::Text, Attribute::Font) => Register::Font,
        (Element::Text, Attribute::ZoomX) => Register::ZoomX,
        (Element::Text, Attribute::ZoomY) => Register::ZoomY,
        (Element::Text, Attribute::Mode) => Register::TextMode,
        (Element::Text, Attribute::Pattern) => Register::TextPattern,
        (Element::Graphics, Attribute::Mode) => Register::GraphicsMode,
        (Element::Terminal, Attribute::Font) => Register::TerminalFont,
        _ => return None,
    })
}

fn glyph_codes(text: &[u8]) -> Vec<u8> {
    TextStyle::lines(text).flatten().copied().collect()
}
