//! A TCP port of 127.0.0.1 that takes one host at a time, as a serial device server does.

use std::io::{self, ErrorKind, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use super::{LineEnd, LineState};
use crate::tcp_port::read_within;

/// How a browser's requests start. The last is a TLS handshake.
const BROWSER_OPENINGS: [&[u8]; 5] = [b"GET /", b"POST /", b"HEAD /", b"OPTIONS /", b"\x16\x03\x01"];

pub(super) struct Listener {
    listener: TcpListener,
    host: Option<ConnectedHost>,
    /// A connection that waits until it is known whether the host has left.
    newcomer: Option<TcpStream>,
}

struct ConnectedHost {
    stream: TcpStream,
    has_spoken: bool,
    /// A host that has closed its sending side may still wait for answers, but gives way to the next.
    has_finished: bool,
}

impl Listener {
    pub(super) fn bind(number: u16) -> io::Result<(Self, SocketAddr)> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, number))?;
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        Ok((Self { listener, host: None, newcomer: None }, address))
    }
}

impl ConnectedHost {
    fn new(stream: TcpStream) -> io::Result<Self> {
        stream.set_nonblocking(false)?;
        stream.set_nodelay(true)?;
        Ok(Self { stream, has_spoken: false, has_finished: false })
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_nonblocking(true)?;
        let written = self.stream.write(bytes);
        self.stream.set_nonblocking(false)?;
        match written {
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(0),
            written => written,
        }
    }
}

impl LineEnd for Listener {
    fn read(&mut self, timeout: Duration) -> Vec<u8> {
        if self.newcomer.is_none() {
            self.newcomer = self.listener.accept().ok().map(|(stream, _)| stream);
        }
        if self.state() == LineState::Waiting
            && let Some(stream) = self.newcomer.take()
        {
            self.host = ConnectedHost::new(stream).ok();
        }
        let Some(host) = self.host.as_mut().filter(|host| !host.has_finished) else {
            std::thread::sleep(timeout);
            return Vec::new();
        };
        match read_within(&mut host.stream, timeout) {
            Err(_) => host.has_finished = true,
            // The host is still there, and two on one line would garble each other's commands.
            Ok(bytes) if bytes.is_empty() => self.newcomer = None,
            // Any web page can make a browser send to this port, with commands in the request's body.
            Ok(bytes) if !host.has_spoken && BROWSER_OPENINGS.iter().any(|opening| bytes.starts_with(opening)) => {
                self.host = None;
            }
            Ok(bytes) => {
                host.has_spoken = true;
                return bytes;
            }
        }
        Vec::new()
    }

    /// A host that has gone is noticed by reading, after the last of its commands.
    fn write(&mut self, bytes: &[u8]) -> usize {
        self.host.as_mut().and_then(|host| host.write(bytes).ok()).unwrap_or(bytes.len())
    }

    fn state(&self) -> LineState {
        if self.host.as_ref().is_some_and(|host| !host.has_finished) {
            LineState::Connected
        } else {
            LineState::Waiting
        }
    }
}
