//! Burning a KIT: find it, read before writing, write while marked unfinished, read back, finish.

use std::ops::Range;

use kitcomp_eeprom::kit::{HEADER_LEN, MAGIC, STATE_AT, UNFINISHED};
use kitcomp_eeprom::{Image, Request};

use crate::kit_eeprom::{TRIES, blocks};
use crate::{Burned, KitEeprom, Link, Phase, Progress, Resident, UnitError};

/// What to do about an EEPROM that is neither blank nor ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForeignContent {
    Refuse,
    /// The caller has saved it.
    Overwrite,
}

pub fn burn_kit(
    link: &mut Link,
    image: &Image,
    foreign: ForeignContent,
    report: &mut dyn FnMut(Progress),
) -> Result<Burned, UnitError> {
    let eeprom = KitEeprom::connect(link, report)?;
    if eeprom.resident() == Resident::Foreign && foreign == ForeignContent::Refuse {
        return Err(UnitError::ForeignContent);
    }
    eeprom.burn(&image.used)
}

/// Reads the first `len` bytes of the EEPROM, each block until two readings agree.
pub fn read_eeprom(link: &mut Link, len: usize, report: &mut dyn FnMut(Progress)) -> Result<Vec<u8>, UnitError> {
    KitEeprom::connect(link, report)?.content(len)
}

impl KitEeprom<'_, '_> {
    /// Puts `content`, an image or a backup, in place of whatever is there. Until all else has been read back, the
    /// EEPROM's first bytes say that it holds an unfinished burn.
    ///
    /// # Panics
    ///
    /// If `content` is shorter than an image's header.
    pub fn burn(mut self, content: &[u8]) -> Result<Burned, UnitError> {
        let (header, body) = (&content[..HEADER_LEN], blocks(STATE_AT + 1..content.len()));
        let mut pending = body.clone();
        if self.header == header {
            pending = self.verify(content, &body)?.into_iter().map(|(block, _)| block).collect();
            if pending.is_empty() {
                return Ok(Burned::AlreadyThere);
            }
        }

        let mut last_error = UnitError::Noisy;
        for _ in 0..TRIES {
            self.mark_unfinished()?;
            self.write_blocks(content, &pending)?;
            // All of it, each time: a damaged address may have spoilt a block that was right before.
            let wrong = self.verify(content, &body)?;
            pending = wrong.iter().map(|(block, _)| block.clone()).collect();
            if pending.is_empty() {
                self.write_mark(&content[..=STATE_AT])?;
            } else {
                self.header = self.read(0..HEADER_LEN)?;
            }
            match wrong.into_iter().next().map(|(_, error)| error).or_else(|| mismatch(0, header, &self.header)) {
                Some(error) => last_error = error,
                None => return self.link.send_last(&Request::Restart.encode()).map(|()| Burned::ReadBack),
            }
            // Perhaps the adapter overruns the buffer in spite of CTS.
            self.writes_small = true;
        }
        Err(last_error)
    }

    /// The mark always changes a byte, so that write protection shows before anything else is tried.
    fn mark_unfinished(&mut self) -> Result<(), UnitError> {
        let old = self.header.clone();
        let state = if old.starts_with(&MAGIC) && old[STATE_AT] == UNFINISHED { !UNFINISHED } else { UNFINISHED };
        let mark = [&MAGIC[..], &[state]].concat();
        for _ in 0..TRIES {
            self.write_mark(&mark)?;
            if self.header.starts_with(&mark) {
                return Ok(());
            }
        }
        Err(if self.header == old {
            UnitError::write_protected(self.link.model)
        } else {
            mismatch(0, &mark, &self.header).unwrap_or(UnitError::Noisy)
        })
    }

    /// Writes the bytes up to the state, and reads the header again.
    fn write_mark(&mut self, mark: &[u8]) -> Result<(), UnitError> {
        // A sound magic number is never rewritten, so no cut can make our image look foreign.
        let start = if self.header.starts_with(&MAGIC) && mark.starts_with(&MAGIC) { STATE_AT } else { 0 };
        self.write(start, &mark[start..])?;
        self.header = self.read(0..HEADER_LEN)?;
        Ok(())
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
}

fn mismatch(start: usize, expected: &[u8], found: &[u8]) -> Option<UnitError> {
    let mut pairs = (start..).zip(expected.iter().zip(found));
    pairs
        .find(|(_, (expected, found))| expected != found)
        .map(|(address, (&expected, &found))| UnitError::WrongReadBack { address, expected, found })
}
