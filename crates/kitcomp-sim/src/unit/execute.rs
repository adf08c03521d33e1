//! What each command does. The plain drawing commands are here; the others are handed on.

use std::sync::Arc;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{ALL_UNITS, Area, Command, Op, Rect};

use super::Unit;
use crate::canvas::{Canvas, Clip};
use crate::pattern::Pattern;
use crate::timers::{Order, Series};

impl Unit {
    pub(super) fn execute(&mut self, command: &Command) {
        if self.machine.execute(command) {
            return;
        }
        let [a, b, c, _, pattern] = command.args_at(0);
        let ((x, y), rect) = ((a.into(), b.into()), Rect::from_corners(command.args_at(0)));
        let (packing, pattern) = (self.machine.model.packing.value, Pattern::of_kit(pattern));
        let (ram, display) = (&mut self.ram, &mut self.machine.display);
        match command.spec.op {
            Op::Area(Area::Pattern) => display.canvas.fill(rect, display.graphics_mode, pattern),
            Op::Area(Area::Frame { rounded }) => display.canvas.frame(rect, rounded, display.graphics_mode),
            Op::Area(Area::Box { rounded }) => display.canvas.framed_fill(rect, rounded, pattern),
            // The drivers start again; the controller and its picture carry on.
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
                self.machine.timers.cycle = Some(series.starting_at(self.machine.now));
            }
            Op::DefineBar(direction) => self.define_bar(direction, command),
            Op::SetBar => self.set_bar(a, b),
            Op::MoveCursor => ram.terminal.move_to(a, b),
            Op::TerminalFont => self.choose_terminal_font(a),
            Op::Cursor | Op::FlashArea | Op::FlashTime | Op::FlashInverse | Op::FlashPattern => {
                self.flash_command(command)
            }
            Op::TextMode
            | Op::TextModeTowards(_)
            | Op::Font
            | Op::Text(_)
            | Op::DirectedText
            | Op::Character
            | Op::DefineCharacter => {
                self.text_command(command);
            }
            Op::TouchKey { .. }
            | Op::NumberTouchFields
            | Op::ClearTouchFields
            | Op::TouchInverts
            | Op::TouchBeeps
            | Op::InvertKey
            | Op::SendKey
            | Op::KeyReporting => {
                self.touch_command(command);
            }
            Op::Menu { .. }
            | Op::MenuNext
            | Op::MenuPrevious
            | Op::InvertMenu
            | Op::MenuSend
            | Op::MenuCall
            | Op::MenuCancel => self.menu_command(command),
            Op::WritePort | Op::ReadPort | Op::PortMacros | Op::InvertInputs | Op::PortDirection => {
                self.port_command(command)
            }
            Op::Backlight | Op::Buzzer | Op::Contrast | Op::Symbol(_) | Op::I2cRead | Op::I2cWrite => {
                self.extra_command(command)
            }
            // The rest are the eDIP's, which no KIT's table holds.
            _ => {}
        }
    }

    /// A width of 256 is sent as 0, as `!` takes it.
    fn send_picture(&mut self, picture: &Bitmap) {
        self.machine.send(&[picture.width() as u8, picture.height() as u8]);
        self.machine.send(&self.machine.model.packing.value.pack(picture));
    }
}
