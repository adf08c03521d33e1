//! What can be checked of a command once the font, zoom, bars or screen size are known.

use kitcomp_bitmap::Packing;
use kitcomp_device::{Direction, Element, Meaning, Op};
use kitcomp_eeprom::Slot;

use super::state::State;
use super::subject::{Site, Subject};
use super::survey::Survey;
use super::{extents, frames, glyphs, labels, scripts, texts};
use crate::suggest::count;
use crate::{Code, Diagnostic};

pub(super) fn check(subject: &Subject, survey: &Survey, site: &Site, state: &State) -> Vec<Diagnostic> {
    let (mut found, texts) = (Vec::new(), texts::of(&site.command));
    found.extend(extents::off_screen(subject, site, state));
    found.extend(frames::too_small(site, state));
    for text in &texts {
        found.extend(scripts::cannot_be_set(subject, site, text));
        found.extend(glyphs::wrong_character(subject, site, text, state.font(text.element)));
        found.extend(glyphs::missing_glyph(subject, site, text, state.font(text.element)));
    }
    found.extend(texts.first().and_then(|label| labels::too_large(subject, site, label, state)));
    if site.command.spec.op == Op::DefineCharacter {
        found.extend(unsuitable_character(subject, site, state));
    } else if site.command.spec.params.first().is_some_and(|param| param.meaning == Meaning::Bar) {
        found.extend(undefined_bar(subject, survey, site, state));
    }
    found
}

fn unsuitable_character(subject: &Subject, site: &Site, state: &State) -> Option<Diagnostic> {
    let number = state.font(Element::Text)?;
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

fn undefined_bar(subject: &Subject, survey: &Survey, site: &Site, state: &State) -> Option<Diagnostic> {
    let bar = site.command.args[0];
    // A source that defines no bar at all leaves that to the host.
    let anywhere = Some(survey.bars).filter(|&bars| bars != 0 && !survey.has_unknown_steps);
    (state.bars.or(anywhere)? & 1 << bar == 0).then(|| {
        let [right, left, up, down] = [Direction::Right, Direction::Left, Direction::Up, Direction::Down]
            .map(|direction| subject.spelling(Op::DefineBar(direction)));
        let help = format!("define it first, with {right}, {left}, {up} or {down}");
        Code::UndefinedBar.at(subject.operand(site, 0), format!("bar {bar} is not defined")).help(help)
    })
}
