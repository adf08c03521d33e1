//! The list of touch areas, and how each shows that it is pressed.

use std::sync::Arc;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::edip::{Lettering, MAX_TOUCH_AREAS};
use kitcomp_device::{Direction, Rect};

use super::frame::Frame;
use crate::canvas::{Canvas, Mode};
use crate::key::middle;
use crate::origin::Author;
use crate::{Key, KeyKind};

#[derive(Clone)]
pub(super) struct TouchArea {
    pub(super) rect: Rect,
    pub(super) role: Role,
    pub(super) down: u8,
    pub(super) up: u8,
    pub(super) label: Option<Arc<str>>,
    pub(super) inversion: Inversion,
    /// The command that defined it. That counts as the author of what a finger draws in it.
    pub(super) origin: Option<Author>,
}

#[derive(Clone)]
pub(super) enum Role {
    Key,
    Switch(Switch),
    Menu(Arc<TouchMenu>),
    Bar(u8),
    Drawing { width: i32 },
    Free,
}

#[derive(Clone, Copy)]
pub(super) struct Switch {
    /// 0 is none.
    pub(super) group: u8,
    pub(super) on: bool,
    pub(super) looks_on: bool,
}

pub(super) struct TouchMenu {
    pub(super) opens: Direction,
    /// A line for each.
    pub(super) items: Vec<u8>,
    pub(super) first_code: u8,
    pub(super) lettering: Lettering,
}

/// The pixels that a press inverts. Whatever was drawn on the key thus stays to be seen.
#[derive(Clone)]
pub(super) enum Inversion {
    Whole,
    Face(Frame),
    /// Those in which a button's two pictures differ.
    Button(Arc<Bitmap>),
}

impl TouchArea {
    pub(super) fn new(rect: Rect, role: Role, origin: Option<Author>) -> Self {
        Self { rect, role, down: 0, up: 0, label: None, inversion: Inversion::Whole, origin }
    }

    pub(super) fn has_code(&self, code: u8) -> bool {
        code != 0 && (self.down == code || self.up == code)
    }

    pub(super) fn is_bar(&self, number: u8) -> bool {
        matches!(self.role, Role::Bar(own) if own == number)
    }

    pub(super) fn switch(&self) -> Option<Switch> {
        if let Role::Switch(switch) = self.role { Some(switch) } else { None }
    }

    pub(super) fn invert(&self, canvas: &mut Canvas) {
        match &self.inversion {
            Inversion::Whole => canvas.invert(self.rect),
            Inversion::Face(frame) => frame.invert_face(canvas),
            Inversion::Button(difference) => canvas.stamp(difference, self.rect.left, self.rect.top, Mode::Invert),
        }
    }

    fn set_switch(&mut self, on: bool, shown: bool, canvas: &mut Canvas) {
        let Some(switch) = self.switch() else { return };
        if switch.looks_on != (on && shown) {
            let author = std::mem::replace(&mut canvas.author, self.origin.clone());
            self.invert(canvas);
            canvas.author = author;
        }
        self.role = Role::Switch(Switch { on, looks_on: on && shown, ..switch });
    }
}

/// The oldest first. Where areas overlap, the newest has the touch.
#[derive(Clone, Default)]
pub(super) struct Areas(pub(super) Vec<TouchArea>);

impl Areas {
    /// Whether there was room. Sources redraw a page without removing its keys, so a new area replaces one
    /// with the same edges. If the list is full, it replaces one that newer areas hide.
    pub(super) fn add(&mut self, area: TouchArea) -> bool {
        self.0.retain(|old| old.rect != area.rect);
        self.0.push(area);
        if self.0.len() <= MAX_TOUCH_AREAS {
            return true;
        }
        let is_hidden = |&index: &usize| self.0[index + 1..].iter().any(|newer| newer.rect.covers(self.0[index].rect));
        let hidden = (0..MAX_TOUCH_AREAS).find(is_hidden);
        self.0.remove(hidden.unwrap_or(MAX_TOUCH_AREAS));
        hidden.is_some()
    }

    pub(super) fn index_at(&self, x: i32, y: i32) -> Option<usize> {
        self.0.iter().rposition(|area| area.rect.contains(x, y))
    }

    pub(super) fn switch_with_code(&self, code: u8) -> Option<usize> {
        self.0.iter().rposition(|area| area.has_code(code) && area.switch().is_some())
    }

    /// Switching one on switches off the rest of its group. It is `shown` unless inversion is off.
    pub(super) fn set_switch(&mut self, index: usize, on: bool, shown: bool, canvas: &mut Canvas) {
        let group = self.0[index].switch().map(|switch| switch.group).filter(|&group| on && group != 0);
        for (other, area) in self.0.iter_mut().enumerate() {
            if other == index || area.switch().is_some_and(|switch| Some(switch.group) == group) {
                area.set_switch(on && other == index, shown, canvas);
            }
        }
    }

    pub(super) fn reachable(&self, screen: Rect) -> Vec<Key> {
        let describe = |(index, area): (usize, &TouchArea)| {
            let shown = area.rect.clip(screen);
            let is_free = |&(x, y): &(i32, i32)| shown.contains(x, y) && self.index_at(x, y) == Some(index);
            let kind = match area.role {
                Role::Key => KeyKind::Key,
                Role::Switch(Switch { on, .. }) => KeyKind::Switch { on },
                Role::Menu(_) => KeyKind::Menu,
                Role::Bar(number) => KeyKind::Bar { number },
                Role::Drawing { .. } => KeyKind::Drawing,
                Role::Free => KeyKind::Free,
            };
            let at = [middle(shown)].into_iter().chain(shown.points()).find(is_free)?;
            let label = area.label.as_deref().unwrap_or_default().to_owned();
            Some(Key { area: area.rect, at, kind, down: area.down, up: area.up, label, field: None })
        };
        self.0.iter().enumerate().filter_map(describe).collect()
    }
}
