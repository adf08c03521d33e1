//! An eDIP240-7, as far as burning needs one: it takes packets and writes, and draws nothing.

use std::time::Duration;

use kitcomp_device::{Decoded, Model, Op};
use kitcomp_eeprom::edip::{self, Checksums, Identity, packet};

use crate::inbox::{Inbox, Work};
use crate::{Eeprom, Journal, SerialUnit, TENTH};

/// The commands that can wait behind a running one: two packets' worth.
const COMMAND_BUFFER: usize = 2 * packet::MAX_DATA;

/// How a unit is strapped, and how it misbehaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EdipSetup {
    /// Packets are strapped off.
    pub bare: bool,
    /// Firmware before 1.4, which does not report its EEPROM's CRC.
    pub old_firmware: bool,
    /// Refuse one sound packet in eight, chosen by this seed.
    pub refusal_seed: Option<u64>,
}

pub struct EdipUnit {
    setup: EdipSetup,
    eeprom: Eeprom,
    inbox: Inbox,
    journal: Journal,
    refusals: Option<fastrand::Rng>,
    now: Duration,
    busy_until: Duration,
    /// The packet that is coming in, and when its last byte came.
    packet: (Vec<u8>, Duration),
    /// Answers that wait for the host to fetch them.
    answers: Vec<u8>,
    last_answer: Vec<u8>,
    output: Vec<u8>,
}

impl EdipUnit {
    pub fn new(eeprom: Eeprom, setup: EdipSetup) -> Self {
        Self {
            setup,
            eeprom,
            inbox: Inbox::default(),
            journal: Journal::default(),
            refusals: setup.refusal_seed.map(fastrand::Rng::with_seed),
            now: Duration::ZERO,
            busy_until: Duration::ZERO,
            packet: (Vec::new(), Duration::ZERO),
            answers: Vec::new(),
            last_answer: Vec::new(),
            output: Vec::new(),
        }
    }

    fn receive_framed(&mut self, byte: u8) {
        let (bytes, last) = &mut self.packet;
        if self.now - std::mem::replace(last, self.now) >= packet::TIMEOUT {
            bytes.clear();
        }
        if !bytes.is_empty() || [packet::DATA, packet::CONTROL].contains(&byte) {
            bytes.push(byte);
        }
        if packet::len(bytes) == Some(bytes.len()) {
            let whole = std::mem::take(bytes);
            let refused = self.refusals.as_mut().is_some_and(|dice| dice.u8(..8) == 0);
            match packet::body(&whole).filter(|_| !refused).and_then(|body| self.accept(whole[0], body)) {
                Some(reply) => self.output.extend([packet::ACK].into_iter().chain(reply)),
                None => self.output.push(packet::NAK),
            }
        }
    }

    /// What follows the acknowledgement, or `None` to refuse the packet.
    fn accept(&mut self, kind: u8, body: &[u8]) -> Option<Vec<u8>> {
        let free = COMMAND_BUFFER.saturating_sub(self.inbox.waiting());
        match (kind, body) {
            (packet::DATA, _) if body.len() <= free.min(packet::MAX_DATA) => {
                self.inbox.push(body);
                self.run();
                Some(Vec::new())
            }
            (packet::CONTROL, b"S") => {
                self.last_answer = self.answers.drain(..self.answers.len().min(packet::MAX_DATA)).collect();
                Some(packet::frame(packet::DATA, &self.last_answer))
            }
            (packet::CONTROL, b"R") => Some(packet::frame(packet::DATA, &self.last_answer)),
            (packet::CONTROL, b"I") => {
                Some(packet::frame(packet::CONTROL, &[self.answers.len().min(255) as u8, free as u8]))
            }
            (packet::CONTROL, [b'A', b'S', _]) => Some(Vec::new()),
            _ => None,
        }
    }

    fn run(&mut self) {
        while self.now >= self.busy_until {
            match self.inbox.next(Model::EDIP240, 0, &mut self.eeprom, true, &mut self.journal) {
                None => break,
                Some(Work::Display(bytes)) => self.execute(&bytes),
                Some(Work::Written(time)) => self.busy_until = self.now + time,
                // What came in behind the restart is lost with it.
                Some(Work::Restart) => (self.inbox, self.answers) = (Inbox::default(), Vec::new()),
                // Reading is our own command, which a real eDIP is not known to have.
                Some(Work::Read { .. } | Work::Nothing) => {}
            }
        }
    }

    fn execute(&mut self, bytes: &[u8]) {
        let Some((Decoded::Command(command), _)) = Model::EDIP240.decode(bytes, 0) else {
            return;
        };
        let answer = match command.spec.op {
            Op::Wait => return self.busy_until = self.now + TENTH * command.args[0].into(),
            Op::Send => command.tail.to_vec(),
            Op::Identify => self.identity().encode(),
            _ => return,
        };
        if self.setup.bare { &mut self.output } else { &mut self.answers }.extend(answer);
    }

    fn identity(&self) -> Identity {
        let blank = Checksums { computed: 0, reference: 0xFFFF, used: 0 };
        let checksums = (!self.setup.old_firmware).then(|| edip::checksums_of(self.eeprom.bytes()).unwrap_or(blank));
        Identity {
            width: Model::EDIP240.width.into(),
            height: Model::EDIP240.height.into(),
            version: if self.setup.old_firmware { 0x13 } else { 0x14 },
            eeprom_kb: (self.eeprom.bytes().len() / 1024) as u16,
            checksums,
        }
    }
}

impl SerialUnit for EdipUnit {
    fn model(&self) -> &'static Model {
        Model::EDIP240
    }

    fn receive(&mut self, bytes: &[u8]) {
        if self.setup.bare {
            self.inbox.push(bytes);
            self.run();
        } else {
            bytes.iter().for_each(|&byte| self.receive_framed(byte));
        }
    }

    fn advance(&mut self, time: Duration) {
        let end = self.now + time;
        while (self.now..end).contains(&self.busy_until) && self.busy_until > self.now {
            self.now = self.busy_until;
            self.run();
        }
        self.now = end;
        self.run();
    }

    fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    fn room(&self) -> usize {
        if self.setup.bare { packet::MAX_DATA.saturating_sub(self.inbox.waiting()) } else { packet::MAX_DATA }
    }

    fn eeprom(&self) -> &Eeprom {
        &self.eeprom
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }
}
