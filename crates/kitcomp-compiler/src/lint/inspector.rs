//! What can be checked of a command once the font, zoom, bars or screen size are known.

use kitcomp_bitmap::Packing;
use kitcomp_device::edip::Writing;
use kitcomp_device::{Direction, Meaning, Op, Tail};
use kitcomp_eeprom::Slot;

use super::state::State;
use super::subject::{Site, Subject};
use super::survey::Survey;
use super::texts::{self, Writer};
use super::{extents, glyphs, labels};
use crate::findings::Findings;
use crate::suggest::count;
use crate::{Code, Diagnostic};

pub(super) struct Inspector<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) survey: &'a Survey<'a>,
    pub(super) findings: &'a mut Findings,
}

impl Inspector<'_> {
    pub(super) fn check_site(&mut self, site: &Site, state: &State) {
        let (subject, spec) = (self.subject, site.command.spec);
        self.report(extents::off_screen(subject, site, state));
        if spec.tail != Tail::None || matches!(spec.op, Op::Character) {
            self.check_texts(site, state);
        }
        if matches!(spec.op, Op::DefineCharacter) {
            self.report(self.unsuitable_character(site, state));
        } else if spec.params.first().is_some_and(|param| param.meaning == Meaning::Bar) {
            self.report(self.undefined_bar(site, state));
        }
    }

    fn check_texts(&mut self, site: &Site, state: &State) {
        let subject = self.subject;
        for (index, text) in texts::of(&site.command).enumerate() {
            let font = state.pen(text.writer).font;
            self.report(glyphs::wrong_character(subject, site, &text, font));
            self.report(glyphs::missing_glyph(subject, site, &text, font));
            if index == 0 {
                self.report(labels::too_large(subject, site, &text, state));
            }
        }
    }

    fn report(&mut self, finding: Option<Diagnostic>) {
        if let Some(diagnostic) = finding {
            self.findings.add(diagnostic);
        }
    }

    fn unsuitable_character(&self, site: &Site, state: &State) -> Option<Diagnostic> {
        let (subject, number) = (self.subject, state.pen(Writer::Pen(Writing::Text)).font?);
        let (model, font, name) = (subject.model, subject.font(number)?, subject.name(Slot::Font(number)));
        let (code, found) = (site.command.args[0], site.command.tail.len());
        let (wanted, last) = (model.own_character_len(font), model.own_character_count(font));
        if found != wanted {
            let message = format!("an own character in {name} has {}, but this has {found}", count(wanted, "byte"));
            let parts = if model.own_character_packing() == Packing::Blv { "columns" } else { "rows" };
            let help = format!("give all its {parts}, or choose the font with {} first", subject.spelling(Op::Font));
            return Some(Code::OwnCharacter.at(subject.tail(site), message).help(help));
        }
        (code > last).then(|| {
            let message = format!("there is no room for own character {code} in {name}");
            let help = format!("in this font, codes run from 1 to {last}");
            Code::OwnCharacter.at(subject.operand(site, 0), message).help(help)
        })
    }

    fn undefined_bar(&self, site: &Site, state: &State) -> Option<Diagnostic> {
        let bar = site.command.args[0];
        // A source that defines no bar at all leaves that to the host.
        let anywhere = Some(self.survey.bars).filter(|&bars| bars != 0 && !self.survey.has_unknown_steps);
        (state.bars.or(anywhere)? & 1 << bar == 0).then(|| {
            let [right, left, up, down] = [Direction::Right, Direction::Left, Direction::Up, Direction::Down]
                .map(|direction| self.subject.spelling(Op::DefineBar(direction)));
            let help = format!("define it first, with {right}, {left}, {up} or {down}");
            Code::UndefinedBar.at(self.subject.operand(site, 0), format!("bar {bar} is not defined")).help(help)
        })
    }
}
