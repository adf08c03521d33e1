//! The lines that start a macro.

use kitcomp_device::{Family, MacroKind};
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Directive, Head, Line};

use super::operands::operands;
use crate::Code;
use crate::parts::MacroBuilder;
use crate::values::Evaluator;

pub(crate) fn start(values: &mut Evaluator, macros: &mut MacroBuilder, line: &Line, kind: MacroKind) {
    if line.head != Head::Directive(Directive::Macro(kind)) {
        let message = format!("`{}` is taken as `{}`", values.input.text(line.head_span), kind.heading());
        values.report.add(Code::Misspelling.at(values.at(line.head_span), message).suggest(Some(kind.heading())));
    }
    let slot = slot(values, line, kind);
    values.slots.possibly_lost.macros |= slot.is_none();
    let (name, at) = (line.operands.first().and_then(|number| values.slot_name(number)), values.at(line.span));
    let claimed = slot.filter(|&slot| values.slots.claim(values.report, slot, name.as_deref(), at));
    macros.start(values.slots, claimed);
}

fn slot(values: &mut Evaluator, line: &Line, kind: MacroKind) -> Option<Slot> {
    let model = values.model();
    let stored_as = if kind == MacroKind::PowerOn && model.family != Family::Edip { MacroKind::Normal } else { kind };
    if !model.has_macros(stored_as) {
        let reason = if model.eeprom.is_none() { "has no EEPROM, and so" } else { "has" };
        let message = format!("the {model} {reason} no {}s", kind.name());
        let help = "check the model line, or make it a plain `Macro:`";
        return values.report.fail(Code::NotOnModel.at(values.at(line.head_span), message).help(help));
    }
    let wanted = usize::from(kind.is_numbered());
    match operands(values, line, wanted..=wanted)? {
        [number] => Some(Slot::Macro(stored_as, values.byte_within(number, "the macro's number", 0..=255)?)),
        _ => Some(Slot::Macro(stored_as, 0)),
    }
}
