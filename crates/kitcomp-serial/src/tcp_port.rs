//! A serial line behind a TCP port: a simulated unit, or a serial device server in raw mode.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use miette::Diagnostic;
use thiserror::Error;

use crate::port::{SHORTEST_WAIT, lost};
use crate::{Transport, UnitError};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

// A Telnet server opens with "interpret as command", and then one of the four words that negotiate an option.
const TELNET_COMMAND: u8 = 0xFF;
const TELNET_WILL: u8 = 0xFB;
const TELNET_DONT: u8 = 0xFE;

/// The `HOST:NUMBER` of `tcp://HOST:NUMBER`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TcpAddress(String);

/// A port's name that is meant for the network, but is no address that kitcomp can use.
#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddressError {
    #[error("kitcomp does not speak RFC 2217 or Telnet; it needs the device server in raw mode")]
    #[diagnostic(help("set the server to raw TCP and to the unit's baud rate, then use `--port tcp://{rest}`"))]
    NotRaw { rest: String },

    #[error("{0} is not an address that kitcomp can connect to")]
    #[diagnostic(help("write it as tcp://HOST:NUMBER, with a number from 1 to 65535, such as tcp://127.0.0.1:4001"))]
    Malformed(String),
}

impl TcpAddress {
    /// `None` for the name of a local port.
    pub fn parse(port: &str) -> Result<Option<Self>, AddressError> {
        let malformed = || AddressError::Malformed(port.to_owned());
        let Some((scheme, rest)) = port.split_once("://") else {
            let lacks_slashes = port.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("tcp:"));
            return if lacks_slashes { Err(malformed()) } else { Ok(None) };
        };
        let rest = rest.trim_end_matches('/');
        let is_whole = |(host, number): (&str, &str)| !host.is_empty() && number.parse().is_ok_and(|n: u16| n > 0);
        match scheme.to_ascii_lowercase().as_str() {
            "tcp" | "socket" if rest.rsplit_once(':').is_some_and(is_whole) => Ok(Some(Self(rest.to_owned()))),
            "rfc2217" | "telnet" => Err(AddressError::NotRaw { rest: rest.to_owned() }),
            _ => Err(malformed()),
        }
    }

    /// A name such as `localhost` may stand for several addresses, of which only one listens.
    fn connect(&self) -> io::Result<TcpStream> {
        let mut outcome = Err(io::Error::other("its name has no address"));
        for address in self.0.to_socket_addrs()? {
            outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
        }
        // Most commands are a few bytes, and their answers are waited for.
        outcome.and_then(|stream| stream.set_nodelay(true).map(|()| stream))
    }
}

impl std::fmt::Display for TcpAddress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "tcp://{}", self.0)
    }
}

/// A connection to a unit. It has no handshake wires, so use it with [`crate::Flow::None`].
pub struct TcpPort {
    stream: TcpStream,
    address: TcpAddress,
    baud: u32,
    opened: Instant,
    received: VecDeque<u8>,
    has_heard: bool,
}

impl TcpPort {
    /// `baud` is the rate that the far end is set to. It only decides how long answers are waited for.
    pub fn open(address: &TcpAddress, baud: u32) -> Result<Self, UnitError> {
        let stream = address.connect().map_err(|error| match error.kind() {
            ErrorKind::ConnectionRefused => unusable(address, "nothing listens there; the connection was refused"),
            _ => unusable(address, &error.to_string()),
        })?;
        let (address, opened) = (address.clone(), Instant::now());
        Ok(Self { stream, address, baud, opened, received: VecDeque::new(), has_heard: false })
    }

    /// A server that already has a host closes each further connection at once.
    fn closed(&self, error: io::Error) -> UnitError {
        match self.has_heard {
            true => lost(error),
            false => unusable(&self.address, "it closed the connection, so it may be busy with another host"),
        }
    }
}

fn unusable(address: &TcpAddress, reason: &str) -> UnitError {
    UnitError::Unusable { port: address.to_string(), reason: reason.to_owned() }
}

/// What comes within `timeout`, which may be nothing. The end of the stream is an error.
pub(crate) fn read_within(stream: &mut TcpStream, timeout: Duration) -> io::Result<Vec<u8>> {
    let mut buffer = [0; 4096];
    stream.set_read_timeout(Some(timeout.max(SHORTEST_WAIT)))?;
    // On Windows a read that times out may lose bytes. A peek takes none.
    match stream.peek(&mut buffer).and_then(|_| stream.read(&mut buffer)) {
        Ok(0) => Err(io::Error::new(ErrorKind::UnexpectedEof, "the connection was closed")),
        Ok(len) => Ok(buffer[..len].to_vec()),
        Err(error) if is_timeout(&error) || error.kind() == ErrorKind::Interrupted => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}

fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut)
}

impl Transport for TcpPort {
    fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        self.stream.set_write_timeout(Some(patience.max(SHORTEST_WAIT))).map_err(lost)?;
        self.stream.write_all(bytes).map_err(|error| match is_timeout(&error) {
            true => lost("the connection takes no more bytes"),
            false => self.closed(error),
        })
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        if self.received.is_empty() {
            let bytes = read_within(&mut self.stream, timeout).map_err(|error| self.closed(error))?;
            // Telnet would change some of our bytes, and print its negotiation on the unit.
            if !self.has_heard && matches!(bytes[..], [TELNET_COMMAND, TELNET_WILL..=TELNET_DONT, _, ..]) {
                return Err(unusable(&self.address, "it speaks Telnet or RFC 2217, and is not in raw mode"));
            }
            self.has_heard |= !bytes.is_empty();
            self.received.extend(bytes);
        }
        Ok(self.received.pop_front())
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

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError> {
        self.baud = baud;
        Ok(())
    }

    fn elapsed(&self) -> Duration {
        self.opened.elapsed()
    }
}

/// Closing with bytes unread resets the connection, and the far end may then drop our last bytes.
impl Drop for TcpPort {
    fn drop(&mut self) {
        let _ = read_within(&mut self.stream, Duration::ZERO);
    }
}
