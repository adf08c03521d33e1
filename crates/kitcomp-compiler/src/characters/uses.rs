use kitcomp_device::Family;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Location;
use crate::lint::{self, Printing};
use crate::pass::Reading;

/// Each text with each font that it is drawn in, the terminal's among them.
pub(crate) fn printings(reading: &Reading) -> Vec<Printing> {
    let program = reading.context.slots.program();
    let macros = reading.listings.partition_point(|listing| listing.slot.is_some());
    let mut printings = lint::printings(program, &reading.listings[..macros]);
    if macros < reading.listings.len() {
        printings.extend(of_templates(reading, &printings));
    }
    // An eDIP's terminal has one font. Which one a KIT's has at a `Bytes:` line is not followed.
    let font = program.model.power_on_font().filter(|_| program.model.family == Family::Edip);
    printings.extend(reading.terminal_texts.iter().map(|&location| Printing {
        location,
        text: reading.wording.typed(location).iter().map(|typed| typed.code).collect(),
        font,
    }));
    printings
}

/// The texts of the templates with their defaults. They are followed apart from the macros, so that a template
/// adds no glyph to a font but those of its own texts. One that chooses no font gets the fonts of its uses.
fn of_templates(reading: &Reading, in_macros: &[Printing]) -> Vec<Printing> {
    let mut fonts_in_use = FxHashMap::<Location, FxHashSet<Option<u8>>>::default();
    for printing in in_macros {
        fonts_in_use.entry(printing.location.as_written()).or_default().insert(printing.font);
    }
    let mut printings = Vec::new();
    let all = lint::printings(reading.context.slots.program(), &reading.listings);
    for printing in all.into_iter().filter(|printing| reading.report.findings.expansions.is_in_check(printing.location))
    {
        match fonts_in_use.get(&printing.location.as_written()).filter(|_| printing.font.is_none()) {
            Some(fonts) => printings.extend(fonts.iter().map(|&font| Printing { font, ..printing.clone() })),
            None => printings.push(printing),
        }
    }
    printings
}
