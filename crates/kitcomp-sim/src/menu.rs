//! An open menu and its bar, which moves alike on all units. The sizes here are a KIT's.

use kitcomp_device::Rect;

use crate::canvas::Canvas;

/// From the box's edge to its items: the frame and a gap.
const MARGIN: i32 = 2;
/// Above and beside an item's text, to keep it clear of the edge of the bar.
const PADDING: i32 = 1;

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

impl MenuItem {
    /// Where its text starts: the top left corner, or the top right one if the menu is turned.
    pub(crate) fn text_corner(&self, turned: bool) -> (i32, i32) {
        (if turned { self.area.right - PADDING } else { self.area.left + PADDING }, self.area.top + PADDING)
    }
}

impl Menu {
    /// A menu with no bar yet.
    pub(crate) fn new(area: Rect, items: impl Iterator<Item = (String, Rect)>) -> Self {
        let items = items.map(|(label, area)| MenuItem { label, area }).collect();
        Self { area, items, chosen: None, by_touch: false }
    }

    /// Lays out a KIT's items, whose lines have this greatest width and height. A menu that is turned
    /// hangs to the left of its corner.
    pub(crate) fn of_kit(labels: Vec<String>, (width, height): (i32, i32), (x, y): (i32, i32), turned: bool) -> Self {
        let place = |along, across, length, depth| match turned {
            true => Rect::sized(x + 1 - across - depth, y + along, depth, length),
            false => Rect::sized(x + along, y + across, length, depth),
        };
        let (length, pitch) = (width + 2 * PADDING, height + PADDING);
        let area = place(0, 0, length + 2 * MARGIN, pitch * labels.len() as i32 + 2 * MARGIN);
        let item = |(row, label)| (label, place(MARGIN, MARGIN + row * pitch, length, pitch));
        Self::new(area, (0i32..).zip(labels).map(item))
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
