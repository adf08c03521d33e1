//! Single packets and their answers, and fetching each byte of the unit's output once.

use std::time::Duration;

use kitcomp_eeprom::edip::packet::{self, ACK, CONTROL, DATA, NAK};

use crate::link::PATIENCE;
use crate::{Link, UnitError};

/// The unit is told to give a packet up after the time of the longest one, and this much more.
const UNIT_PATIENCE: Duration = Duration::from_millis(150);
/// How much later than the unit this host gives a packet up.
const MARGIN: Duration = Duration::from_millis(100);
/// The rest after a refusal. If the length was damaged, more answers may be on their way.
const AFTER_REFUSAL: Duration = Duration::from_millis(20);
/// A unit is lost when nothing has worked for this long, in at least so many tries.
const MAX_TROUBLE: Duration = Duration::from_secs(3);
const MIN_TRIES: usize = 5;
const HUNDREDTH: Duration = Duration::from_millis(10);
/// The longest packet, with its frame and an acknowledgement.
const LONGEST: usize = packet::MAX_DATA + 4;

pub(super) enum Verdict {
    /// The unit took the packet. For a request, this is the kind and the body of its answer.
    Taken(u8, Vec<u8>),
    Refused,
    /// The unit may have taken the packet or not.
    Unclear,
}

/// How full the unit's buffers are.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    /// The bytes that it has to send.
    pub(super) waiting: u8,
    /// The bytes that it can take.
    pub(super) room: u8,
}

pub(super) struct Exchange {
    /// After this long the unit gives up on a packet that has begun.
    timeout: Duration,
    /// When the packets began to fail, and how many have.
    trouble: Option<(Duration, usize)>,
    /// The timeout that the unit reports while it has not restarted. Firmware before 1.5 reports none.
    reported_timeout: Option<u8>,
    /// Whether the unit has been silent since it last reported that.
    was_silent: bool,
}

impl Exchange {
    /// Shortens the unit's timeout, so that a lost byte holds up the keys for less than 2 s.
    pub(super) fn start(link: &mut Link) -> Result<Self, UnitError> {
        let mut exchange = Self { timeout: packet::TIMEOUT, trouble: None, reported_timeout: None, was_silent: false };
        // The unit that has answered so far may be a neighbour, while the one that is meant is off.
        if let Some(address) = link.settings.address {
            while !matches!(exchange.offer(link, CONTROL, &packet::select(address), false)?, Verdict::Taken(..)) {}
        }
        let hundredths = ((link.wire_time(LONGEST) + UNIT_PATIENCE).as_millis() / HUNDREDTH.as_millis()) as u8;
        let settings = packet::settings(packet::MAX_DATA as u8, hundredths);
        while !matches!(exchange.offer(link, CONTROL, &settings, false)?, Verdict::Taken(..)) {}
        exchange.timeout = HUNDREDTH * hundredths.into();
        for _ in 1..MIN_TRIES {
            if let Some(reported) = exchange.ask_timeout(link)? {
                exchange.reported_timeout = (reported == hundredths).then_some(reported);
                break;
            }
        }
        exchange.trouble = None;
        Ok(exchange)
    }

    /// An error if the unit has forgotten its timeout, as it does when it restarts.
    pub(super) fn check_for_restart(&mut self, link: &mut Link) -> Result<(), UnitError> {
        let Some(expected) = self.reported_timeout else { return Ok(()) };
        match self.ask_timeout(link)? {
            Some(reported) if reported != expected => Err(UnitError::Lost("the unit has restarted".to_owned())),
            reported => {
                self.was_silent &= reported.is_none();
                Ok(())
            }
        }
    }

    /// Whether the unit may have restarted, and can be asked. No command should go out until that is known.
    pub(super) fn suspects_restart(&self) -> bool {
        self.was_silent && self.reported_timeout.is_some()
    }

    fn ask_timeout(&mut self, link: &mut Link) -> Result<Option<u8>, UnitError> {
        Ok(match self.offer(link, CONTROL, packet::SETTINGS_IN_FORCE, true)? {
            Verdict::Taken(CONTROL, settings) => settings.get(2).copied(),
            _ => None,
        })
    }

    /// The unit's levels, and as much of its output as one packet holds.
    pub(super) fn poll(&mut self, link: &mut Link) -> Result<Option<(Levels, Vec<u8>)>, UnitError> {
        let Verdict::Taken(CONTROL, levels) = self.offer(link, CONTROL, packet::BUFFER_LEVELS, true)? else {
            return Ok(None);
        };
        let [waiting, room] = levels[..] else { return Ok(None) };
        let output = if waiting == 0 { Vec::new() } else { self.fetch(link)? };
        Ok(Some((Levels { waiting, room }, output)))
    }

    /// If a fetch goes wrong, the unit is asked to repeat its last answer. That was the levels, unless the fetch
    /// did arrive. So no output is lost, and none comes twice.
    fn fetch(&mut self, link: &mut Link) -> Result<Vec<u8>, UnitError> {
        if let Verdict::Taken(DATA, output) = self.offer(link, CONTROL, packet::FETCH, true)? {
            return Ok(output);
        }
        loop {
            if let Verdict::Taken(kind, body) = self.offer(link, CONTROL, packet::REPEAT, true)? {
                return Ok(if kind == DATA { body } else { Vec::new() });
            }
        }
    }

    /// Sends a packet once. The result is an error when packets have failed for too long.
    pub(super) fn offer(
        &mut self,
        link: &mut Link,
        kind: u8,
        body: &[u8],
        has_answer: bool,
    ) -> Result<Verdict, UnitError> {
        let began = link.deadline(0, Duration::ZERO);
        let verdict = self.try_once(link, &packet::frame(kind, body), has_answer)?;
        self.was_silent |= matches!(verdict, Verdict::Unclear);
        let (since, tries) = self.trouble.unwrap_or((began, 0));
        self.trouble = Some((since, tries + 1));
        let is_hopeless = tries + 1 >= MIN_TRIES && link.deadline(0, Duration::ZERO) >= since + MAX_TROUBLE;
        match (&verdict, link.settings.address) {
            (Verdict::Taken(..), _) => self.trouble = None,
            (Verdict::Refused, _) if is_hopeless => return Err(UnitError::Refused),
            (Verdict::Unclear, _) if is_hopeless => return Err(link.silence()),
            // A unit with an address does not listen after a restart.
            (Verdict::Unclear, Some(address)) => {
                self.try_once(link, &packet::frame(CONTROL, &packet::select(address)), false)?;
            }
            _ => {}
        }
        Ok(verdict)
    }

    fn try_once(&self, link: &mut Link, frame: &[u8], has_answer: bool) -> Result<Verdict, UnitError> {
        // Whatever is waiting is no answer to this packet.
        link.listen(Duration::ZERO, |_| false)?;
        let deadline = link.deadline(frame.len() + if has_answer { LONGEST } else { 1 }, self.timeout + MARGIN);
        link.send(frame, PATIENCE)?;
        let heard = link.listen(deadline, |heard| match heard {
            [] => false,
            [ACK, answer @ ..] => !has_answer || packet::len(answer) == Some(answer.len()),
            _ => true,
        })?;
        match &heard[..] {
            [ACK] if !has_answer => return Ok(Verdict::Taken(0, Vec::new())),
            [ACK, answer @ ..] if packet::len(answer) == Some(answer.len()) => {
                if let Some(body) = packet::body(answer) {
                    return Ok(Verdict::Taken(answer[0], body.to_vec()));
                }
            }
            // If an acknowledgement follows, the refusal was noise.
            [NAK] if !link.listen(link.deadline(frame.len(), AFTER_REFUSAL), |_| false)?.contains(&ACK) => {
                return Ok(Verdict::Refused);
            }
            _ => {}
        }
        link.listen(deadline, |_| false)?;
        Ok(Verdict::Unclear)
    }
}
