//! The packets of pages 8 and 9.

use std::time::Duration;

use kitcomp_device::edip::{OPEN_PINS_ADDRESS, Version};
use kitcomp_eeprom::edip::packet;

use super::packet_text;
use crate::MessageKind;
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
            selected: address.is_none_or(|address| address == OPEN_PINS_ADDRESS),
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
        let silence = machine.now - std::mem::replace(last, machine.now);
        if silence >= HUNDREDTH * self.timeout.into() && !bytes.is_empty() {
            machine.journal.ignored(&std::mem::take(bytes), "ignored: the rest of this packet did not come in time");
        }
        if bytes.is_empty() && ![packet::DATA, packet::CONTROL].contains(&byte) {
            machine.journal.ignored(&[byte], "ignored: these bytes are not in a packet");
            return false;
        }
        bytes.push(byte);
        if packet::len(bytes) != Some(bytes.len()) {
            return false;
        }
        let whole = std::mem::take(bytes);
        self.take_packet(&whole, firmware, machine);
        true
    }

    fn take_packet(&mut self, whole: &[u8], firmware: Version, machine: &mut Machine) {
        let request = packet::body(whole).map(|body| (whole[0], body));
        // Units share an RS-485 line, so only the one that is meant may answer.
        let is_meant = match request {
            Some((packet::CONTROL, &[b'A', _, address, ..])) => self.address.is_none_or(|own| own == address),
            _ => self.selected,
        };
        if !is_meant {
            return machine.journal.ignored(whole, "ignored: this unit is not the one that is selected");
        }
        let kind = if whole[0] == packet::DATA { MessageKind::Packet } else { MessageKind::Request };
        machine.journal.record(kind, whole, || packet_text::of_host(whole));
        let verdict = match (request, self.refusals.as_mut().is_some_and(|dice| dice.u8(..8) == 0)) {
            (None, _) => Err(packet_text::wrong_checksum(whole)),
            (Some(_), true) => Err("the unit was told to refuse some sound packets".to_owned()),
            (Some(request), false) => self.accept(request, firmware, machine),
        };
        match verdict {
            Ok(reply) => {
                let answer = [&[packet::ACK][..], &reply].concat();
                machine.journal.record(MessageKind::Answer, &answer, || packet_text::of_unit(&reply));
                self.sent.extend(answer);
            }
            Err(reason) => {
                machine.journal.record(MessageKind::Refusal, &[packet::NAK], || format!("NAK, refused: {reason}"));
                self.sent.push(packet::NAK);
            }
        }
    }

    /// What follows the acknowledgement, or why the packet is refused. A request may have bytes to spare: the
    /// firmware of a finished machine sends a CR after its `S`.
    fn accept(&mut self, request: (u8, &[u8]), firmware: Version, machine: &mut Machine) -> Result<Vec<u8>, String> {
        let (free, ready) = (COMMAND_BUFFER.saturating_sub(machine.inbox.waiting()), machine.output.len());
        let needs = |first: Version| match firmware >= first {
            true => Ok(()),
            false => Err(format!("this request needs firmware {first}, and the unit has {firmware}")),
        };
        match request {
            (packet::DATA, commands) if commands.len() > packet::MAX_DATA => {
                return Err(format!("the packet is too long: it may hold {} bytes at most", packet::MAX_DATA));
            }
            (packet::DATA, commands) if commands.len() > free => {
                return Err(format!("the unit is busy, and its buffer has room for only {free} bytes"));
            }
            (packet::DATA, commands) => machine.inbox.push(commands),
            (_, [b'S', ..]) => {
                let output = machine.output.drain(..ready.min(self.answer_size.into()));
                return Ok(self.answer(packet::DATA, output.as_slice()));
            }
            (_, [b'I', ..]) => return Ok(self.answer(packet::CONTROL, &[ready.min(255) as u8, free as u8])),
            (_, [b'P', ..]) => {
                needs(Version::PROTOCOL_QUERY)?;
                return Ok(self.answer(packet::CONTROL, &[packet::MAX_DATA as u8, self.answer_size, self.timeout]));
            }
            (_, [b'R', ..]) => return Ok(self.last_answer.clone()),
            (_, &[b'D', size, timeout, ..]) => {
                (self.answer_size, self.timeout) = (size.clamp(1, packet::MAX_DATA as u8), timeout.max(1));
            }
            (_, &[b'A', wish @ (b'S' | b'D'), _, ..]) => {
                needs(Version::ADDRESSING)?;
                self.selected = wish == b'S';
            }
            _ => return Err("the unit knows no such request".to_owned()),
        }
        Ok(Vec::new())
    }

    fn answer(&mut self, kind: u8, body: &[u8]) -> Vec<u8> {
        self.last_answer = packet::frame(kind, body);
        self.last_answer.clone()
    }
}
