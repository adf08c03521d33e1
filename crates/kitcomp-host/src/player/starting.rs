//! What a player runs next.

use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;

use super::agenda::Job;
use super::jobs::Phase;
use super::senses::{Cause, Sensed};
use super::{Mishap, Player};
use crate::Event;
use crate::protocol::{POWER_ON, RELEASE};
use crate::registers::{Register, keys};
use crate::step::Step;

impl Player {
    /// Gives whether there was anything to start.
    pub(super) fn start_next(&mut self, now: Duration) -> bool {
        if let Some((registers, choices)) = self.saved.take() {
            self.runner.registers.restore(&registers, |register| register.style().is_some());
            self.styles.wanted = choices;
        }
        match self.phase {
            Phase::TestingLine if self.line.unconfirmed() == 0 => self.reset(Phase::Resetting),
            Phase::TestingLine | Phase::Stopped => return false,
            Phase::Resetting => {
                self.phase = Phase::Playing;
                if !self.is_finishing {
                    self.announce(POWER_ON);
                    self.begin(Job::Macro(POWER_ON));
                }
            }
            Phase::Redrawing(count) => {
                let next = self.history.redrawn(&self.plan, count).filter(|_| !self.needs_redraw && !self.is_finishing);
                self.runner.skips_pictures = matches!(next, Some((_, true)));
                match next {
                    Some((job, _)) => {
                        self.phase = Phase::Redrawing(count + 1);
                        self.begin(job);
                    }
                    None if self.is_done() => self.phase = Phase::Playing,
                    None => return false,
                }
            }
            Phase::Playing => return self.start_sensed() || self.start_other(now),
        }
        true
    }

    fn reset(&mut self, phase: Phase) {
        (self.phase, self.needs_redraw, self.doubts_screen) = (phase, false, false);
        self.script = self.plan.reset.iter().map(|(_, step)| step.clone()).collect();
    }

    /// Keys and inputs come first, in the order in which they happened.
    fn start_sensed(&mut self) -> bool {
        let (levels, cause) = match self.senses.queue.pop_front() {
            Some(Sensed::Key(code)) => {
                self.take_key(code);
                return true;
            }
            Some(Sensed::Inputs(levels)) => (levels, Cause::Change),
            None => {
                let Some(due) = self.senses.levels().zip(self.senses.port_macro) else { return false };
                self.senses.port_macro = None;
                due
            }
        };
        let is_on = self.runner.registers[Register::PortMacros] != 0 && !self.is_finishing;
        if is_on && self.start_macro(MacroKind::Port, self.inputs(levels)) && cause == Cause::Change {
            self.cycle = None;
        }
        true
    }

    fn take_key(&mut self, code: u8) {
        if self.is_finishing && code != RELEASE {
            // This press is not followed, so neither is its release.
            self.senses.queue.clear();
            self.senses.owes_release = false;
        } else if self.start_macro(MacroKind::Touch, code) {
            self.cycle = None;
        } else if code != RELEASE && self.runner.registers[Register::Keys] == keys::SEND_CODES {
            self.tell(Event::Key(code));
        }
    }

    /// Then come a redraw, the host's orders and the cycle.
    fn start_other(&mut self, now: Duration) -> bool {
        if self.is_finishing {
            return false;
        }
        if self.is_redraw_due() {
            self.mishaps.extend((!self.needs_redraw).then_some(Mishap::QuestionLost));
            self.reset(Phase::Redrawing(0));
            return true;
        }
        // A turn waits for the screen, so that a slow line slows a cycle down and nothing piles up. A host's lines may
        // never let the line run empty, so the cycle takes turns with them.
        let is_next_a_line = matches!(self.orders.front(), Some(Job::Line(_)));
        let has_way = if is_next_a_line { self.is_serving_host } else { self.orders.is_empty() && self.is_done() };
        let may_turn = has_way && self.may_take_turn();
        if let Some(cycle) = self.cycle.as_mut().filter(|cycle| may_turn && cycle.next_turn() <= now) {
            let number = cycle.take_turn(now);
            self.start_macro(MacroKind::Normal, number);
            self.is_serving_host = false;
            return true;
        }
        let Some(job) = self.orders.pop_front() else { return false };
        self.count_unproven_order();
        if let Job::Macro(slot) = job {
            self.cycle = None;
            self.announce(slot);
        }
        self.history.add(job.clone());
        self.begin(job);
        true
    }

    /// The port macro at power-on comes first.
    pub(super) fn may_take_turn(&self) -> bool {
        self.phase == Phase::Playing && self.senses.port_macro.is_none() && !self.is_finishing
    }

    /// Gives whether there is such a macro.
    fn start_macro(&mut self, kind: MacroKind, number: u8) -> bool {
        let (slot, exists) = (Slot::Macro(kind, number), self.plan.has_macro(kind, number));
        if exists {
            self.unproven_orders = 0;
            self.announce(slot);
            self.history.add(Job::Macro(slot));
            self.begin(Job::Macro(slot));
        }
        exists
    }

    pub(super) fn announce(&mut self, slot: Slot) {
        if let (Slot::Macro(kind, number), true) = (slot, self.plan.macros.contains_key(&slot)) {
            self.tell(Event::Macro(kind, number));
        }
    }

    fn begin(&mut self, job: Job) {
        self.is_serving_host = matches!(job, Job::Line(_));
        match job {
            Job::Macro(slot) => self.script.push_back(Step::Call(slot)),
            Job::Line(line) => {
                self.saved = line.is_styled_apart.then(|| (self.runner.registers.clone(), self.styles.wanted.clone()));
                self.script.extend(line.steps.iter().cloned());
            }
        }
    }
}
