use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use kitcomp_device::{Command, CommandSpec, Decoded, Family, Model, edip};
use kitcomp_eeprom::Request;

use crate::{Eeprom, Journal};

/// Longer than any picture. A text that never ends is given up here.
const MAX_COMMAND: usize = 20_000;

/// Bytes from the host, on their way to becoming commands and EEPROM writes.
#[derive(Clone, Default)]
pub(crate) struct Inbox {
    bytes: VecDeque<u8>,
    /// How many of them are the start of an unfinished command. The unit has read those, so they take no buffer space.
    absorbed: usize,
    /// The addresses that the running write has yet to fill.
    writing: Range<usize>,
    /// That write's bytes so far, for the journal.
    written: Vec<u8>,
}

/// What the next bytes call for.
pub(crate) enum Work {
    Display(OwnedDecoded),
    /// The EEPROM has changed, and is busy for this long.
    Written(Duration),
    Read {
        address: usize,
        len: usize,
    },
    Restart,
    Nothing,
}

/// A [`Decoded`] that owns its bytes, so that the inbox can drop them.
pub(crate) enum OwnedDecoded {
    Command { model: &'static Model, spec: &'static CommandSpec, args: Vec<u8>, tail: Vec<u8> },
    Terminal(Vec<u8>),
    Unknown(Vec<u8>),
}

impl OwnedDecoded {
    fn of(decoded: Decoded) -> Self {
        match decoded {
            Decoded::Command(Command { model, spec, args, tail }) => {
                Self::Command { model, spec, args: args.into(), tail: tail.into() }
            }
            Decoded::Terminal(text) => Self::Terminal(text.into()),
            Decoded::Unknown(bytes) => Self::Unknown(bytes.into()),
        }
    }

    pub(crate) fn decoded(&self) -> Decoded<'_> {
        match self {
            Self::Command { model, spec, args, tail } => Decoded::Command(Command { model, spec, args, tail }),
            Self::Terminal(text) => Decoded::Terminal(text),
            Self::Unknown(bytes) => Decoded::Unknown(bytes),
        }
    }
}

impl Inbox {
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// The bytes that take room in the receive buffer.
    pub(crate) fn waiting(&self) -> usize {
        self.bytes.len() - self.absorbed
    }

    /// `None` if more bytes must come. A unit that is not `listening` leaves its EEPROM alone.
    pub(crate) fn next(
        &mut self,
        model: &'static Model,
        glyph_len: usize,
        eeprom: &mut Eeprom,
        listening: bool,
        journal: &mut Journal,
    ) -> Option<Work> {
        if self.waiting() == 0 {
            return None;
        }
        if !self.writing.is_empty() {
            return Some(self.write_page(listening.then_some(eeprom), journal));
        }
        let bytes = &*self.bytes.make_contiguous();
        let mut numbers = Vec::new();
        let step = if eeprom.programmable && Request::starts(bytes) {
            Self::request(bytes, &mut self.writing, journal)
        } else if let Some((decoded, len)) = decode(model, bytes, glyph_len, &mut numbers) {
            journal.received(&bytes[..len], || describe(model, decoded));
            Some((Work::Display(OwnedDecoded::of(decoded)), len))
        } else if bytes.len() > MAX_COMMAND {
            journal.notice(format!("a text was dropped: it did not end within {MAX_COMMAND} bytes"));
            Some((Work::Nothing, bytes.len()))
        } else {
            None
        };
        let Some((work, len)) = step else {
            self.absorbed = self.bytes.len();
            return None;
        };
        let taken = self.bytes.drain(..len);
        if !self.writing.is_empty() {
            self.written = taken.collect();
        }
        self.absorbed = 0;
        Some(if listening || matches!(work, Work::Display(_)) { work } else { Work::Nothing })
    }

    fn request(bytes: &[u8], writing: &mut Range<usize>, journal: &mut Journal) -> Option<(Work, usize)> {
        // Data is written as it comes, so a cut leaves part of a block behind, as it would in a unit.
        if let Some((address, len)) = Request::write_head(bytes) {
            *writing = address.into()..usize::from(address) + len;
            return Some((Work::Nothing, Request::HEAD_LEN));
        }
        let (request, len) = Request::decode(bytes)?;
        let (work, meaning) = match request {
            Request::Read { address, len } => {
                (Work::Read { address: address.into(), len: len.into() }, format!("read {len} bytes at ${address:04X}"))
            }
            Request::Restart => (Work::Restart, "restart".to_owned()),
            Request::Write { .. } | Request::Malformed => (Work::Nothing, "unknown".to_owned()),
        };
        journal.received(&bytes[..len], || meaning);
        Some((work, len))
    }

    fn write_page(&mut self, mut eeprom: Option<&mut Eeprom>, journal: &mut Journal) -> Work {
        while let Some(byte) = self.bytes.pop_front() {
            if let Some(eeprom) = &mut eeprom {
                eeprom.write(self.writing.start, byte);
            }
            self.written.push(byte);
            self.writing.start += 1;
            if self.writing.is_empty() {
                let len = self.written.len() - Request::HEAD_LEN;
                journal.received(&self.written, || format!("write {len} bytes at ${:04X}", self.writing.end - len));
            }
            if self.writing.is_empty() || self.writing.start.is_multiple_of(Eeprom::PAGE) {
                return if eeprom.is_some() { Work::Written(Eeprom::PAGE_WRITE_TIME) } else { Work::Nothing };
            }
        }
        Work::Nothing
    }
}

/// A command as a source would spell it.
pub(crate) fn describe(model: &Model, decoded: Decoded) -> String {
    match decoded {
        Decoded::Command(command) => command.to_string(),
        Decoded::Terminal(text) => format!("text {}", model.family.quote(text)),
        Decoded::Unknown(_) => "unknown".to_owned(),
    }
}

fn decode<'a>(
    model: &'static Model,
    bytes: &'a [u8],
    glyph_len: usize,
    numbers: &'a mut Vec<u8>,
) -> Option<(Decoded<'a>, usize)> {
    if model.family == Family::Edip { edip::read(bytes, numbers) } else { model.decode(bytes, glyph_len) }
}
