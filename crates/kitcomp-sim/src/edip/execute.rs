//! What each command does. The short ones are here; the others are handed on.

use kitcomp_bitmap::Packing;
use kitcomp_device::edip::{self, EdipOp, Setting, TerminalOp, TouchOp};
use kitcomp_device::{Area, Command, MacroKind, Op, Rect, TextFlow};
use kitcomp_eeprom::Slot;

use super::EdipUnit;
use super::drawing::PictureStyle;
use super::frame::Frame;
use super::reply::Reply;
use crate::canvas::Mode;
use crate::pattern::Pattern;
use crate::plane::Row;
use crate::status::write_port;
use crate::timers::{Order, Series, Timer};

/// Whether the command is ignored if a value is outside the printed range. Others take the nearest valid value.
fn is_strict(op: Op) -> bool {
    matches!(
        op,
        Op::Edip(
            EdipOp::TextMode
                | EdipOp::PictureMode
                | EdipOp::PictureFlash
                | EdipOp::FlashPatterned
                | EdipOp::MenuOpening
                | EdipOp::Frame { .. }
                | EdipOp::Lettering(_, Setting::Zoom)
                | EdipOp::Touch(TouchOp::Frame | TouchOp::BarReporting)
        )
    )
}

impl EdipUnit {
    pub(super) fn execute(&mut self, command: &Command) {
        let (model, op) = (self.machine.model, command.spec.op);
        let ranges = command.spec.params.iter().map(|param| (param.name, param.values(model).certain()));
        if let Some(needed) = command.since().filter(|&needed| needed > self.firmware) {
            // Every `.EEP` file opens by stopping the processes, whatever the firmware.
            if op != Op::Edip(EdipOp::RunProcesses) {
                self.machine.ignore(command, format_args!("it needs firmware {needed}, and this is {}", self.firmware));
            }
        } else if is_strict(op)
            && let Some(((name, values), _)) =
                ranges.zip(command.args).find(|((_, values), value)| !values.accepts(**value))
        {
            self.machine.ignore(command, format_args!("`{name}` must be {values}"));
        } else if !self.machine.execute(command) {
            match op {
                Op::Edip(op) => self.execute_own(op, command),
                _ => self.execute_common(command),
            }
        } else if let Op::Screen(Area::Clear | Area::Fill) = op {
            self.ram.menus.forget_touch_menu();
        }
    }

    /// The commands that a KIT has too, but does in another way.
    fn execute_common(&mut self, command: &Command) {
        let [a, b, c, _, pattern] = command.args_at(0);
        let (point, rect, now) = ((a.into(), b.into()), command.area_at(0), self.machine.now);
        let (ram, display) = (&mut self.ram, &mut self.machine.display);
        match command.spec.op {
            Op::MoveCursor => ram.terminal.move_to(a, b),
            Op::Cursor => ram.terminal.shows_cursor = a != 0,
            Op::Text(TextFlow::Across(align)) => self.write(align, point, command.tail),

            Op::Area(Area::Frame { .. }) => {
                let Rect { left, top, right, bottom } = rect;
                display.stroke(&[(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]);
            }
            Op::Area(Area::Pattern) => display.canvas.fill(rect, Mode::Set, Pattern::of_edip(pattern)),
            Op::Area(Area::Box { rounded }) => display.canvas.framed_fill(rect, rounded, Pattern::of_edip(pattern)),

            Op::Picture => {
                if let Some(picture) = Packing::Blh.decode(command.tail) {
                    PictureStyle::of(&display.settings).draw(&mut display.canvas, &picture, point);
                }
            }
            Op::StoredPicture => match self.machine.library.picture(c) {
                Some(picture) => PictureStyle::of(&display.settings).draw(&mut display.canvas, picture, point),
                None => self.machine.miss_picture(c),
            },
            Op::HardCopy => self.send_hard_copy(rect),
            Op::FlashTime => ram.flasher.set_pace(a, now),

            Op::DefineBar(direction) => self.define_bar(direction, command),
            Op::SetBar => self.set_bar(a, b),
            Op::Cycle { ping_pong } => self.start_series(Series::new([a, b, c], Order::of_cycle(ping_pong))),

            Op::Buzzer => ram.extras.buzzer.set(a, now),
            Op::Backlight => ram.extras.backlight.set(a, now),
            Op::WritePort if a > edip::OUTPUTS => self.machine.ignore(command, "there is no such output"),
            Op::WritePort => {
                write_port(&mut ram.extras.outputs, a.checked_sub(1).map(|line| 1 << line), b);
                self.machine.output_writes.record(self.machine.model, a, b);
            }
            Op::SetAddress => self.set_address(command),
            Op::Identify => self.send_identity(),

            Op::TouchInverts => ram.touch.inverts = a != 0,
            Op::TouchBeeps => ram.touch.beeps = a != 0,
            Op::InvertKey => self.invert_key(a),
            Op::Menu { .. } => self.open_by_command(command),
            Op::MenuNext => self.step_menu_bar(1),
            Op::MenuPrevious => self.step_menu_bar(-1),
            Op::MenuCancel => self.close_menu(),
            Op::MenuSend => {
                let number = self.take_choice().map_or(0, |item| item.wrapping_add(1));
                self.reply(Reply::MenuItem, &[number]);
            }
            Op::MenuCall => {
                let chosen = self.take_choice().map(|item| Slot::Macro(MacroKind::Menu, a.wrapping_add(item)));
                chosen.into_iter().for_each(|slot| self.machine.call_macro(slot));
            }
            _ => self.machine.ignore(command, "the simulator does not know it"),
        }
    }

    fn execute_own(&mut self, op: EdipOp, command: &Command) {
        let [a, b, c, d, e] = command.args_at(0);
        let rect = command.area_at(0);
        let (ram, display, timers) = (&mut self.ram, &mut self.machine.display, &mut self.machine.timers);
        match op {
            EdipOp::Terminal(TerminalOp::Show(visible)) => ram.terminal.visible = visible,
            EdipOp::Terminal(TerminalOp::SaveCursor) => ram.terminal.save_cursor(),
            EdipOp::Terminal(TerminalOp::RestoreCursor) => ram.terminal.restore_cursor(),
            EdipOp::Terminal(TerminalOp::Write) => self.print(command.tail),
            EdipOp::Terminal(TerminalOp::WriteVersion) => self.print(&self.version_text()),
            EdipOp::Touch(op) => self.touch_command(op, command),

            // The machine has put these into its settings.
            EdipOp::Lettering(..) | EdipOp::TextMode | EdipOp::TextFlash => {}
            EdipOp::PictureZoom | EdipOp::PictureMode | EdipOp::PictureFlash => {}

            EdipOp::PenSize => display.pen_size = (a.into(), b.into()),
            EdipOp::Frame { filled } => match Frame::new(e, rect) {
                Some(frame) => frame.draw(&mut display.canvas, if filled { Mode::Replace } else { Mode::Set }),
                None if filled => display.canvas.clear(rect),
                None => {}
            },

            EdipOp::ClipboardAsPicture => {
                let (style, point) = (PictureStyle::of(&display.settings), (a.into(), b.into()));
                display.clipboard.iter().for_each(|clip| style.draw(&mut display.canvas, &clip.picture, point));
            }

            EdipOp::StopFlashing => display.canvas.flash(rect, |row, _| row),
            EdipOp::FlashInverted => display.canvas.flash(rect, |row, _| !row),
            EdipOp::FlashPatterned => display.canvas.flash(rect, |_, y| Row::repeating(Pattern::of_edip(e).row(y))),

            EdipOp::RedrawBar => self.redraw_bar(a),
            EdipOp::SendBar => self.send_bar(a),
            EdipOp::DeleteBar => self.delete_bar(a, b != 0),
            EdipOp::MenuOpening => self.set_menu_opening(a),

            EdipOp::DelayedMacro => timers.cycle = Some(Series::new([a, a, b], Order::Once)),
            EdipOp::MacroSequence => self.start_series(Series::new([a, b, c], Order::Once)),
            EdipOp::DefineProcess => {
                let order = [Order::Once, Order::Round, Order::PingPong][usize::from(b) - 1];
                timers.processes[usize::from(a) - 1] = Some(Series::new([c, d, e], order));
            }
            EdipOp::ProcessPace => {
                timers.processes[usize::from(a) - 1].iter_mut().for_each(|process| process.set_pace(b))
            }
            EdipOp::RunProcesses => timers.processes_held = a == 0,

            EdipOp::Brightness if a == edip::BACKLIGHT_OFF_AT_ONCE => ram.extras.brightness = 0,
            EdipOp::Brightness => ram.extras.brightness = a.min(100),
            EdipOp::SendVersion => self.reply(Reply::Version, &[self.version_text(), vec![0]].concat()),
        }
    }

    /// The first macro runs at once. If a timed macro starts the series, it pauses first, or that could loop for ever.
    fn start_series(&mut self, series: Series) {
        let is_timed = self.machine.started_by == Some(Timer::Cycle);
        self.machine.timers.cycle = Some(if is_timed { series } else { series.starting_at(self.machine.now) });
    }

    pub(super) fn print(&mut self, text: &[u8]) {
        self.ram.terminal.print(text, self.machine.display.canvas.author.clone());
    }
}
