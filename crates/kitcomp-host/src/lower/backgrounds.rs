//! Which macros leave nothing of the screen before them, so that a redraw can leave out older pictures.

use std::collections::BTreeSet;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Command, Decoded, Op};
use kitcomp_eeprom::{Program, Slot};

use super::survey::{Statement, Survey};
use crate::effect::Effect;
use crate::picture_parts::bounds;

/// `None` if the program uses the clipboard, where any picture may live on.
pub(super) fn covering_macros(program: &Program, survey: &Survey) -> Option<BTreeSet<Slot>> {
    if survey.uses(Op::CopyScreen) || survey.uses(Op::CopyArea) {
        return None;
    }
    let (mut covering, resizes) = (BTreeSet::new(), survey.uses(Op::Resize));
    loop {
        let covers = |statement: &Statement| match statement.decoded {
            Decoded::Command(command) => match (command.spec.op, command.args_at(0)) {
                (Op::Call(kind), [number]) => covering.contains(&Slot::Macro(kind, number)),
                (op, _) => Effect::of_op(op) == Effect::CoversScreen || (!resizes && is_background(program, &command)),
            },
            _ => false,
        };
        let unknown = survey.macros.iter().filter(|(slot, _)| !covering.contains(*slot));
        let found: Vec<Slot> = unknown.filter(|(_, all)| all.iter().any(covers)).map(|(&slot, _)| slot).collect();
        if found.is_empty() {
            return Some(covering);
        }
        covering.extend(found);
    }
}

/// Whether a command draws a picture over the whole screen.
fn is_background(program: &Program, command: &Command) -> bool {
    let is_large = |picture: &Bitmap| bounds(picture).covers(program.model.screen());
    match (command.spec.op, command.args_at(0)) {
        (Op::StoredPicture, [0, 0, number]) => program.picture(number).is_some_and(is_large),
        (Op::Picture, [0, 0, _]) => program.model.packing.value.decode(command.tail).as_ref().is_some_and(is_large),
        _ => false,
    }
}
