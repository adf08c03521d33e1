//! The main loop of every unit, and all of a [`Panel`] that does not depend on the family.

use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::Slot;

use crate::canvas::Canvas;
use crate::inbox;
use crate::machine::Machine;
use crate::origin::Author;
use crate::timers::Timer;
use crate::{Eeprom, Journal, Key, Menu, MessageKind, Origin, OutputWrites, Panel, SerialUnit, Snapshot, Status};

const LONGEST_MACRO: Duration = Duration::from_secs(600);

// What a budget is charged for looking at a unit, in pixels drawn. A search does little else.
const WORK_A_COPY: usize = 1000;
const WORK_A_KEY: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finger {
    Down(i32, i32),
    Move(i32, i32),
    Up,
}

/// The part of a unit that differs between the families. The rest of a [`Panel`] is built on it below.
pub(crate) trait Behaviour: Clone + 'static {
    fn machine(&self) -> &Machine;

    fn machine_mut(&mut self) -> &mut Machine;

    /// Starts afresh from the EEPROM. An eDIP has a start-up macro for each cause.
    fn restart(&mut self, cause: MacroKind);

    /// Executes the command that `bytes` start with and gives its length, or `None` if it is cut short.
    fn perform_stored(&mut self, bytes: &[u8]) -> Option<usize>;

    /// Attends to the most urgent touch, input or byte from the host, if any waits.
    fn step_events(&mut self) -> bool;

    fn take_bytes(&mut self, bytes: &[u8]);

    fn take_sent(&mut self) -> Vec<u8>;

    fn free_room(&self) -> usize;

    fn feel(&mut self, finger: Finger);

    /// Whether a touch waits for the running macro to end.
    fn has_waiting_touch(&self) -> bool;

    fn apply_inputs(&mut self, _levels: u8) {}

    /// The screen's memory, with the cursor, terminal and pressed key drawn over it.
    /// Unless `flashing`, there is no cursor and nothing flashes.
    fn compose(&self, flashing: bool) -> Canvas;

    /// Adds what is still seen while the display is off or shows the clipboard.
    fn show_over_cover(&self, _cover: &mut Canvas, _flashing: bool) {}

    fn origin_at(&self, x: i32, y: i32) -> Option<Author> {
        self.machine().display.origin(x, y)
    }

    fn state(&self) -> Status;

    fn backlight_percent(&self) -> Option<u8> {
        None
    }

    fn touch_areas(&self) -> Vec<Key>;

    fn open_menu(&self) -> Option<&Menu>;

    fn move_menu_bar(&mut self, item: usize);

    /// Does all that can be done without time passing.
    fn run(&mut self) {
        while !self.machine().is_waiting()
            && (step_macro(self)
                || self.step_events()
                || self.machine_mut().step_call()
                || step_typed(self)
                || self.machine_mut().step_timers())
        {}
    }
}

/// Executes the next command of the innermost macro, if one is running.
fn step_macro(unit: &mut impl Behaviour) -> bool {
    let Some((Origin { slot, offset }, depth)) = unit.machine_mut().begin_command() else {
        return false;
    };
    let library = unit.machine().library.clone();
    let rest = library.macro_bytes(slot).and_then(|bytes| bytes.get(offset..)).unwrap_or_default();
    let len = unit.perform_stored(rest);
    if len.is_none() && !rest.is_empty() {
        unit.machine_mut().journal.notice(format!("{slot} ends in the middle of a command"));
    }
    unit.machine_mut().end_command(depth, len);
    true
}

/// Executes the next command that a user has given in the host's place, if one waits.
fn step_typed(unit: &mut impl Behaviour) -> bool {
    let machine = unit.machine_mut();
    let (model, typed) = (machine.model, std::mem::take(&mut machine.typed));
    let Some((command, bytes)) = model.disassemble(&typed).next() else { return false };
    machine.interrupt();
    machine.journal.record(MessageKind::Typed, bytes, || inbox::describe(model, command));
    machine.credit_host(command);
    let len = unit.perform_stored(&typed).unwrap_or(typed.len());
    unit.machine_mut().typed = typed[len..].to_vec();
    true
}

fn view(unit: &impl Behaviour, flashing: bool) -> Snapshot {
    unit.machine().spend(WORK_A_COPY);
    let Some(mut cover) = unit.machine().display.cover() else { return unit.compose(flashing).pixels };
    unit.show_over_cover(&mut cover, flashing);
    cover.pixels
}

fn act<T: Behaviour>(unit: &mut T, action: impl FnOnce(&mut T)) {
    action(unit);
    unit.run();
}

impl<T: Behaviour> SerialUnit for T {
    fn model(&self) -> &'static Model {
        self.machine().model
    }

    fn receive(&mut self, bytes: &[u8]) {
        act(self, |unit| unit.take_bytes(bytes));
    }

    fn advance(&mut self, time: Duration) {
        let end = self.machine().now + time;
        while self.machine().now < end {
            let machine = self.machine_mut();
            machine
                .rest_until(machine.wake_time().filter(|&wake| wake > machine.now).map_or(end, |wake| wake.min(end)));
            self.run();
        }
    }

    fn take_output(&mut self) -> Vec<u8> {
        self.take_sent()
    }

    fn room(&self) -> usize {
        self.free_room()
    }

    fn eeprom(&self) -> &Eeprom {
        &self.machine().eeprom
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.machine_mut().journal
    }

    fn panel(&mut self) -> Option<&mut dyn Panel> {
        Some(self)
    }
}

impl<T: Behaviour> Panel for T {
    fn screen(&self) -> Bitmap {
        view(self, true).to_bitmap()
    }

    fn snapshot(&self) -> Snapshot {
        view(self, false)
    }

    fn status(&self) -> Status {
        self.state()
    }

    fn brightness(&self) -> Option<u8> {
        self.backlight_percent()
    }

    fn keys(&self) -> Vec<Key> {
        let keys = self.touch_areas();
        self.machine().spend(WORK_A_KEY * keys.len());
        keys
    }

    fn menu(&self) -> Option<&Menu> {
        self.open_menu()
    }

    fn origin(&self, x: i32, y: i32) -> Option<Origin> {
        if let Author::Stored(origin) = self.origin_at(x, y)? { Some(origin) } else { None }
    }

    fn host_command_at(&self, x: i32, y: i32) -> Option<String> {
        if let Author::Host(command) = self.origin_at(x, y)? { Some(command.to_string()) } else { None }
    }

    fn finger_down(&mut self, x: i32, y: i32) {
        self.finger_up();
        if self.machine().display.canvas.bounds().contains(x, y) {
            act(self, |unit| unit.feel(Finger::Down(x, y)));
        }
    }

    fn finger_move(&mut self, x: i32, y: i32) {
        act(self, |unit| unit.feel(Finger::Move(x, y)));
    }

    fn finger_up(&mut self) {
        act(self, |unit| unit.feel(Finger::Up));
    }

    fn set_inputs(&mut self, levels: u8) {
        act(self, |unit| unit.apply_inputs(levels));
    }

    fn highlight(&mut self, item: usize) {
        self.move_menu_bar(item);
    }

    fn take_menu_choice(&mut self) -> Option<usize> {
        self.machine_mut().menu_choice.take()
    }

    fn has_macro(&self, kind: MacroKind, number: u8) -> bool {
        self.machine().library.macro_bytes(Slot::Macro(kind, number)).is_some()
    }

    fn call(&mut self, kind: MacroKind, number: u8) {
        match kind.is_numbered() {
            true => self.machine_mut().calls.push_back(Slot::Macro(kind, number)),
            false => self.restart(kind),
        }
        self.run();
    }

    fn perform_commands(&mut self, commands: &[u8]) {
        act(self, |unit| unit.machine_mut().typed.extend(commands));
    }

    fn take_macros_run(&mut self) -> Vec<Slot> {
        std::mem::take(&mut self.machine_mut().macros_run)
    }

    fn take_output_writes(&mut self) -> OutputWrites {
        std::mem::take(&mut self.machine_mut().output_writes)
    }

    fn is_busy(&self) -> bool {
        let machine = self.machine();
        let user_waits = || !machine.calls.is_empty() || !machine.typed.is_empty() || self.has_waiting_touch();
        let holds_up = || machine.inbox.waiting() > 0 || user_waits();
        machine.is_waiting() && (machine.started_by != Some(Timer::Process) || holds_up())
    }

    fn settle(&mut self) {
        let deadline = self.machine().now + LONGEST_MACRO;
        while self.is_busy() {
            let &Machine { now, busy_until, .. } = self.machine();
            if now >= deadline {
                return self.stop_macros("it was still running after ten minutes");
            }
            self.advance(busy_until.min(deadline) - now);
        }
    }

    fn stop_macros(&mut self, reason: &str) {
        self.machine_mut().stop_macros(reason);
    }

    fn has_timed_macros(&self) -> bool {
        self.machine().timers.any()
    }

    fn is_freshly_restarted(&self) -> bool {
        self.machine().fresh
    }

    fn fork(&self) -> Box<dyn Panel> {
        self.machine().spend(WORK_A_COPY);
        Box::new(self.clone())
    }
}
