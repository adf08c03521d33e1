use std::collections::VecDeque;
use std::sync::Arc;

use kitcomp_device::{Command, Element, MacroKind, Model, Rect};
use kitcomp_eeprom::Slot;

use super::Unit;
use super::text::Ink;
use crate::TENTH;
use crate::canvas::{Canvas, Mode, inset};
use crate::key::{Key, KeyKind, middle, readable};

/// The touch macro that runs when a key is let go.
const RELEASE: u8 = 0;
/// From a key's edge to the face that is inverted: a gap, the frame, and another gap.
const FACE: i32 = 3;
const MAX_WAITING_KEYS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
struct FieldKey {
    /// 0 is no key.
    code: u8,
    area: Rect,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reporting {
    Off,
    MacrosAndCodes,
    MacrosOnly,
}

impl Reporting {
    /// By the value of `#TA`.
    pub(super) const ALL: [Self; 3] = [Self::Off, Self::MacrosAndCodes, Self::MacrosOnly];
}

#[derive(Clone)]
pub(super) struct TouchPanel {
    /// For each field, the key that it is part of.
    keys: Vec<FieldKey>,
    labels: Vec<Option<Arc<[u8]>>>,
    pub(super) inverts: bool,
    pub(super) beeps: bool,
    pub(super) reporting: Reporting,
    held: Option<FieldKey>,
    /// Codes that wait for the running macro to end.
    pub(super) waiting: VecDeque<u8>,
}

impl TouchPanel {
    pub(super) fn new(model: &Model) -> Self {
        let (keys, reporting) = (numbered_fields(model).collect(), Reporting::MacrosAndCodes);
        let labels = vec![None; model.touch_fields().into()];
        Self { keys, labels, inverts: false, beeps: false, reporting, held: None, waiting: VecDeque::new() }
    }

    pub(super) fn number_fields(&mut self, model: &Model) {
        self.keys = numbered_fields(model).collect();
        self.labels.fill(None);
    }

    pub(super) fn remove_keys(&mut self) {
        self.keys.iter_mut().for_each(|key| key.code = 0);
    }

    pub(super) fn held_code(&self) -> u8 {
        self.held.map_or(0, |key| key.code)
    }

    /// A key of several fields is inverted once.
    pub(super) fn invert_key(&self, code: u8, canvas: &mut Canvas) {
        for (index, key) in self.keys.iter().enumerate() {
            if key.code == code && code != 0 && !self.keys[..index].contains(key) {
                canvas.invert(inset(key.area, FACE));
            }
        }
    }

    fn queue(&mut self, code: u8) {
        if self.waiting.len() < MAX_WAITING_KEYS {
            self.waiting.push_back(code);
        }
    }
}

fn numbered_fields(model: &Model) -> impl Iterator<Item = FieldKey> {
    (1..=model.touch_fields()).filter_map(|code| Some(FieldKey { code, area: model.touch_field(code)? }))
}

pub(super) fn field_at(model: &Model, x: i32, y: i32) -> Option<u8> {
    numbered_fields(model).find(|field| field.area.contains(x, y)).map(|field| field.code)
}

impl Unit {
    pub(super) fn touch_field(&mut self, field: u8) {
        let panel = &mut self.ram.touch;
        let key = usize::from(field).checked_sub(1).and_then(|index| panel.keys.get(index)).copied();
        panel.held = key.filter(|key| key.code != 0 && panel.reporting != Reporting::Off);
        if let Some(key) = panel.held {
            panel.queue(key.code);
            if panel.beeps {
                self.ram.extras.buzzer.switch_on_until(self.machine.now + TENTH);
            }
        }
    }

    pub(super) fn lift_finger(&mut self) {
        if self.ram.touch.held.take().is_some() {
            self.ram.touch.queue(RELEASE);
        }
    }

    pub(super) fn live_keys(&self) -> Vec<Key> {
        let (model, panel) = (self.machine.model, &self.ram.touch);
        let fields = || numbered_fields(model).zip(&panel.keys).zip(&panel.labels);
        let live = fields().filter(|((field, key), _)| {
            key.code != 0
                && panel.reporting != Reporting::Off
                && !panel.keys[..usize::from(field.code) - 1].contains(key)
        });
        live.map(|((field, &key), label)| {
            let (x, y) = middle(key.area);
            let is_covered = fields().any(|((field, &other), _)| field.area.contains(x, y) && other != key);
            Key {
                area: key.area,
                at: if is_covered { middle(field.area) } else { (x, y) },
                kind: KeyKind::Key,
                down: key.code,
                up: 0,
                label: label.as_deref().map(|text| readable(model.family, text)).unwrap_or_default(),
                field: Some(field.code),
            }
        })
        .collect()
    }

    pub(super) fn step_touch(&mut self) -> bool {
        let Some(code) = self.ram.touch.waiting.pop_front() else {
            return false;
        };
        if self.machine.start_macro(Slot::Macro(MacroKind::Touch, code)) {
            self.machine.interrupt();
        } else if code != RELEASE && self.ram.touch.reporting == Reporting::MacrosAndCodes {
            self.machine.send(&[code]);
        }
        true
    }

    pub(super) fn show_held_key(&self, shown: &mut Canvas) {
        if let Some(key) = self.ram.touch.held.filter(|_| self.ram.touch.inverts) {
            shown.invert(inset(key.area, FACE));
        }
    }

    pub(super) fn define_key(&mut self, command: &Command, rotated: bool) {
        let [first, last, code, frame] = command.args_at(0);
        let Some(area) = self.machine.model.key_area(first, last) else {
            return self.machine.ignore(command, "a field is off the grid");
        };
        let (TouchPanel { keys, labels, .. }, text) = (&mut self.ram.touch, Arc::from(command.tail));
        for ((key, label), field) in keys.iter_mut().zip(labels).zip(numbered_fields(self.machine.model)) {
            if area.contains(field.area.left, field.area.top) {
                (*key, *label) = (FieldKey { code, area }, Some(Arc::clone(&text)));
            }
        }
        if frame == 0 {
            return;
        }
        self.machine.display.canvas.clear(area);
        if frame == 2 {
            self.machine.display.canvas.frame(inset(area, 1), true, Mode::Set);
        }
        let (flow, at) = self.style(&self.machine.library, Element::Text).label_anchor(area, rotated, command.tail);
        self.write(flow, at, command.tail, Ink::PLAIN);
    }
}
