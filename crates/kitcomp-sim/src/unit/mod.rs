//! A KIT, GE128 or IC6963. This file has its start and its main loop; each group of commands has its own.

mod bars;
mod execute;
mod extras;
mod flash;
mod menu;
mod ports;
mod terminal;
mod text;
mod touch;

use std::collections::BTreeMap;
use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Decoded, Family, MacroKind, Model, OWN_CHARACTER_RAM, Op};
use kitcomp_eeprom::Slot;

use crate::behaviour::{Behaviour, Finger};
use crate::canvas::Canvas;
use crate::inbox::Work;
use crate::machine::Machine;
use crate::{Eeprom, Key, Menu, Panel, Status};

#[derive(Clone)]
pub struct Unit {
    machine: Machine,
    /// Whether it turns into another KIT when it restarts with an image for that model.
    follows_image: bool,
    /// The address that it starts with.
    address: u8,
    /// The levels at the input terminals. Open inputs are high.
    inputs: u8,
    ram: Ram,
}

/// What a restart resets, beside what the [`Machine`] holds.
#[derive(Clone)]
struct Ram {
    address: u8,
    selected: bool,
    own_characters: [u8; OWN_CHARACTER_RAM],
    terminal: terminal::Terminal,
    flash: flash::Flash,
    bars: BTreeMap<u8, bars::Bar>,
    menu: Option<menu::OpenMenu>,
    touch: touch::TouchPanel,
    ports: ports::Ports,
    extras: extras::Extras,
}

impl Ram {
    /// The datasheets' state after power-on.
    fn new(model: &Model, address: u8, now: Duration) -> Self {
        Self {
            address,
            selected: true,
            own_characters: [0; OWN_CHARACTER_RAM],
            terminal: terminal::Terminal::default(),
            flash: flash::Flash::new(model.family == Family::Kit, now),
            bars: BTreeMap::new(),
            menu: None,
            touch: touch::TouchPanel::new(model),
            ports: ports::Ports::default(),
            extras: extras::Extras::new(model),
        }
    }
}

impl Unit {
    /// Switches a unit on: it runs macro 0 until that ends or waits.
    pub fn new(model: &'static Model, eeprom: Eeprom) -> Self {
        Self::start(Machine::new(model, eeprom, false))
    }

    pub(crate) fn start(machine: Machine) -> Self {
        let ram = Ram::new(machine.model, 0, machine.now);
        let mut unit = Self { machine, follows_image: false, address: 0, inputs: 0xFF, ram };
        unit.call(MacroKind::PowerOn, 0);
        unit
    }

    /// Lets the unit become whichever KIT a later burn is for.
    pub fn following_its_image(self) -> Self {
        Self { follows_image: true, ..self }
    }

    /// Gives the unit an address in place of 0, as an IC6963's pins do. A KIT's macro 0 may still change it.
    pub fn with_address(mut self, address: u8) -> Self {
        if self.ram.address == self.address {
            self.ram.address = address;
        }
        Self { address, ..self }
    }

    /// What a person would see now.
    pub fn screen(&self) -> Bitmap {
        Panel::screen(self)
    }

    /// Whether a macro or command is under way. Cyclic macros rest between their turns.
    pub fn is_busy(&self) -> bool {
        Panel::is_busy(self)
    }

    /// Ends all macros, and says why.
    pub fn stop_macros(&mut self, reason: &str) {
        Panel::stop_macros(self, reason);
    }

    /// Applies levels to the inputs, the first in the lowest bit.
    pub fn set_inputs(&mut self, levels: u8) {
        Panel::set_inputs(self, levels);
    }

    /// Puts a finger on a touch field.
    pub fn press(&mut self, field: u8) {
        self.release();
        self.touch_field(field);
        self.run();
    }

    /// Lifts the finger.
    pub fn release(&mut self) {
        self.finger_up();
    }

    fn step_host(&mut self) -> bool {
        if !self.machine.turn_to_host() {
            return false;
        }
        let (glyph_len, machine) = (self.glyph_len(), &mut self.machine);
        match machine.inbox.next(machine.model, glyph_len, &mut machine.eeprom, self.ram.selected, &mut machine.journal)
        {
            None | Some(Work::Nothing) => {}
            Some(Work::Display(piece)) => {
                machine.credit_host(piece.decoded());
                self.perform(piece.decoded(), self.ram.selected);
            }
            Some(Work::Written(time)) => machine.wait_for_write(time),
            Some(Work::Read { address, len }) => machine.send(&machine.eeprom.read(address, len).collect::<Vec<_>>()),
            Some(Work::Restart) => self.restart(MacroKind::PowerOn),
        }
        true
    }

    /// A unit that is not `listening` only heeds being selected.
    fn perform(&mut self, piece: Decoded, listening: bool) {
        match piece {
            Decoded::Command(command) if listening || matches!(command.spec.op, Op::Select(_)) => {
                self.execute(&command)
            }
            Decoded::Terminal(text) if listening => self.print(text),
            Decoded::Unknown(bytes) if listening => self.machine.ignore_unknown(bytes),
            _ => {}
        }
    }
}

impl Behaviour for Unit {
    fn machine(&self) -> &Machine {
        &self.machine
    }

    fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    fn restart(&mut self, _: MacroKind) {
        self.machine.restart(self.follows_image);
        self.ram = Ram::new(self.machine.model, self.address, self.machine.now);
        self.machine.start_macro(Slot::Macro(MacroKind::Normal, 0));
    }

    /// An IC6963's macros stand for bytes from a host, so it ignores them while it is deselected.
    fn perform_stored(&mut self, bytes: &[u8]) -> Option<usize> {
        let (piece, len) = self.machine.model.decode(bytes, self.glyph_len())?;
        self.perform(piece, self.ram.selected || self.machine.model.eeprom.is_some());
        Some(len)
    }

    fn step_events(&mut self) -> bool {
        if !self.ram.selected && self.machine.model.eeprom.is_some() && self.machine.calls.pop_front().is_some() {
            self.machine.journal.notice("a macro was not run: the unit is deselected");
            return true;
        }
        self.step_touch() || self.step_ports() || self.step_host()
    }

    fn take_bytes(&mut self, bytes: &[u8]) {
        self.machine.inbox.push(bytes);
    }

    fn take_sent(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.machine.output)
    }

    fn free_room(&self) -> usize {
        self.machine.model.receive_buffer.value.saturating_sub(self.machine.inbox.waiting())
    }

    /// A finger that slides stays on the key that it first touched.
    fn feel(&mut self, finger: Finger) {
        match finger {
            Finger::Down(x, y) => self.touch_field(touch::field_at(self.machine.model, x, y).unwrap_or(0)),
            Finger::Move(..) => {}
            Finger::Up => self.lift_finger(),
        }
    }

    fn has_waiting_touch(&self) -> bool {
        !self.ram.touch.waiting.is_empty()
    }

    fn apply_inputs(&mut self, levels: u8) {
        self.change_inputs(levels);
    }

    fn compose(&self, flashing: bool) -> Canvas {
        let mut shown = self.machine.display.canvas.pixels.clone().into();
        if flashing {
            self.show_flashing(&mut shown);
        }
        self.show_held_key(&mut shown);
        shown
    }

    fn state(&self) -> Status {
        self.status()
    }

    fn touch_areas(&self) -> Vec<Key> {
        self.live_keys()
    }

    fn open_menu(&self) -> Option<&Menu> {
        self.ram.menu.as_ref().map(|open| &open.menu)
    }

    fn move_menu_bar(&mut self, item: usize) {
        self.ram.menu.iter_mut().for_each(|open| open.menu.choose(Some(item), &mut self.machine.display.canvas));
    }
}
