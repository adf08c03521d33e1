//! An eDIP240-7. This file has its start and its main loop; each group of commands has its own.

mod areas;
mod bars;
mod drawing;
mod execute;
mod finger;
mod frame;
mod link;
mod menus;
mod packet_text;
mod reply;
mod terminal;
mod touch;

use std::collections::BTreeMap;

use kitcomp_device::edip::{self, Version};
use kitcomp_device::{Command, Decoded, MacroKind, Model};
use kitcomp_eeprom::Slot;

use self::link::Link;
pub(crate) use self::reply::describe_reply;
use crate::behaviour::{Behaviour, Finger};
use crate::canvas::Canvas;
use crate::display::Flasher;
use crate::inbox::{Inbox, Work};
use crate::machine::Machine;
use crate::origin::Author;
use crate::status::TimedSwitch;
use crate::{Eeprom, Key, Menu, Panel, Status};

/// A unit's solder straps and firmware, and the faults that it is to simulate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EdipSetup {
    /// It takes plain commands, without packets.
    pub bare: bool,
    /// Firmware before 1.4, which does not report its EEPROM's CRC.
    pub old_firmware: bool,
    /// Refuse one sound packet in eight, chosen by this seed.
    pub refusal_seed: Option<u64>,
}

#[derive(Clone)]
pub struct EdipUnit {
    machine: Machine,
    bare: bool,
    firmware: Version,
    /// The address that it starts with. Its pins give one up to 7; a higher one stands for pins at 0 and a `#KA`.
    address: Option<u8>,
    link: Link,
    ram: Ram,
}

/// What a restart resets, beside what the [`Machine`] holds.
#[derive(Clone)]
struct Ram {
    terminal: terminal::Terminal,
    flasher: Flasher,
    bars: BTreeMap<u8, bars::Bar>,
    menus: menus::Menus,
    touch: touch::TouchPanel,
    extras: Extras,
}

#[derive(Clone)]
struct Extras {
    backlight: TimedSwitch,
    /// In per cent.
    brightness: u8,
    buzzer: TimedSwitch,
    outputs: u8,
}

impl Ram {
    /// The datasheet's state after power-on.
    fn new(machine: &Machine) -> Self {
        let (backlight, buzzer) = (TimedSwitch::new(true), TimedSwitch::new(false));
        Self {
            terminal: terminal::Terminal::new(),
            flasher: Flasher::new(machine.now),
            bars: BTreeMap::new(),
            menus: menus::Menus::new(),
            touch: touch::TouchPanel::new(),
            extras: Extras { backlight, brightness: 100, buzzer, outputs: 0xFF },
        }
    }
}

impl EdipUnit {
    /// Switches a unit on: it runs its power-on macro until that ends or waits.
    pub fn new(eeprom: Eeprom, setup: EdipSetup) -> Self {
        Self::start(Machine::new(Model::EDIP240, eeprom, false), setup)
    }

    pub(crate) fn start(mut machine: Machine, setup: EdipSetup) -> Self {
        machine.holds_output = !setup.bare;
        let firmware = if setup.old_firmware { Version::ADDRESSING } else { Version::LATEST };
        let link = Link::new(None, setup.refusal_seed.map(fastrand::Rng::with_seed));
        Self { ram: Ram::new(&machine), machine, bare: setup.bare, firmware, address: None, link }.switched_on()
    }

    /// The same unit with an address. It starts deselected, unless the address is 7 or it takes the bare stream.
    pub fn with_address(self, address: u8) -> Self {
        Self { address: Some(address), ..self }.switched_on()
    }

    /// The same unit with other firmware than the latest. It lacks the commands and requests that came later.
    pub fn with_firmware(self, firmware: Version) -> Self {
        Self { firmware, ..self }.switched_on()
    }

    fn switched_on(mut self) -> Self {
        self.machine.output.clear();
        self.machine.journal.take_messages();
        self.call(MacroKind::PowerOn, 0);
        self
    }

    /// A unit takes an address from a command only while its address pins are all low.
    fn set_address(&mut self, command: &Command) {
        match self.address {
            Some(pins @ 1..=edip::OPEN_PINS_ADDRESS) => {
                self.machine.ignore(command, format_args!("the address pins must be set to 0, and they give {pins}"));
            }
            _ => self.link.address = Some(command.args[0]),
        }
    }

    fn perform(&mut self, piece: Decoded) {
        match piece {
            Decoded::Command(command) => self.execute(&command),
            Decoded::Terminal(text) => self.print(text),
            Decoded::Unknown(bytes) => self.machine.ignore_unknown(bytes),
        }
    }

    fn step_host(&mut self) -> bool {
        let machine = &mut self.machine;
        if !machine.turn_to_host() {
            return false;
        }
        match machine.inbox.next(machine.model, 0, &mut machine.eeprom, true, &mut machine.journal) {
            Some(Work::Display(piece)) => {
                machine.credit_host(piece.decoded());
                self.perform(piece.decoded());
            }
            Some(Work::Written(time)) => machine.wait_for_write(time),
            Some(Work::Restart) => self.restart(MacroKind::PowerOn),
            // Reading is our own command, which a real eDIP is not known to have.
            None | Some(Work::Read { .. } | Work::Nothing) => {}
        }
        true
    }
}

impl Behaviour for EdipUnit {
    fn machine(&self) -> &Machine {
        &self.machine
    }

    fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// What came in behind the restart is lost with it, and so are answers that were not fetched.
    fn restart(&mut self, cause: MacroKind) {
        self.machine.restart(false);
        self.machine.inbox = Inbox::default();
        if !self.bare {
            self.machine.output.clear();
        }
        self.link.restart(self.address.filter(|_| !self.bare && self.firmware >= Version::ADDRESSING));
        self.ram = Ram::new(&self.machine);
        self.machine.start_macro(Slot::Macro(cause, 0));
    }

    fn perform_stored(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut numbers = Vec::new();
        let (piece, len) = edip::read(bytes, &mut numbers)?;
        self.perform(piece);
        Some(len)
    }

    fn step_events(&mut self) -> bool {
        self.step_menu() || self.step_touch() || self.step_host()
    }

    fn take_bytes(&mut self, bytes: &[u8]) {
        if self.bare {
            return self.machine.inbox.push(bytes);
        }
        for &byte in bytes {
            if self.link.receive(byte, self.firmware, &mut self.machine) {
                self.run();
            }
        }
    }

    fn take_sent(&mut self) -> Vec<u8> {
        std::mem::take(if self.bare { &mut self.machine.output } else { &mut self.link.sent })
    }

    /// Packets are never held back; one that does not fit is refused.
    fn free_room(&self) -> usize {
        self.machine.model.receive_buffer.value.saturating_sub(if self.bare { self.machine.inbox.waiting() } else { 0 })
    }

    fn feel(&mut self, finger: Finger) {
        self.queue_touch(finger);
    }

    fn has_waiting_touch(&self) -> bool {
        !self.ram.touch.waiting.is_empty()
    }

    fn compose(&self, flashing: bool) -> Canvas {
        let second_half = flashing && self.ram.flasher.is_in_second_half(self.machine.now);
        let graphics = self.machine.display.canvas.shown(second_half);
        let mut shown = Canvas::from(graphics.clone());
        self.show_pressed_key(&mut shown);
        // A menu may lie over its key.
        self.open_menu().into_iter().for_each(|menu| shown.pixels.take(graphics, menu.area));
        self.ram.terminal.show(&mut shown, second_half);
        shown
    }

    /// The terminal is a layer of its own, so it stays when the graphics are hidden.
    fn show_over_cover(&self, cover: &mut Canvas, flashing: bool) {
        self.ram.terminal.show(cover, flashing && self.ram.flasher.is_in_second_half(self.machine.now));
    }

    fn origin_at(&self, x: i32, y: i32) -> Option<Author> {
        let character = self.ram.terminal.character_at(x, y).filter(|_| self.machine.keeps_origins);
        character.map_or_else(|| self.machine.display.origin(x, y), |(_, origin)| origin)
    }

    fn state(&self) -> Status {
        let (Extras { backlight, brightness, buzzer, outputs }, now) = (&self.ram.extras, self.machine.now);
        Status {
            selected: self.link.selected,
            backlight: Some(backlight.is_on(now) && *brightness > 0),
            buzzer: Some(buzzer.is_on(now)),
            contrast: None,
            symbols: Vec::new(),
            inputs: None,
            outputs: Some(outputs & !(0xFF << edip::OUTPUTS)),
            i2c: None,
        }
    }

    fn backlight_percent(&self) -> Option<u8> {
        Some(self.ram.extras.brightness)
    }

    /// While a menu key's menu is open, a touch elsewhere only cancels it.
    fn touch_areas(&self) -> Vec<Key> {
        let is_live = self.ram.touch.enabled && !self.has_touch_menu();
        if is_live { self.ram.touch.areas.reachable(self.machine.model.screen()) } else { Vec::new() }
    }

    fn open_menu(&self) -> Option<&Menu> {
        self.ram.menus.open.as_ref().map(|open| &open.menu)
    }

    fn move_menu_bar(&mut self, item: usize) {
        self.choose_item(Some(item));
    }
}
