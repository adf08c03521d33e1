//! A real serial port, which may be unplugged and plugged in again.

use std::time::{Duration, Instant};

use super::{LineEnd, LineState};
use crate::{Flow, Port, Transport, UnitError};

/// How often to look for a port that has gone.
const RETRY: Duration = Duration::from_millis(250);
/// Windows waits until written bytes have left, so a write has no more than leave in a fiftieth of a second.
const WRITES_A_SECOND: u32 = 50;
const BITS_A_BYTE: u32 = 10;
const WRITE_PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Adapter {
    path: String,
    baud: u32,
    /// `None` while it is unplugged. An adapter that comes back while its old path is still open gets a new one.
    port: Option<Port>,
    last_try: Instant,
    is_paused: bool,
}

impl Adapter {
    /// CTS is not heeded, since a unit sends whether its host is ready or not.
    pub(super) fn open(path: &str, baud: u32) -> Result<Self, UnitError> {
        let port = Some(Port::open(path, baud, Flow::None)?);
        Ok(Self { path: path.to_owned(), baud, port, last_try: Instant::now(), is_paused: false })
    }

    fn try_again(&mut self) {
        if self.last_try.elapsed() >= RETRY {
            self.last_try = Instant::now();
            if let Ok(adapter) = Self::open(&self.path, self.baud) {
                *self = adapter;
            }
        }
    }
}

impl LineEnd for Adapter {
    fn read(&mut self, timeout: Duration) -> Vec<u8> {
        let Some(port) = &mut self.port else {
            std::thread::sleep(timeout);
            self.try_again();
            return Vec::new();
        };
        port.receive_all(timeout).inspect_err(|_| self.port = None).unwrap_or_default()
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        let Some(port) = &mut self.port else { return 0 };
        if port.has_unsent() {
            return 0;
        }
        let len = bytes.len().min((self.baud / BITS_A_BYTE / WRITES_A_SECOND).max(1) as usize);
        match port.send(&bytes[..len], WRITE_PATIENCE) {
            Ok(()) => len,
            // Only a virtual port that nobody reads gets full. On a cable the bytes would be lost too.
            Err(UnitError::HeldOff) => bytes.len(),
            Err(_) => {
                self.port = None;
                0
            }
        }
    }

    fn state(&self) -> LineState {
        if self.port.is_some() { LineState::Connected } else { LineState::Unplugged }
    }

    fn pause_host(&mut self, pause: bool) {
        if let Some(port) = self.port.as_mut().filter(|_| pause != self.is_paused) {
            port.set_rts(!pause);
            self.is_paused = pause;
        }
    }
}
