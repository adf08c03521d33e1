//! An eDIP240-7 written from pages 8, 9 and 16 of its datasheet. It shares no code with the simulator, draws
//! nothing, and keeps a log of the commands that it has run.

use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use kitcomp_device::Model;
use kitcomp_sim::{Eeprom, Journal, SerialUnit};

const DC1: u8 = 17;
const DC2: u8 = 18;
const ACK: u8 = 6;
const NAK: u8 = 21;
const ESC: u8 = 27;
/// The datasheet gives no size, so this is not the simulator's.
const RECEIVE_BUFFER: usize = 100;
const BARE_BUFFER: usize = 64;
const BOOT_TIME: Duration = Duration::from_millis(300);

/// How the unit is made and how it misbehaves. The chances are in per cent.
#[derive(Clone, Default)]
pub(crate) struct Traits {
    pub(crate) loses_packets: u8,
    pub(crate) loses_answers: u8,
    pub(crate) refuses: u8,
    /// It gives fewer bytes than it has, so that replies are split.
    pub(crate) splits_replies: u8,
    pub(crate) macro_time: Duration,
    pub(crate) is_bare: bool,
    pub(crate) is_unplugged: bool,
    pub(crate) is_write_protected: bool,
    /// Firmware 1.3, which reports neither checksums nor settings.
    pub(crate) is_old: bool,
    pub(crate) address: Option<u8>,
}

/// What a restart resets.
struct Ram {
    is_selected: bool,
    timeout: Duration,
    answer_size: usize,
    packet: Vec<u8>,
    last_answer: Vec<u8>,
    received: VecDeque<u8>,
    command: Vec<u8>,
    to_send: VecDeque<u8>,
}

pub(crate) struct State {
    pub(crate) traits: Traits,
    pub(crate) eeprom: Vec<u8>,
    pub(crate) log: Vec<Vec<u8>>,
    /// What was printed on the terminal. Nothing should be, since that would be a command gone astray.
    pub(crate) printed: Vec<u8>,
    pub(crate) overruns: usize,
    ram: Ram,
    wire: Vec<u8>,
    dice: fastrand::Rng,
    now: Duration,
    last_byte: Duration,
    busy_until: Duration,
    deaf_until: Duration,
}

/// A handle on the unit. Its copies are the same unit.
#[derive(Clone)]
pub(crate) struct Mock(Rc<RefCell<State>>, Eeprom, Journal);

impl Mock {
    pub(crate) fn new(traits: Traits, image: &[u8], seed: u64) -> Self {
        let mut eeprom = image.to_vec();
        eeprom.resize(32768, 0xFF);
        let [now, last_byte, busy_until, deaf_until] = [Duration::ZERO; 4];
        let (ram, dice) = (Ram::new(&traits), fastrand::Rng::with_seed(seed));
        let (log, printed, wire) = Default::default();
        let state = State {
            traits,
            eeprom,
            log,
            printed,
            overruns: 0,
            ram,
            wire,
            dice,
            now,
            last_byte,
            busy_until,
            deaf_until,
        };
        Self(Rc::new(RefCell::new(state)), Eeprom::blank(Model::EDIP240), Journal::default())
    }

    pub(crate) fn state(&self) -> RefMut<'_, State> {
        self.0.borrow_mut()
    }

    /// The commands that have run and start with these letters, without the letters.
    pub(crate) fn ran(&self, letters: &str) -> Vec<Vec<u8>> {
        let state = self.state();
        state
            .log
            .iter()
            .filter_map(|command| command[1..].strip_prefix(letters.as_bytes()).map(<[u8]>::to_vec))
            .collect()
    }
}

impl Ram {
    fn new(traits: &Traits) -> Self {
        let (packet, last_answer, received, command, to_send) = Default::default();
        let (is_selected, timeout) = (traits.address.is_none(), Duration::from_secs(2));
        Self { is_selected, timeout, answer_size: 64, packet, last_answer, received, command, to_send }
    }
}

impl State {
    /// Puts bytes in the send buffer, as a key or a macro does.
    pub(crate) fn tell(&mut self, bytes: &[u8]) {
        if self.traits.is_bare { self.wire.extend(bytes) } else { self.ram.to_send.extend(bytes) }
    }

    pub(crate) fn unfetched(&self) -> usize {
        self.ram.to_send.len()
    }

    pub(crate) fn restart(&mut self) {
        (self.ram, self.deaf_until) = (Ram::new(&self.traits), self.now + BOOT_TIME);
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.dice.u8(..100) < percent
    }

    fn take_byte(&mut self, byte: u8) {
        if self.now - std::mem::replace(&mut self.last_byte, self.now) >= self.ram.timeout {
            self.ram.packet.clear();
        }
        if self.traits.is_bare {
            if self.ram.received.len() < BARE_BUFFER { self.ram.received.push_back(byte) } else { self.overruns += 1 }
        } else if !self.ram.packet.is_empty() || byte == DC1 || byte == DC2 {
            self.ram.packet.push(byte);
        }
        if self.ram.packet.get(1).is_some_and(|&len| self.ram.packet.len() == usize::from(len) + 3) {
            let packet = std::mem::take(&mut self.ram.packet);
            let is_meant = self.ram.is_selected
                || self.traits.address.is_some_and(|own| packet[2..].starts_with(&[b'A', b'S', own]));
            if is_meant && !self.chance(self.traits.loses_packets) {
                let answer = self.answer(&packet).map_or(vec![NAK], |answer| [&[ACK], &answer[..]].concat());
                if !self.chance(self.traits.loses_answers) {
                    self.wire.extend(answer);
                }
            }
        }
        self.work();
    }

    /// What follows the acknowledgement, or `None` for a refusal.
    fn answer(&mut self, packet: &[u8]) -> Option<Vec<u8>> {
        let (body, free) = (&packet[2..packet.len() - 1], RECEIVE_BUFFER - self.ram.received.len());
        if framed(packet[0], body) != packet || self.chance(self.traits.refuses) {
            return None;
        }
        let waiting = self.ram.to_send.len();
        self.ram.last_answer = match (packet[0], body) {
            (DC1, _) => {
                return (body.len() <= free.min(64)).then(|| self.ram.received.extend(body)).map(|()| Vec::new());
            }
            (_, b"S") => {
                let most = waiting.min(self.ram.answer_size);
                let count =
                    if most > 1 && self.chance(self.traits.splits_replies) { self.dice.usize(1..most) } else { most };
                framed(DC1, &self.ram.to_send.drain(..count).collect::<Vec<_>>())
            }
            (_, b"I") => framed(DC2, &[waiting.min(255) as u8, free as u8]),
            (_, b"P") if !self.traits.is_old => {
                framed(DC2, &[64, self.ram.answer_size as u8, (self.ram.timeout.as_millis() / 10) as u8])
            }
            (_, b"R") => self.ram.last_answer.clone(),
            (_, &[b'D', size @ 1..=64, time @ 1..=255]) => {
                (self.ram.answer_size, self.ram.timeout) = (size.into(), Duration::from_millis(10) * time.into());
                return Some(Vec::new());
            }
            (_, &[b'A', b'S', _]) => {
                self.ram.is_selected = true;
                return Some(Vec::new());
            }
            _ => return None,
        };
        Some(self.ram.last_answer.clone())
    }

    fn work(&mut self) {
        while self.now >= self.busy_until {
            let Some(byte) = self.ram.received.pop_front() else { return };
            if self.ram.command.is_empty() && byte != ESC {
                self.printed.extend((byte != 0).then_some(byte));
                continue;
            }
            self.ram.command.push(byte);
            if is_whole(&self.ram.command[1..]) {
                let command = std::mem::take(&mut self.ram.command);
                self.run(&command[1..]);
                self.log.push(command);
            }
        }
    }

    fn run(&mut self, command: &[u8]) {
        match *command {
            [b'M', b'N', _] => self.busy_until = self.now + self.traits.macro_time,
            [b'X', tenths] => self.busy_until = self.now + Duration::from_millis(100) * tenths.into(),
            [b'S', b'B', _, ref data @ ..] => self.tell(data),
            [b'S', b'I'] => self.tell(&self.identity()),
            [b'&', b'E', .., b'J'] if command.len() == 7 => self.restart(),
            [b'&', b'E', low, high, _, _, b'W', ref data @ ..] if !self.traits.is_write_protected => {
                let start = usize::from(u16::from_le_bytes([low, high]));
                self.eeprom.iter_mut().skip(start).zip(data).for_each(|(cell, &byte)| *cell = byte);
                self.busy_until = self.now + Duration::from_millis(5) * data.len().div_ceil(64) as u32;
            }
            _ => {}
        }
    }

    fn identity(&self) -> Vec<u8> {
        let word = |at: usize| u16::from_le_bytes([self.eeprom[at], self.eeprom[at + 1]]);
        let end = usize::from(word(0)).min(self.eeprom.len() - 2);
        let words =
            [240, 128, 0x4216, 0x2B2B, 0x1234, 0x1234, 32, xmodem(&self.eeprom[..end]), word(end), end as u16 + 2];
        let mut data: Vec<u8> = words.into_iter().flat_map(u16::to_le_bytes).chain([0]).collect();
        data.truncate(if self.traits.is_old { 14 } else { 21 });
        [&[ESC, b'I', data.len() as u8], &data[..]].concat()
    }
}

/// Whether the bytes after ESC are a whole command. Only the commands that the tests use have parameters.
fn is_whole(command: &[u8]) -> bool {
    match *command {
        [] | [_] => false,
        [b'Z', b'L' | b'R', ref rest @ ..] => rest.len() > 2 && matches!(rest.last(), Some(0 | 10 | 13)),
        [b'S', b'B', ref rest @ ..] => rest.first().is_some_and(|&count| rest.len() > count.into()),
        [b'&', b'E', _, _, low, high, b'W', ref data @ ..] => {
            data.len() == usize::from(u16::from_le_bytes([low, high]))
        }
        [b'&', b'E', ..] => command.len() == 7,
        [b'R', b'L', ..] => command.len() == 6,
        [b'B', b'A', ..] | [b'Y', b'W', ..] | [b'Z', b'Z', ..] => command.len() == 4,
        [b'M', b'N', ..] | [b'Z', b'F', ..] => command.len() == 3,
        _ => true,
    }
}

fn framed(start: u8, body: &[u8]) -> Vec<u8> {
    let packet = [&[start, body.len() as u8], body].concat();
    let sum: u32 = packet.iter().map(|&byte| u32::from(byte)).sum();
    [packet, vec![(sum % 256) as u8]].concat()
}

fn xmodem(bytes: &[u8]) -> u16 {
    let shift = |crc: u16, _| if crc & 0x8000 == 0 { crc << 1 } else { crc << 1 ^ 0x1021 };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte) << 8, shift))
}

impl SerialUnit for Mock {
    fn model(&self) -> &'static Model {
        Model::EDIP240
    }

    fn receive(&mut self, bytes: &[u8]) {
        let mut state = self.state();
        for &byte in bytes {
            if !state.traits.is_unplugged && state.now >= state.deaf_until {
                state.take_byte(byte);
            }
        }
    }

    fn advance(&mut self, time: Duration) {
        let mut state = self.state();
        state.now += time;
        state.work();
    }

    fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.state().wire)
    }

    fn room(&self) -> usize {
        usize::MAX
    }

    fn eeprom(&self) -> &Eeprom {
        &self.1
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.2
    }
}
