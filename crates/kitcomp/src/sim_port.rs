use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_serial::{Transport, UnitError};
use kitcomp_sim::Line;

/// What a driver queues before it makes a writer wait.
const DRIVER_QUEUE: usize = 4096;

/// Joins the uploader to a simulated line. This is `--port sim`.
pub struct SimPort {
    pub line: Line,
    /// What came in while a send was waiting.
    early: VecDeque<u8>,
}

impl SimPort {
    pub fn new(line: Line) -> Self {
        Self { line, early: VecDeque::new() }
    }
}

impl Transport for SimPort {
    fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        self.line.send(bytes);
        let mut deadline = self.elapsed() + patience;
        while self.line.unsent() > DRIVER_QUEUE {
            let before = self.line.unsent();
            self.early.extend(self.line.receive(Duration::from_millis(1)));
            if self.line.unsent() < before {
                deadline = self.elapsed() + patience;
            } else if self.elapsed() > deadline {
                return Err(UnitError::HeldOff);
            }
        }
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        Ok(self.early.pop_front().or_else(|| self.line.receive(timeout)))
    }

    fn has_unsent(&mut self) -> bool {
        self.line.unsent() > 0
    }

    fn discard_unsent(&mut self) {
        self.line.discard_unsent();
    }

    fn is_held_off(&mut self) -> bool {
        self.line.handshake && !self.line.clear_to_send()
    }

    fn baud(&self) -> u32 {
        self.line.host_baud
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError> {
        self.line.host_baud = baud;
        Ok(())
    }

    fn elapsed(&self) -> Duration {
        self.line.elapsed()
    }
}
