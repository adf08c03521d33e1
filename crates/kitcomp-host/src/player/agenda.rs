//! What the host has asked for, and the cycle.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use kitcomp_eeprom::Slot;

use crate::TENTH;
use crate::protocol::SHORTEST_PAUSE_TENTHS;
use crate::step::{self, LoweredLine};

/// A turn that is no later than this keeps the cycle's pace.
const LATENESS: Duration = Duration::from_millis(50);

/// What runs from its start to its end before anything else starts.
#[derive(Clone)]
pub(super) enum Job {
    Macro(Slot),
    Line(Arc<LoweredLine>),
}

impl Job {
    /// Whether the two are likely to draw in the same place.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Macro(one), Self::Macro(other)) => one == other,
            (Self::Line(one), Self::Line(other)) => one.outline == other.outline,
            _ => false,
        }
    }
}

#[derive(Clone)]
pub(super) struct RunningCycle {
    round: VecDeque<u8>,
    pause: Duration,
    /// What the pause counts from: when the last turn began, or ended its last wait. `None` before the first turn.
    beat: Option<Duration>,
}

impl RunningCycle {
    pub(super) fn new(cycle: step::Cycle) -> Self {
        Self { round: cycle.round().into(), pause: TENTH * cycle.tenths.max(SHORTEST_PAUSE_TENTHS).into(), beat: None }
    }

    pub(super) fn next_turn(&self) -> Duration {
        self.beat.map_or(Duration::ZERO, |beat| beat + self.pause)
    }

    pub(super) fn wait_has_ended(&mut self, time: Duration) {
        self.beat = self.beat.map(|_| time);
    }

    /// Gives the macro whose turn it is.
    pub(super) fn take_turn(&mut self, now: Duration) -> u8 {
        let due = self.next_turn();
        self.beat = Some(if self.beat.is_none() || now - due > LATENESS { now } else { due });
        let number = self.round[0];
        self.round.rotate_left(1);
        number
    }
}
