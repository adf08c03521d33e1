//! Which screens are pages, and which are variants of a page: the same page with a message, a menu or a switch changed.

use kitcomp_bitmap::Bitmap;
use kitcomp_sim::Panel;

use super::choice::is_plain_field;
use super::findings::Screen;
use super::fingerprint::{Layout, corners};

/// The keys that the source has made on each screen, in the order of the screens.
#[derive(Default)]
pub(super) struct Pages(Vec<Layout>);

impl Pages {
    /// Gives the index of the page that `new` belongs to. It is about to be added to `screens`, `unit` shows it, and
    /// `was_cleared` says whether the step to it cleared the screen.
    pub(super) fn add(&mut self, screens: &[Screen], new: &Screen, unit: &dyn Panel, was_cleared: bool) -> usize {
        let keys = match &new.from {
            // An open menu may hide the keys of its page.
            Some((from, _)) if unit.menu().is_some() && !was_cleared => self.0[*from].clone(),
            _ => made_keys(unit),
        };
        self.0.push(keys);
        let own_index = screens.len();
        let Some((from, _)) = new.from else { return own_index };
        let (before, keys) = (&screens[from], &self.0[own_index]);
        let has_same_keys = !keys.is_empty() && *keys == self.0[from];
        let is_redrawn = || !has_same_keys && unit.menu().is_none() && is_mostly_gone(&before.picture, &new.picture);
        if !(was_cleared || replaces_keys(&self.0[from], keys) || is_redrawn()) {
            return before.page;
        }
        // A macro that draws its page afresh for each change makes variants too.
        let is_same_page = |&index: &usize| screens[index].name == new.name && self.0[index] == *keys;
        match (0..own_index).find(is_same_page) {
            Some(same) => screens[same].page,
            None if new.is_combination => before.page,
            None => own_index,
        }
    }
}

fn made_keys(unit: &dyn Panel) -> Layout {
    let keys = unit.keys().into_iter().filter(|key| !is_plain_field(key, unit));
    let mut layout: Layout = keys.map(|key| (corners(key.area), key.down, key.up)).collect();
    layout.sort_unstable();
    layout
}

/// Whether some touch areas have gone, and others have come.
fn replaces_keys(before: &Layout, after: &Layout) -> bool {
    let has_more = |these: &Layout, those: &Layout| these.iter().any(|key| those.iter().all(|other| other.0 != key.0));
    has_more(before, after) && has_more(after, before)
}

/// Whether more than half of the dark pixels have become light.
fn is_mostly_gone(before: &Bitmap, after: &Bitmap) -> bool {
    let dark = before.pixels().iter().filter(|&&was_dark| was_dark).count();
    let gone = before.pixels().iter().zip(after.pixels()).filter(|&(&was_dark, &is_dark)| was_dark && !is_dark).count();
    2 * gone > dark
}
