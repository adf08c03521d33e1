use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, FlowControl, SerialPort, SerialPortType};

use crate::{Flow, Transport, UnitError};

/// A driver that says it has room has at least this much, so a write never blocks.
const WRITE_CHUNK: usize = 64;

/// A serial port of the operating system.
pub struct Port {
    device: Box<dyn SerialPort>,
    baud: u32,
    flow: Flow,
    opened: Instant,
    received: VecDeque<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortInfo {
    pub path: String,
    /// A USB adapter's product name.
    pub product: Option<String>,
}

/// The ports that the system knows of. None is opened.
pub fn list_ports() -> Vec<PortInfo> {
    // The library panics where this folder is missing, as it is in some containers.
    if cfg!(target_os = "linux") && std::fs::read_dir("/sys/class/tty").is_err() {
        return Vec::new();
    }
    let describe = |port: serialport::SerialPortInfo| PortInfo {
        path: port.port_name,
        product: if let SerialPortType::UsbPort(usb) = port.port_type { usb.product } else { None },
    };
    let mut ports: Vec<_> = serialport::available_ports().unwrap_or_default().into_iter().map(describe).collect();
    ports.sort_by(|a, b| a.path.cmp(&b.path));
    ports
}

/// What `COMn` means on this system.
pub fn com_path(number: u16) -> String {
    if cfg!(windows) { format!("COM{number}") } else { format!("/dev/ttyS{}", number.saturating_sub(1)) }
}

impl PortInfo {
    /// The ports, as part of a sentence.
    pub fn summary(ports: &[Self]) -> String {
        let names: Vec<_> = ports.iter().map(Self::to_string).collect();
        if names.is_empty() {
            "no serial port was found".to_owned()
        } else {
            format!("the ports found are {}", names.join(", "))
        }
    }
}

impl std::fmt::Display for PortInfo {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.path)?;
        self.product.as_ref().map_or(Ok(()), |product| write!(f, " ({product})"))
    }
}

impl Port {
    pub fn open(path: &str, baud: u32, flow: Flow) -> Result<Self, UnitError> {
        let control = if flow == Flow::RtsCts { FlowControl::Hardware } else { FlowControl::None };
        let device =
            serialport::new(path, baud).flow_control(control).open().map_err(|error| cannot_open(path, &error))?;
        // Whatever waits here was meant for someone else.
        let _ = device.clear(ClearBuffer::Input);
        Ok(Self { device, baud, flow, opened: Instant::now(), received: VecDeque::new() })
    }
}

fn cannot_open(path: &str, error: &serialport::Error) -> UnitError {
    let port = path.to_owned();
    let exists = || {
        std::path::Path::new(path).exists() || list_ports().iter().any(|known| known.path.eq_ignore_ascii_case(path))
    };
    match error.kind() {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => UnitError::NoPermission { port },
        _ if !exists() => UnitError::NoSuchPort { port, found: PortInfo::summary(&list_ports()) },
        // The library says "no device" of a port that another program has locked.
        serialport::ErrorKind::NoDevice => UnitError::Busy { port },
        _ => UnitError::Unusable { port, reason: error.to_string() },
    }
}

fn lost(error: impl ToString) -> UnitError {
    UnitError::Lost(format!("the port has gone ({})", error.to_string()))
}

impl Transport for Port {
    fn send(&mut self, mut bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        self.device.set_timeout(patience).map_err(lost)?;
        while !bytes.is_empty() {
            match self.device.write(&bytes[..bytes.len().min(WRITE_CHUNK)]) {
                Ok(0) => return Err(UnitError::HeldOff),
                Ok(sent) => bytes = &bytes[sent..],
                Err(error) if error.kind() == ErrorKind::TimedOut => {
                    return Err(UnitError::HeldOff);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(lost(error)),
            }
        }
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        if self.received.is_empty() {
            let mut buffer = [0; 512];
            // To some systems a timeout of zero means none.
            self.device.set_timeout(timeout.max(Duration::from_millis(1))).map_err(lost)?;
            match self.device.read(&mut buffer) {
                Ok(0) => return Err(lost(io::Error::from(ErrorKind::UnexpectedEof))),
                Ok(len) => self.received.extend(&buffer[..len]),
                Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
                Err(error) => return Err(lost(error)),
            }
        }
        Ok(self.received.pop_front())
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
        self.device.set_baud_rate(baud).map_err(lost)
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
