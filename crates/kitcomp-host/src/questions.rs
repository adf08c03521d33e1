//! What a host asks a unit, in such a way that the answer can be told from a key's code.
//!
//! A KIT frames nothing, and sends a key's code whenever it likes. But no key has the code 0, so
//! the echo of a 0 is a mark that cannot be mistaken.

use kitcomp_device::Op;

use crate::Plan;
use crate::registers::keys;

pub(crate) const MARK: u8 = 0;

/// An IC6963 has no echo. It is asked for its size, and ends its answer of three bytes with this.
pub(crate) const SIZE_END: u8 = b'H';

pub(crate) struct Questions {
    /// Answered when the unit has worked through all before it.
    pub(crate) mark: Vec<u8>,
    /// Answered with the mark, the inputs, the key that is held, and the plan's spare codes. Empty without keys.
    pub(crate) poll: Vec<u8>,
    /// The host keeps the unit's inputs inverted. A restart undoes that, and so gives itself away.
    pub(crate) invert_inputs: Vec<u8>,
    /// Keeps keys' codes out of a long answer.
    pub(crate) mute_keys: Vec<u8>,
    pub(crate) unmute_keys: Vec<u8>,
}

impl Questions {
    pub(crate) fn new(plan: &Plan) -> Self {
        let model = plan.model;
        let command = |op, args: &[u8]| model.encode(op, args, &[]).unwrap_or_default();
        let echo = |bytes: &[u8]| model.encode(Op::Send, &[], bytes);
        let mark = echo(&[MARK]).unwrap_or_else(|| command(Op::Identify, &[]));
        let poll = [
            mark.clone(),
            command(Op::ReadPort, &[model.all_ports()]),
            command(Op::SendKey, &[]),
            echo(&plan.spare_codes).unwrap_or_default(),
        ];
        Self {
            mark,
            poll: if model.touch_fields() > 0 { poll.concat() } else { Vec::new() },
            invert_inputs: command(Op::InvertInputs, &[1]),
            mute_keys: command(Op::KeyReporting, &[keys::ONLY_MACROS]),
            unmute_keys: command(Op::KeyReporting, &[keys::SEND_CODES]),
        }
    }
}
