//! What a player puts on the line next: an output, a poll or a command.

use std::time::Duration;

use super::Player;
use super::answers::KeyQuery;
use super::jobs::{Pause, Phase};
use super::outputs::Stage;
use crate::TENTH;
use crate::effect::Effect;
use crate::protocol::BUSY_POLL_PERIOD;
use crate::registers::Register;

/// On a slow line, polls are as far apart as so many bytes. That leaves most of the time to the screen.
const IDLE_POLL_BYTES: usize = 64;

impl Player {
    /// Sends one thing. Gives whether it could.
    pub(super) fn send(&mut self, now: Duration) -> bool {
        if self.awaits_reading && self.senses.has_reading() {
            self.awaits_reading = false;
            return true;
        }
        if self.outputs.is_pending() && !self.awaits_reading && self.write_output() {
            return true;
        }
        if self.is_poll_due(now) {
            return self.poll(now);
        }
        !self.awaits_reading && !self.outputs.is_pending() && self.send_command(now)
    }

    /// When an idle line is next polled.
    pub(super) fn next_poll(&self) -> Option<Duration> {
        let is_free = self.may_poll() && self.line.is_quiet() && self.commands.is_empty();
        is_free.then(|| self.last_poll.map_or(Duration::ZERO, |(time, _)| time + self.idle_poll_period()))
    }

    fn idle_poll_period(&self) -> Duration {
        TENTH.max(self.line.time_of(IDLE_POLL_BYTES))
    }

    fn may_poll(&self) -> bool {
        let is_line_taken = matches!(self.outputs.stage, Stage::FirstCopy | Stage::SecondCopy)
            || matches!(self.pause, Some(Pause::Asking { asks: 1.., .. }))
            || (self.phase == Phase::TestingLine && !self.awaits_reading);
        self.line.can_poll() && (!is_line_taken || self.awaits_reading)
    }

    fn is_poll_due(&self, now: Duration) -> bool {
        let Some((last, commands_sent)) = self.last_poll.filter(|_| !self.senses.is_poll_urgent()) else {
            return self.may_poll();
        };
        // A key that is let go and pressed again shows only to a poll in between, so a host's values give way then.
        let is_pressing = self.is_serving_host && self.senses.held != 0;
        self.may_poll()
            && match self.commands.front().filter(|_| !is_pressing) {
                Some(next) => {
                    self.line.commands_sent > commands_sent
                        && self.line.time_after(now, next.len()) > last + BUSY_POLL_PERIOD
                }
                None => now >= last + self.idle_poll_period(),
            }
    }

    fn poll(&mut self, now: Duration) -> bool {
        let has_room = self.line.make_room_for_poll(self.senses.is_poll_urgent());
        if has_room {
            self.last_poll = Some((self.line.time_after(now, 0), self.line.commands_sent));
            let query = match self.senses.held {
                _ if self.has_keys_on() => KeyQuery::Required,
                0 => KeyQuery::None,
                _ => KeyQuery::Optional,
            };
            self.line.poll(self.senses.begin_poll(), query);
        }
        has_room
    }

    fn write_output(&mut self) -> bool {
        if self.outputs.stage == Stage::New {
            self.outputs.stage = Stage::Poll;
            self.senses.want_reading();
        }
        let is_ready = self.line.is_quiet() && (self.outputs.stage != Stage::Poll || self.senses.has_reading());
        if is_ready && let Some(write) = self.outputs.advance() {
            self.line.write_output(write);
        }
        is_ready
    }

    fn send_command(&mut self, now: Duration) -> bool {
        let effect = self.commands.front().map(|command| Effect::of(self.plan.model, command));
        let is_resting = effect.is_none() && self.is_between_jobs() && self.orders.is_empty();
        if let Some((style, choice)) = self.styles.missing(effect).filter(|_| effect.is_some() || is_resting) {
            let is_sent = self.line.offer(choice, now);
            if is_sent {
                self.styles.note_sent(style);
            }
            return is_sent;
        }
        let (Some(effect), Some(command)) = (effect, self.commands.front()) else { return false };
        match effect {
            Effect::WritesOutput { .. } | Effect::WritesBus if self.is_redrawing() => {}
            Effect::Drives(lines) if self.is_redrawing() && lines != self.runner.registers[Register::Driven] => {}
            Effect::WritesOutput { port, value } if !self.line.is_blind() => self.outputs.request(port, value),
            // The host would lose a unit that took another address.
            Effect::SetsAddress if self.plan.address.is_some() => {}
            Effect::Chooses(style) if self.saved.is_some() => self.styles.want(style, command.clone()),
            _ if !self.line.offer(command, now) => return false,
            Effect::Chooses(style) => {
                self.styles.want(style, command.clone());
                self.styles.note_sent(style);
            }
            Effect::CoversScreen if !self.is_redrawing() => self.history.screen_is_covered(),
            Effect::ChangesKeys => self.senses.keys_change(),
            _ => {}
        }
        self.commands.pop_front();
        true
    }
}
