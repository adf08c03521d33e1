//! What can be checked of a command once the font, zoom, bars or screen size are known.

use kitcomp_bitmap::Font;
use kitcomp_device::{
    Align, Direction, Family, MAX_OWN_CHARACTERS, Meaning, OWN_CHARACTER_RAM, Op, Rect, Tail, TextFlow, TextStyle,
};
use kitcomp_eeprom::Slot;

use super::references::Survey;
use super::state::State;
use super::{Site, Subject};
use crate::Code;
use crate::findings::Findings;
use crate::suggest::count;

pub(super) struct Inspector<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) survey: &'a Survey,
    pub(super) findings: &'a mut Findings,
}

impl<'a> Inspector<'a> {
    pub(super) fn check_site(&mut self, site: &Site, state: &State) {
        let command = site.command;
        // Looking a built-in font up unpacks it, which a source without texts can be spared.
        let uses_font = command.spec.tail != Tail::None || command.spec.op == Op::Character;
        let font = state.font.filter(|_| uses_font).and_then(|number| Some((number, self.font(number)?)));
        if let Some(screen) = state.screen.map(|(width, height)| Rect::sized(0, 0, width, height))
            && self.check_coordinates(site, screen)
        {
            self.check_extent(site, state, screen);
        }
        match (command.spec.op, font) {
            (Op::DefineCharacter, Some((number, font))) => self.check_own_character(site, number, font),
            (Op::Character, Some((number, font))) => self.check_glyphs(site, &command.args[2..], number, font),
            // The eDIP's menus have a font of their own.
            (Op::Menu { .. }, _) if command.model.family == Family::Edip => {}
            (Op::Text(_) | Op::DirectedText | Op::TouchKey { .. } | Op::Menu { .. }, Some((number, font))) => {
                self.check_glyphs(site, command.tail, number, font);
            }
            _ if command.spec.params.first().is_some_and(|param| param.meaning == Meaning::Bar) => {
                self.check_bar(site, state)
            }
            _ => {}
        }
    }

    /// The font of a number, unless the source's definition of it was faulty.
    fn font(&self, number: u8) -> Option<&'a Font> {
        let (program, slot) = (self.subject.program, Slot::Font(number));
        (!(self.subject.is_defined)(slot) || program.get(slot).is_some()).then(|| program.font(number)).flatten()
    }

    /// Whether all of the command's coordinates are on the screen.
    fn check_coordinates(&mut self, site: &Site, screen: Rect) -> bool {
        for (index, (param, &value)) in site.command.spec.params.iter().zip(site.command.args).enumerate() {
            let (last, line, constant) = match param.meaning {
                Meaning::X => (screen.right, "column", "XMAX"),
                Meaning::Y => (screen.bottom, "row", "YMAX"),
                _ => continue,
            };
            if i32::from(value) > last {
                let message = format!("`{}` is {value}, which is off the screen", param.name);
                let help = format!("the last {line} is {last}, or `{constant}`");
                self.findings.add(Code::OffScreen.at(self.subject.operand(site, index), message).help(help));
                return false;
            }
        }
        true
    }

    fn check_extent(&mut self, site: &Site, state: &State, screen: Rect) {
        let Some((what, extent)) = self.extent(site, state).filter(|(_, extent)| extent.clip(screen) != *extent) else {
            return;
        };
        let message = format!("the {what} covers {extent}, and so runs off the screen");
        let help = format!("the screen is {screen}; move it or make it smaller");
        self.findings.add(Code::OffScreen.at(site.location, message).help(help));
    }

    fn extent(&self, site: &Site, state: &State) -> Option<(String, Rect)> {
        let command = site.command;
        let [x, y] = command.args_at(0).map(i32::from);
        let (flow, text) = match (command.spec.op, command.model.family) {
            (Op::Picture | Op::StoredPicture, _) if self.survey.turns_pictures => return None,
            (Op::Picture, _) => {
                return Some(("picture".into(), Rect::sized(x, y, command.tail[0].into(), command.tail[1].into())));
            }
            (Op::StoredPicture, _) => {
                let picture = self.subject.program.picture(command.args[2])?;
                return Some(("picture".into(), Rect::sized(x, y, picture.width() as i32, picture.height() as i32)));
            }
            (Op::MoveCursor, _) => {
                let font = self.font(state.terminal_font?)?;
                let (width, height) = (font.max_width() as i32, font.height() as i32);
                return Some(("cursor".into(), Rect::sized((x - 1) * width, (y - 1) * height, width, height)));
            }
            (Op::Text(flow), Family::Edip) => (state.direction.map(|_| flow)?, command.tail),
            (Op::Text(flow), _) => (flow, command.tail),
            (Op::Menu { rotated: false }, Family::Kit) => (TextFlow::Across(Align::Start), command.tail),
            (Op::Menu { rotated: true }, Family::Kit) => (TextFlow::Turned(Align::Start), command.tail),
            (Op::DirectedText, _) => (TextFlow::Towards(state.direction?), command.tail),
            (Op::Character, _) => (TextFlow::Towards(Direction::Right), &command.args[2..]),
            _ => return None,
        };
        let (number, zoom) = (state.font?, state.zoom?);
        let cells = TextStyle { font: self.font(number)?, zoom }.place(flow, (x, y), text);
        let extent = cells.into_iter().map(|(_, cell)| cell).reduce(Rect::union)?;
        Some((format!("text, in font {number} at zoom {}x{},", zoom.x, zoom.y), extent))
    }

    fn check_glyphs(&mut self, site: &Site, text: &[u8], number: u8, font: &Font) {
        let family = site.command.model.family;
        let needs_glyph = |code: u8| match code {
            // The host may have defined these as own characters.
            1..=MAX_OWN_CHARACTERS => family == Family::Edip,
            b'|' => family == Family::Ic6963,
            _ => true,
        };
        let Some(&code) = text.iter().find(|&&code| needs_glyph(code) && font.glyph(code).is_none()) else {
            return;
        };
        let character = family.decode_char(code).map_or(format!("code {code}"), |c| format!("`{c}` (code {code})"));
        let help = format!(
            "its glyphs lie between codes {} and {}; choose another font or character",
            font.codes().start(),
            font.codes().end()
        );
        self.findings.add(
            Code::MissingGlyph
                .at(self.subject.tail(site), format!("font {number} has no glyph for {character}"))
                .help(help),
        );
    }

    fn check_own_character(&mut self, site: &Site, number: u8, font: &Font) {
        let (code, found) = (usize::from(site.command.args[0]), site.command.tail.len());
        let wanted = site.command.model.own_character_len(font);
        let diagnostic = if found != wanted {
            let message =
                format!("an own character in font {number} has {}, but this has {found}", count(wanted, "byte"));
            Code::OwnCharacter
                .at(self.subject.tail(site), message)
                .help("give all its rows, or choose the font with `#F` first")
        } else if code * wanted > OWN_CHARACTER_RAM {
            let help = format!("in this font, codes run from 1 to {}", OWN_CHARACTER_RAM / wanted);
            Code::OwnCharacter
                .at(
                    self.subject.operand(site, 0),
                    format!("there is no room for own character {code} in font {number}"),
                )
                .help(help)
        } else {
            return;
        };
        self.findings.add(diagnostic);
    }

    fn check_bar(&mut self, site: &Site, state: &State) {
        let bar = site.command.args[0];
        // A source that defines no bar at all leaves that to the host.
        let anywhere = Some(self.survey.bars).filter(|&bars| bars != 0 && !self.survey.has_unknown_steps);
        if state.bars.or(anywhere).is_some_and(|bars| bars & 1 << bar == 0) {
            let help = "define it first, with `#BR`, `#BL`, `#BO` or `#BU`";
            self.findings.add(
                Code::UndefinedBar.at(self.subject.operand(site, 0), format!("bar {bar} is not defined")).help(help),
            );
        }
    }
}
