//! A UART, I2C and SPI as pages 5 to 7 of the datasheet describe them, each with a 32-byte buffer.

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_sim::{Faults, SerialUnit};

use super::application::Bus;

const BUFFER: usize = 32;
const READ_TIMEOUT: Duration = Duration::from_millis(20);
/// What is read while nobody drives the line, and what SPI sends in order to read.
const IDLE: u8 = 0xFF;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A read gives a few bytes at a time, or waits for its timeout.
    Uart,
    /// A read always gives its count. The rest of an answer is gone when the transfer ends.
    I2c,
    /// A read always gives its count, and the unit receives a byte for each.
    Spi,
}

pub(super) const KINDS: [Kind; 3] = [Kind::Uart, Kind::I2c, Kind::Spi];

pub(super) struct Wires {
    pub(super) unit: Box<dyn SerialUnit>,
    pub(super) faults: Faults,
    pub(super) elapsed: Duration,
    kind: Kind,
    answer: VecDeque<u8>,
}

impl Wires {
    pub(super) fn new(kind: Kind, unit: impl SerialUnit + 'static) -> Self {
        Self { unit: Box::new(unit), faults: Faults::default(), elapsed: Duration::ZERO, kind, answer: VecDeque::new() }
    }

    pub(super) fn wait(&mut self, time: Duration) {
        self.elapsed += time;
        self.unit.advance(time);
    }

    /// The time of a byte at 115200 baud or at 100 kHz, in which the unit may get one.
    fn clock(&mut self, byte: Option<u8>) {
        self.wait(Duration::from_micros(if self.kind == Kind::Spi { 80 } else { 87 }));
        self.unit.receive(byte.as_slice());
        self.answer.extend(self.unit.take_output());
    }
}

impl Bus for Wires {
    fn write(&mut self, bytes: &[u8]) {
        assert!((1..=BUFFER).contains(&bytes.len()));
        if self.kind != Kind::Uart {
            self.answer.clear();
        }
        for &byte in bytes {
            let arrived = self.faults.carry(byte);
            self.clock(arrived);
        }
    }

    fn read(&mut self, count: usize) -> Vec<u8> {
        assert!((1..=BUFFER).contains(&count));
        let count = if self.kind == Kind::Uart { count.min(self.answer.len()).min(5) } else { count };
        let mut bytes = Vec::new();
        for _ in 0..count {
            let byte = self.answer.pop_front().and_then(|byte| self.faults.carry(byte));
            bytes.extend(byte.or((self.kind != Kind::Uart).then_some(IDLE)));
            self.clock((self.kind == Kind::Spi).then_some(IDLE));
        }
        match self.kind {
            Kind::Uart if bytes.is_empty() => self.wait(READ_TIMEOUT),
            Kind::I2c => self.answer.clear(),
            _ => {}
        }
        bytes
    }
}
