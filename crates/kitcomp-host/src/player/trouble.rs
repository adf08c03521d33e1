//! What a player does about lost bytes, and about a unit that has gone.

use super::jobs::Phase;
use super::{Mishap, Player};

impl Player {
    pub(super) fn note_trouble(&mut self) {
        if self.line.take_loss() {
            let mishap = match self.phase {
                Phase::TestingLine => Mishap::HandshakeFails,
                _ if self.outputs.doubt() => Mishap::OutputLost,
                _ => Mishap::DrawingLost,
            };
            if !self.needs_redraw || mishap == Mishap::OutputLost {
                self.mishaps.push(mishap);
            }
            self.needs_redraw = true;
        }
        self.doubts_screen |= self.line.take_doubt() && self.history.is_whole();
        if self.line.take_gap() {
            self.senses.want_reading();
            self.awaits_reading = true;
            // Nothing shows whether a unit without keys has restarted.
            self.needs_redraw |= self.plan.model.touch_fields() == 0;
        }
    }

    /// A mere doubt is no reason to take a key from under a finger, or to draw a screen that may come out wrong.
    pub(super) fn is_redraw_due(&self) -> bool {
        self.needs_redraw || (self.doubts_screen && self.senses.held == 0 && self.history.is_whole())
    }

    /// Drops the orders that wait, and those that were started when the unit had already gone. It had confirmed
    /// `done` commands.
    pub(super) fn go_away(&mut self, done: u64) {
        self.is_away = true;
        let started = std::mem::take(&mut self.unproven_orders);
        if started > 0 {
            self.history = std::mem::take(&mut self.proven_history);
            self.events.retain(|held| held.is_due(done, self.line.marks_heard));
            self.abandon_job();
        }
        self.refuse_orders(started);
    }

    /// `started` counts those that have left the queue already.
    pub(super) fn refuse_orders(&mut self, started: usize) {
        let count = started + std::mem::take(&mut self.orders).len();
        self.mishaps.extend((count > 0).then_some(Mishap::OrdersRefused(count)));
    }
}
