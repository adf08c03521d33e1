//! Reading and writing a KIT's EEPROM over a line that may lose or damage bytes.

use std::ops::Range;

use kitcomp_device::Model;
use kitcomp_eeprom::Request;
use kitcomp_eeprom::kit::{self, HEADER_LEN, MAGIC, Occupant, STATE_AT};

use crate::link::PATIENCE;
use crate::{Flow, Link, Phase, Progress, UnitError, probe};

/// How often a step is tried before its fault counts as lasting.
pub(crate) const TRIES: usize = 4;
/// Sent first after a fault. If a write of the magic number was cut, the unit stores the next bytes as the
/// rest of it. With these, the EEPROM still reads as blank or as ours.
const LEAD: [u8; STATE_AT + 1] = [0xFF; STATE_AT + 1];

/// What an EEPROM holds that a burn would replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resident {
    /// It is blank, or holds a burn that did not finish.
    Nothing,
    Image {
        model: &'static Model,
        capacity: usize,
    },
    /// An image of ours, of a later format or for a later model.
    UnknownImage,
    Foreign,
}

impl Resident {
    /// The size of the EEPROM that an image was made for.
    pub fn capacity(self) -> Option<usize> {
        if let Self::Image { capacity, .. } = self { Some(capacity) } else { None }
    }
}

/// The EEPROM of a KIT that has answered a read.
pub struct KitEeprom<'a, 'b> {
    pub(crate) link: &'a mut Link<'b>,
    pub(crate) report: &'a mut dyn FnMut(Progress),
    /// Whether each write must fit the unit's buffer, because CTS cannot be trusted.
    pub(crate) writes_small: bool,
    /// As it was read last.
    pub(crate) header: Vec<u8>,
}

/// Splits at multiples of the longest write, which are page boundaries too.
pub(crate) fn blocks(range: Range<usize>) -> Vec<Range<usize>> {
    let starts = (0..range.end).step_by(Request::MAX_WRITE);
    starts.map(|start| start.max(range.start)..range.end.min(start + Request::MAX_WRITE)).collect()
}

fn read_request(range: &Range<usize>) -> Vec<u8> {
    Request::Read { address: range.start as u16, len: range.len() as u16 }.encode()
}

impl<'a, 'b> KitEeprom<'a, 'b> {
    /// Finds the unit and reads its header. A unit that does not answer the read gets no further.
    pub fn connect(link: &'a mut Link<'b>, report: &'a mut dyn FnMut(Progress)) -> Result<Self, UnitError> {
        link.find_to_burn()?;
        let writes_small = link.settings.flow == Flow::None;
        let mut eeprom = Self { link, report, writes_small, header: Vec::new() };
        for _ in 0..TRIES {
            // With an echo behind the read, its answer is known to be whole and nothing else.
            match eeprom.link.exchange(&read_request(&(0..HEADER_LEN)), PATIENCE)? {
                Some(header) if header.len() == HEADER_LEN => {
                    // One flipped bit here could decide that the old content needs no backup, so it is read again.
                    eeprom.header = eeprom.confirm(0..HEADER_LEN, header)?;
                    return Ok(eeprom);
                }
                Some(_) => {}
                None => eeprom.link.resync(&LEAD)?,
            }
        }
        Err(eeprom.link.blame(UnitError::UnknownProtocol))
    }

    pub fn resident(&self) -> Resident {
        match (
            Occupant::of(&without_pixel_query(&self.header)),
            kit::model_of(&self.header).zip(kit::capacity_of(&self.header)),
        ) {
            (Occupant::Blank | Occupant::Ours { finished: false }, _) => Resident::Nothing,
            (Occupant::Ours { .. }, Some((model, capacity))) => Resident::Image { model, capacity },
            (Occupant::Ours { .. }, None) => Resident::UnknownImage,
            (Occupant::Foreign, _) => Resident::Foreign,
        }
    }

    /// The first `len` bytes, each block read until two readings agree.
    pub fn content(&mut self, len: usize) -> Result<Vec<u8>, UnitError> {
        let mut content = Vec::new();
        for block in blocks(0..len) {
            let first = self.read(block.clone())?;
            self.link.resync(&[])?;
            content.extend(self.confirm(block, first)?);
            (self.report)(Progress { phase: Phase::Saving, done: content.len(), total: len });
        }
        Ok(content)
    }

    /// Only the read-back tells whether this worked.
    pub(crate) fn write(&mut self, mut address: usize, mut data: &[u8]) -> Result<(), UnitError> {
        while !data.is_empty() {
            let most = if self.writes_small { self.link.window() - Request::HEAD_LEN } else { Request::MAX_WRITE };
            let (piece, rest) = data.split_at(most.min(data.len()));
            let request = Request::Write { address: address as u16, data: piece }.encode();
            if self.link.exchange(&request, PATIENCE)?.is_none() {
                self.link.resync(&LEAD)?;
            }
            (address, data) = (address + piece.len(), rest);
        }
        Ok(())
    }

    pub(crate) fn read(&mut self, range: Range<usize>) -> Result<Vec<u8>, UnitError> {
        for _ in 0..TRIES {
            let deadline = self.link.deadline(Request::HEAD_LEN + range.len(), PATIENCE);
            self.link.send(&read_request(&range), PATIENCE)?;
            match self.link.collect(deadline, |bytes| bytes.len() == range.len())? {
                Some(bytes) => return Ok(bytes),
                None => self.link.resync(&LEAD)?,
            }
        }
        Err(UnitError::Noisy)
    }

    /// Reads on until two readings in a row agree.
    fn confirm(&mut self, range: Range<usize>, mut last: Vec<u8>) -> Result<Vec<u8>, UnitError> {
        for _ in 0..TRIES {
            let previous = std::mem::replace(&mut last, self.read(range.clone())?);
            if previous == last {
                return Ok(last);
            }
            self.link.resync(&[])?;
        }
        Err(UnitError::Noisy)
    }
}

/// If a write of the magic number was cut, the unit has stored our first question as the rest of it.
/// This gives the header with those bytes blank, so that it is not taken for a foreign program.
fn without_pixel_query(header: &[u8]) -> Vec<u8> {
    let (pixel_query, mut header) = (probe::pixel_query(), header.to_vec());
    let written = header.iter().zip(MAGIC).take_while(|&(&found, magic)| found == magic).count();
    if pixel_query.starts_with(&header[written..=STATE_AT]) {
        header[written..=STATE_AT].copy_from_slice(&LEAD[written..]);
    }
    header
}
