use kitcomp_device::{Command, Direction, Rect};

use super::EdipUnit;
use super::reply::Reply;
use crate::canvas::{Canvas, Mode, inset};
use crate::gauge::Gauge;
use crate::pattern::Pattern;

#[derive(Clone)]
pub(super) struct Bar {
    /// Frame included.
    pub(super) area: Rect,
    /// Within the frame.
    pub(super) gauge: Gauge,
    style: BarStyle,
    pub(super) value: u8,
}

#[derive(Clone, Copy)]
enum BarStyle {
    Filled(Pattern),
    Line { width: i32 },
}

impl Bar {
    fn draw(&self, canvas: &mut Canvas) {
        if self.gauge.area != self.area {
            canvas.frame(self.area, false, Mode::Set);
        }
        self.draw_value(canvas);
    }

    fn draw_value(&self, canvas: &mut Canvas) {
        let (gauge, full) = (self.gauge, self.gauge.full_length());
        canvas.clear(gauge.area);
        match self.style {
            BarStyle::Filled(pattern) => {
                canvas.fill(gauge.between(0, gauge.length_for(self.value, full)), Mode::Set, pattern)
            }
            BarStyle::Line { width } => {
                let width = width.max(1).min(full);
                let start = gauge.length_for(self.value, full - width);
                canvas.fill(gauge.between(start, start + width), Mode::Set, Pattern::BLACK);
            }
        }
    }
}

impl EdipUnit {
    /// It is drawn at once, at its start value.
    pub(super) fn define_bar(&mut self, direction: Direction, command: &Command) {
        let (number, [kind, pattern]) = (command.args[0], command.args_at(7));
        let mut gauge = Gauge::new(direction, command);
        let area = gauge.area;
        gauge.area = inset(area, (kind % 2).into());
        let style = if kind < 2 {
            BarStyle::Filled(Pattern::of_edip(pattern))
        } else {
            BarStyle::Line { width: pattern.into() }
        };
        let bar = Bar { area, gauge, style, value: gauge.start };
        bar.draw(&mut self.machine.display.canvas);
        self.ram.bars.insert(number, bar);
        self.ram.touch.move_bar(number, area);
    }

    /// A copy of the bar, or a notice that there is none.
    pub(super) fn bar(&mut self, number: u8) -> Option<Bar> {
        let bar = self.ram.bars.get(&number).cloned();
        if bar.is_none() {
            self.machine.miss_bar(number);
        }
        bar
    }

    pub(super) fn set_bar(&mut self, number: u8, value: u8) {
        if let Some(bar) = self.bar(number).map(|bar| Bar { value: bar.gauge.clamp(value), ..bar }) {
            bar.draw_value(&mut self.machine.display.canvas);
            self.ram.bars.insert(number, bar);
        }
    }

    pub(super) fn redraw_bar(&mut self, number: u8) {
        if let Some(bar) = self.bar(number) {
            bar.draw(&mut self.machine.display.canvas);
        }
    }

    pub(super) fn send_bar(&mut self, number: u8) {
        if let Some(bar) = self.bar(number) {
            self.reply(Reply::Bar, &[number, bar.value]);
        }
    }

    pub(super) fn delete_bar(&mut self, number: u8, erase: bool) {
        self.ram.touch.remove(|area| area.is_bar(number));
        if let Some(bar) = self.ram.bars.remove(&number).filter(|_| erase) {
            self.machine.display.canvas.clear(bar.area);
        }
    }
}
