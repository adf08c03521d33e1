use std::time::Duration;

use kitcomp_eeprom::edip::Identity;
use kitcomp_eeprom::edip::packet::{self, ACK, CONTROL, DATA, NAK};

use crate::link::{FILLER_LEN, PATIENCE};
use crate::{Flow, Link, UnitError};

const MAX_SILENCES: usize = 3;
/// A busy unit refuses packets; with a pause after each, this gives it half a minute.
const MAX_REFUSALS: u32 = 250;
const POLL: Duration = Duration::from_millis(100);

/// A conversation with an eDIP, in packets or as a bare stream.
pub(crate) struct EdipLink<'a, 'b> {
    link: &'a mut Link<'b>,
    packets: bool,
    /// Packets sent again after silence. If it was the acknowledgement that got lost, the unit has them twice.
    pub(crate) repeats: usize,
}

impl<'a, 'b> EdipLink<'a, 'b> {
    /// Finds the unit, and which way it is strapped.
    pub(crate) fn connect(link: &'a mut Link<'b>) -> Result<(Self, Identity), UnitError> {
        let (packets, identity) = link.search(probe)?;
        let mut edip = Self { link, packets, repeats: 0 };
        let identity = match identity {
            Some(identity) => identity,
            None => edip.await_identity(false)?,
        };
        let (model, found) = (edip.link.model, (identity.width, identity.height));
        if found != (model.width.into(), model.height.into()) {
            return Err(UnitError::WrongUnit(format!(
                "it has {}x{} pixels, and the {model} has {}x{}",
                found.0, found.1, model.width, model.height
            )));
        }
        Ok((edip, identity))
    }

    /// Calls `sent` with the count of bytes so far.
    pub(crate) fn send(&mut self, bytes: &[u8], mut sent: impl FnMut(usize)) -> Result<(), UnitError> {
        let mut done = 0;
        for piece in bytes.chunks(packet::MAX_DATA) {
            match (self.packets, self.link.settings.flow) {
                (true, _) => self.deliver(DATA, piece)?,
                (false, Flow::None) => self.link.send_paced(piece)?,
                (false, Flow::RtsCts) => {
                    self.link.send(piece, 5 * PATIENCE)?;
                    self.link.drain(5 * PATIENCE)?;
                }
            }
            done += piece.len();
            sent(done);
        }
        Ok(())
    }

    pub(crate) fn rest(&mut self, time: Duration) -> Result<(), UnitError> {
        self.link.rest(time)
    }

    /// Asks until the unit answers. It may be restarting, running a macro, or stuck in a write that was cut.
    pub(crate) fn await_identity(&mut self, mut must_ask: bool) -> Result<Identity, UnitError> {
        for attempt in 0..8 {
            if attempt % 2 == 1 {
                self.send(&[0; FILLER_LEN], |_| ())?;
            }
            match (std::mem::replace(&mut must_ask, true), self.packets) {
                (false, _) => {}
                (true, true) => self.deliver(DATA, &Identity::QUERY)?,
                // A bare unit answers at once, so nothing may wait, and drop input, in between.
                (true, false) => self.link.send(&Identity::QUERY, PATIENCE)?,
            }
            if let Some(identity) = self.listen_for_identity()? {
                return Ok(identity);
            }
        }
        Err(self.link.silence())
    }

    fn listen_for_identity(&mut self) -> Result<Option<Identity>, UnitError> {
        let deadline = self.link.deadline(64, PATIENCE);
        if !self.packets {
            return Ok(self
                .link
                .collect(deadline, |heard| Identity::find(heard).is_some())?
                .and_then(|heard| Identity::find(&heard)));
        }
        let mut output = Vec::new();
        for _ in 0..10 {
            let fetched = self.fetch()?;
            output.extend(&fetched);
            // A full packet may have more behind it, and only the last answer is to this question.
            match Identity::find(&output) {
                Some(identity) if fetched.len() < packet::MAX_DATA => return Ok(Some(identity)),
                _ if fetched.is_empty() => self.rest(POLL)?,
                _ => {}
            }
        }
        Ok(None)
    }

    /// The unit's waiting output.
    fn fetch(&mut self) -> Result<Vec<u8>, UnitError> {
        for request in [b"S", b"R", b"R", b"R"] {
            self.deliver(CONTROL, request)?;
            let deadline = self.link.deadline(packet::MAX_DATA + 3, PATIENCE);
            let answer = self.link.collect(deadline, |bytes| packet::len(bytes) == Some(bytes.len()))?;
            if let Some(body) = answer.as_deref().and_then(packet::body) {
                return Ok(body.to_vec());
            }
            self.rest(POLL)?;
        }
        Err(UnitError::Noisy)
    }

    /// Sends a packet until it is acknowledged.
    fn deliver(&mut self, kind: u8, body: &[u8]) -> Result<(), UnitError> {
        let (mut silences, mut refusals) = (0, 0);
        while silences < MAX_SILENCES && refusals < MAX_REFUSALS {
            match offer(self.link, &packet::frame(kind, body))? {
                Some(ACK) => return Ok(()),
                Some(_) => {
                    refusals += 1;
                    // If the length was damaged, the packet's tail may have begun another.
                    self.rest(if refusals % 20 == 0 { packet::TIMEOUT + POLL } else { POLL / 5 })?;
                }
                None => {
                    silences += 1;
                    self.repeats += usize::from(kind == DATA);
                }
            }
        }
        Err(if silences == MAX_SILENCES { self.link.silence() } else { UnitError::Refused })
    }
}

/// Sends a packet and gives the unit's verdict. Silence lasts until the unit has given the packet up.
fn offer(link: &mut Link, frame: &[u8]) -> Result<Option<u8>, UnitError> {
    let deadline = link.deadline(frame.len(), packet::TIMEOUT + 2 * POLL);
    link.send(frame, PATIENCE)?;
    Ok(link
        .collect(deadline, |heard| matches!(heard.last(), Some(&(ACK | NAK))))?
        .and_then(|heard| heard.last().copied()))
}

/// One packet that asks for the identity serves both strappings: a unit that takes packets
/// acknowledges it, and one that does not finds the question inside and answers at once.
///
/// Gives whether the unit takes packets, and its identity if that has come already.
fn probe(link: &mut Link, thorough: bool) -> Result<Option<(bool, Option<Identity>)>, UnitError> {
    let question = packet::frame(DATA, &Identity::QUERY);
    let is_verdict = |heard: &[u8]| matches!(heard, [ACK | NAK]);
    for attempt in 0..if thorough { 3 } else { 1 } {
        if let Some(address) = link.settings.address {
            offer(link, &packet::frame(CONTROL, &[b'A', b'S', address]))?;
        }
        // A bare unit may be stuck in a write that was cut. Between packets, NULs mean nothing.
        if attempt > 0 {
            link.send_paced(&[0; FILLER_LEN])?;
        }
        let deadline = link.deadline(64, if thorough { packet::TIMEOUT + POLL } else { 3 * POLL });
        link.send(&question, PATIENCE)?;
        match link.collect(deadline, |heard| is_verdict(heard) || Identity::find(heard).is_some())? {
            Some(heard) if is_verdict(&heard) => return Ok(Some((true, None))),
            Some(heard) => return Ok(Some((false, Identity::find(&heard)))),
            None => {}
        }
    }
    Ok(None)
}
