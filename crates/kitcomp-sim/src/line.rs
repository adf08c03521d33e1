use std::collections::VecDeque;
use std::time::Duration;

use crate::{Faults, Noise, SerialUnit};

/// USB adapters send this many more bytes after CTS drops.
const OVERSHOOT: usize = 3;
const IDLE_TICK: Duration = Duration::from_millis(1);

/// A serial line to a unit, on a virtual clock. Unlike a pseudo-terminal, it has a baud rate and a
/// CTS wire, and loses what overruns the unit's buffer.
pub struct Line {
    pub unit: Box<dyn SerialUnit>,
    /// A second unit on the same wires. It has no CTS wire, and its answers fall between those of the first.
    pub neighbour: Option<Box<dyn SerialUnit>>,
    pub faults: Faults,
    pub noise_to_unit: Noise,
    pub noise_to_host: Noise,
    /// Whether the cable is cut, so that all bytes are lost in both directions.
    pub is_cut: bool,
    /// How long the adapter holds the unit's bytes. Those for USB hand them over in bunches, every 16 ms.
    pub latency: Duration,
    /// How many more bytes the adapter sends after CTS drops.
    pub overshoot: usize,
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
    /// Each with the time at which the adapter hands it over.
    at_host: VecDeque<(Duration, u8)>,
}

impl Line {
    pub fn new(unit: Box<dyn SerialUnit>, baud: u32) -> Self {
        Self {
            unit,
            neighbour: None,
            faults: Faults::default(),
            noise_to_unit: Noise::default(),
            noise_to_host: Noise::default(),
            is_cut: false,
            latency: Duration::ZERO,
            overshoot: OVERSHOOT,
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
        while self.now < deadline && !self.has_byte_for_host() {
            self.tick();
        }
        self.has_byte_for_host().then(|| self.at_host.pop_front()).flatten().map(|(_, byte)| byte)
    }

    /// Has noise give the host a byte, whether or not the unit is sending.
    pub fn add_stray_for_host(&mut self, byte: u8) {
        self.hand_to_host(byte);
    }

    fn has_byte_for_host(&self) -> bool {
        self.at_host.front().is_some_and(|&(time, _)| time <= self.now)
    }

    fn hand_to_host(&mut self, byte: u8) {
        let period = self.latency.as_nanos();
        let held = if period == 0 { 0 } else { period - self.now.as_nanos() % period };
        self.at_host.push_back((self.now + Duration::from_nanos(held as u64), byte));
    }

    /// Moves a byte each way, or lets a millisecond pass if there is none. The unit's bytes wait for the host.
    pub fn tick(&mut self) {
        self.from_unit.extend(self.unit.take_output());
        self.from_unit.extend(self.neighbour.iter_mut().flat_map(|neighbour| neighbour.take_output()));
        if !self.handshake || self.clear_to_send() {
            self.overshoot_left = self.overshoot + 1;
        }
        let outgoing = if self.overshoot_left > 0 { self.to_unit.pop_front() } else { None };
        self.overshoot_left = self.overshoot_left.saturating_sub(1);
        let incoming = self.from_unit.pop_front();

        // A start bit, eight data bits and a stop bit.
        let time = if outgoing.or(incoming).is_some() { Duration::from_secs(10) / self.host_baud } else { IDLE_TICK };
        self.now += time;
        self.unit.advance(time);
        self.neighbour.iter_mut().for_each(|neighbour| neighbour.advance(time));

        outgoing.filter(|_| self.echoes).into_iter().for_each(|byte| self.hand_to_host(byte));
        let is_whole = self.host_baud == self.unit_baud && !self.is_cut;
        let outgoing = outgoing.and_then(|byte| self.faults.carry(byte)).map(|byte| self.noise_to_unit.carry(byte));
        for byte in outgoing.filter(|_| is_whole).into_iter().flatten().flatten() {
            if self.unit.room() == 0 {
                self.overruns += 1;
            } else {
                self.unit.receive(&[byte]);
            }
            self.neighbour.iter_mut().for_each(|neighbour| neighbour.receive(&[byte]));
        }
        let incoming = incoming.and_then(|byte| self.faults.carry(byte)).map(|byte| self.noise_to_host.carry(byte));
        incoming.filter(|_| is_whole).into_iter().flatten().flatten().for_each(|byte| self.hand_to_host(byte));
    }
}
