//! What all units have: a clock, an EEPROM, a screen, and macros that call one another.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use kitcomp_device::{Command, Decoded, Family, MAX_CALL_DEPTH, MacroKind, Model, Op};
use kitcomp_eeprom::{Image, Program, ReadError, Slot};

use crate::display::Display;
use crate::inbox::{self, Inbox};
use crate::journal::MessageKind;
use crate::library::Library;
use crate::origin::{Author, Origin};
use crate::output_text::describe_output;
use crate::timers::{Timer, Timers};
use crate::{Budget, Eeprom, Journal, OutputWrites, TENTH};

/// Output that nobody collects is dropped past this.
const MAX_OUTPUT: usize = 1 << 20;

// Work is counted in pixels. Macros that draw a thousand screens of pictures without resting are stopped.
const MAX_WORK: usize = 30_000_000;
const WORK_A_COMMAND: usize = 200;
const WORK_A_BYTE: usize = 20;
const WORK_FORGIVEN_A_MICROSECOND: usize = 10;

#[derive(Clone)]
pub(crate) struct Machine {
    pub(crate) model: &'static Model,
    pub(crate) eeprom: Eeprom,
    pub(crate) library: Arc<Library>,
    pub(crate) inbox: Inbox,
    /// What is meant for the host.
    pub(crate) output: Vec<u8>,
    /// Whether the output waits until the host fetches it in a packet.
    pub(crate) holds_output: bool,
    pub(crate) journal: Journal,
    pub(crate) now: Duration,
    pub(crate) busy_until: Duration,
    pub(crate) display: Display,
    pub(crate) timers: Timers,
    /// The timer that started the running macros, if one did.
    pub(crate) started_by: Option<Timer>,
    /// Macros that a user has asked for, and that wait their turn.
    pub(crate) calls: VecDeque<Slot>,
    /// Commands that a user has given in the host's place, and that wait their turn.
    pub(crate) typed: Vec<u8>,
    /// The macros that have started since a user last asked.
    pub(crate) macros_run: Vec<Slot>,
    /// What has been written to the outputs since a user last asked.
    pub(crate) output_writes: OutputWrites,
    pub(crate) budget: Option<Budget>,
    /// The item with which a menu was last closed, from 0.
    pub(crate) menu_choice: Option<usize>,
    /// No byte has come from the host since the last restart.
    pub(crate) fresh: bool,
    pub(crate) keeps_origins: bool,
    /// The next command of each running macro, the outermost first.
    stack: Vec<Origin>,
    work: usize,
}

impl Machine {
    pub(crate) fn new(model: &'static Model, eeprom: Eeprom, keeps_origins: bool) -> Self {
        Self {
            model,
            eeprom,
            library: Arc::new(Library::new(Program::empty(model))),
            inbox: Inbox::default(),
            output: Vec::new(),
            holds_output: false,
            journal: Journal::default(),
            now: Duration::ZERO,
            busy_until: Duration::ZERO,
            display: Display::new(model, false),
            timers: Timers::default(),
            started_by: None,
            calls: VecDeque::new(),
            typed: Vec::new(),
            macros_run: Vec::new(),
            output_writes: OutputWrites::default(),
            budget: None,
            menu_choice: None,
            fresh: true,
            keeps_origins,
            stack: Vec::new(),
            work: 0,
        }
    }

    /// Starts afresh with what the EEPROM holds. With `follows_image`, it becomes the KIT that the image is for.
    pub(crate) fn restart(&mut self, follows_image: bool) {
        // Without an EEPROM the macros are the host's, and so outlast a restart.
        if self.model.eeprom.is_some() {
            let mut library = Library::new(self.stored_program(follows_image));
            library.has_factory_fonts =
                self.model.family == Family::Edip && self.eeprom.bytes().iter().all(|&byte| byte == 0xFF);
            self.library = Arc::new(library);
            self.model = self.library.program.model;
        }
        self.display = Display::new(self.model, self.keeps_origins);
        self.end_macros();
        self.fresh = true;
    }

    fn stored_program(&mut self, follows_image: bool) -> Program {
        let model = self.model;
        let reason = match Image::read(self.eeprom.bytes()).map(|image| image.program) {
            Ok(program) if program.model == model || (follows_image && program.model.family == Family::Kit) => {
                return program;
            }
            Ok(program) => format!("it is for the {}, and this is a {model}", program.model),
            Err(ReadError::Blank) => return Program::empty(model),
            Err(error) => error.to_string(),
        };
        self.journal.notice(format!("the EEPROM counts as empty: {reason}"));
        Program::empty(model)
    }

    /// An EEPROM that is being written holds no program until the next restart.
    pub(crate) fn wait_for_write(&mut self, time: Duration) {
        self.busy_until = self.now + time;
        if !self.eeprom.write_protected {
            self.library = Arc::new(Library::new(Program::empty(self.model)));
            self.timers = Timers::default();
        }
    }

    pub(crate) fn is_waiting(&self) -> bool {
        self.busy_until > self.now
    }

    /// When the unit next acts by itself.
    pub(crate) fn wake_time(&self) -> Option<Duration> {
        if self.is_waiting() { Some(self.busy_until) } else { self.timers.next_turn() }
    }

    pub(crate) fn rest_until(&mut self, time: Duration) {
        let rest = (time - std::mem::replace(&mut self.now, time)).as_micros() as usize;
        self.work = self.work.saturating_sub(rest.saturating_mul(WORK_FORGIVEN_A_MICROSECOND));
    }

    pub(crate) fn send(&mut self, bytes: &[u8]) {
        if self.output.len() < MAX_OUTPUT {
            self.output.extend(bytes);
            if !self.holds_output && !bytes.is_empty() {
                self.journal.record(MessageKind::Answer, bytes, || describe_output(self.model.family, bytes));
            }
        }
    }

    /// Makes a host's command the author of what is drawn from now on.
    pub(crate) fn credit_host(&mut self, command: Decoded) {
        let author = self.keeps_origins.then(|| Author::Host(inbox::describe(self.model, command).into()));
        self.display.canvas.author = author;
    }

    /// The host or a finger ends a cycle, and what follows has a fresh allowance of work.
    pub(crate) fn interrupt(&mut self) {
        self.timers.cycle = None;
        self.renew_allowance();
    }

    /// What a user starts is not charged with the work of the macros before it.
    pub(crate) fn renew_allowance(&mut self) {
        self.work = 0;
    }

    /// Whether bytes from the host wait to be read. If so, they interrupt.
    pub(crate) fn turn_to_host(&mut self) -> bool {
        let waiting = self.inbox.waiting() > 0;
        if waiting {
            self.interrupt();
            self.fresh = false;
        }
        waiting
    }

    /// Refuses a command that is out of range, and does those that all families have alike. Gives false for any other.
    pub(crate) fn execute(&mut self, command: &Command) -> bool {
        let [value] = command.args_at(0);
        match (command.out_of_range(), command.spec.op) {
            (Some(param), _) => {
                self.ignore(command, format_args!("`{}` must be {}", param.name, param.values(self.model)))
            }
            (_, Op::Wait) => self.busy_until = self.now + TENTH * value.into(),
            (_, Op::Send) => self.send(command.tail),
            (_, Op::Call(kind)) => self.call_macro(Slot::Macro(kind, value)),
            (_, op) if op.sets().is_some() => {
                if let Some(font) = self.display.settings.apply(command, |font| self.library.font(font).is_some()) {
                    self.journal.notice(format!("font {font} is not in the EEPROM, so the font stays as it was"));
                }
            }
            _ => return self.display.execute(command),
        }
        true
    }

    pub(crate) fn ignore(&mut self, command: &Command, reason: impl std::fmt::Display) {
        self.journal.notice(format!("`{}` was ignored: {reason}", command.head()));
    }

    pub(crate) fn ignore_unknown(&mut self, bytes: &[u8]) {
        self.journal.notice(format!("the {} has no command {}", self.model, self.model.family.quote(bytes)));
    }

    pub(crate) fn miss_picture(&mut self, number: u8) {
        self.journal.notice(format!("picture {number} is not in the EEPROM"));
    }

    pub(crate) fn miss_bar(&mut self, number: u8) {
        self.journal.notice(format!("bar {number} is not defined"));
    }

    /// Starts a macro, and says whether the EEPROM has it.
    pub(crate) fn start_macro(&mut self, slot: Slot) -> bool {
        if self.library.macro_bytes(slot).is_none() {
            return false;
        }
        if self.stack.len() == MAX_CALL_DEPTH {
            self.stop_macros(&format!("its calls go more than {MAX_CALL_DEPTH} deep, so it seems endless"));
            return true;
        }
        self.stack.push(Origin { slot, offset: 0 });
        if !self.macros_run.contains(&slot) {
            self.macros_run.push(slot);
        }
        true
    }

    pub(crate) fn call_macro(&mut self, slot: Slot) {
        if !self.start_macro(slot) {
            self.journal.notice(format!("{slot} is empty or not in the EEPROM"));
        }
    }

    /// Ends all macros, and says why.
    pub(crate) fn stop_macros(&mut self, reason: &str) {
        if let Some(outermost) = self.stack.first() {
            self.journal.notice(format!("{} was stopped: {reason}", outermost.slot));
        }
        self.end_macros();
    }

    fn end_macros(&mut self) {
        (self.stack, self.timers, self.started_by, self.work) = Default::default();
        self.busy_until = self.now;
    }

    /// The next command of the innermost macro, which is from now on the author of what is drawn.
    pub(crate) fn begin_command(&mut self) -> Option<(Origin, usize)> {
        let next = self.stack.last().copied();
        (self.display.canvas.author, self.display.canvas.visited) = (next.map(Author::Stored), 0);
        self.started_by = self.started_by.filter(|_| next.is_some());
        Some((next?, self.stack.len() - 1))
    }

    /// Moves the macro at `depth` past a command of `len` bytes, or ends it if it had none.
    pub(crate) fn end_command(&mut self, depth: usize, len: Option<usize>) {
        let Some((running, len)) = self.stack.get_mut(depth).zip(len) else {
            return self.stack.truncate(depth);
        };
        running.offset += len;
        let work = WORK_A_COMMAND + WORK_A_BYTE * len + self.display.canvas.visited;
        self.work += work;
        self.spend(work);
        // An IC6963's macros cannot call one another, so they cannot be endless.
        if self.work > MAX_WORK && self.model.eeprom.is_some() {
            self.stop_macros("it seems endless");
        } else if self.budget.as_ref().is_some_and(Budget::is_spent) {
            self.stop_macros("the budget of work ran out");
        }
    }

    /// Takes work from the budget, if there is one.
    pub(crate) fn spend(&self, work: usize) {
        self.budget.iter().for_each(|budget| budget.spend(work));
    }

    /// Starts a macro that a user asked for, as a command from the host would.
    pub(crate) fn step_call(&mut self) -> bool {
        let Some(slot) = self.calls.pop_front() else { return false };
        self.interrupt();
        self.call_macro(slot);
        true
    }

    /// Starts a timed macro if one is due.
    pub(crate) fn step_timers(&mut self) -> bool {
        let Some((timer, number)) = self.timers.take_due(self.now) else { return false };
        self.started_by = Some(timer);
        self.call_macro(Slot::Macro(MacroKind::Normal, number));
        true
    }
}
