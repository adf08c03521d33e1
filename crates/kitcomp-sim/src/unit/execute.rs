//! What each command does. The match names every command, so that none can be forgotten.

use std::sync::Arc;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{ALL_UNITS, Area, Command, Direction, Element, Op, Rect, TextFlow};

use super::Unit;
use super::text::Ink;
use super::touch::Reporting;
use crate::canvas::{Canvas, Clip, Mode};
use crate::pattern::Pattern;
use crate::status::TimedSwitch;
use crate::timers::{Order, Series};

/// The value that switches the backlight on if it is off, and off if it is on.
const TOGGLE: u8 = 2;

impl Unit {
    pub(super) fn execute(&mut self, command: &Command) {
        if self.machine.execute(command) {
            return;
        }
        let [a, b, c, _, pattern] = command.args_at(0);
        let ((x, y), rect) = ((a.into(), b.into()), Rect::from_corners(command.args_at(0)));
        let (packing, pattern, now) = (self.machine.model.packing.value, Pattern::of_kit(pattern), self.machine.now);
        let (ram, display) = (&mut self.ram, &mut self.machine.display);
        let (mode, direction) = (Mode::of(&display.settings, Element::Graphics), display.settings.direction());
        let ink = Ink::of_texts(&display.settings);
        match command.spec.op {
            Op::Area(Area::Pattern) => display.canvas.fill(rect, mode, pattern),
            Op::Area(Area::Frame { rounded }) => display.canvas.frame(rect, rounded, mode),
            Op::Area(Area::Box { rounded }) => display.canvas.framed_fill(rect, rounded, pattern),
            // Only the LCD's driver chips are reset, so the picture stays.
            Op::ResetDisplay => (display.visible, display.shows_clipboard) = (true, false),
            Op::Resize => display.canvas = Canvas::new(if a == 0 { 256 } else { x }, y, self.machine.keeps_origins),

            Op::Picture => packing.decode(command.tail).iter().for_each(|picture| display.canvas.paste(picture, x, y)),
            Op::StoredPicture => match self.machine.library.picture(c) {
                Some(picture) => display.canvas.paste(picture, x, y),
                None => self.machine.miss_picture(c),
            },
            Op::HardCopy => {
                let clip = display.canvas.copy(rect);
                self.send_picture(&clip.picture);
            }
            Op::LoadClipboard => {
                display.clipboard =
                    packing.decode(command.tail).map(|picture| Arc::new(Clip { picture, left: 0, top: 0 }))
            }
            Op::SendClipboard => match display.clipboard.clone() {
                Some(clip) => self.send_picture(&clip.picture),
                None => self.send_picture(&Bitmap::new(0, 0)),
            },

            Op::Select(selected) if a == ram.address || a == ALL_UNITS => ram.selected = selected,
            Op::Select(_) => {}
            Op::SetAddress => ram.address = a,
            Op::Identify => {
                let screen = display.canvas.bounds();
                self.machine.send(&[screen.width() as u8, screen.height() as u8, b'H']);
            }

            Op::Cycle { ping_pong } => {
                let series = Series::new([a, b, c], Order::of_cycle(ping_pong));
                self.machine.timers.cycle = Some(series.starting_at(now));
            }
            Op::DefineBar(direction) => self.define_bar(direction, command),
            Op::SetBar => self.set_bar(a, b),

            Op::Text(flow) => self.write(flow, (x, y), command.tail, ink),
            Op::DirectedText => self.write(TextFlow::Towards(direction), (x, y), command.tail, ink),
            Op::Character => self.write(TextFlow::Towards(Direction::Right), (x, y), &[c], ink),
            Op::DefineCharacter => self.define_character(a, command.tail),
            Op::MoveCursor => ram.terminal.move_to(a, b),

            Op::Cursor => ram.flash.show_cursor(a != 0, now),
            Op::FlashArea => ram.flash.flash_area(rect, now),
            Op::FlashTime => ram.flash.flasher.set_pace(a, now),
            Op::FlashInverse => self.flash_with(None),
            Op::FlashPattern => self.flash_with(Some(Pattern::of_kit(a))),

            Op::TouchKey { rotated } => self.define_key(command, rotated),
            Op::NumberTouchFields => ram.touch.number_fields(self.machine.model),
            Op::ClearTouchFields => ram.touch.remove_keys(),
            Op::TouchInverts => ram.touch.inverts = a != 0,
            Op::TouchBeeps => ram.touch.beeps = a != 0,
            Op::KeyReporting => ram.touch.reporting = Reporting::ALL[usize::from(a)],
            Op::InvertKey => ram.touch.invert_key(a, &mut display.canvas),
            Op::SendKey => self.machine.send(&[ram.touch.held_code()]),

            Op::Menu { rotated } => self.draw_menu(command, rotated),
            Op::MenuNext => ram.menu.iter_mut().for_each(|open| open.menu.step(1, &mut display.canvas)),
            Op::MenuPrevious => ram.menu.iter_mut().for_each(|open| open.menu.step(-1, &mut display.canvas)),
            Op::InvertMenu => ram.menu.iter().for_each(|open| display.canvas.invert(open.menu.area)),
            Op::MenuSend => self.send_menu_choice(),
            Op::MenuCall => self.call_menu_choice(a),
            Op::MenuCancel => drop(self.close_menu()),

            Op::WritePort => self.write_output(a, b),
            Op::ReadPort => self.send_input(a),
            Op::PortMacros => self.switch_port_macros(a != 0),
            Op::InvertInputs => ram.ports.inverts_inputs = a != 0,
            Op::PortDirection => ram.ports.driven = (0xFF00u16 >> a) as u8,
            Op::I2cWrite => ram.extras.i2c = Some((a, command.tail.to_vec())),
            // No device is on the bus, so it reads high.
            Op::I2cRead => self.machine.send(&vec![0xFF; if b == 0 { 256 } else { b.into() }]),

            Op::Backlight if a == TOGGLE => ram.extras.backlight = TimedSwitch::new(!ram.extras.backlight.is_on(now)),
            Op::Backlight => ram.extras.backlight.set(a, now),
            Op::Buzzer => ram.extras.buzzer.set(a, now),
            Op::Contrast => ram.extras.contrast = a,
            Op::Symbol(shown) => ram.extras.show_symbol(a, shown),

            // The machine has done these above.
            Op::Wait | Op::Send | Op::Call(_) | Op::Font | Op::TerminalFont | Op::GraphicsMode => {}
            Op::TextMode | Op::TextModeTowards(_) | Op::Point | Op::Line | Op::LineTo | Op::Screen(_) => {}
            Op::Area(Area::Clear | Area::Invert | Area::Fill) | Op::ShowDisplay(_) | Op::ShowClipboard(_) => {}
            Op::CopyScreen | Op::CopyArea | Op::PasteBack | Op::PasteAt => {}
            // No KIT or IC6963 has these.
            Op::FontOnly | Op::ZoomOnly | Op::TextAngle | Op::PictureAngle | Op::Edip(_) | Op::Other => {}
        }
    }

    /// A width of 256 is sent as 0, as `!` takes it.
    fn send_picture(&mut self, picture: &Bitmap) {
        self.machine.send(&[picture.width() as u8, picture.height() as u8]);
        self.machine.send(&self.machine.model.packing.value.pack(picture));
    }
}
