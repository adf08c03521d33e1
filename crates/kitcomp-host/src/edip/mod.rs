//! A host for a burned eDIP, which plays its own macros. The host sends commands, and reads replies.

mod batches;
mod driver;
pub(crate) mod replies;

pub use batches::{Batch, Batcher};
pub use driver::driver;
pub use replies::{Replies, UnitMessage, receipt_command};

use kitcomp_device::edip::EdipOp::{DelayedMacro, MacroSequence};
use kitcomp_device::{Command, Decoded, Op};
use kitcomp_eeprom::{Content, Program};

/// The commands of all of a program's macros.
pub fn stored_commands(program: &Program) -> impl Iterator<Item = Command<'_>> {
    let macros = program.items.iter().filter_map(|item| match &item.content {
        Content::Macro(bytes) => Some(bytes),
        _ => None,
    });
    macros.flat_map(|bytes| program.model.disassemble(bytes)).filter_map(|(piece, _)| match piece {
        Decoded::Command(command) => Some(command),
        _ => None,
    })
}

/// Whether the command starts macros by a timer that the host's next command stops.
pub fn starts_timed_macros(command: &Command) -> bool {
    matches!(command.spec.op, Op::Cycle { .. } | Op::Edip(DelayedMacro | MacroSequence))
}
