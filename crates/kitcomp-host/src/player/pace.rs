//! How fast bytes may leave.
//!
//! Bytes are held back here until the line is nearly free, and not left to queue in the system. So a poll that must
//! confirm a key has little in front of it.

use std::collections::VecDeque;
use std::time::Duration;

use super::cable::Cable;
use crate::protocol::BATCH_LEN;

/// So much is queued in the system at most. It covers the coarse timers of Windows.
const LEAD: Duration = Duration::from_millis(30);
/// With a handshake, the bytes of so much time may be unconfirmed. It covers an adapter's delay in both directions.
const AHEAD: Duration = Duration::from_millis(60);
/// The same for a slow line, in batches.
const BATCHES_AHEAD: usize = 3;
/// For the unit to empty its buffer, where it cannot be asked. It may be drawing a character for each byte.
const REST_A_BYTE: Duration = Duration::from_millis(5);

pub(super) enum Outgoing {
    Bytes(Vec<u8>),
    /// Without a handshake to rely on, a pause in which the unit can work through so many bytes.
    Rest(usize),
}

pub(super) struct Pace {
    cable: Cable,
    buffer_len: usize,
    /// Whether no more may be on its way than the unit's buffer holds.
    is_paced: bool,
    /// Whether the handshake is relied on within one long command.
    trusts_handshake: bool,
    parts: VecDeque<Outgoing>,
    /// When all that has been taken will have left.
    free_at: Duration,
    resting_until: Option<Duration>,
    /// When all was last known to have arrived. `None` means just now.
    arrived_at: Option<Duration>,
    /// The time of the last `take`.
    taken_at: Duration,
}

impl Pace {
    pub(super) fn new(cable: Cable, buffer_len: usize, is_paced: bool) -> Self {
        let (free_at, taken_at) = Default::default();
        let trusts_handshake = cable.handshake;
        Self {
            cable,
            buffer_len,
            is_paced,
            trusts_handshake,
            parts: VecDeque::new(),
            free_at,
            resting_until: None,
            arrived_at: None,
            taken_at,
        }
    }

    pub(super) fn slow_down(&mut self) {
        (self.is_paced, self.trusts_handshake) = (true, false);
    }

    /// The most bytes that may be on their way, if the line is paced.
    pub(super) fn window(&self) -> Option<usize> {
        self.is_paced.then_some(self.buffer_len)
    }

    pub(super) fn has_room(&self, on_its_way: usize, len: usize) -> bool {
        match self.window() {
            Some(window) => on_its_way == 0 || on_its_way + len <= window,
            None => {
                let byte_time = self.cable.time(1);
                on_its_way < BATCHES_AHEAD * BATCH_LEN || (!byte_time.is_zero() && self.cable.time(on_its_way) < AHEAD)
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty() && self.resting_until.is_none()
    }

    pub(super) fn is_ready(&self, now: Duration) -> bool {
        self.is_empty() && self.free_at <= now + LEAD
    }

    pub(super) fn has_been_silent(&self, now: Duration) -> bool {
        self.arrived_at.is_some_and(|time| now > time + LEAD)
    }

    pub(super) fn free_at(&self, now: Duration) -> Duration {
        self.free_at.max(now)
    }

    /// A line may be faster than its baud rate says, as a pseudo-terminal is.
    pub(super) fn all_has_arrived(&mut self, but_for: usize) {
        self.arrived_at = None;
        self.free_at = self.free_at.min(self.taken_at + self.cable.time(but_for));
    }

    pub(super) fn wake(&self, has_more: bool) -> Option<Duration> {
        self.resting_until.or(self.free_at.checked_sub(LEAD).filter(|&time| has_more && time > self.taken_at))
    }

    pub(super) fn clear(&mut self) {
        self.parts.clear();
    }

    pub(super) fn add(&mut self, part: Outgoing) {
        self.parts.push_back(part);
    }

    /// No question fits into a command, so one that is too long for the buffer goes in parts, with a rest after each.
    pub(super) fn add_command(&mut self, command: Vec<u8>, mark_len: usize) {
        let Some(window) = self.window() else { return self.add(Outgoing::Bytes(command)) };
        for (index, part) in command.chunks(window - mark_len).enumerate() {
            self.parts.extend((index > 0).then_some(Outgoing::Rest(window - mark_len)));
            self.add(Outgoing::Bytes(part.to_vec()));
        }
    }

    /// The bytes that may leave now.
    pub(super) fn take(&mut self, now: Duration) -> Vec<u8> {
        let mut taken = Vec::new();
        self.taken_at = now;
        self.arrived_at.get_or_insert(now);
        while self.resting_until.is_none_or(|time| time <= now) {
            self.resting_until = None;
            match self.parts.pop_front() {
                Some(Outgoing::Bytes(bytes)) => {
                    self.free_at = self.free_at(now) + self.cable.time(bytes.len());
                    taken.extend(bytes);
                }
                Some(Outgoing::Rest(len)) if !self.trusts_handshake => {
                    self.resting_until = Some(self.free_at(now) + REST_A_BYTE * len.min(self.buffer_len) as u32);
                }
                Some(Outgoing::Rest(_)) => {}
                None => break,
            }
        }
        taken
    }
}
