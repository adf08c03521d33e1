//! Adding to each stored font the characters that are printed in it.

use std::collections::BTreeMap;

use super::uses::printings;
use crate::Export;
use crate::annotations::{Annotations, CodeOrigin};
use crate::lint::Printing;
use crate::parts::StoredFont;
use crate::pass::PassResult;

/// Adds the characters, notes what each font shows, and reports the fonts' flaws. It gives the fonts that are to be written as files.
pub(crate) fn complete_fonts(pass: &mut PassResult) -> Vec<Export> {
    let has_typed = pass.annotations.all_typed().next().is_some();
    let may_grow = pass.fonts.iter().any(|(_, stored)| has_typed || stored.source.addable.is_some());
    if may_grow && !pass.report.has_given_up() {
        let printings = printings(pass);
        let PassResult { report, scope, fonts, annotations, .. } = pass;
        let additions: Vec<_> =
            fonts.iter().map(|(number, stored)| (number, additions(number, stored, &printings, annotations))).collect();
        for (number, added) in additions.into_iter().filter(|(_, added)| !added.is_empty()) {
            fonts.add(report, &mut scope.slots, number, &added);
        }
    }
    if !pass.report.has_given_up() {
        pass.fonts.report_flaws(&mut pass.report);
    }
    pass.annotations.names.font_origins = pass.fonts.origins();
    pass.fonts.exports(&pass.annotations.names.characters)
}

/// The glyphs to add to one font. A character with an ordinary code is added only to a font that takes whatever is
/// printed in it; any other font keeps the range that the source gave it.
fn additions(
    number: u8,
    stored: &StoredFont,
    printings: &[Printing],
    annotations: &mut Annotations,
) -> Vec<(u8, char)> {
    let StoredFont { source, font, .. } = stored;
    let (mut wanted, mut free) = (BTreeMap::new(), Vec::new());
    for printing in printings.iter().filter(|printing| printing.font.is_none_or(|font| font == number)) {
        let mut is_printed = [false; 256];
        printing.text.iter().for_each(|&code| is_printed[usize::from(code)] = true);
        for typed in annotations.typed(printing.location).iter().filter(|typed| is_printed[usize::from(typed.code)]) {
            if typed.coding != CodeOrigin::Table || source.addable.is_some() {
                wanted.entry(typed.code).or_insert(typed.character);
            }
            free.extend((typed.coding == CodeOrigin::Free).then_some((typed.code, typed.character)));
        }
        if let Some(characters) = &source.addable {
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
    annotations.names.characters.extend(given.map(|(code, character)| ((number, code), character)));
    if !source.may_have_misread_texts {
        annotations.note_shown(number, shown);
    }
    wanted.into_iter().collect()
}
