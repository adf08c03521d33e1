//! The unit's end of a line, for a unit that runs on this computer. Hosts may come and go at the other end.

#[cfg(unix)]
mod pty;
mod serial;
mod tcp;

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use miette::Diagnostic;
use thiserror::Error;

use crate::UnitError;

/// The most bytes that wait in each direction. Past this a host is held back, and answers are dropped.
const MAX_WAITING: usize = 1 << 16;
/// While more than this many bytes wait for the unit, RTS asks the host to pause.
const PAUSE_ABOVE: usize = 1024;

/// Why a line cannot be opened.
#[derive(Debug, Error, Diagnostic)]
#[non_exhaustive]
pub enum LineError {
    #[error("cannot make a pseudo-terminal: {0}")]
    #[diagnostic(help("use `--line tcp:0`, or name a serial port"))]
    NoPty(io::Error),

    #[error("cannot listen on TCP port {0}: {1}")]
    #[diagnostic(help("choose another number, or `--line tcp:0` for any that is free"))]
    CannotListen(u16, io::Error),

    #[error("there is no such port as {port}")]
    #[diagnostic(help("{found}; --line takes a serial port, `pty` or `tcp:NUMBER`"))]
    NoSuchPort { port: String, found: String },

    #[error(transparent)]
    #[diagnostic(transparent)]
    Port(UnitError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineState {
    /// No host has the line open.
    Waiting,
    /// A host has the line open. A serial port cannot tell, and so counts as connected while it is there.
    Connected,
    /// The serial port has gone, and is looked for again.
    Unplugged,
}

/// What the three kinds of line do in their own ways. Trouble shows in the state, and is never fatal.
trait LineEnd {
    /// The bytes that have come, waiting no longer than `timeout` for the first.
    fn read(&mut self, timeout: Duration) -> Vec<u8>;

    /// Sends as much as can go now, and gives the number of bytes that are dealt with.
    fn write(&mut self, bytes: &[u8]) -> usize;

    fn state(&self) -> LineState;

    /// Asks the host to pause or to go on, where the line has a wire for that.
    fn pause_host(&mut self, _pause: bool) {}
}

/// A line on which a host finds a unit. No method waits for a host.
pub struct HostLine {
    end: Box<dyn LineEnd>,
    address: String,
    unread: VecDeque<u8>,
    unsent: VecDeque<u8>,
}

impl HostLine {
    /// Makes a new pseudo-terminal.
    pub fn pty() -> Result<Self, LineError> {
        #[cfg(unix)]
        return pty::Pty::open().map(|pty| Self::new(pty.path().to_owned(), pty)).map_err(LineError::NoPty);
        #[cfg(not(unix))]
        return Err(LineError::NoPty(io::Error::other("this system has none")));
    }

    /// Listens on this TCP port of 127.0.0.1. The number 0 is any free port.
    pub fn tcp(number: u16) -> Result<Self, LineError> {
        let (listener, address) =
            tcp::Listener::bind(number).map_err(|error| LineError::CannotListen(number, error))?;
        Ok(Self::new(format!("tcp://{address}"), listener))
    }

    /// Opens a serial port, and raises RTS and DTR.
    pub fn serial(path: &str, baud: u32) -> Result<Self, LineError> {
        match serial::Adapter::open(path, baud) {
            Ok(adapter) => Ok(Self::new(path.to_owned(), adapter)),
            Err(UnitError::NoSuchPort { port, found }) => Err(LineError::NoSuchPort { port, found }),
            Err(error) => Err(LineError::Port(error)),
        }
    }

    fn new(address: String, end: impl LineEnd + 'static) -> Self {
        Self { end: Box::new(end), address, unread: VecDeque::new(), unsent: VecDeque::new() }
    }

    /// What a host should open, or the serial port that its cable is plugged into.
    pub fn address(&self) -> &str {
        &self.address
    }

    pub fn state(&self) -> LineState {
        self.end.state()
    }

    /// Up to `most` bytes from the host, waiting no longer than `timeout` for the first. The others are kept.
    pub fn read(&mut self, most: usize, timeout: Duration) -> Vec<u8> {
        let timeout = if most > 0 && !self.unread.is_empty() { Duration::ZERO } else { timeout };
        if self.unread.len() < MAX_WAITING {
            self.unread.extend(self.end.read(timeout));
        } else {
            std::thread::sleep(timeout);
        }
        let bytes = self.unread.drain(..most.min(self.unread.len())).collect();
        self.end.pause_host(self.unread.len() > PAUSE_ABOVE);
        bytes
    }

    /// What does not fit now goes with a later call, so call this often, with no bytes if there are none.
    pub fn write(&mut self, bytes: &[u8]) {
        if self.unsent.len() < MAX_WAITING {
            self.unsent.extend(bytes);
        }
        if !self.unsent.is_empty() {
            let sent = self.end.write(self.unsent.make_contiguous());
            self.unsent.drain(..sent);
        }
        // The next host must not get keys that were pressed before it came.
        if self.state() != LineState::Connected {
            self.unsent.clear();
        }
    }
}
