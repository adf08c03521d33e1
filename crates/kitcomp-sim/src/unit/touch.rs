use std::collections::VecDeque;

use kitcomp_device::{Align, Command, MacroKind, Model, Op, Rect, TextFlow, TextStyle};

use super::Unit;
use super::text::Ink;
use crate::TENTH;
use crate::canvas::{Canvas, Mode};
use crate::pattern::Pattern;

/// The touch macro that runs when a key is let go.
const RELEASE: u8 = 0;
/// From a key's edge to the face that is inverted: a gap, the frame, and another gap.
const FACE: i32 = 3;
const MAX_WAITING_KEYS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
struct Key {
    /// 0 is no key.
    code: u8,
    area: Rect,
}

#[derive(Clone, Copy, PartialEq)]
enum Reporting {
    Off,
    MacrosAndCodes,
    MacrosOnly,
}

pub(super) struct TouchPanel {
    /// For each field, the key that it is part of.
    keys: Vec<Key>,
    inverts: bool,
    beeps: bool,
    reporting: Reporting,
    held: Option<Key>,
    /// Codes that wait for the running macro to end.
    waiting: VecDeque<u8>,
}

impl TouchPanel {
    pub(super) fn new(model: &Model) -> Self {
        let (keys, reporting) = (numbered_fields(model), Reporting::MacrosAndCodes);
        Self { keys, inverts: false, beeps: false, reporting, held: None, waiting: VecDeque::new() }
    }

    fn queue(&mut self, code: u8) {
        if self.waiting.len() < MAX_WAITING_KEYS {
            self.waiting.push_back(code);
        }
    }
}

fn numbered_fields(model: &Model) -> Vec<Key> {
    (1..=model.touch_fields()).filter_map(|code| Some(Key { code, area: model.touch_field(code)? })).collect()
}

impl Unit {
    /// Puts a finger on a touch field.
    pub fn press(&mut self, field: u8) {
        self.release();
        let panel = &mut self.ram.touch;
        let key = usize::from(field).checked_sub(1).and_then(|index| panel.keys.get(index)).copied();
        panel.held = key.filter(|key| key.code != 0 && panel.reporting != Reporting::Off);
        if let Some(key) = panel.held {
            panel.queue(key.code);
            if panel.beeps {
                self.ram.extras.buzzer.switch_on_until(self.now + TENTH);
            }
            self.run();
        }
    }

    /// Lifts the finger.
    pub fn release(&mut self) {
        if self.ram.touch.held.take().is_some() {
            self.ram.touch.queue(RELEASE);
            self.run();
        }
    }

    pub(super) fn step_touch(&mut self) -> bool {
        let Some(code) = self.ram.touch.waiting.pop_front() else {
            return false;
        };
        if self.start_macro(MacroKind::Touch, code) {
            self.ram.runner.interrupt();
        } else if code != RELEASE && self.ram.touch.reporting == Reporting::MacrosAndCodes {
            self.send(&[code]);
        }
        true
    }

    pub(super) fn show_held_key(&self, shown: &mut Canvas) {
        if let Some(key) = self.ram.touch.held.filter(|_| self.ram.touch.inverts) {
            shown.invert(inset(key.area, FACE));
        }
    }

    pub(super) fn touch_command(&mut self, command: &Command) {
        let ([value], panel) = (command.args_at(0), &mut self.ram.touch);
        match command.spec.op {
            Op::TouchKey { rotated } => self.define_key(command, rotated),
            Op::NumberTouchFields => panel.keys = numbered_fields(self.model),
            Op::ClearTouchFields => panel.keys.iter_mut().for_each(|key| key.code = 0),
            Op::TouchInverts => panel.inverts = value != 0,
            Op::TouchBeeps => panel.beeps = value != 0,
            Op::KeyReporting => {
                panel.reporting = [Reporting::Off, Reporting::MacrosAndCodes, Reporting::MacrosOnly][usize::from(value)]
            }
            Op::InvertKey => {
                let is_first_field = |&(index, key): &(usize, &Key)| {
                    key.code == value && value != 0 && !panel.keys[..index].contains(key)
                };
                panel
                    .keys
                    .iter()
                    .enumerate()
                    .filter(is_first_field)
                    .for_each(|(_, key)| self.ram.canvas.invert(inset(key.area, FACE)));
            }
            _ => {
                let code = panel.held.map_or(0, |key| key.code);
                self.send(&[code]);
            }
        }
    }

    fn define_key(&mut self, command: &Command, rotated: bool) {
        let [first, last, code, frame] = command.args_at(0);
        let Some(area) = self.model.touch_field(first).zip(self.model.touch_field(last)).map(|(a, b)| a.union(b))
        else {
            return self.journal.notice(format!("`{}` was ignored: a field is off the grid", command.head()));
        };
        for (key, field) in self.ram.touch.keys.iter_mut().zip(numbered_fields(self.model)) {
            if area.contains(field.area.left, field.area.top) {
                *key = Key { code, area };
            }
        }
        if frame == 0 {
            return;
        }
        self.ram.canvas.fill(area, Mode::Replace, Pattern::WHITE);
        if frame == 2 {
            self.ram.canvas.frame(inset(area, 1), true, Mode::Set);
        }
        let depth = self.ram.text.style(&self.program).line_height() * TextStyle::lines(command.tail).count() as i32;
        let (flow, at) = match rotated {
            true => (
                TextFlow::Turned(Align::Centre),
                (area.right - (area.width() - depth) / 2, area.top + area.height() / 2),
            ),
            false => (
                TextFlow::Across(Align::Centre),
                (area.left + area.width() / 2, area.top + (area.height() - depth + 1) / 2),
            ),
        };
        self.write(flow, at, command.tail, Ink::PLAIN);
    }
}

fn inset(area: Rect, by: i32) -> Rect {
    Rect::sized(area.left + by, area.top + by, area.width() - 2 * by, area.height() - 2 * by)
}
