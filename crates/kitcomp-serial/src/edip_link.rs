use std::time::Duration;

use kitcomp_device::edip::{EdipOp, OPEN_PINS_ADDRESS, Version};
use kitcomp_device::{Model, Op};
use kitcomp_eeprom::Request;
use kitcomp_eeprom::edip::packet::{self, ACK, CONTROL, DATA, NAK};
use kitcomp_eeprom::edip::{Banner, Identity};

use crate::link::{FILLER_LEN, PATIENCE, command};
use crate::probe::Found;
use crate::{Link, UnitError};

const MAX_SILENCES: usize = 3;
/// A busy unit refuses packets; with a pause after each, this gives it half a minute.
const MAX_REFUSALS: u32 = 250;
const POLL: Duration = Duration::from_millis(100);
/// How much other output may stand before an answer: two hard copies that nobody fetched.
const MAX_BACKLOG: usize = 8192;

/// A conversation with an eDIP, in packets or as a bare stream.
pub(crate) struct EdipLink<'a, 'b> {
    pub(crate) link: &'a mut Link<'b>,
    pub(crate) packets: bool,
    /// The addresses that the unit may have, the likeliest first.
    pub(crate) addresses: Vec<u8>,
    /// Packets sent again after silence. If it was the acknowledgement that got lost, the unit has them twice.
    pub(crate) repeats: usize,
}

/// Who a unit says it is.
pub(crate) enum Introduction {
    Identity(Identity),
    /// Firmware before 1.3 gives only its version text.
    Banner(Banner),
}

impl Introduction {
    fn find(output: &[u8]) -> Option<Self> {
        let since = Model::EDIP240.command_for(Op::Identify).and_then(|spec| spec.since).unwrap_or(Version::FIRST);
        let old = || Banner::find(output).filter(|banner| banner.firmware < since);
        Identity::find(output).map(Self::Identity).or_else(|| old().map(Self::Banner))
    }

    pub(crate) fn identity(self) -> Option<Identity> {
        if let Self::Identity(identity) = self { Some(identity) } else { None }
    }

    fn check(&self, model: &'static Model) -> Result<(), UnitError> {
        Err(UnitError::WrongUnit(match *self {
            Self::Identity(Identity { width, height, .. })
                if (width, height) != (model.width.into(), model.height.into()) =>
            {
                format!("it has {width}x{height} pixels, and the {model} has {}x{}", model.width, model.height)
            }
            Self::Banner(ref banner) if Model::find(&banner.model) != Some(model) => {
                format!("it calls itself {}, not {model}", banner.model.escape_debug())
            }
            _ => return Ok(()),
        }))
    }
}

impl<'a, 'b> EdipLink<'a, 'b> {
    /// Finds the unit, and whether it takes packets. Firmware before 1.3 gives no identity.
    pub(crate) fn connect(link: &'a mut Link<'b>) -> Result<(Self, Option<Identity>), UnitError> {
        let found = link.identify()?.expecting(link.model)?;
        Self::greet(link, found)
    }

    /// The same for a unit that has been found.
    pub(crate) fn greet(link: &'a mut Link<'b>, found: Found) -> Result<(Self, Option<Identity>), UnitError> {
        let packets = found == Found::Edip { packets: true };
        let addresses = link.settings.address.into_iter().collect();
        let mut edip = Self { link, packets, addresses, repeats: 0 };
        let mut introduction = edip.await_introduction(true)?;
        // Without packets there is no checksum, so a wrong answer may be noise. Ask once more.
        if introduction.check(edip.link.model).is_err() {
            introduction = edip.await_introduction(true)?;
        }
        introduction.check(edip.link.model)?;
        let identity = introduction.identity();
        // Firmware without an identity has no addresses either.
        if let Some(address) = edip.link.settings.address.filter(|_| packets && identity.is_some()) {
            edip.confirm_address(address)?;
        }
        Ok((edip, identity))
    }

    /// The unit that has answered may be a neighbour that was selected already, while the one that is meant is off.
    fn confirm_address(&mut self, address: u8) -> Result<(), UnitError> {
        for _ in 0..MAX_SILENCES {
            if self.select_address(address)? {
                return Ok(());
            }
        }
        Err(UnitError::WrongUnit(format!(
            "it does not have address {address}, which `RS485ADR:` or `--address` asks for \
             (a unit whose address pins are open has {OPEN_PINS_ADDRESS})"
        )))
    }

    /// Sends bytes that cannot be interrupted by a question. Calls `sent` with the count so far.
    pub(crate) fn send(&mut self, bytes: &[u8], mut sent: impl FnMut(usize)) -> Result<(), UnitError> {
        let mut done = 0;
        for piece in bytes.chunks(if self.packets { packet::MAX_DATA } else { self.link.window() }) {
            // The unit has no CTS wire, so without packets nothing but pauses keeps its buffer from overflowing.
            if self.packets { self.deliver(DATA, piece) } else { self.link.send_paced(piece) }?;
            done += piece.len();
            sent(done);
        }
        Ok(())
    }

    /// Restarts the unit, and sends nothing after it that would stop the timed macros of its start-up.
    pub(crate) fn restart(&mut self) -> Result<(), UnitError> {
        let request = Request::Restart.encode();
        if self.packets { self.deliver(DATA, &request) } else { self.link.send_last(&request) }
    }

    /// Makes a unit with an address listen, as it no longer does after a restart.
    pub(crate) fn select(&mut self) -> Result<(), UnitError> {
        for address in self.addresses.clone() {
            if !self.packets || self.select_address(address)? {
                break;
            }
        }
        Ok(())
    }

    /// Whether a unit has this address.
    fn select_address(&mut self, address: u8) -> Result<bool, UnitError> {
        let frame = packet::frame(CONTROL, &packet::select(address));
        for _ in 0..MAX_SILENCES {
            match offer(self.link, &frame)? {
                Some(ACK) => return Ok(true),
                Some(_) => {}
                None => break,
            }
        }
        Ok(false)
    }

    /// Asks until the unit answers. It may be restarting, running a macro, or stuck in a write that was cut.
    pub(crate) fn await_introduction(&mut self, may_be_old: bool) -> Result<Introduction, UnitError> {
        let ops = [Op::Edip(EdipOp::SendVersion), Op::Identify].into_iter().skip(usize::from(!may_be_old));
        let question: Vec<_> = ops.flat_map(|op| command(self.link.model, op, &[], &[])).collect();
        for attempt in 0..8 {
            if attempt % 2 == 1 {
                self.send(&[0; FILLER_LEN], |_| ())?;
            }
            match self.ask(&question, packet::MAX_DATA, Introduction::find)? {
                // One flipped bit makes 1.6 look like 1.2, and a burn would go unchecked. Then an identity follows.
                Some(old @ Introduction::Banner(_)) if !self.packets => {
                    let more = self.link.listen(self.link.deadline(packet::MAX_DATA, 2 * POLL), |_| false)?;
                    if more.is_empty() {
                        return Ok(old);
                    }
                }
                Some(introduction) => return Ok(introduction),
                None => {}
            }
        }
        Err(self.link.silence())
    }

    /// Sends a short question, and gathers output until it holds the answer, which has about `len` bytes.
    pub(crate) fn ask<T>(
        &mut self,
        question: &[u8],
        len: usize,
        answer: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, UnitError> {
        if !self.packets {
            // A bare unit answers at once, so nothing may wait, and drop input, in between.
            let deadline = self.link.deadline(2 * len, PATIENCE);
            self.link.send(question, PATIENCE)?;
            return Ok(answer(&self.link.listen(deadline, |heard| answer(heard).is_some())?));
        }
        self.deliver(DATA, question)?;
        let (mut output, mut polls) = (Vec::new(), 0);
        while polls < 10 && output.len() < len + MAX_BACKLOG {
            let fetched = self.fetch()?;
            output.extend(&fetched);
            // A full packet may have more behind it, and only the last answer is to this question.
            if let Some(found) = answer(&output).filter(|_| fetched.len() < packet::MAX_DATA) {
                return Ok(Some(found));
            }
            if fetched.is_empty() {
                polls += 1;
                self.link.rest(POLL)?;
            }
        }
        Ok(answer(&output))
    }

    /// The unit's waiting output.
    fn fetch(&mut self) -> Result<Vec<u8>, UnitError> {
        for request in [packet::FETCH, packet::REPEAT, packet::REPEAT, packet::REPEAT] {
            self.deliver(CONTROL, request)?;
            let deadline = self.link.deadline(packet::MAX_DATA + 3, PATIENCE);
            let answer = self.link.collect(deadline, |bytes| packet::len(bytes) == Some(bytes.len()))?;
            if let Some(body) = answer.as_deref().and_then(packet::body) {
                return Ok(body.to_vec());
            }
            self.link.rest(POLL)?;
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
                    self.link.rest(if refusals % 20 == 0 { packet::TIMEOUT + POLL } else { POLL / 5 })?;
                }
                None => {
                    silences += 1;
                    self.repeats += usize::from(kind == DATA);
                    self.select()?;
                }
            }
        }
        Err(if silences == MAX_SILENCES { self.link.silence() } else { UnitError::Refused })
    }
}

/// Sends a packet and gives the unit's ACK or NAK. `None` comes only after the unit's own timeout for the packet.
fn offer(link: &mut Link, frame: &[u8]) -> Result<Option<u8>, UnitError> {
    let deadline = link.deadline(frame.len(), packet::TIMEOUT + 2 * POLL);
    link.send(frame, PATIENCE)?;
    Ok(link
        .collect(deadline, |heard| matches!(heard.last(), Some(&(ACK | NAK))))?
        .and_then(|heard| heard.last().copied()))
}
