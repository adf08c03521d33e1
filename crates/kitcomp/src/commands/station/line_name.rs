use std::str::FromStr;

use kitcomp_serial::{HostLine, LineError};

use crate::connection::port_path;

/// The value of `--line`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LineName {
    Pty,
    Tcp(u16),
    Serial(String),
}

impl LineName {
    /// The line of `sim`, unless another is named. Windows has no pseudo-terminals.
    pub(crate) const USUAL: Self = if cfg!(unix) { Self::Pty } else { Self::Tcp(0) };

    /// Only a serial port has a baud rate.
    pub(super) fn open(&self, baud: u32) -> Result<HostLine, LineError> {
        match self {
            Self::Pty => HostLine::pty(),
            Self::Tcp(number) => HostLine::tcp(*number),
            Self::Serial(path) => HostLine::serial(path, baud),
        }
    }
}

impl FromStr for LineName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const TCP_USAGE: &str = "write tcp:NUMBER with a number up to 65535, or tcp:0 for any. \
                                 The unit always listens on 127.0.0.1, and a host then opens tcp://127.0.0.1:NUMBER";
        let lower = text.to_ascii_lowercase();
        match lower.strip_prefix("tcp:") {
            Some(number) => number.parse().map(Self::Tcp).map_err(|_| TCP_USAGE),
            None if lower == "tcp" || lower.contains("://") => Err(TCP_USAGE),
            None if lower == "pty" => Ok(Self::Pty),
            None => Ok(Self::Serial(port_path(text))),
        }
    }
}
