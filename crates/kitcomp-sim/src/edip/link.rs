//! The packets of pages 8 and 9.

use std::time::Duration;

use kitcomp_device::edip::Version;
use kitcomp_eeprom::edip::packet;

use crate::machine::Machine;

/// The commands that can wait behind a running one: two packets' worth.
const COMMAND_BUFFER: usize = 2 * packet::MAX_DATA;
const HUNDREDTH: Duration = Duration::from_millis(10);

#[derive(Clone)]
pub(super) struct Link {
    /// Without one, the unit takes any address as its own.
    pub(super) address: Option<u8>,
    pub(super) selected: bool,
    /// What has gone down the line.
    pub(super) sent: Vec<u8>,
    refusals: Option<fastrand::Rng>,
    /// The packet that is coming in, and when its last byte came.
    incoming: (Vec<u8>, Duration),
    last_answer: Vec<u8>,
    answer_size: u8,
    /// In hundredths of a second.
    timeout: u8,
}

impl Link {
    pub(super) fn new(address: Option<u8>, refusals: Option<fastrand::Rng>) -> Self {
        Self {
            address,
            selected: address.is_none(),
            sent: Vec::new(),
            refusals,
            incoming: (Vec::new(), Duration::ZERO),
            last_answer: packet::frame(packet::DATA, &[]),
            answer_size: packet::MAX_DATA as u8,
            timeout: (packet::TIMEOUT.as_millis() / HUNDREDTH.as_millis()) as u8,
        }
    }

    pub(super) fn restart(&mut self, address: Option<u8>) {
        *self = Self { sent: std::mem::take(&mut self.sent), ..Self::new(address, self.refusals.take()) };
    }

    /// Whether the byte was the last of a packet.
    pub(super) fn receive(&mut self, byte: u8, firmware: Version, machine: &mut Machine) -> bool {
        let (bytes, last) = &mut self.incoming;
        if machine.now - std::mem::replace(last, machine.now) >= HUNDREDTH * self.timeout.into() {
            bytes.clear();
        }
        if !bytes.is_empty() || [packet::DATA, packet::CONTROL].contains(&byte) {
            bytes.push(byte);
        }
        if packet::len(bytes) != Some(bytes.len()) {
            return false;
        }
        let whole = std::mem::take(bytes);
        let request = packet::body(&whole).map(|body| (whole[0], body));
        // Units share an RS-485 line, so only the one that is meant may answer.
        let is_meant = match request {
            Some((packet::CONTROL, &[b'A', _, address])) => self.address.is_none_or(|own| own == address),
            _ => self.selected,
        };
        if is_meant {
            let refused = self.refusals.as_mut().is_some_and(|dice| dice.u8(..8) == 0);
            match request.filter(|_| !refused).and_then(|request| self.accept(request, firmware, machine)) {
                Some(reply) => self.sent.extend([packet::ACK].into_iter().chain(reply)),
                None => self.sent.push(packet::NAK),
            }
        }
        true
    }

    /// What follows the acknowledgement, or `None` to refuse the packet.
    fn accept(&mut self, request: (u8, &[u8]), firmware: Version, machine: &mut Machine) -> Option<Vec<u8>> {
        let (free, ready) = (COMMAND_BUFFER.saturating_sub(machine.inbox.waiting()), machine.output.len());
        match request {
            (packet::DATA, commands) if commands.len() <= free.min(packet::MAX_DATA) => machine.inbox.push(commands),
            (packet::DATA, _) => return None,
            (_, b"S") => {
                return self
                    .answer(packet::DATA, machine.output.drain(..ready.min(self.answer_size.into())).as_slice());
            }
            (_, b"I") => return self.answer(packet::CONTROL, &[ready.min(255) as u8, free as u8]),
            (_, b"P") if firmware >= Version::PROTOCOL_QUERY => {
                return self.answer(packet::CONTROL, &[packet::MAX_DATA as u8, self.answer_size, self.timeout]);
            }
            (_, b"R") => return Some(self.last_answer.clone()),
            (_, &[b'D', size, timeout]) => {
                (self.answer_size, self.timeout) = (size.clamp(1, packet::MAX_DATA as u8), timeout.max(1));
            }
            (_, &[b'A', wish @ (b'S' | b'D'), _]) if firmware >= Version::ADDRESSING => self.selected = wish == b'S',
            _ => return None,
        }
        Some(Vec::new())
    }

    fn answer(&mut self, kind: u8, body: &[u8]) -> Option<Vec<u8>> {
        self.last_answer = packet::frame(kind, body);
        Some(self.last_answer.clone())
    }
}
