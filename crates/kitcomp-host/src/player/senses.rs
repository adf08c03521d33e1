//! What the host knows of the keys and inputs.

use std::collections::VecDeque;

use super::cable::Lost;
use super::poll::{Answers, Poll};

/// The touch macro that runs when a key is let go.
pub(super) const RELEASE: u8 = 0;
const MAX_WAITING_KEYS: usize = 64;

/// Why a port macro is to run. Only a change ends a cycle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    PowerOn,
    Change,
}

pub(super) struct Senses {
    /// A bit for each input that the model has.
    mask: u8,
    /// Codes that wait for the running macro to end.
    pub(super) keys: VecDeque<u8>,
    /// 0 for no key.
    pub(super) held: u8,
    /// As the unit sends them, which is inverted.
    levels: Option<u8>,
    /// Levels that have been read only once.
    unconfirmed: Option<u8>,
    /// A key's code and the levels, in either order.
    either: Option<(u8, u8)>,
    /// Whether keys were muted, so that one may be held that was never reported.
    pub(super) may_have_missed: bool,
    pub(super) port_macro: Option<Cause>,
}

impl Senses {
    pub(super) fn new(inputs: u8) -> Self {
        Self {
            mask: ((1u16 << inputs) - 1) as u8,
            keys: VecDeque::new(),
            held: 0,
            levels: None,
            unconfirmed: None,
            either: None,
            may_have_missed: false,
            port_macro: (inputs > 0).then_some(Cause::PowerOn),
        }
    }

    /// The inputs as the program sees them, once they have been read.
    pub(super) fn inputs(&self, inverted: bool) -> Option<u8> {
        self.levels.map(|levels| self.mask & if inverted { levels } else { !levels })
    }

    /// Whether the next poll must invert the inputs again, to show whether the unit had forgotten to.
    pub(super) fn needs_confirming(&self) -> bool {
        self.unconfirmed.is_some()
    }

    pub(super) fn press(&mut self, key: u8) {
        self.release();
        self.queue(key);
        self.held = key;
    }

    fn release(&mut self) {
        if std::mem::take(&mut self.held) != 0 {
            self.queue(RELEASE);
        }
    }

    fn queue(&mut self, code: u8) {
        if self.keys.len() < MAX_WAITING_KEYS {
            self.keys.push_back(code);
        }
    }

    /// Whether the poll gave a sure reading. If not, another must follow at once.
    pub(super) fn take(&mut self, poll: Poll, driven: u8) -> Result<bool, Lost> {
        let mut is_sure = false;
        match poll.reading {
            Answers::Clean { levels, held } => is_sure = self.read(levels, held, driven)?,
            Answers::Key(key) => self.press(key),
            Answers::Either(a, b) => self.either = Some((a, b)),
            Answers::Unclear => {}
        }
        poll.later_keys.into_iter().for_each(|key| self.press(key));
        Ok(is_sure)
    }

    fn read(&mut self, levels: u8, held: u8, driven: u8) -> Result<bool, Lost> {
        let differing = |other: u8| (other ^ levels) & self.mask;
        match self.unconfirmed.take() {
            Some(first) if differing(first) == self.mask => return Err(Lost::Restarted),
            None if self.levels.is_none_or(|known| differing(known) != 0) => {
                self.unconfirmed = Some(levels);
                return Ok(false);
            }
            _ => {}
        }
        let before = self.levels.replace(levels);
        if before.is_some_and(|before| differing(before) & !driven != 0) {
            self.port_macro = Some(Cause::Change);
        }
        let key = self.either.take().and_then(|(a, b)| {
            let value = [Some(levels), before].into_iter().flatten().find(|&value| value == a || value == b)?;
            Some(a ^ b ^ value).filter(|&key| key != 0)
        });
        let missed = std::mem::take(&mut self.may_have_missed) && self.held == 0 && held != 0;
        if let Some(key) = key.or(missed.then_some(held)) {
            self.press(key);
        }
        if held == 0 {
            self.release();
        }
        Ok(true)
    }
}
