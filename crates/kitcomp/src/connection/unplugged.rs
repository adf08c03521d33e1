use std::time::Duration;

use kitcomp_serial::{Transport, UnitError};

/// Stands in for a port that was closed and could not be opened again.
pub(super) struct Unplugged {
    pub(super) baud: u32,
}

fn gone<T>() -> Result<T, UnitError> {
    Err(UnitError::Lost("the port has gone".to_owned()))
}

impl Transport for Unplugged {
    fn send(&mut self, _: &[u8], _: Duration) -> Result<(), UnitError> {
        gone()
    }

    fn receive(&mut self, _: Duration) -> Result<Option<u8>, UnitError> {
        gone()
    }

    fn has_unsent(&mut self) -> bool {
        false
    }

    fn discard_unsent(&mut self) {}

    fn is_held_off(&mut self) -> bool {
        false
    }

    fn baud(&self) -> u32 {
        self.baud
    }

    fn set_baud(&mut self, _: u32) -> Result<(), UnitError> {
        gone()
    }

    fn elapsed(&self) -> Duration {
        Duration::ZERO
    }
}
