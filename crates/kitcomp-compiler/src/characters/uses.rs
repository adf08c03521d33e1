use kitcomp_device::Family;

use crate::lint::{self, Printing};
use crate::pass::Reading;

/// Each text with each font that it is drawn in, the terminal's among them.
pub(super) fn printings(reading: &Reading) -> Vec<Printing> {
    let program = reading.slots.program();
    let mut printings = lint::printings(program, &reading.listings);
    // An eDIP's terminal has one font. Which one a KIT's has at a `Bytes:` line is not followed.
    let font = program.model.power_on_font().filter(|_| program.model.family == Family::Edip);
    printings.extend(reading.terminal_texts.iter().map(|&location| Printing {
        location,
        text: reading.wording.typed(location).iter().map(|typed| typed.code).collect(),
        font,
    }));
    printings
}
