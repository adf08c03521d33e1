//! Burning a KIT: find it, read before writing, write while marked unfinished, read back, finish.

use std::ops::Range;

use kitcomp_eeprom::kit::{FINISHED, HEADER_LEN, MAGIC, Occupant, STATE_AT, UNFINISHED};
use kitcomp_eeprom::{Image, Request};

use crate::link::PATIENCE;
use crate::{Burned, Flow, Link, Phase, Progress, UnitError};

/// How often a step is tried before its fault counts as lasting.
const TRIES: usize = 4;
/// A unit that was cut off while its magic number was being written takes our next bytes for the
/// rest of it. These leave it recognisable as blank or ours.
const LEAD: [u8; STATE_AT + 1] = [0xFF; STATE_AT + 1];

/// What to do about an EEPROM that is neither blank nor ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForeignContent {
    Refuse,
    /// The caller has saved it.
    Overwrite,
}

struct Burner<'a, 'b> {
    link: &'a mut Link<'b>,
    report: &'a mut dyn FnMut(Progress),
    /// Whether writes are kept within the unit's buffer.
    careful: bool,
}

pub fn burn_kit(
    link: &mut Link,
    image: &Image,
    foreign: ForeignContent,
    report: &mut dyn FnMut(Progress),
) -> Result<Burned, UnitError> {
    let (mut burner, header) = Burner::connect(link, report)?;
    let image = &image.used;
    if Occupant::of(&header) == Occupant::Foreign && foreign == ForeignContent::Refuse {
        return Err(UnitError::ForeignContent);
    }
    let body = blocks(STATE_AT + 1..image.len());
    let mut pending = body.clone();
    if image.starts_with(&header) {
        pending = burner.verify(image, &body)?.into_iter().map(|(block, _)| block).collect();
        if pending.is_empty() {
            return Ok(Burned::AlreadyThere);
        }
    }

    let mut header = header;
    let mut verdict = UnitError::Noisy;
    for _ in 0..TRIES {
        burner.mark_unfinished(header)?;
        burner.write_blocks(image, &pending)?;
        // All of it, each time: a damaged address may have spoilt a block that was right before.
        let wrong = burner.verify(image, &body)?;
        pending = wrong.iter().map(|(block, _)| block.clone()).collect();
        match wrong.into_iter().next() {
            Some((_, mismatch)) => verdict = mismatch,
            None => burner.write(STATE_AT, &[FINISHED])?,
        }
        header = burner.header()?;
        if pending.is_empty() && image.starts_with(&header) {
            burner.link.send(&Request::Restart.encode(), PATIENCE)?;
            burner.link.drain(PATIENCE)?;
            return Ok(Burned::ReadBack);
        }
        // Perhaps the adapter overruns the buffer in spite of CTS.
        burner.careful = true;
    }
    Err(verdict)
}

/// Reads the first `len` bytes of the EEPROM, each block until two readings agree.
pub fn read_eeprom(link: &mut Link, len: usize, report: &mut dyn FnMut(Progress)) -> Result<Vec<u8>, UnitError> {
    let (mut burner, _) = Burner::connect(link, report)?;
    let mut content = Vec::new();
    for block in blocks(0..len) {
        content.extend(burner.read_for_sure(block)?);
        (burner.report)(Progress { phase: Phase::Saving, done: content.len(), total: len });
    }
    Ok(content)
}

/// Splits at multiples of the longest write, which are page boundaries too.
fn blocks(range: Range<usize>) -> Vec<Range<usize>> {
    let starts = (0..range.end).step_by(Request::MAX_WRITE);
    starts.map(|start| start.max(range.start)..range.end.min(start + Request::MAX_WRITE)).collect()
}

fn read_request(range: &Range<usize>) -> Vec<u8> {
    Request::Read { address: range.start as u16, len: range.len() as u16 }.encode()
}

impl<'a, 'b> Burner<'a, 'b> {
    /// Finds the unit and reads its header. A unit that does not answer the read gets no further.
    fn connect(link: &'a mut Link<'b>, report: &'a mut dyn FnMut(Progress)) -> Result<(Self, Vec<u8>), UnitError> {
        link.find(&LEAD)?;
        let careful = link.settings.flow == Flow::None;
        let mut burner = Self { link, report, careful };
        for _ in 0..TRIES - 1 {
            // With an echo behind the read, its answer is known to be whole and nothing else.
            match burner.link.exchange(&read_request(&(0..HEADER_LEN)), PATIENCE)? {
                Some(header) if header.len() == HEADER_LEN && Occupant::of(&header) != Occupant::Foreign => {
                    return Ok((burner, header));
                }
                Some(header) if header.len() == HEADER_LEN => {
                    return burner.read_for_sure(0..HEADER_LEN).map(|header| (burner, header));
                }
                Some(_) => {}
                None => burner.link.resync(&LEAD)?,
            }
        }
        Err(UnitError::UnknownProtocol)
    }

    fn header(&mut self) -> Result<Vec<u8>, UnitError> {
        self.read(0..HEADER_LEN)
    }

    /// The mark always changes a byte, so that write protection shows before anything else is tried.
    fn mark_unfinished(&mut self, old: Vec<u8>) -> Result<(), UnitError> {
        let state = if old.starts_with(&MAGIC) && old[STATE_AT] == UNFINISHED { !UNFINISHED } else { UNFINISHED };
        let mark = [&MAGIC[..], &[state]].concat();
        let mut header = old.clone();
        for _ in 0..TRIES {
            // A sound magic number is never rewritten, so no cut can make our image look foreign.
            let start = if header.starts_with(&MAGIC) { STATE_AT } else { 0 };
            self.write(start, &mark[start..])?;
            header = self.header()?;
            if header.starts_with(&mark) {
                return Ok(());
            }
        }
        Err(if header == old {
            UnitError::write_protected(self.link.model)
        } else {
            mismatch(0, &mark, &header).unwrap_or(UnitError::Noisy)
        })
    }

    fn write_blocks(&mut self, image: &[u8], blocks: &[Range<usize>]) -> Result<(), UnitError> {
        let (mut done, total) = (0, blocks.iter().map(Range::len).sum());
        for block in blocks {
            self.write(block.start, &image[block.clone()])?;
            done += block.len();
            (self.report)(Progress { phase: Phase::Writing, done, total });
        }
        Ok(())
    }

    /// Only the read-back tells whether this worked.
    fn write(&mut self, mut address: usize, mut data: &[u8]) -> Result<(), UnitError> {
        while !data.is_empty() {
            let most = if self.careful { self.link.window() - Request::HEAD_LEN } else { Request::MAX_WRITE };
            let (piece, rest) = data.split_at(most.min(data.len()));
            let request = Request::Write { address: address as u16, data: piece }.encode();
            if self.link.exchange(&request, PATIENCE)?.is_none() {
                self.link.resync(&LEAD)?;
            }
            (address, data) = (address + piece.len(), rest);
        }
        Ok(())
    }

    /// The blocks that differ from the image, each with its first wrong byte.
    fn verify(&mut self, image: &[u8], blocks: &[Range<usize>]) -> Result<Vec<(Range<usize>, UnitError)>, UnitError> {
        let mut wrong = Vec::new();
        for block in blocks {
            let expected = &image[block.clone()];
            let mut found = self.read(block.clone())?;
            if found != expected {
                // The fault may have been in the reading, as when a key's code slips in.
                self.link.resync(&[])?;
                found = self.read(block.clone())?;
            }
            wrong.extend(mismatch(block.start, expected, &found).map(|error| (block.clone(), error)));
            (self.report)(Progress { phase: Phase::Verifying, done: block.end, total: image.len() });
        }
        Ok(wrong)
    }

    fn read(&mut self, range: Range<usize>) -> Result<Vec<u8>, UnitError> {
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

    fn read_for_sure(&mut self, range: Range<usize>) -> Result<Vec<u8>, UnitError> {
        let mut last = self.read(range.clone())?;
        for _ in 0..TRIES {
            self.link.resync(&[])?;
            let previous = std::mem::replace(&mut last, self.read(range.clone())?);
            if previous == last {
                return Ok(last);
            }
        }
        Err(UnitError::Noisy)
    }
}

fn mismatch(start: usize, expected: &[u8], found: &[u8]) -> Option<UnitError> {
    let mut pairs = (start..).zip(expected.iter().zip(found));
    pairs
        .find(|(_, (expected, found))| expected != found)
        .map(|(address, (&expected, &found))| UnitError::WrongReadBack { address, expected, found })
}
