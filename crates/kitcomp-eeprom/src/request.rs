use kitcomp_device::ESC;

use crate::word::word;

const LEAD: [u8; 3] = [ESC, b'&', b'E'];

/// A programming command. Writing and restarting are the eDIP's; reading is ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request<'a> {
    Write {
        address: u16,
        data: &'a [u8],
    },
    Read {
        address: u16,
        len: u16,
    },
    Restart,
    /// Starts like a request, but is none.
    Malformed,
}

impl<'a> Request<'a> {
    /// The bytes before a write's data, and all of any other request.
    pub const HEAD_LEN: usize = 8;
    /// The most that one request writes.
    pub const MAX_WRITE: usize = 256;

    pub fn encode(&self) -> Vec<u8> {
        let (address, len, letter, data) = match *self {
            Self::Write { address, data } => (address, data.len(), b'W', data),
            Self::Read { address, len } => (address, len.into(), b'R', &[][..]),
            Self::Restart => (0, 0, b'J', &[][..]),
            Self::Malformed => return Vec::new(),
        };
        [&LEAD[..], &address.to_le_bytes(), &word(len), &[letter], data].concat()
    }

    /// Whether `bytes` starts with a request, and not with a display command.
    pub fn starts(bytes: &[u8]) -> bool {
        bytes.starts_with(&LEAD[..2])
    }

    /// The address and length of the write that `bytes` starts with, before its data has come.
    pub fn write_head(bytes: &[u8]) -> Option<(u16, usize)> {
        let &[a0, a1, l0, l1, b'W'] = bytes.strip_prefix(&LEAD)?.first_chunk()? else {
            return None;
        };
        let len = usize::from(u16::from_le_bytes([l0, l1]));
        (len <= Self::MAX_WRITE).then_some((u16::from_le_bytes([a0, a1]), len))
    }

    /// Decodes the request that `bytes` starts with and gives its length, or `None` if more must come.
    pub fn decode(bytes: &'a [u8]) -> Option<(Self, usize)> {
        if *bytes.first_chunk()? != LEAD {
            return Some((Self::Malformed, 2));
        }
        let (&[.., a0, a1, l0, l1, letter], rest) = bytes.split_first_chunk::<{ Request::HEAD_LEN }>()?;
        if let Some((address, len)) = Self::write_head(bytes) {
            return Some((Self::Write { address, data: rest.get(..len)? }, Self::HEAD_LEN + len));
        }
        let request = match letter {
            b'R' => Self::Read { address: u16::from_le_bytes([a0, a1]), len: u16::from_le_bytes([l0, l1]) },
            b'J' => Self::Restart,
            _ => Self::Malformed,
        };
        Some((request, Self::HEAD_LEN))
    }
}
