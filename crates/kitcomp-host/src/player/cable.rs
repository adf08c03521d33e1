use std::time::Duration;

use thiserror::Error;

/// What a player must know of the way to its unit.
#[derive(Clone, Copy, Debug)]
pub struct Cable {
    byte_time: Duration,
    pub(super) handshake: bool,
}

impl Cable {
    /// Without a `handshake` of RTS and CTS, no more is ever on its way than the unit's buffer holds.
    pub fn new(byte_time: Duration, handshake: bool) -> Self {
        Self { byte_time, handshake }
    }

    pub(super) fn time(self, bytes: usize) -> Duration {
        self.byte_time * bytes as u32
    }
}

/// What has become of a player's unit.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lost {
    /// The player can be kept: it goes on asking, and carries on where it was if the unit has not restarted.
    #[error("the unit has stopped answering")]
    Silent,
    /// Only a new player can go on.
    #[error("the unit has restarted")]
    Restarted,
    /// No player gives this any more, as it gets back in step by itself.
    #[doc(hidden)]
    #[error("the unit's answers have fallen out of step")]
    Garbled,
}

/// Trouble on the line that a player has dealt with, and that its user should hear of.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mishap {
    #[error(
        "bytes were lost in a test of the handshake: the adapter overruns CTS, or the cable lacks that wire; \
         the line is now paced, which is safe but slower"
    )]
    HandshakeFails,
    #[error("bytes were lost on the way to the unit; the line is now paced, and the screen is drawn again")]
    DrawingLost,
    #[error("the line was broken, which can leave stray characters; the screen is drawn again")]
    QuestionLost,
    #[error("bytes of an output command were lost; the line is now paced, and the outputs are sent again")]
    OutputLost,
    #[error("the unit's answer to a macro's question was lost each time, so the macro goes on without it")]
    AnswerLost,
    #[error(
        "the unit's answers keep coming with too many or too few bytes, so no key, input or output works; \
         if several units share the line, name one with `RS485ADR:`"
    )]
    Unreadable,
    #[error("the unit went away before it had confirmed {0} of the calls or lines; they will not be run later")]
    OrdersRefused(usize),
}
