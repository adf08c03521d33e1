use kitcomp_device::Family;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Location;
use crate::lint::{self, Printing};
use crate::pass::PassResult;

/// Each text with each font that it is drawn in, including the texts for the terminal.
pub(crate) fn printings(pass: &PassResult) -> Vec<Printing> {
    let program = pass.scope.slots.program();
    let macros = pass.listings.partition_point(|listing| listing.slot.is_some());
    let mut printings = lint::printings(program, &pass.listings[..macros]);
    if macros < pass.listings.len() {
        printings.extend(of_templates(pass, &printings));
    }
    // An eDIP's terminal has one font. Which one a KIT's has at a `Bytes:` line is not followed.
    let font = program.model.power_on_font().filter(|_| program.model.family == Family::Edip);
    printings.extend(pass.terminal_texts.iter().map(|&location| Printing {
        location,
        text: pass.annotations.typed(location).iter().map(|typed| typed.code).collect(),
        font,
    }));
    printings
}

/// The texts of the templates with their defaults. They are followed apart from the macros, so that a template
/// adds no glyph to a font but those of its own texts. One that chooses no font gets the fonts of its uses.
fn of_templates(pass: &PassResult, in_macros: &[Printing]) -> Vec<Printing> {
    let mut fonts_in_use = FxHashMap::<Location, FxHashSet<Option<u8>>>::default();
    for printing in in_macros {
        fonts_in_use.entry(printing.location.as_written()).or_default().insert(printing.font);
    }
    let mut printings = Vec::new();
    let all = lint::printings(pass.scope.slots.program(), &pass.listings);
    for printing in all.into_iter().filter(|printing| pass.report.findings.expansions.is_in_check(printing.location)) {
        match fonts_in_use.get(&printing.location.as_written()).filter(|_| printing.font.is_none()) {
            Some(fonts) => printings.extend(fonts.iter().map(|&font| Printing { font, ..printing.clone() })),
            None => printings.push(printing),
        }
    }
    printings
}
