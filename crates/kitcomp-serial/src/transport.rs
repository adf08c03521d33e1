use std::time::Duration;

use crate::UnitError;

/// A way to a unit. No method may block for longer than it is told to.
pub trait Transport {
    /// Queues bytes. Fails with [`UnitError::HeldOff`] if none is taken for as long as `patience`.
    fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError>;

    /// The next byte, or `None` if none comes in time.
    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError>;

    /// What is wrong at this end of the cable, if that may be why the unit's answers do not come.
    fn reason_for_silence(&mut self) -> Option<UnitError> {
        None
    }

    /// Whether queued bytes have yet to leave.
    fn has_unsent(&mut self) -> bool;

    fn discard_unsent(&mut self);

    /// Whether CTS is heeded, and known to be off.
    fn is_held_off(&mut self) -> bool;

    fn baud(&self) -> u32;

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError>;

    /// The time since it was opened.
    fn elapsed(&self) -> Duration;
}
