//! Each step of the job that a player is running.

use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;

use super::agenda::{Job, RunningCycle};
use super::long_texts::cut_text;
use super::{HeldEvent, Mishap, Player};
use crate::commands::Commands;
use crate::registers::{Register, keys};
use crate::runner::TooDeep;
use crate::step::{Act, AfterPoll, Reply};
use crate::{Event, TENTH};

/// How often a macro's question is asked, if its answers come damaged.
const ASKS: u8 = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    TestingLine,
    /// The unit is given the settings of power-on.
    Resetting,
    Playing,
    /// The reset, the power-on macro and the history are run again for their drawing alone. So many have started.
    Redrawing(usize),
    Stopped,
}

/// Why the running macro does not go on.
pub(super) enum Pause {
    /// A wait, which starts when all before it is on the screen.
    Drawing(Duration),
    Until(Duration),
    Polling(AfterPoll),
    Asking {
        command: Vec<u8>,
        reply: Reply,
        asks: u8,
    },
}

impl Player {
    /// Takes one step that needs no room on the line. Gives whether there was one.
    pub(super) fn step(&mut self, now: Duration) -> bool {
        if !self.commands.is_empty() || self.outputs.is_pending() || self.awaits_reading {
            return false;
        }
        match self.pause {
            Some(Pause::Drawing(time)) if self.is_done() => self.pause = Some(Pause::Until(now + time)),
            Some(Pause::Until(time)) if now >= time => {
                self.pause = None;
                self.cycle.iter_mut().for_each(|cycle| cycle.wait_has_ended(time));
            }
            Some(Pause::Polling(after)) if self.senses.has_reading() => self.use_reading(after),
            Some(Pause::Asking { .. }) if self.line.is_quiet() => self.ask(),
            Some(_) => return false,
            None if self.is_between_jobs() => return self.start_next(now),
            None => self.take_step(),
        }
        true
    }

    /// When `step` will have something to do by time alone.
    pub(super) fn next_step(&self) -> Option<Duration> {
        match self.pause {
            _ if self.awaits_reading || !self.is_done() => None,
            Some(Pause::Until(time)) => Some(time),
            None if self.may_take_turn() => self.cycle.as_ref().map(RunningCycle::next_turn),
            _ => None,
        }
    }

    pub(super) fn is_between_jobs(&self) -> bool {
        self.runner.running().is_none() && self.script.is_empty() && self.pause.is_none()
    }

    pub(super) fn is_redrawing(&self) -> bool {
        matches!(self.phase, Phase::Redrawing(_))
    }

    /// Drops the rest of the running job. A redraw takes back what it has drawn.
    pub(super) fn abandon_job(&mut self) {
        self.runner.stop();
        self.outputs.cancel_request();
        (self.script, self.commands, self.pause) = Default::default();
        self.needs_redraw = true;
    }

    pub(super) fn take_reply(&mut self, bytes: Vec<u8>) {
        self.tell(Event::Sent(bytes));
        if matches!(self.pause, Some(Pause::Asking { .. })) {
            self.end_asking();
        }
    }

    fn take_step(&mut self) {
        let (model, limit) = (self.plan.model, self.line.text_limit());
        let mut out = Commands::new(model, limit).with_picture_limit(self.line.picture_limit());
        let before = self.runner.registers.clone();
        let own_step = if self.runner.running().is_none() { self.script.pop_front() } else { None };
        let outcome = match own_step {
            Some(step) => self.runner.take(&self.plan, &step, &mut out),
            None => self.runner.step(&self.plan, &mut out),
        };
        let style = self.runner.text_style(&self.plan);
        self.commands.extend(out.take().into_iter().flat_map(|command| cut_text(model, style, command, limit)));
        match self.unless_too_deep(outcome) {
            Some(act @ Act::Select { .. }) => self.act(act),
            _ if self.is_redrawing() => self.runner.registers.restore(&before, Register::is_about_inputs),
            Some(act) => self.act(act),
            None => {}
        }
    }

    fn act(&mut self, act: Act) {
        match act {
            Act::Wait(tenths) => self.pause = Some(Pause::Drawing(TENTH * tenths.into())),
            Act::Cycle(cycle) => {
                self.cycle = Some(RunningCycle::new(cycle));
                // A turn is never taken back, so it must not come from an order that may yet be refused.
                if self.unproven_orders > 0 {
                    self.act(Act::Read(AfterPoll::Nothing));
                }
            }
            Act::Tell(bytes) => self.tell(Event::Sent(bytes)),
            Act::Ask(command, _) if self.line.is_blind() => self.commands.push_back(command),
            Act::Ask(command, reply) => self.pause = Some(Pause::Asking { command, reply, asks: 0 }),
            Act::Read(after) => {
                self.senses.want_reading();
                self.pause = Some(Pause::Polling(after));
            }
            Act::Select { bytes, .. } => self.commands.push_back(bytes),
            Act::CallChosen(slot) => self.call_chosen(slot),
        }
    }

    /// Calls a macro that a menu or the inputs have chosen. A redraw takes it from the history.
    fn call_chosen(&mut self, slot: Slot) {
        let outcome = self.runner.call(&self.plan, slot);
        if self.unless_too_deep(outcome) {
            self.announce(slot);
            self.history.add(Job::Macro(slot));
        }
    }

    fn ask(&mut self) {
        let mutes = self.has_keys_on();
        match &mut self.pause {
            Some(Pause::Asking { command, reply, asks }) if *asks < ASKS => {
                *asks += 1;
                self.line.ask_for_program(command, *reply, mutes);
            }
            _ => {
                self.mishaps.push(Mishap::AnswerLost);
                self.end_asking();
            }
        }
    }

    fn end_asking(&mut self) {
        self.pause = None;
        if self.has_keys_on() {
            self.line.unmute_keys();
        }
    }

    pub(super) fn has_keys_on(&self) -> bool {
        self.runner.registers[Register::Keys] != keys::OFF
    }

    fn use_reading(&mut self, after: AfterPoll) {
        self.pause = None;
        let inputs = self.inputs(self.senses.levels().unwrap_or_default());
        let byte = match after {
            AfterPoll::Nothing => return,
            AfterPoll::RunPortMacro => {
                self.senses.port_macro = None;
                return self.call_chosen(Slot::Macro(MacroKind::Port, inputs));
            }
            AfterPoll::TellKey => self.senses.held,
            AfterPoll::TellInputs => inputs,
            AfterPoll::TellInput(line) => inputs >> line & 1,
        };
        self.tell(Event::Sent(vec![byte]));
    }

    /// The host hears of it once all before it is done.
    pub(super) fn tell(&mut self, event: Event) {
        // An order that may yet be refused must not say that it has run.
        let awaits_mark = self.unproven_orders > 0 && !self.line.is_blind();
        if awaits_mark && matches!(event, Event::Sent(_)) {
            self.last_poll = None;
        }
        let marks_heard = self.line.marks_heard + u64::from(awaits_mark);
        self.events.push_back(HeldEvent { event, commands_done: self.line.commands_sent, marks_heard });
    }

    pub(super) fn inputs(&self, levels: u8) -> u8 {
        self.senses.inputs(levels, self.runner.registers[Register::InvertedInputs] != 0)
    }

    fn unless_too_deep<T: Default>(&mut self, outcome: Result<T, TooDeep>) -> T {
        outcome.unwrap_or_else(|TooDeep(slot)| {
            if !self.is_redrawing() {
                (self.cycle, self.senses.port_macro) = (None, None);
                self.stopped.push(slot);
            }
            T::default()
        })
    }
}
