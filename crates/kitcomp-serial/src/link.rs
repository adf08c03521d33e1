use std::time::Duration;

use kitcomp_device::{Family, Model, Op};

use crate::{Transport, UnitError};

/// How long an idle unit may take to answer, beyond the time that the bytes need.
pub(crate) const PATIENCE: Duration = Duration::from_secs(1);
/// A shorter time to answer, for questions that are asked many times.
pub(crate) const BRIEF: Duration = Duration::from_millis(150);
/// So many NULs complete any EEPROM write that was cut off.
pub(crate) const FILLER_LEN: usize = 272;
/// The bytes that the operating system's serial driver holds, in each direction.
const DRIVER_QUEUE: usize = 4096;
/// How long a USB adapter may hold bytes that its driver calls sent.
const ADAPTER_DELAY: Duration = Duration::from_millis(20);

/// The bytes of a command that this crate needs, and that the table has for every model it is asked of.
pub(crate) fn command(model: &'static Model, op: Op, args: &[u8], tail: &[u8]) -> Vec<u8> {
    model.encode(op, args, tail).expect("the table has this command")
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    RtsCts,
    /// A cable with three wires: never have more bytes unacknowledged than the unit's buffer holds.
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkSettings {
    pub flow: Flow,
    /// Try the other baud rates if the unit is silent.
    pub scan_baud: bool,
    /// Select this unit first.
    pub address: Option<u8>,
}

/// A conversation with one unit. Every wait in it has a deadline.
pub struct Link<'a> {
    pub(crate) transport: &'a mut dyn Transport,
    pub(crate) model: &'static Model,
    pub(crate) settings: LinkSettings,
    /// Counts the echoes, so that a late answer is not taken for the next one.
    echoes: u8,
}

impl<'a> Link<'a> {
    /// The bytes that asking for an acknowledgement adds, at most, on a KIT or IC6963.
    pub(crate) const ACK_LEN: usize = 5;

    pub fn new(transport: &'a mut dyn Transport, model: &'static Model, settings: LinkSettings) -> Self {
        Self { transport, model, settings, echoes: 0 }
    }

    /// How many bytes fit the unit's buffer beside a request for acknowledgement.
    pub(crate) fn window(&self) -> usize {
        self.model.receive_buffer.value - Self::ACK_LEN.max(self.ack_request([0; 2]).len())
    }

    /// Ten bits a byte.
    pub(crate) fn wire_time(&self, bytes: usize) -> Duration {
        Duration::from_secs(10 * bytes as u64) / self.transport.baud()
    }

    pub(crate) fn deadline(&self, bytes: usize, patience: Duration) -> Duration {
        self.transport.elapsed() + self.wire_time(bytes) + patience
    }

    pub(crate) fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        // A driver takes more only when most of its queue has left.
        self.transport.send(bytes, patience + 2 * PATIENCE + self.wire_time(bytes.len().min(DRIVER_QUEUE)))
    }

    /// Sends more than the buffer holds where nothing can be acknowledged on the way: a piece at a
    /// time, with a rest after each.
    pub(crate) fn send_paced(&mut self, bytes: &[u8]) -> Result<(), UnitError> {
        for piece in bytes.chunks(self.window()) {
            self.send(piece, PATIENCE)?;
            self.rest(self.wire_time(piece.len()) + Duration::from_millis(25))?;
        }
        Ok(())
    }

    pub(crate) fn byte(&mut self, deadline: Duration) -> Result<Option<u8>, UnitError> {
        while let Some(left) = deadline.checked_sub(self.transport.elapsed()).filter(|left| !left.is_zero()) {
            if let Some(byte) = self.transport.receive(left)? {
                return Ok(Some(byte));
            }
        }
        Ok(None)
    }

    /// The bytes that come until they are `complete`, or until the deadline.
    pub(crate) fn listen(
        &mut self,
        deadline: Duration,
        complete: impl Fn(&[u8]) -> bool,
    ) -> Result<Vec<u8>, UnitError> {
        let (mut bytes, mut overdue) = (Vec::new(), 0..DRIVER_QUEUE);
        while !complete(&bytes) {
            let mut next = self.byte(deadline)?;
            // Bytes that are already waiting count even after the deadline, since this program may have been slow.
            if next.is_none() && overdue.next().is_some() {
                next = self.transport.receive(Duration::ZERO)?;
            }
            let Some(byte) = next else { break };
            bytes.push(byte);
        }
        Ok(bytes)
    }

    /// Collects bytes until they are `complete`, or gives `None` at the deadline.
    pub(crate) fn collect(
        &mut self,
        deadline: Duration,
        complete: impl Fn(&[u8]) -> bool,
    ) -> Result<Option<Vec<u8>>, UnitError> {
        Ok(Some(self.listen(deadline, &complete)?).filter(|bytes| complete(bytes)))
    }

    /// Lets time pass, and drops what comes in.
    pub(crate) fn rest(&mut self, time: Duration) -> Result<(), UnitError> {
        let deadline = self.deadline(0, time);
        while self.byte(deadline)?.is_some() {}
        Ok(())
    }

    /// Waits until all that is queued has left, so that the port can be closed.
    pub(crate) fn drain(&mut self, patience: Duration) -> Result<(), UnitError> {
        let deadline = self.deadline(DRIVER_QUEUE, patience);
        while self.transport.has_unsent() {
            if self.transport.elapsed() > deadline {
                return Err(UnitError::HeldOff);
            }
            self.rest(Duration::from_millis(5))?;
        }
        Ok(())
    }

    /// Sends bytes that nothing will answer, and sees them out of the adapter, which may drop them when it is closed.
    pub(crate) fn send_last(&mut self, bytes: &[u8]) -> Result<(), UnitError> {
        self.send(bytes, PATIENCE)?;
        self.drain(PATIENCE)?;
        self.rest(self.wire_time(bytes.len()) + ADAPTER_DELAY)
    }

    /// A KIT or bare eDIP is asked for an echo. The IC6963 has none, and is asked for its size.
    fn ack_request(&self, token: [u8; 2]) -> Vec<u8> {
        match self.model.family {
            Family::Ic6963 => command(self.model, Op::Identify, &[], &[]),
            Family::Kit | Family::Edip => command(self.model, Op::Send, &[], &token),
        }
    }

    /// Sends bytes and waits until the unit has worked through them. Gives what it answered on the
    /// way, or `None` if it stays silent.
    pub(crate) fn exchange(&mut self, bytes: &[u8], patience: Duration) -> Result<Option<Vec<u8>>, UnitError> {
        self.echoes = self.echoes.wrapping_add(1);
        // The token has only high bytes, so it cannot turn a half-received command into a write or a restart.
        let token = [0x80 | self.echoes, 0x80 | !self.echoes];
        let is_chip = self.model.family == Family::Ic6963;
        let answer_len = if is_chip { 3 } else { token.len() };
        let deadline = self.deadline(bytes.len() + 64, patience);
        let sent = [bytes, &self.ack_request(token)].concat();
        self.send(&sent, patience)?;
        // A unit in the middle of a longer echo returns all that was sent, token and all.
        let answered = |heard: &[u8]| {
            if is_chip { chip_size(heard).is_some() } else { heard.ends_with(&token) && !heard.ends_with(&sent) }
        };
        Ok(self.collect(deadline, answered)?.map(|heard| heard[..heard.len() - answer_len].to_vec()))
    }

    /// Feeds NULs to a unit that may be in the middle of a command, until it answers again.
    fn recover(&mut self, lead: &[u8]) -> Result<bool, UnitError> {
        let piece = if self.settings.flow == Flow::None { self.window() - lead.len() } else { FILLER_LEN };
        let rounds = FILLER_LEN.div_ceil(piece + lead.len() + Self::ACK_LEN) + 1;
        for round in 1..=rounds {
            self.transport.discard_unsent();
            if self
                .exchange(&[&vec![0; piece], lead].concat(), if round + 2 > rounds { PATIENCE } else { BRIEF })?
                .is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gets back in step with a unit that has answered before.
    pub(crate) fn resync(&mut self, lead: &[u8]) -> Result<(), UnitError> {
        match self.exchange(lead, PATIENCE)?.is_some() || self.recover(lead)? {
            true => Ok(()),
            false => Err(self.silence()),
        }
    }

    pub(crate) fn is_held_off(&mut self) -> bool {
        self.transport.is_held_off()
    }

    /// The error for a unit that has stopped answering.
    pub(crate) fn silence(&mut self) -> UnitError {
        match self.is_held_off() {
            true => UnitError::Lost("CTS is held off".to_owned()),
            false => self.blame(UnitError::fell_silent()),
        }
    }

    /// Gives `error`, unless the port knows a better reason, such as another program that reads it.
    pub(crate) fn blame(&mut self, error: UnitError) -> UnitError {
        self.transport.reason_for_silence().unwrap_or(error)
    }
}

/// The width and height that an IC6963's answer ends with. It sends a width of 256 as 0.
pub(crate) fn chip_size(heard: &[u8]) -> Option<(usize, usize)> {
    match *heard {
        [.., width @ (0 | 64..), height @ 16..=128, b'H'] => {
            Some((usize::from(width.wrapping_sub(1)) + 1, height.into()))
        }
        _ => None,
    }
}
