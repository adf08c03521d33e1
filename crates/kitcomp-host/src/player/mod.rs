//! Plays a plan on a unit. It is given bytes and time, and gives bytes.

mod cable;
mod conversation;
mod poll;
mod senses;

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;

pub use self::cable::{Cable, Lost};
use self::conversation::{Conversation, Heard};
use self::senses::{Cause, RELEASE, Senses};
use crate::commands::Commands;
use crate::registers::{Register, keys};
use crate::runner::{Runner, TooDeep};
use crate::step::{Act, Reading};
use crate::{Plan, TENTH};

/// A cycle with no pause still takes time on a unit.
const SHORTEST_PAUSE: Duration = Duration::from_millis(50);
/// Macros run ahead of the line by no more than so many commands, and so many steps at a time.
const MAX_AHEAD: usize = 4096;

/// Does for an unprogrammed KIT or IC6963 what its EEPROM would have done.
pub struct Player {
    plan: Plan,
    runner: Runner,
    out: Commands,
    line: Conversation,
    senses: Senses,
    /// The normal macros that the host has asked for.
    calls: VecDeque<u8>,
    pause: Option<Pause>,
    cycle: Option<Cycle>,
    /// What a cycle's pause counts from: when its macro began, or ended its last wait.
    beat: Duration,
    next_poll: Duration,
    /// Whether there was more to do at once than one call of `advance` may.
    is_behind: bool,
    lost: Option<Lost>,
    stopped: Vec<Slot>,
}

/// Why the running macro does not go on.
#[derive(Clone, Copy)]
enum Pause {
    /// A wait, which starts when all before it is on the screen.
    Drawing(Duration),
    Until(Duration),
    Stopped,
    /// A poll that was on its way before does not count.
    Reading {
        reading: Reading,
        is_asked: bool,
    },
}

struct Cycle {
    round: VecDeque<u8>,
    pause: Duration,
    is_first_turn: bool,
}

impl Player {
    /// Starts as at power-on.
    pub fn new(plan: Plan, cable: Cable) -> Self {
        let line = Conversation::new(&plan, cable);
        let mut out = Commands::new(plan.model, line.command_limit());
        let has_inputs = plan.model.touch_fields() > 0;
        let mut player = Self {
            runner: Runner::new(&plan, &mut out),
            senses: Senses::new(if has_inputs { plan.model.ports.value } else { 0 }),
            plan,
            out,
            line,
            calls: VecDeque::new(),
            pause: None,
            cycle: None,
            beat: Duration::ZERO,
            next_poll: Duration::ZERO,
            is_behind: false,
            lost: None,
            stopped: Vec::new(),
        };
        player.line.send(player.out.take());
        player.start(MacroKind::Normal, 0);
        player
    }

    /// Runs a normal macro once the running one has ended. As on a unit, this ends a cycle.
    pub fn call(&mut self, number: u8) {
        self.calls.push_back(number);
    }

    /// Starts nothing more, and sends only the rest of a command that has begun. All is done once it
    /// [is quiet](Self::is_quiet).
    pub fn stop(&mut self) {
        self.pause = Some(Pause::Stopped);
        self.line.close();
    }

    /// Takes a byte from the unit.
    pub fn receive(&mut self, byte: u8) {
        match self.line.receive(byte) {
            Some(Heard::Key(key)) if self.plan.spare_codes.contains(&key) => {}
            Some(Heard::Key(key)) => self.senses.press(key),
            Some(Heard::Reply) => self.senses.may_have_missed = true,
            Some(Heard::Poll(poll)) => match self.senses.take(poll, self.runner.registers[Register::Driven]) {
                Ok(true) => self.finish_reading(),
                Ok(false) => self.next_poll = Duration::ZERO,
                Err(lost) => self.lost = Some(lost),
            },
            None => {}
        }
    }

    /// Does all that is due, and gives the bytes to send. Call it after each byte, and at [`Player::wake`].
    pub fn advance(&mut self, now: Duration) -> Result<Vec<u8>, Lost> {
        self.lost.map_or(Ok(()), Err)?;
        self.line.check(now)?;
        self.is_behind = (0..MAX_AHEAD).all(|_| self.line.backlog() < MAX_AHEAD && self.step(now));
        let must_read = matches!(self.pause, Some(Pause::Reading { is_asked: false, .. }));
        if self.line.can_poll() && (must_read || now >= self.next_poll) {
            self.line.poll(self.senses.needs_confirming());
            // On a slow line, polls leave most of the time to the screen.
            self.next_poll = now + TENTH.max(4 * self.line.poll_time());
            if let Some(Pause::Reading { is_asked, .. }) = &mut self.pause {
                *is_asked = true;
            }
        }
        Ok(self.line.transmit(now))
    }

    /// When there is next something to do, unless a byte comes first.
    pub fn wake(&self) -> Option<Duration> {
        let resume = match self.pause {
            _ if self.is_behind => Some(Duration::ZERO),
            Some(Pause::Until(time)) => Some(time),
            None if self.runner.running().is_none() && self.line.is_done() && !self.awaits_inputs() => self.next_turn(),
            _ => None,
        };
        [resume, self.line.can_poll().then_some(self.next_poll), self.line.deadline()].into_iter().flatten().min()
    }

    /// What the program has sent to its host since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.line.output)
    }

    /// The macros since the last call that were called too deep, which ended all that were running.
    pub fn take_stopped(&mut self) -> Vec<Slot> {
        std::mem::take(&mut self.stopped)
    }

    /// Whether no macro runs or waits to, and the unit has done all that it was sent. A cycle may be resting.
    pub fn is_idle(&self) -> bool {
        let is_due = !self.senses.keys.is_empty() || self.senses.port_macro.is_some() || !self.calls.is_empty();
        self.runner.running().is_none() && !is_due && self.line.is_done()
    }

    /// Whether nothing at all is on its way to the unit.
    pub fn is_quiet(&self) -> bool {
        self.line.is_quiet()
    }

    /// Whether anything could be done.
    fn step(&mut self, now: Duration) -> bool {
        match self.pause {
            Some(Pause::Drawing(time)) if self.line.is_done() => self.pause = Some(Pause::Until(now + time)),
            Some(Pause::Until(time)) if now >= time => (self.pause, self.beat) = (None, time),
            Some(_) => return false,
            None if self.runner.running().is_none() => return self.start_next(now),
            None => {
                let outcome = self.runner.step(&self.plan, &mut self.out);
                self.line.send(self.out.take());
                if let Some(act) = self.unless_too_deep(outcome) {
                    self.act(act);
                }
            }
        }
        true
    }

    fn act(&mut self, act: Act) {
        match act {
            Act::Wait(tenths) => self.pause = Some(Pause::Drawing(TENTH * tenths.into())),
            Act::Cycle(cycle) => {
                let pause = SHORTEST_PAUSE.max(TENTH * cycle.tenths.into());
                self.cycle = Some(Cycle { round: cycle.round().into(), pause, is_first_turn: true });
            }
            Act::Tell(bytes) => self.line.tell(bytes),
            Act::Ask(command, reply) => {
                self.line.ask(command, reply, self.runner.registers[Register::Keys] != keys::OFF)
            }
            Act::Read(reading) => self.pause = Some(Pause::Reading { reading, is_asked: false }),
            Act::Select { bytes, .. } => self.line.send(vec![bytes]),
        }
    }

    fn finish_reading(&mut self) {
        let Some(Pause::Reading { reading, is_asked: true }) = self.pause else { return };
        self.pause = None;
        let inputs = self.inputs().unwrap_or_default();
        match reading {
            Reading::Nothing => {}
            Reading::RunPortMacro => {
                self.senses.port_macro = None;
                self.start(MacroKind::Port, inputs);
            }
            Reading::TellKey => self.line.tell(vec![self.senses.held]),
            Reading::TellInputs => self.line.tell(vec![inputs]),
            Reading::TellInput(line) => self.line.tell(vec![inputs >> line & 1]),
        }
    }

    /// In a unit's order: keys, inputs, the host's calls, the cycle.
    fn start_next(&mut self, now: Duration) -> bool {
        let ends_cycle = if let Some(code) = self.senses.keys.pop_front() {
            let has_macro = self.start(MacroKind::Touch, code);
            if !has_macro && code != RELEASE && self.runner.registers[Register::Keys] == keys::SEND_CODES {
                self.line.tell(vec![code]);
            }
            has_macro
        } else if self.awaits_inputs() {
            return false;
        } else if let Some((cause, inputs)) = self.senses.port_macro.take().zip(self.inputs()) {
            self.runner.registers[Register::PortMacros] != 0
                && self.start(MacroKind::Port, inputs)
                && cause == Cause::Change
        } else if let Some(number) = self.calls.pop_front() {
            self.start(MacroKind::Normal, number);
            true
        } else {
            return self.take_turn(now);
        };
        self.cycle.take_if(|_| ends_cycle);
        true
    }

    /// A turn waits for the screen, so that a slow line slows a cycle down and nothing piles up.
    fn take_turn(&mut self, now: Duration) -> bool {
        let due = self.next_turn().filter(|&due| due <= now && self.line.is_done());
        let (Some(due), Some(cycle)) = (due, &mut self.cycle) else { return false };
        // A little lateness is made up for, so that a cycle keeps its pace.
        self.beat = if cycle.is_first_turn || now - due > SHORTEST_PAUSE { now } else { due };
        let number = cycle.round[0];
        cycle.round.rotate_left(1);
        cycle.is_first_turn = false;
        self.start(MacroKind::Normal, number);
        true
    }

    fn next_turn(&self) -> Option<Duration> {
        self.cycle.as_ref().map(|cycle| if cycle.is_first_turn { Duration::ZERO } else { self.beat + cycle.pause })
    }

    fn inputs(&self) -> Option<u8> {
        self.senses.inputs(self.runner.registers[Register::InvertedInputs] != 0)
    }

    fn awaits_inputs(&self) -> bool {
        self.senses.port_macro.is_some() && self.inputs().is_none()
    }

    /// Whether there is such a macro.
    fn start(&mut self, kind: MacroKind, number: u8) -> bool {
        let outcome = self.runner.call(&self.plan, Slot::Macro(kind, number));
        self.unless_too_deep(outcome)
    }

    fn unless_too_deep<T: Default>(&mut self, outcome: Result<T, TooDeep>) -> T {
        outcome.unwrap_or_else(|TooDeep(slot)| {
            (self.cycle, self.senses.port_macro) = (None, None);
            self.stopped.push(slot);
            T::default()
        })
    }
}
