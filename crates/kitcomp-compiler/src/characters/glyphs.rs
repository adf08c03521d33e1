//! Adding to each stored font the characters that are printed in it.

use std::collections::BTreeMap;

use super::uses::printings;
use crate::Export;
use crate::lint::Printing;
use crate::parts::StoredFont;
use crate::pass::Reading;
use crate::wording::{Coding, Wording};

/// Adds the characters, notes what each font shows, and reports the fonts' flaws. It gives the fonts that are to be written as files.
pub(crate) fn complete_fonts(reading: &mut Reading) -> Vec<Export> {
    let has_typed = reading.wording.all_typed().next().is_some();
    let may_grow = reading.fonts.iter().any(|(_, stored)| has_typed || stored.source.grows_by.is_some());
    if may_grow && !reading.report.is_hopeless() {
        let printings = printings(reading);
        let Reading { report, context, fonts, wording, .. } = reading;
        let additions: Vec<_> =
            fonts.iter().map(|(number, stored)| (number, additions(number, stored, &printings, wording))).collect();
        for (number, added) in additions.into_iter().filter(|(_, added)| !added.is_empty()) {
            fonts.add(report, &mut context.slots, number, &added);
        }
    }
    if !reading.report.is_hopeless() {
        reading.fonts.report_flaws(&mut reading.report);
    }
    reading.wording.names.font_origins = reading.fonts.origins();
    reading.fonts.exports(&reading.wording.names.characters)
}

/// A font that was cut, or has no glyph at a code of the model's, stays as the source asks for it.
fn additions(number: u8, stored: &StoredFont, printings: &[Printing], wording: &mut Wording) -> Vec<(u8, char)> {
    let StoredFont { source, font, .. } = stored;
    let (mut wanted, mut free) = (BTreeMap::new(), Vec::new());
    for printing in printings.iter().filter(|printing| printing.font.is_none_or(|font| font == number)) {
        let mut is_printed = [false; 256];
        printing.text.iter().for_each(|&code| is_printed[usize::from(code)] = true);
        for typed in wording.typed(printing.location).iter().filter(|typed| is_printed[usize::from(typed.code)]) {
            if typed.coding != Coding::Table || source.grows_by.is_some() {
                wanted.entry(typed.code).or_insert(typed.character);
            }
            free.extend((typed.coding == Coding::Free).then_some((typed.code, typed.character)));
        }
        if let Some(characters) = &source.grows_by {
            for (&code, &character) in printing.text.iter().filter_map(|code| characters.get_key_value(code)) {
                wanted.entry(code).or_insert(character);
            }
        }
    }
    wanted.retain(|&code, _| font.glyph(code).is_none());
    if !wanted.is_empty() {
        let can_draw = source.face.repertoire();
        wanted.retain(|_, &mut character| can_draw(character));
    }

    let mut shown = source.face.characters(font);
    shown.extend(&wanted);
    let given = free.into_iter().filter(|(code, character)| shown.get(code) == Some(character));
    wording.names.characters.extend(given.map(|(code, character)| ((number, code), character)));
    if !source.has_foreign_texts {
        wording.note_shown(number, shown);
    }
    wanted.into_iter().collect()
}
