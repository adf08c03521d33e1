//! What a finger does to the touch areas.

use kitcomp_device::{MacroKind, Rect};
use kitcomp_eeprom::Slot;

use super::EdipUnit;
use super::areas::{Role, TouchArea};
use super::reply::Reply;
use super::touch::BarReporting;
use crate::TENTH;
use crate::behaviour::Finger;
use crate::canvas::{Canvas, Mode};

const MAX_WAITING_TOUCHES: usize = 32;

// The kinds of a free area's report.
const RELEASE: u8 = 0;
const TOUCH: u8 = 1;
const DRAG: u8 = 2;

fn nearest_within(area: Rect, (x, y): (i32, i32)) -> (i32, i32) {
    (x.min(area.right).max(area.left), y.min(area.bottom).max(area.top))
}

impl EdipUnit {
    /// While a macro runs, only the end of a slide is kept, and the lifting of a finger is never lost.
    pub(super) fn queue_touch(&mut self, finger: Finger) {
        let waiting = &mut self.ram.touch.waiting;
        match (waiting.back(), finger) {
            (Some(Finger::Up), Finger::Up | Finger::Move(..)) => {}
            (Some(Finger::Move(..)), Finger::Move(..)) => {
                waiting.back_mut().into_iter().for_each(|last| *last = finger)
            }
            (_, Finger::Down(..)) if waiting.len() >= MAX_WAITING_TOUCHES => {}
            _ => waiting.push_back(finger),
        }
    }

    pub(super) fn step_touch(&mut self) -> bool {
        let Some(finger) = self.ram.touch.waiting.pop_front() else { return false };
        if !self.ram.touch.enabled {
            return true;
        }
        if let Finger::Down(..) = finger {
            self.machine.renew_allowance();
        }
        match finger {
            _ if self.has_touch_menu() => self.work_menu(finger),
            Finger::Down(x, y) => self.press(x, y),
            Finger::Move(x, y) => self.slide(x, y),
            Finger::Up => self.lift(),
        }
        true
    }

    fn press(&mut self, x: i32, y: i32) {
        let (panel, canvas) = (&mut self.ram.touch, &mut self.machine.display.canvas);
        let Some(index) = panel.areas.index_at(x, y) else { return };
        let area = panel.areas.0[index].clone();
        panel.held = Some((area.clone(), (x, y)));
        if panel.beeps && matches!(area.role, Role::Key | Role::Switch(_) | Role::Menu(_)) {
            self.ram.extras.buzzer.switch_on_until(self.machine.now + TENTH);
        }
        match area.role {
            Role::Key => self.report_key(area.down),
            Role::Switch(switch) => {
                // A touch cannot switch off the one switch of a radio group that is on.
                let on = !switch.on || switch.group != 0;
                panel.areas.set_switch(index, on, panel.inverts, canvas);
                self.report_key(if on { area.down } else { area.up });
            }
            Role::Menu(_) => {
                self.report_key(area.down);
                self.want_menu(area);
            }
            Role::Free => self.reply(Reply::FreeArea, &[TOUCH, x as u8, y as u8]),
            Role::Bar(_) | Role::Drawing { .. } => self.follow(&area, (x, y), (x, y)),
        }
    }

    /// The finger keeps the area that it first touched, and counts as being at its edge when outside.
    fn slide(&mut self, x: i32, y: i32) {
        let Some((area, last)) = &mut self.ram.touch.held else { return };
        let to = nearest_within(area.rect.clip(self.machine.model.screen()), (x, y));
        let (area, from) = (area.clone(), std::mem::replace(last, to));
        if from != to {
            self.follow(&area, from, to);
        }
    }

    fn follow(&mut self, area: &TouchArea, from: (i32, i32), to: (i32, i32)) {
        let canvas = &mut self.machine.display.canvas;
        canvas.author = area.origin.clone();
        match area.role {
            Role::Drawing { width } => canvas.stroke(&[from, to], (width, width), Mode::Set, area.rect),
            Role::Free => self.reply(Reply::FreeArea, &[DRAG, to.0 as u8, to.1 as u8]),
            Role::Bar(number) => {
                let Some(bar) = self.bar(number) else { return };
                let value = bar.gauge.value_at(to);
                self.set_bar(number, value);
                if value != bar.value && self.ram.touch.bar_reporting == BarReporting::Always {
                    self.send_bar(number);
                }
            }
            Role::Key | Role::Switch(_) | Role::Menu(_) => {}
        }
    }

    fn lift(&mut self) {
        let Some((area, (x, y))) = self.ram.touch.held.take() else { return };
        match area.role {
            Role::Key => self.report_key(area.up),
            Role::Bar(number) if self.ram.touch.bar_reporting != BarReporting::Never => self.send_bar(number),
            Role::Free => self.reply(Reply::FreeArea, &[RELEASE, x as u8, y as u8]),
            _ => {}
        }
    }

    /// A code runs its touch macro, or else goes to the host.
    pub(super) fn report_key(&mut self, code: u8) {
        if code != 0 && !self.start_touched_macro(MacroKind::Touch, code) {
            self.reply(Reply::Key, &[code]);
        }
    }

    /// Whether there is such a macro. It ends the delayed or cyclic macros, which a touch alone does not.
    pub(super) fn start_touched_macro(&mut self, kind: MacroKind, number: u8) -> bool {
        let has_started = self.machine.start_macro(Slot::Macro(kind, number));
        if has_started {
            self.machine.interrupt();
        }
        has_started
    }

    /// A key looks pressed while a finger is on it, and a menu key also while its menu is open.
    pub(super) fn show_pressed_key(&self, shown: &mut Canvas) {
        let held = self.ram.touch.held.as_ref().map(|(area, _)| area);
        if let Some(key) = self.open_menu_key().or(held).filter(|_| self.ram.touch.inverts)
            && matches!(key.role, Role::Key | Role::Menu(_))
        {
            key.invert(shown);
        }
    }
}
