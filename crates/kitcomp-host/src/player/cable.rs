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

/// Why a player cannot go on. A new one can, once the unit is found again.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lost {
    #[error("the unit has stopped answering")]
    Silent,
    #[error("the unit has restarted")]
    Restarted,
    #[error("the unit's answers have fallen out of step")]
    Garbled,
}
