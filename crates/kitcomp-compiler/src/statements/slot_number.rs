//! The number that opens a line which stores a font or picture.

use std::ops::RangeInclusive;

use kitcomp_device::Family;
use kitcomp_eeprom::Slot;
use kitcomp_syntax::Line;

use super::operands::operands;
use crate::Code;
use crate::values::Evaluator;

/// The slot, and `false` if an earlier line has defined it already.
pub(super) fn picture_slot(values: &mut Evaluator, line: &Line) -> Option<(Slot, bool)> {
    let number = number(values, line, "picture", 0..=255, "draw it from the macro, as `#U x, y, <LOGO.BMP>`");
    values.slots.possibly_lost.pictures |= number.is_none();
    Some((Slot::Picture(number?), claim(values, line, Slot::Picture(number?))))
}

/// The font's number, and `false` if an earlier line has defined it already.
pub(super) fn font_slot(values: &mut Evaluator, line: &Line) -> Option<(u8, bool)> {
    let last = if values.model().family == Family::Edip { 15 } else { 16 };
    let number = number(values, line, "font", 1..=last, "use its three fonts, and `#E` for characters of your own");
    values.slots.possibly_lost.fonts |= number.is_none();
    Some((number?, claim(values, line, Slot::Font(number?))))
}

/// `otherwise` is the advice for a model that can store nothing.
fn number(values: &mut Evaluator, line: &Line, what: &str, range: RangeInclusive<u8>, otherwise: &str) -> Option<u8> {
    let model = values.model();
    if model.eeprom.is_none() {
        let message = format!("the {model} has no EEPROM to store a {what} in");
        return values.report.fail(Code::NotOnModel.at(values.at(line.head_span), message).help(otherwise));
    }
    let number = operands(values, line, 2..=usize::MAX)?.first()?;
    values.byte_within(number, &format!("the {what}'s number"), range)
}

fn claim(values: &mut Evaluator, line: &Line, slot: Slot) -> bool {
    let (name, at) = (values.slot_name(&line.operands[0]), values.at(line.span));
    values.slots.claim(values.report, slot, name.as_deref(), at)
}
