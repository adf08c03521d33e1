#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Saving,
    Writing,
    Verifying,
}

/// How many of a phase's bytes are done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub phase: Phase,
    pub done: usize,
    pub total: usize,
}

/// How a burn ended, if it did not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Burned {
    /// Every byte was read back.
    ReadBack,
    /// Every byte was read and was right already, so nothing was written.
    AlreadyThere,
    /// The unit reports the image's CRC.
    ChecksumMatches,
    /// The unit's firmware cannot report what it holds.
    SentUnchecked {
        /// Packets that were sent again after silence, and so may have arrived twice.
        repeats: usize,
    },
}
