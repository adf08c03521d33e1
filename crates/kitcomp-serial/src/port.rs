use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, FlowControl, SerialPort};

use crate::claim::Claim;
use crate::{Flow, PortInfo, Transport, UnitError, list_ports};

/// A driver that says it has room has at least this much, so a write never blocks.
const WRITE_CHUNK: usize = 64;
/// To Windows a timeout of zero means none.
pub(crate) const SHORTEST_WAIT: Duration = Duration::from_millis(1);

/// A serial port of the operating system.
pub struct Port {
    device: Box<dyn SerialPort>,
    claim: Claim,
    path: String,
    baud: u32,
    flow: Flow,
    opened: Instant,
    received: VecDeque<u8>,
}

impl Port {
    pub fn open(path: &str, baud: u32, flow: Flow) -> Result<Self, UnitError> {
        let control = if flow == Flow::RtsCts { FlowControl::Hardware } else { FlowControl::None };
        let builder = serialport::new(path, if takes_baud_rate(path) { baud } else { 0 }).flow_control(control);
        let (device, claim) = Claim::open(builder).map_err(|error| cannot_open(path, &error))?;
        // Whatever waits here was meant for someone else.
        let _ = device.clear(ClearBuffer::Input);
        let mut port = Self {
            device,
            claim,
            path: path.to_owned(),
            baud,
            flow,
            opened: Instant::now(),
            received: VecDeque::new(),
        };
        port.check_alone()?;
        port.raise_lines();
        Ok(port)
    }

    /// A unit may wait for these, and some level converters live on them. Windows leaves both off, and drops them
    /// again at each change of settings. A pseudo-terminal has neither.
    fn raise_lines(&mut self) {
        let _ = self.device.write_data_terminal_ready(true);
        let _ = self.device.write_request_to_send(true);
    }

    /// Tells the far end whether it may send. This is for a port that was opened with [`Flow::None`].
    pub(crate) fn set_rts(&mut self, on: bool) {
        let _ = self.device.write_request_to_send(on);
    }

    /// The bytes that have come, waiting no longer than `timeout` for the first.
    pub(crate) fn receive_all(&mut self, timeout: Duration) -> Result<Vec<u8>, UnitError> {
        let first = self.receive(timeout)?;
        Ok(first.into_iter().chain(self.received.drain(..)).collect())
    }

    fn check_alone(&self) -> Result<(), UnitError> {
        if self.claim.has_waiting_reader() { Err(self.shared()) } else { Ok(()) }
    }

    fn shared(&self) -> UnitError {
        UnitError::Shared { port: self.path.clone(), program: self.claim.other_holder() }
    }
}

/// macOS refuses to set one on a pseudo-terminal.
fn takes_baud_rate(path: &str) -> bool {
    !(cfg!(target_os = "macos") && path.starts_with("/dev/ttys"))
}

fn exists(path: &str) -> bool {
    if cfg!(windows) {
        // The library has one error for a missing and a busy port. The system tells them apart.
        let device = if path.starts_with('\\') { path.to_owned() } else { format!(r"\\.\{path}") };
        return !std::fs::File::open(device).is_err_and(|error| error.kind() == ErrorKind::NotFound);
    }
    std::path::Path::new(path).exists()
}

fn cannot_open(path: &str, error: &serialport::Error) -> UnitError {
    let port = path.to_owned();
    match error.kind() {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => UnitError::NoPermission { port },
        _ if !exists(path) => UnitError::NoSuchPort { port, found: PortInfo::summary(&list_ports()) },
        // The library says "no device" of a port that another program has locked.
        serialport::ErrorKind::NoDevice => UnitError::Busy { port },
        _ => UnitError::Unusable { port, reason: error.to_string() },
    }
}

pub(crate) fn lost(error: impl ToString) -> UnitError {
    UnitError::Lost(format!("the port has gone ({})", error.to_string()))
}

impl Transport for Port {
    fn send(&mut self, mut bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        self.device.set_timeout(patience.max(SHORTEST_WAIT)).map_err(lost)?;
        let mut last_taken = Instant::now();
        while !bytes.is_empty() {
            match self.device.write(&bytes[..bytes.len().min(WRITE_CHUNK)]).map_err(|error| (error.kind(), error)) {
                // Windows reports a timeout as a write of nothing.
                Ok(0) | Err((ErrorKind::TimedOut, _)) => return Err(UnitError::HeldOff),
                Ok(sent) => (bytes, last_taken) = (&bytes[sent..], Instant::now()),
                Err((ErrorKind::WouldBlock, _)) if last_taken.elapsed() > patience => return Err(UnitError::HeldOff),
                Err((ErrorKind::WouldBlock | ErrorKind::Interrupted, _)) => std::thread::sleep(SHORTEST_WAIT),
                Err((_, error)) => return Err(lost(error)),
            }
        }
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        if self.received.is_empty() {
            let mut buffer = [0; 512];
            // On Windows a read may wait until its whole buffer is full. It may also just time out on a port that
            // was unplugged, where this question fails.
            let wanted = (self.device.bytes_to_read().map_err(lost)? as usize).clamp(1, buffer.len());
            self.device.set_timeout(timeout.max(SHORTEST_WAIT)).map_err(lost)?;
            match self.device.read(&mut buffer[..wanted]).map_err(|error| (error.kind(), error)) {
                Ok(0) => return Err(lost(io::Error::from(ErrorKind::UnexpectedEof))),
                Ok(len) => self.received.extend(&buffer[..len]),
                Err((ErrorKind::TimedOut | ErrorKind::Interrupted, _)) => self.check_alone()?,
                // The system announced bytes, and they were gone when we came for them.
                Err((ErrorKind::WouldBlock, _)) => return Err(self.shared()),
                Err((_, error)) => return Err(lost(error)),
            }
        }
        Ok(self.received.pop_front())
    }

    fn reason_for_silence(&mut self) -> Option<UnitError> {
        self.claim.other_holder().map(|_| self.shared())
    }

    fn has_unsent(&mut self) -> bool {
        self.device.bytes_to_write().is_ok_and(|count| count > 0)
    }

    fn discard_unsent(&mut self) {
        // On a pseudo-terminal nothing is ever unsent, and clearing would drop what the far end has yet to read.
        if self.has_unsent() {
            let _ = self.device.clear(ClearBuffer::Output);
        }
    }

    fn is_held_off(&mut self) -> bool {
        // A pseudo-terminal has no modem lines, and gives an error.
        self.flow == Flow::RtsCts && self.device.read_clear_to_send().is_ok_and(|clear| !clear)
    }

    fn baud(&self) -> u32 {
        self.baud
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError> {
        self.baud = baud;
        if takes_baud_rate(&self.path) {
            self.device.set_baud_rate(baud).map_err(lost)?;
        }
        self.raise_lines();
        Ok(())
    }

    fn elapsed(&self) -> Duration {
        self.opened.elapsed()
    }
}

/// Closing a port waits for its unsent bytes, which CTS may hold back for ever.
impl Drop for Port {
    fn drop(&mut self) {
        self.discard_unsent();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A test that runs as root is never denied a real port.
    #[test]
    fn a_denied_port_is_not_called_missing() {
        let denied = serialport::Error::new(serialport::ErrorKind::Io(ErrorKind::PermissionDenied), "");
        assert_eq!(cannot_open("locked/away", &denied), UnitError::NoPermission { port: "locked/away".into() });
    }
}
