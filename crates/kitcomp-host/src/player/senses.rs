//! What the host knows of the keys and inputs. A change counts only when it has been seen twice.

use std::collections::VecDeque;

use super::answers::Poll;
use super::cable::Lost;
use crate::protocol::RELEASE;

const MAX_WAITING: usize = 64;

/// Something that waits for the running macro to end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sensed {
    /// A key's code, or [`RELEASE`].
    Key(u8),
    /// The levels as the unit sends them, which is inverted.
    Inputs(u8),
}

/// Why the port macro for the inputs, as they will be then, is to run. Only a change ends a cycle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    PowerOn,
    Change,
}

/// How far a need has got that only a poll can meet, and only one that is sent after the need arose.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Wanted,
    Asked,
    Met,
}

/// What the player is doing when a poll is answered.
#[derive(Clone, Copy)]
pub(super) struct Situation {
    /// A bit for each line that is an output, so that its changes run no port macro.
    pub(super) driven: u8,
    /// A macro is in a `#X`. A burned unit then misses a pulse at its inputs, and so does the player.
    pub(super) is_waiting: bool,
    /// The unit's keys may not be those that the program has defined.
    pub(super) distrusts_keys: bool,
}

pub(super) struct Senses {
    /// A bit for each input that the model has.
    mask: u8,
    pub(super) queue: VecDeque<Sensed>,
    pub(super) port_macro: Option<Cause>,
    /// 0 for no key.
    pub(super) held: u8,
    /// Whether the held key has counted, so that its release will.
    pub(super) owes_release: bool,
    /// A key, or 0 for a release, that has been seen only once.
    sighted: Option<u8>,
    /// Met once no key was held after the keys were last defined. Only then is a held key a new press even if its code
    /// never came. Otherwise it may be a new key under a finger that has not moved.
    free_panel: Progress,
    levels: Option<u8>,
    /// Levels that have been read only once.
    unconfirmed: Option<u8>,
    /// Whether the last reading was the opposite of those levels.
    has_flipped: bool,
    fresh_reading: Progress,
    /// How many answers in a row have had the wrong length.
    pub(super) misreads: u64,
}

impl Senses {
    pub(super) fn new(inputs: u8) -> Self {
        Self {
            mask: ((1u16 << inputs) - 1) as u8,
            queue: VecDeque::new(),
            port_macro: (inputs > 0).then_some(Cause::PowerOn),
            held: 0,
            owes_release: false,
            sighted: None,
            free_panel: Progress::Wanted,
            misreads: 0,
            levels: None,
            unconfirmed: None,
            has_flipped: false,
            fresh_reading: if inputs > 0 { Progress::Wanted } else { Progress::Met },
        }
    }

    /// The levels as the unit sends them, once they have been read.
    pub(super) fn levels(&self) -> Option<u8> {
        self.levels
    }

    /// Levels as the program sees them.
    pub(super) fn inputs(&self, levels: u8, inverted: bool) -> u8 {
        self.mask & if inverted { levels } else { !levels }
    }

    /// Asks for a poll at once, and for more until one is sure.
    pub(super) fn want_reading(&mut self) {
        if self.mask != 0 {
            self.fresh_reading = Progress::Wanted;
        }
    }

    /// Whether a sure reading has come since one was last wanted. It also shows that the unit has not restarted.
    pub(super) fn has_reading(&self) -> bool {
        self.fresh_reading == Progress::Met
    }

    pub(super) fn is_poll_urgent(&self) -> bool {
        !self.has_reading() || self.sighted.is_some() || self.unconfirmed.is_some()
    }

    /// Notes that a poll is sent. Gives whether it must invert the inputs, to show whether the unit had forgotten to.
    pub(super) fn begin_poll(&mut self) -> bool {
        for need in [&mut self.fresh_reading, &mut self.free_panel] {
            if *need == Progress::Wanted {
                *need = Progress::Asked;
            }
        }
        self.levels.is_none() || self.unconfirmed.is_some()
    }

    pub(super) fn keys_change(&mut self) {
        self.free_panel = Progress::Wanted;
    }

    /// Takes a byte that may be a key's code, or noise.
    pub(super) fn sight(&mut self, code: u8) {
        if self.mask != 0 && code != 0 && code != self.held {
            self.sighted = Some(code);
        }
    }

    pub(super) fn take(&mut self, poll: Poll, situation: Situation) -> Result<(), Lost> {
        self.misreads = if matches!(poll, Poll::Clean { .. }) { 0 } else { self.misreads + 1 };
        match poll {
            Poll::Clean { levels, held } => {
                let are_inputs_sure = self.take_levels(levels & self.mask, situation)?;
                self.take_key(held, situation);
                if are_inputs_sure && self.sighted.is_none() && self.fresh_reading == Progress::Asked {
                    self.fresh_reading = Progress::Met;
                }
            }
            Poll::Overlong { last } if self.held == 0 && self.sighted.is_none() => {
                self.sight(last);
                self.want_reading();
            }
            Poll::Overlong { .. } | Poll::Short => self.want_reading(),
        }
        Ok(())
    }

    /// Gives whether it is now known that the unit has not restarted.
    fn take_levels(&mut self, levels: u8, situation: Situation) -> Result<bool, Lost> {
        let had_flipped = std::mem::take(&mut self.has_flipped);
        match (self.unconfirmed.take(), self.levels) {
            (Some(first), Some(_)) if first ^ levels == self.mask && had_flipped => return Err(Lost::Restarted),
            // All inputs also flip if noise has changed the command that inverts them, so this is confirmed once more.
            (Some(first), Some(_)) if first ^ levels == self.mask => {
                (self.unconfirmed, self.has_flipped) = (Some(first), true);
            }
            (Some(first), Some(known)) if first == levels => self.change(known, levels, situation),
            (Some(first), None) if first == levels => self.levels = Some(levels),
            (None, known) if known != Some(levels) => self.unconfirmed = Some(levels),
            // Nothing has changed, or the inputs have not come to rest.
            _ => {}
        }
        Ok(self.unconfirmed.is_none())
    }

    fn change(&mut self, before: u8, levels: u8, situation: Situation) {
        self.levels = Some(levels);
        if (before ^ levels) & !situation.driven == 0 {
            return;
        }
        if situation.is_waiting || self.queue.len() >= MAX_WAITING {
            self.port_macro = Some(Cause::Change);
        } else {
            self.queue.extend(self.port_macro.take().map(|_| Sensed::Inputs(before)));
            self.queue.push_back(Sensed::Inputs(levels));
        }
    }

    fn take_key(&mut self, held: u8, situation: Situation) {
        let is_second_sight = self.sighted.take() == Some(held);
        if held != self.held && is_second_sight {
            self.queue.extend(self.owes_release.then_some(Sensed::Key(RELEASE)));
            self.held = held;
            self.owes_release = held != 0 && !situation.distrusts_keys && self.queue.len() < MAX_WAITING;
            self.queue.extend(self.owes_release.then_some(Sensed::Key(held)));
        } else if held != self.held && (held == 0 || (self.held == 0 && self.free_panel == Progress::Met)) {
            self.sighted = Some(held);
        }
        if held == 0 && self.free_panel == Progress::Asked {
            self.free_panel = Progress::Met;
        }
    }
}
