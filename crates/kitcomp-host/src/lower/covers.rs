//! What each macro does to the pictures before it, so that a redraw can leave out those that no longer show.

use std::collections::{BTreeMap, BTreeSet};

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Command, Decoded, Op};
use kitcomp_eeprom::{Program, Slot};

use super::survey::{Statement, Survey};
use crate::effect::Effect;
use crate::picture_parts::bounds;
use crate::plan::Cover;

/// Without the macros that leave them as they are.
pub(super) fn covers(program: &Program, survey: &Survey) -> BTreeMap<Slot, Cover> {
    let resizes = survey.uses(Op::Resize);
    let hiding = macros_with(survey, |command| {
        Effect::of_op(command.spec.op) == Effect::CoversScreen || (!resizes && is_background(program, command))
    });
    let copying = macros_with(survey, |command| {
        matches!(command.spec.op, Op::CopyScreen | Op::CopyArea | Op::Menu { .. } | Op::FlashPattern)
    });
    let hiding = hiding.into_iter().map(|slot| (slot, Cover::Hides));
    hiding.chain(copying.into_iter().map(|slot| (slot, Cover::Copies))).collect()
}

/// The macros that have such a command, or call one that does.
fn macros_with(survey: &Survey, is_wanted: impl Fn(&Command) -> bool) -> BTreeSet<Slot> {
    let mut known = BTreeSet::new();
    loop {
        let counts = |statement: &Statement| match statement.decoded {
            Decoded::Command(command) => match (command.spec.op, command.args_at(0)) {
                (Op::Call(kind), [number]) => known.contains(&Slot::Macro(kind, number)),
                _ => is_wanted(&command),
            },
            _ => false,
        };
        let others = survey.macros.iter().filter(|(slot, _)| !known.contains(*slot));
        let found: Vec<Slot> = others.filter(|(_, all)| all.iter().any(counts)).map(|(&slot, _)| slot).collect();
        if found.is_empty() {
            return known;
        }
        known.extend(found);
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
