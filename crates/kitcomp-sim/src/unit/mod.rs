//! A KIT, GE128 or IC6963. This file has its clock and main loop; each group of commands has its own.

mod bars;
mod execute;
mod flash;
mod macros;
mod menu;
mod ports;
mod status;
mod terminal;
mod text;
mod touch;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Decoded, Family, MacroKind, Model, Op};
use kitcomp_eeprom::{Image, Program, ReadError};

pub use status::Status;

use crate::canvas::{Canvas, Clip, Mode};
use crate::inbox::{Inbox, Work};
use crate::{Eeprom, Journal, SerialUnit};

/// Output that nobody collects is dropped past this.
const MAX_OUTPUT: usize = 1 << 20;

pub struct Unit {
    model: &'static Model,
    /// Whether a restart makes it the model that its image is for.
    follows_image: bool,
    eeprom: Eeprom,
    program: Rc<Program>,
    inbox: Inbox,
    output: Vec<u8>,
    journal: Journal,
    now: Duration,
    busy_until: Duration,
    /// The levels at the input terminals. Open inputs are high.
    inputs: u8,
    ram: Ram,
}

/// All that a restart resets.
struct Ram {
    canvas: Canvas,
    visible: bool,
    clipboard: Option<Clip>,
    shows_clipboard: bool,
    graphics_mode: Mode,
    last_point: (i32, i32),
    address: u8,
    selected: bool,
    text: text::TextSettings,
    terminal: terminal::Terminal,
    flash: flash::Flash,
    bars: BTreeMap<u8, bars::Bar>,
    menu: Option<menu::Menu>,
    touch: touch::TouchPanel,
    ports: ports::Ports,
    runner: macros::Runner,
    extras: status::Extras,
}

impl Ram {
    /// The datasheets' state after power-on.
    fn new(model: &Model, now: Duration) -> Self {
        let font = model.power_on_font().unwrap_or_default();
        Self {
            canvas: Canvas::new(model.width.into(), model.height.into()),
            visible: true,
            clipboard: None,
            shows_clipboard: false,
            graphics_mode: Mode::Set,
            last_point: (0, 0),
            address: 0,
            selected: true,
            text: text::TextSettings::new(font),
            terminal: terminal::Terminal::new(font),
            flash: flash::Flash::new(model.family == Family::Kit, now),
            bars: BTreeMap::new(),
            menu: None,
            touch: touch::TouchPanel::new(model),
            ports: ports::Ports::default(),
            runner: macros::Runner::default(),
            extras: status::Extras::new(model),
        }
    }
}

impl Unit {
    /// Switches a unit on: it runs macro 0 until that ends or waits.
    pub fn new(model: &'static Model, eeprom: Eeprom) -> Self {
        let mut unit = Self {
            model,
            follows_image: false,
            eeprom,
            program: Rc::new(Program::empty(model)),
            inbox: Inbox::default(),
            output: Vec::new(),
            journal: Journal::default(),
            now: Duration::ZERO,
            busy_until: Duration::ZERO,
            inputs: 0xFF,
            ram: Ram::new(model, Duration::ZERO),
        };
        unit.restart();
        unit.run();
        unit
    }

    /// Lets the unit become whichever KIT a later burn is for.
    pub fn following_its_image(self) -> Self {
        Self { follows_image: true, ..self }
    }

    /// What a person would see now.
    pub fn screen(&self) -> Bitmap {
        let Ram { canvas, clipboard, visible, shows_clipboard, .. } = &self.ram;
        let mut shown = Canvas::new(canvas.pixels.width(), canvas.pixels.height());
        match (visible, shows_clipboard, clipboard) {
            (false, ..) | (_, true, None) => {}
            (_, true, Some(clip)) => shown.paste(&clip.picture, clip.left, clip.top),
            (_, false, _) => {
                shown = canvas.clone();
                self.show_flashing(&mut shown);
                self.show_held_key(&mut shown);
            }
        }
        shown.pixels
    }

    /// Whether a macro or command is under way. Cyclic macros rest between their turns.
    pub fn is_busy(&self) -> bool {
        self.busy_until > self.now
    }

    fn restart(&mut self) {
        let program = match Image::read(self.eeprom.bytes()) {
            Ok(Image { program, .. })
                if program.model == self.model || (self.follows_image && program.model.family == Family::Kit) =>
            {
                Ok(program)
            }
            Ok(image) => Err(Some(format!("it is for the {}, and this is a {}", image.program.model, self.model))),
            Err(ReadError::Blank) => Err(None),
            Err(error) => Err(self.model.eeprom.map(|_| error.to_string())),
        };
        if let Err(Some(reason)) = &program {
            self.journal.notice(format!("the EEPROM counts as empty: {reason}"));
        }
        self.program = Rc::new(program.unwrap_or_else(|_| Program::empty(self.model)));
        self.model = self.program.model;
        self.ram = Ram::new(self.model, self.now);
        self.start_macro(MacroKind::Normal, 0);
    }

    /// Does all that can be done without time passing.
    fn run(&mut self) {
        while !self.is_busy()
            && (self.step_macro() || self.step_touch() || self.step_ports() || self.step_host() || self.step_cycle())
        {
        }
    }

    fn step_host(&mut self) -> bool {
        if self.inbox.waiting() == 0 {
            return false;
        }
        self.ram.runner.interrupt();
        let glyph_len = self.glyph_len();
        match self.inbox.next(self.model, glyph_len, &mut self.eeprom, self.ram.selected, &mut self.journal) {
            None | Some(Work::Nothing) => {}
            Some(Work::Display(bytes)) => match self.model.decode(&bytes, glyph_len) {
                Some((Decoded::Command(command), _)) if matches!(command.spec.op, Op::Select(_)) => {
                    self.execute(&command)
                }
                Some((piece, _)) if self.ram.selected => self.perform(piece),
                _ => {}
            },
            Some(Work::Written(time)) => {
                self.busy_until = self.now + time;
                if !self.eeprom.write_protected {
                    self.program = Rc::new(Program::empty(self.model));
                }
            }
            Some(Work::Read { address, len }) => self.send(&self.eeprom.read(address, len).collect::<Vec<_>>()),
            Some(Work::Restart) => self.restart(),
        }
        true
    }

    fn perform(&mut self, piece: Decoded) {
        match piece {
            Decoded::Command(command) => self.execute(&command),
            Decoded::Terminal(text) => self.print(text),
            Decoded::Unknown(bytes) => {
                self.journal.notice(format!("the {} has no command {}", self.model, self.model.family.quote(bytes)))
            }
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        if self.output.len() < MAX_OUTPUT {
            self.output.extend(bytes);
        }
    }
}

impl SerialUnit for Unit {
    fn model(&self) -> &'static Model {
        self.model
    }

    fn receive(&mut self, bytes: &[u8]) {
        self.inbox.push(bytes);
        self.run();
    }

    fn advance(&mut self, time: Duration) {
        let end = self.now + time;
        while self.now < end {
            let wake = if self.is_busy() { Some(self.busy_until) } else { self.ram.runner.next_turn() };
            let next = wake.filter(|&wake| wake > self.now).map_or(end, |wake| wake.min(end));
            self.ram.runner.rest(next - self.now);
            self.now = next;
            self.run();
        }
    }

    fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    fn room(&self) -> usize {
        self.model.receive_buffer.value.saturating_sub(self.inbox.waiting())
    }

    fn eeprom(&self) -> &Eeprom {
        &self.eeprom
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }
}
