//! An open menu and its bar, which moves alike on all units.

use kitcomp_device::Rect;

use crate::canvas::Canvas;

/// An open menu.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Menu {
    pub area: Rect,
    pub items: Vec<MenuItem>,
    /// The item under the bar, from 0.
    pub chosen: Option<usize>,
    /// Whether a finger chooses from it. Other menus are worked by commands.
    pub by_touch: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MenuItem {
    pub label: String,
    pub area: Rect,
}

impl Menu {
    /// A menu with no bar yet.
    pub(crate) fn new(area: Rect, items: impl Iterator<Item = (String, Rect)>) -> Self {
        let items = items.map(|(label, area)| MenuItem { label, area }).collect();
        Self { area, items, chosen: None, by_touch: false }
    }

    /// Moves the bar to an item, or to the last if there is no such.
    pub(crate) fn choose(&mut self, item: Option<usize>, canvas: &mut Canvas) {
        let item = item.map(|item| item.min(self.items.len() - 1));
        if item != self.chosen {
            [self.chosen, item].into_iter().flatten().for_each(|item| canvas.invert(self.items[item].area));
            self.chosen = item;
        }
    }

    pub(crate) fn step(&mut self, by: isize, canvas: &mut Canvas) {
        self.choose(Some(self.chosen.map_or(0, |item| item.saturating_add_signed(by))), canvas);
    }
}
