use std::collections::VecDeque;
use std::time::Duration;

use crate::{Faults, SerialUnit};

/// USB adapters send this many more bytes after CTS drops.
const OVERSHOOT: usize = 3;
const IDLE_TICK: Duration = Duration::from_millis(1);

/// A serial line to a unit, on a virtual clock. Unlike a pseudo-terminal, it has a baud rate and a
/// CTS wire, and loses what overruns the unit's buffer.
pub struct Line {
    pub unit: Box<dyn SerialUnit>,
    pub faults: Faults,
    pub host_baud: u32,
    pub unit_baud: u32,
    /// Whether the host heeds CTS.
    pub handshake: bool,
    /// The unit drops CTS when only this much room is left. `usize::MAX` holds it off for ever.
    pub cts_margin: usize,
    /// Whether the adapter hears its own bytes, as some for two-wire RS-485 do.
    pub echoes: bool,
    /// The bytes lost to a full buffer.
    pub overruns: usize,
    now: Duration,
    overshoot_left: usize,
    to_unit: VecDeque<u8>,
    from_unit: VecDeque<u8>,
    at_host: VecDeque<u8>,
}

impl Line {
    pub fn new(unit: Box<dyn SerialUnit>, baud: u32) -> Self {
        Self {
            unit,
            faults: Faults::default(),
            host_baud: baud,
            unit_baud: baud,
            handshake: true,
            cts_margin: OVERSHOOT,
            echoes: false,
            overruns: 0,
            now: Duration::ZERO,
            overshoot_left: 0,
            to_unit: VecDeque::new(),
            from_unit: VecDeque::new(),
            at_host: VecDeque::new(),
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.now
    }

    /// Queues bytes, as a driver does. They move while time passes.
    pub fn send(&mut self, bytes: &[u8]) {
        self.to_unit.extend(bytes);
    }

    pub fn unsent(&self) -> usize {
        self.to_unit.len()
    }

    pub fn discard_unsent(&mut self) {
        self.to_unit.clear();
    }

    pub fn clear_to_send(&self) -> bool {
        // An eDIP has no such wire. A cable that ties it high protects no buffer.
        let room = if self.unit.model().has_rts_cts() { self.unit.room() } else { usize::MAX };
        room > self.cts_margin
    }

    /// Lets time pass until a byte arrives from the unit, for `timeout` at most.
    pub fn receive(&mut self, timeout: Duration) -> Option<u8> {
        let deadline = self.now + timeout;
        while self.now < deadline {
            if let Some(byte) = self.tick() {
                return Some(byte);
            }
        }
        None
    }

    /// Moves a byte each way, if there is one to move.
    fn tick(&mut self) -> Option<u8> {
        self.from_unit.extend(self.unit.take_output());
        if !self.handshake || self.clear_to_send() {
            self.overshoot_left = OVERSHOOT + 1;
        }
        let outgoing = if self.overshoot_left > 0 { self.to_unit.pop_front() } else { None };
        self.overshoot_left = self.overshoot_left.saturating_sub(1);
        let incoming = self.from_unit.pop_front();

        // A start bit, eight data bits and a stop bit.
        let time = if outgoing.or(incoming).is_some() { Duration::from_secs(10) / self.host_baud } else { IDLE_TICK };
        self.now += time;
        self.unit.advance(time);

        self.at_host.extend(outgoing.filter(|_| self.echoes));
        let rates_agree = self.host_baud == self.unit_baud;
        match outgoing.and_then(|byte| self.faults.carry(byte)).filter(|_| rates_agree) {
            Some(_) if self.unit.room() == 0 => self.overruns += 1,
            Some(byte) => self.unit.receive(&[byte]),
            None => {}
        }
        self.at_host.extend(incoming.and_then(|byte| self.faults.carry(byte)).filter(|_| rates_agree));
        self.at_host.pop_front()
    }
}
