//! Plays a plan on a unit. It is given bytes and time, and gives bytes.
//!
//! This file has the interface and the main loop. `starting.rs` chooses the next job, `jobs.rs` runs it,
//! `sending.rs` carries its commands, and `trouble.rs` deals with a faulty line.

mod agenda;
mod answers;
mod cable;
mod conversation;
mod history;
mod jobs;
mod long_texts;
mod outputs;
mod pace;
mod sending;
mod senses;
mod starting;
mod style;
mod trouble;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;

use self::agenda::{Job, RunningCycle};
pub use self::cable::{Cable, Lost, Mishap};
use self::conversation::{Conversation, Heard};
use self::history::History;
use self::jobs::{Pause, Phase};
use self::outputs::Outputs;
use self::senses::{Senses, Situation};
use self::style::{Choices, Styles};
use self::trouble::BeforeOrders;
use crate::lower::LineLowering;
use crate::registers::{Register, Registers};
use crate::runner::Runner;
use crate::step::Step;
use crate::{Event, Order, Plan};

/// One call of `advance` takes no more steps than this.
const MAX_STEPS: usize = 4096;
/// So many orders keep the line busy while a host fetches its next ones.
const MAX_ORDERS: usize = 64;

/// Noise does not spoil so many polls in a row.
const MANY_MISREADS: u64 = 20;

/// Does for an unprogrammed KIT or IC6963 what its EEPROM would have done.
pub struct Player {
    plan: Plan,
    line: Conversation,
    senses: Senses,
    outputs: Outputs,
    history: History,
    styles: Styles,
    line_lowering: LineLowering,

    phase: Phase,
    runner: Runner,
    /// The steps of a host's line or of the reset. They go on whenever no macro runs.
    script: VecDeque<Step>,
    /// The macros' settings, while a host's line runs.
    saved: Option<(Registers, Choices)>,
    /// Commands that wait for room on the line.
    commands: VecDeque<Vec<u8>>,
    pause: Option<Pause>,
    orders: VecDeque<Job>,
    cycle: Option<RunningCycle>,
    /// Whether the last job was a host's line.
    is_serving_host: bool,
    /// How many orders have been started since the unit last answered.
    unproven_orders: usize,
    before_orders: BeforeOrders,

    /// When the last poll left, and how many commands had been sent by then.
    last_poll: Option<(Duration, u64)>,
    /// The unit has been out of touch, so nothing is sent until a poll shows that it has not restarted.
    awaits_reading: bool,
    needs_redraw: bool,
    /// The unit may have printed a part of a question.
    doubts_screen: bool,
    is_finishing: bool,
    /// Whether there was more to do at once than one call of `advance` may.
    is_behind: bool,
    has_restarted: bool,
    is_away: bool,

    events: VecDeque<HeldEvent>,
    mishaps: Vec<Mishap>,
    stopped: Vec<Slot>,
}

/// An event that the host hears of when the unit has got so far.
struct HeldEvent {
    event: Event,
    commands_done: u64,
    marks_heard: u64,
}

impl HeldEvent {
    fn is_due(&self, commands_done: u64, marks_heard: u64) -> bool {
        self.commands_done <= commands_done && self.marks_heard <= marks_heard
    }
}

impl Player {
    /// Starts as at power-on, but leaves each output as it is until the program writes it.
    pub fn new(plan: Plan, cable: Cable) -> Self {
        let has_inputs = plan.model.touch_fields() > 0;
        Self {
            line: Conversation::new(&plan, cable),
            senses: Senses::new(if has_inputs { plan.model.ports.value } else { 0 }),
            outputs: Outputs::new(plan.model),
            history: History::default(),
            styles: Styles::default(),
            line_lowering: LineLowering::default(),
            plan,
            phase: Phase::TestingLine,
            runner: Runner::default(),
            script: VecDeque::new(),
            saved: None,
            commands: VecDeque::new(),
            pause: None,
            orders: VecDeque::new(),
            cycle: None,
            is_serving_host: false,
            unproven_orders: 0,
            before_orders: BeforeOrders::default(),
            last_poll: None,
            awaits_reading: false,
            needs_redraw: false,
            doubts_screen: false,
            is_finishing: false,
            is_behind: false,
            has_restarted: false,
            is_away: false,
            events: VecDeque::new(),
            mishaps: Vec::new(),
            stopped: Vec::new(),
        }
    }

    /// Runs a normal macro once the running one has ended. As on a unit, this ends a cycle. While the unit
    /// [is away](Self::is_away), the call is refused.
    pub fn call(&mut self, number: u8) {
        if self.order(Order::Macro(number)).is_err() {
            self.mishaps.push(Mishap::OrdersRefused(1));
        }
    }

    /// Takes a call, or commands that leave the fonts, the modes and a cycle as they were. An error says why not.
    pub fn order(&mut self, order: Order) -> Result<(), String> {
        if self.is_away() {
            return Err("the unit is away".to_owned());
        }
        self.orders.extend(match order {
            Order::Macro(number) => Some(Job::Macro(Slot::Macro(MacroKind::Normal, number))),
            Order::Commands(bytes) => {
                let line = self.line_lowering.lower(&mut self.plan, &bytes, self.line.picture_limit())?;
                line.map(Arc::new).map(Job::Line)
            }
        });
        Ok(())
    }

    /// Whether another order is welcome. A host that waits for this keeps its memory flat.
    pub fn has_room(&self) -> bool {
        self.orders.len() < MAX_ORDERS
    }

    /// Lets the running macro end, and the release macro of a key that has been pressed, but starts nothing else.
    /// All is done once the player [is idle](Self::is_idle).
    pub fn finish(&mut self) {
        self.is_finishing = true;
    }

    /// Starts nothing more, and sends only the rest of a command that has begun. All is done once it
    /// [is quiet](Self::is_quiet).
    pub fn stop(&mut self) {
        self.phase = Phase::Stopped;
    }

    /// Says that the way to the unit has broken, so that it counts as away at once.
    pub fn lose_touch(&mut self) {
        // A unit that is asked nothing could never show that it is back.
        self.has_restarted |= self.line.is_blind();
        if !self.line.is_away() {
            let done = self.commands_done();
            self.line.give_up();
            self.note_trouble();
            self.go_away(done);
        }
    }

    /// Takes a byte from the unit.
    pub fn receive(&mut self, byte: u8) {
        let marks_heard = self.line.marks_heard;
        let heard = self.line.receive(byte);
        if self.line.marks_heard != marks_heard {
            self.unproven_orders = 0;
        }
        self.note_trouble();
        match heard {
            Some(Heard::Code(code)) => self.senses.sight(code),
            Some(Heard::Poll(poll)) => {
                self.has_restarted |= self.senses.take(poll, self.situation()).is_err();
                self.mishaps.extend((self.senses.misreads == MANY_MISREADS).then_some(Mishap::Unreadable));
            }
            Some(Heard::Reply(bytes)) => self.take_reply(bytes),
            Some(Heard::Lines(levels)) => self.has_restarted |= self.outputs.are_forgotten(levels),
            None => {}
        }
    }

    /// Does all that is due, and gives the bytes to send. Call it after each byte, and at [`Player::wake`].
    ///
    /// [`Lost::Silent`] is given once each time that the unit goes away.
    pub fn advance(&mut self, now: Duration) -> Result<Vec<u8>, Lost> {
        if self.has_restarted {
            self.refuse_orders(0);
            return Err(Lost::Restarted);
        }
        let done = self.commands_done();
        self.line.check(now);
        self.note_trouble();
        if self.line.is_away() && !self.is_away {
            self.go_away(done);
            return Err(Lost::Silent);
        }
        self.is_away &= self.line.is_in_trouble() || !self.senses.has_reading();
        let mut bytes = self.line.transmit(now);
        self.is_behind = (0..MAX_STEPS).all(|_| {
            let may_go_on = !self.line.is_in_trouble() && self.phase != Phase::Stopped;
            let has_gone_on = may_go_on && (self.step(now) || self.send(now));
            if !has_gone_on {
                self.line.rest(now);
            }
            bytes.extend(self.line.transmit(now));
            has_gone_on
        });
        Ok(bytes)
    }

    /// When there is next something to do, unless a byte comes first.
    pub fn wake(&self) -> Option<Duration> {
        let line = self.line.wake(!self.commands.is_empty());
        if self.line.is_in_trouble() || self.phase == Phase::Stopped {
            return line;
        }
        let behind = self.is_behind.then_some(Duration::ZERO);
        [line, behind, self.next_step(), self.next_poll()].into_iter().flatten().min()
    }

    /// What the program has told its host since the last call, in order.
    pub fn take_events(&mut self) -> Vec<Event> {
        let done = self.commands_done();
        let count = self.events.iter().take_while(|held| held.is_due(done, self.line.marks_heard)).count();
        self.events.drain(..count).map(|held| held.event).collect()
    }

    /// The same as bare bytes.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.take_events().iter().flat_map(Event::bytes).collect()
    }

    /// The trouble on the line since the last call.
    pub fn take_mishaps(&mut self) -> Vec<Mishap> {
        std::mem::take(&mut self.mishaps)
    }

    /// The macros since the last call that were called too deep, which ended all that were running.
    pub fn take_stopped(&mut self) -> Vec<Slot> {
        std::mem::take(&mut self.stopped)
    }

    /// Whether no macro runs or waits to, and the unit has done all that it was sent. A cycle may be resting.
    pub fn is_idle(&self) -> bool {
        let is_due = match self.is_finishing {
            true => self.senses.owes_release,
            false => self.senses.port_macro.is_some() || !self.orders.is_empty() || self.is_redraw_due(),
        };
        self.phase == Phase::Playing
            && self.is_between_jobs()
            && self.is_done()
            && !is_due
            && self.senses.queue.is_empty()
    }

    /// Whether nothing at all is on its way to the unit.
    pub fn is_quiet(&self) -> bool {
        self.line.is_quiet()
    }

    /// Whether the unit has stopped answering, or is back but has yet to show that it has not restarted.
    pub fn is_away(&self) -> bool {
        self.is_away
    }

    /// Whether [`Player::stop`] has been called.
    pub fn has_stopped(&self) -> bool {
        self.phase == Phase::Stopped
    }

    /// Whether the unit has restarted, so that only a new player can go on.
    pub fn has_restarted(&self) -> bool {
        self.has_restarted
    }

    /// Whether the unit has done all that the program has asked of it so far.
    fn is_done(&self) -> bool {
        self.commands.is_empty() && !self.outputs.is_pending() && self.line.unconfirmed() == 0
    }

    fn commands_done(&self) -> u64 {
        self.line.commands_sent - self.line.unconfirmed()
    }

    fn situation(&self) -> Situation {
        Situation {
            driven: self.runner.registers[Register::Driven],
            is_waiting: matches!(self.pause, Some(Pause::Until(_))),
            distrusts_keys: self.needs_redraw || self.phase != Phase::Playing || self.is_finishing,
        }
    }
}
