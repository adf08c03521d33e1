//! The questions and figures that the player and the C driver share.
//! `docs/internals/host-protocol.md` gives the reasons.

use std::ops::RangeInclusive;
use std::time::Duration;

use kitcomp_device::{ALL_UNITS, MacroKind, Op};
use kitcomp_eeprom::Slot;

use crate::Plan;
use crate::registers::keys;

/// Opens the answer to a poll. No key has this code.
pub(crate) const OPENER: u8 = 0;
/// Completes a command that a unit is still waiting for. An idle unit ignores it.
pub(crate) const FILLER: u8 = 0;
/// No model has a port with this number.
pub(crate) const NO_PORT: u8 = u8::MAX;
/// The numbers that marks take in turn. None is a letter or a port, so a mark completes no command that switches.
pub(crate) const MARK_NUMBERS: RangeInclusive<u8> = 0xC0..=u8::MAX;

/// A mark follows after this many bytes at most, or after one longer command.
pub(crate) const BATCH_LEN: usize = 96;
/// The bytes that are sent to a pausing unit to test the handshake. Twice the buffer of a KIT.
pub(crate) const LINE_TEST_LEN: usize = 44;
/// Ends a command that lacks only its numbers.
pub(crate) const SHORT_FILLER_LEN: usize = 4;
/// Ends an echo, which waits for 256 bytes at most, or a piece of a picture, which is shorter.
pub(crate) const LONG_FILLER_LEN: usize = 256 + SHORT_FILLER_LEN;

/// The time between two polls while commands keep the line busy. The rest of half a second is left to the unit and
/// the adapter.
pub(crate) const BUSY_POLL_PERIOD: Duration = Duration::from_millis(450);
/// A cycle with no pause still takes time on a unit.
pub(crate) const SHORTEST_PAUSE_TENTHS: u8 = 1;
/// How long an idle unit may take to answer before it is asked again.
pub(crate) const ANSWER_TENTHS: u8 = 4;

/// The macro that runs at power-on.
pub(crate) const POWER_ON: Slot = Slot::Macro(MacroKind::Normal, 0);
/// The touch macro that runs when a key is let go.
pub(crate) const RELEASE: u8 = 0;

/// A question that the model has no command for is empty.
pub(crate) struct Questions {
    /// With a number after it, this has the unit echo the spare code and that number.
    pub(crate) mark_head: Vec<u8>,
    /// Has the unit echo the opener.
    pub(crate) open: Vec<u8>,
    pub(crate) read_inputs: Vec<u8>,
    pub(crate) read_key: Vec<u8>,
    /// The host keeps the unit's inputs inverted. A restart undoes that, and so gives itself away.
    pub(crate) invert_inputs: Vec<u8>,
    /// Keeps keys' codes out of a long answer.
    pub(crate) mute_keys: Vec<u8>,
    pub(crate) unmute_keys: Vec<u8>,
    /// Deselects all units, and selects the one that the plan is for. Empty without an address.
    pub(crate) select: Vec<u8>,
    /// The IC6963 has no echo. It is asked for its size in place of a mark.
    pub(crate) identify: Vec<u8>,
}

impl Questions {
    pub(crate) fn new(plan: &Plan) -> Self {
        let model = plan.model;
        let command = |op, args: &[u8]| model.encode(op, args, &[]).unwrap_or_default();
        let echo = |bytes: &[u8]| model.encode(Op::Send, &[], bytes).unwrap_or_default();
        let mut mark_head = echo(&[plan.spare_code, 0]);
        mark_head.pop();
        let select = |address| [command(Op::Select(false), &[ALL_UNITS]), command(Op::Select(true), &[address])];
        Self {
            mark_head,
            open: echo(&[OPENER]),
            read_inputs: command(Op::ReadPort, &[model.all_ports()]),
            read_key: command(Op::SendKey, &[]),
            invert_inputs: command(Op::InvertInputs, &[1]),
            mute_keys: command(Op::KeyReporting, &[keys::ONLY_MACROS]),
            unmute_keys: command(Op::KeyReporting, &[keys::SEND_CODES]),
            select: plan.address.map(|address| select(address).concat()).unwrap_or_default(),
            identify: command(Op::Identify, &[]),
        }
    }
}

/// Has the unit pause, and then echo more than its buffer holds. If a byte is lost meanwhile, the echo swallows the
/// mark that follows.
pub(crate) fn line_test(plan: &Plan, tenths: u8) -> Vec<u8> {
    let commands = [plan.model.encode(Op::Wait, &[tenths], &[]), plan.model.encode(Op::Send, &[], &[0; LINE_TEST_LEN])];
    commands.into_iter().flatten().flatten().collect()
}
