//! What a player does about lost bytes, and about a unit that has gone.

use super::agenda::RunningCycle;
use super::history::History;
use super::jobs::Phase;
use super::{Mishap, Player};
use crate::registers::{Register, Registers};

/// What orders change that a redraw does not put right, as it was before the first one that may yet be refused.
#[derive(Default)]
pub(super) struct BeforeOrders {
    history: History,
    cycle: Option<RunningCycle>,
    registers: Registers,
}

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

    /// Comes before an order is started.
    pub(super) fn count_unproven_order(&mut self) {
        if self.unproven_orders == 0 {
            let (history, cycle, registers) = (self.history.clone(), self.cycle.clone(), self.runner.registers.clone());
            self.before_orders = BeforeOrders { history, cycle, registers };
        }
        self.unproven_orders += 1;
    }

    /// Drops the orders that wait, and those that were started when the unit had already gone. It had confirmed
    /// `done` commands.
    pub(super) fn go_away(&mut self, done: u64) {
        self.is_away = true;
        let started = std::mem::take(&mut self.unproven_orders);
        if started > 0 {
            let before = std::mem::take(&mut self.before_orders);
            (self.history, self.cycle) = (before.history, before.cycle);
            self.runner.registers.restore(&before.registers, Register::is_about_inputs);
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
