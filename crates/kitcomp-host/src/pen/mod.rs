//! Texts, labels, menus and the terminal in fonts that the unit does not have. The C driver's
//! `glyphs.h` does the same.

mod glyphs;
mod menu;
mod terminal;

pub(crate) use glyphs::{Ink, Pen};
pub(crate) use menu::draw_menu;
pub(crate) use terminal::{steers_terminal, type_text};

pub(crate) const MENU_MARGIN: i32 = kitcomp_device::KitMenu::MARGIN;
