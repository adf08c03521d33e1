//! What each command does. The plain drawing commands are here; the others are handed on.

use kitcomp_bitmap::{Bitmap, Packing};
use kitcomp_device::{Area, Command, Op, Rect};

use super::Unit;
use crate::TENTH;
use crate::canvas::{Canvas, Clip, Mode};
use crate::pattern::Pattern;

const ALL_UNITS: u8 = 255;

impl Unit {
    pub(super) fn execute(&mut self, command: &Command) {
        if let Some(param) = command.out_of_range() {
            return self.journal.notice(format!(
                "`{}` was ignored: `{}` must be {}",
                command.head(),
                param.name,
                param.values(self.model)
            ));
        }
        let [a, b, c] = command.args_at(0);
        let (point, rect) = ((a.into(), b.into()), Rect::from_corners(command.args_at(0)));
        let packing = self.model.packing.value;
        let ram = &mut self.ram;
        match command.spec.op {
            Op::GraphicsMode => ram.graphics_mode = Mode::from_code(a).unwrap_or(Mode::Set),
            Op::Point => self.line(point, point),
            Op::Line => self.line(point, (c.into(), command.args[3].into())),
            Op::LineTo => self.line(self.ram.last_point, point),
            Op::Area(kind) => self.area(kind, rect, Pattern(command.args_at::<1>(4)[0])),
            Op::Screen(kind) => self.area(kind, self.ram.canvas.bounds(), Pattern::BLACK),
            Op::ShowDisplay(visible) => ram.visible = visible,
            // The drivers start again; the controller and its picture carry on.
            Op::ResetDisplay => (ram.visible, ram.shows_clipboard) = (true, false),
            Op::Resize => ram.canvas = Canvas::new(if a == 0 { 256 } else { a.into() }, b.into()),

            Op::Picture => {
                packing.decode(command.tail).iter().for_each(|picture| ram.canvas.paste(picture, point.0, point.1))
            }
            Op::StoredPicture => match self.program.picture(c) {
                Some(picture) => ram.canvas.paste(picture, point.0, point.1),
                None => self.journal.notice(format!("picture {c} is not in the EEPROM")),
            },
            Op::HardCopy => {
                let clip = ram.canvas.copy(rect);
                self.send_picture(packing, &clip.picture);
            }

            Op::CopyScreen => ram.clipboard = Some(ram.canvas.copy(ram.canvas.bounds())),
            Op::CopyArea => ram.clipboard = Some(ram.canvas.copy(rect)),
            Op::PasteBack => self.paste_back(),
            Op::PasteAt => ram.clipboard.iter().for_each(|clip| ram.canvas.paste(&clip.picture, point.0, point.1)),
            Op::LoadClipboard => {
                ram.clipboard = packing.decode(command.tail).map(|picture| Clip { picture, left: 0, top: 0 })
            }
            Op::ShowClipboard(shown) => ram.shows_clipboard = shown,
            Op::SendClipboard => {
                let picture = ram.clipboard.as_ref().map_or(Bitmap::new(0, 0), |clip| clip.picture.clone());
                self.send_picture(packing, &picture);
            }

            Op::Select(selected) if a == ram.address || a == ALL_UNITS => ram.selected = selected,
            Op::Select(_) => {}
            Op::SetAddress => ram.address = a,
            Op::Wait => self.busy_until = self.now + TENTH * a.into(),
            Op::Send => self.send(command.tail),
            Op::Identify => {
                let answer = [ram.canvas.pixels.width() as u8, ram.canvas.pixels.height() as u8, b'H'];
                self.send(&answer);
            }

            Op::Call(kind) => self.call_macro(kind, a),
            Op::Cycle { ping_pong } => ram.runner.start_cycle(a, b, c, ping_pong, self.now),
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

    pub(super) fn paste_back(&mut self) {
        if let Some(clip) = &self.ram.clipboard {
            self.ram.canvas.paste(&clip.picture, clip.left, clip.top);
        }
    }

    fn line(&mut self, from: (i32, i32), to: (i32, i32)) {
        self.ram.canvas.line(from, to, self.ram.graphics_mode);
        self.ram.last_point = to;
    }

    fn area(&mut self, kind: Area, area: Rect, pattern: Pattern) {
        let (canvas, mode) = (&mut self.ram.canvas, self.ram.graphics_mode);
        match kind {
            Area::Clear => canvas.fill(area, Mode::Replace, Pattern::WHITE),
            Area::Fill => canvas.fill(area, Mode::Replace, Pattern::BLACK),
            Area::Invert => canvas.invert(area),
            Area::Pattern => canvas.fill(area, mode, pattern),
            Area::Frame { rounded } => canvas.frame(area, rounded, mode),
            Area::Box { rounded } => canvas.framed_fill(area, rounded, pattern),
        }
    }

    /// A width of 256 is sent as 0, as `!` takes it.
    fn send_picture(&mut self, packing: Packing, picture: &Bitmap) {
        self.send(&[picture.width() as u8, picture.height() as u8]);
        self.send(&packing.pack(picture));
    }
}
