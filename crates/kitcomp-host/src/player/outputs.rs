//! Writes the outputs. A unit cannot be asked for them, so each write is made as hard to lose as it can be.
//!
//! A write goes into the empty buffer of a unit that has just answered a poll. It is sent twice, because a unit gives
//! no sign of a command whose first bytes were lost. If a mark after it goes missing, all known levels are sent again.

use kitcomp_device::{ESC, Family, Model, Op};

use crate::protocol::{FILLER, NO_PORT};

const LOW: u8 = 0;
const HIGH: u8 = 1;

/// What the next write waits for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Nothing has been done for it yet.
    New,
    Poll,
    FirstCopy,
    SecondCopy,
}

/// One copy of a write.
pub(super) struct OutputWrite {
    pub(super) bytes: Vec<u8>,
    /// Ends the command with the right values, or with none, wherever the line may break in it.
    pub(super) completion: Vec<u8>,
}

/// The masks have a bit for each output.
pub(super) struct Outputs {
    model: &'static Model,
    pub(super) stage: Stage,
    /// A port and its value, which count only once the unit has answered the poll.
    request: Option<(u8, u8)>,
    /// As on a burned unit, which starts with all of them high.
    levels: u8,
    /// Those that the program has written. The others are left alone.
    known: u8,
    unsent: u8,
    /// Those that the unit is known to hold low.
    low: u8,
}

impl Outputs {
    pub(super) fn new(model: &'static Model) -> Self {
        Self { model, stage: Stage::New, request: None, levels: u8::MAX, known: 0, unsent: 0, low: 0 }
    }

    pub(super) fn request(&mut self, port: u8, value: u8) {
        self.request = Some((port, value));
    }

    pub(super) fn cancel_request(&mut self) {
        self.request = None;
    }

    pub(super) fn is_pending(&self) -> bool {
        self.request.is_some() || self.unsent != 0
    }

    /// Whether lines with these levels have lost all that was written to them.
    pub(super) fn are_forgotten(&self, lines: u8) -> bool {
        self.low != 0 && lines & self.low == self.low
    }

    /// Takes note of lost bytes. Gives whether a write was on its way, which may have hit any output.
    pub(super) fn doubt(&mut self) -> bool {
        let was_on_its_way =
            matches!(std::mem::replace(&mut self.stage, Stage::New), Stage::FirstCopy | Stage::SecondCopy);
        if was_on_its_way {
            (self.unsent, self.low) = (self.known, 0);
        }
        was_on_its_way
    }

    /// Goes on to the next stage, now that what this one waited for has come. Gives what is to be sent.
    pub(super) fn advance(&mut self) -> Option<OutputWrite> {
        if let Some((port, value)) = self.request.take() {
            self.apply(port, value);
        }
        let (port, value) = self.next_write();
        let bits = self.bits(port);
        if matches!(self.stage, Stage::FirstCopy | Stage::SecondCopy) {
            self.low = self.low & !bits | !self.levels & bits;
        }
        self.stage = match self.stage {
            Stage::New | Stage::Poll => Stage::FirstCopy,
            Stage::FirstCopy => Stage::SecondCopy,
            Stage::SecondCopy => {
                (self.unsent, self.stage) = (self.unsent & !bits, Stage::New);
                return None;
            }
        };
        let mut bytes = self.model.encode(Op::WritePort, &[port, value], &[])?;
        if self.model.family != Family::Kit {
            // An IC6963 would take a value for the letter of a command.
            return Some(OutputWrite { bytes, completion: vec![ESC; 2] });
        }
        bytes.extend(self.is_filler_harmless(port, value).then_some(FILLER));
        Some(OutputWrite { bytes, completion: vec![value, self.value_of(value), NO_PORT] })
    }

    /// A toggle becomes the level that it leads to, so that it can be sent again.
    fn apply(&mut self, port: u8, value: u8) {
        let bits = self.bits(port);
        self.levels = match value {
            _ if port == self.model.all_ports() => value,
            LOW => self.levels & !bits,
            HIGH => self.levels | bits,
            _ => self.levels ^ bits,
        };
        self.known |= bits;
        self.unsent |= bits;
    }

    fn next_write(&self) -> (u8, u8) {
        let all = self.model.all_ports();
        let port = if self.unsent == self.bits(all) {
            all
        } else {
            self.model.first_port() + self.unsent.trailing_zeros() as u8
        };
        (port, self.value_of(port))
    }

    fn bits(&self, port: u8) -> u8 {
        let all = ((1u16 << self.model.ports.value) - 1) as u8;
        if port == self.model.all_ports() {
            return all;
        }
        1u8.checked_shl((port - self.model.first_port()).into()).unwrap_or(0) & all
    }

    /// The value that gives a port the levels that it should have.
    fn value_of(&self, port: u8) -> u8 {
        match self.bits(port) {
            0 => NO_PORT,
            _ if port == self.model.all_ports() => self.levels,
            bit => u8::from(self.levels & bit != 0),
        }
    }

    /// If the port or the value is lost, the unit takes the other for the port, and the next byte for the value.
    /// A filler then sets that port low. Where this would do harm, the next mark is left to be swallowed, which shows.
    fn is_filler_harmless(&self, port: u8, value: u8) -> bool {
        let may_be_low = self.low | if value == LOW { self.bits(port) } else { 0 };
        (self.bits(port) | self.bits(value)) & !may_be_low == 0
    }
}
