//! Running macros: nested, cyclic, and stopped when they would not end.

use std::time::Duration;

use kitcomp_device::{MAX_CALL_DEPTH, MacroKind};
use kitcomp_eeprom::Slot;

use super::Unit;
use crate::TENTH;

// Work is counted in pixels. Macros that do a thousand screens' worth without resting are stopped.
const MAX_WORK: usize = 30_000_000;
const WORK_A_COMMAND: usize = 200;
const WORK_FORGIVEN_A_MICROSECOND: usize = 10;
/// A cycle with no pause still takes time on a unit.
const SHORTEST_PAUSE: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(super) struct Runner {
    stack: Vec<Running>,
    cycle: Option<Cycle>,
    work: usize,
}

struct Running {
    kind: MacroKind,
    number: u8,
    offset: usize,
}

struct Cycle {
    /// One whole round.
    numbers: Vec<u8>,
    turn: usize,
    pause: Duration,
    /// `None` while one of its macros runs.
    due: Option<Duration>,
}

impl Runner {
    pub(super) fn start_cycle(&mut self, first: u8, last: u8, tenths: u8, ping_pong: bool, now: Duration) {
        let mut numbers: Vec<u8> =
            if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() };
        if ping_pong && numbers.len() > 2 {
            numbers.extend(numbers[1..numbers.len() - 1].iter().rev().copied().collect::<Vec<_>>());
        }
        self.cycle = Some(Cycle { numbers, turn: 0, pause: SHORTEST_PAUSE.max(TENTH * tenths.into()), due: Some(now) });
    }

    /// A byte from the host, a touch macro or a port macro ends a cycle.
    pub(super) fn interrupt(&mut self) {
        self.cycle = None;
        self.work = 0;
    }

    pub(super) fn next_turn(&self) -> Option<Duration> {
        self.cycle.as_ref()?.due
    }

    pub(super) fn rest(&mut self, time: Duration) {
        self.work = self.work.saturating_sub((time.as_micros() as usize).saturating_mul(WORK_FORGIVEN_A_MICROSECOND));
    }

    /// A port macro can ask for itself again, so it does not earn a fresh allowance of work.
    pub(super) fn end_cycle(&mut self) {
        self.cycle = None;
    }
}

impl Unit {
    /// Whether the EEPROM has such a macro.
    pub(super) fn start_macro(&mut self, kind: MacroKind, number: u8) -> bool {
        if self.program.macro_bytes(kind, number).is_none() {
            return false;
        }
        if self.ram.runner.stack.len() == MAX_CALL_DEPTH {
            self.stop_macros(&format!("its calls go more than {MAX_CALL_DEPTH} deep, as in an endless recursion"));
        } else {
            self.ram.runner.stack.push(Running { kind, number, offset: 0 });
        }
        true
    }

    pub(super) fn call_macro(&mut self, kind: MacroKind, number: u8) {
        if !self.start_macro(kind, number) {
            self.journal.notice(format!("{} is empty or not in the EEPROM", Slot::Macro(kind, number)));
        }
    }

    /// Ends all macros, and says why.
    pub fn stop_macros(&mut self, reason: &str) {
        let runner = std::mem::take(&mut self.ram.runner);
        if let Some(outermost) = runner.stack.first() {
            self.journal.notice(format!("{} was stopped: {reason}", Slot::Macro(outermost.kind, outermost.number)));
        }
        self.ram.ports.macro_due = false;
        self.busy_until = self.now;
    }

    /// Executes the next command of the innermost macro, if one is running.
    pub(super) fn step_macro(&mut self) -> bool {
        let Some(&Running { kind, number, offset }) = self.ram.runner.stack.last() else {
            return false;
        };
        let program = self.program.clone();
        let rest = program.macro_bytes(kind, number).and_then(|bytes| bytes.get(offset..)).unwrap_or_default();
        let Some((piece, len)) = self.model.decode(rest, self.glyph_len()) else {
            if !rest.is_empty() {
                self.journal.notice(format!("{} ends in the middle of a command", Slot::Macro(kind, number)));
            }
            self.ram.runner.stack.pop();
            return true;
        };
        if self.ram.runner.work > MAX_WORK {
            self.stop_macros("it seems endless");
            return true;
        }
        if let Some(running) = self.ram.runner.stack.last_mut() {
            running.offset += len;
        }
        self.ram.canvas.visited = 0;
        self.perform(piece);
        self.ram.runner.work += WORK_A_COMMAND + 20 * len + self.ram.canvas.visited;
        true
    }

    /// Starts a cycle's next macro if it is due.
    pub(super) fn step_cycle(&mut self) -> bool {
        let Some(cycle) = &mut self.ram.runner.cycle else {
            return false;
        };
        if *cycle.due.get_or_insert(self.now + cycle.pause) > self.now {
            return false;
        }
        let number = cycle.numbers[cycle.turn];
        (cycle.turn, cycle.due) = ((cycle.turn + 1) % cycle.numbers.len(), None);
        self.call_macro(MacroKind::Normal, number);
        true
    }
}
