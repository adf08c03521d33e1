use std::sync::Arc;

use kitcomp_device::{Command, Element, KitMenu, MacroKind, TextStyle};
use kitcomp_eeprom::Slot;

use super::Unit;
use super::text::Ink;
use crate::canvas::Canvas;
use crate::key::readable;
use crate::menu::Menu;
use crate::pattern::Pattern;

#[derive(Clone)]
pub(super) struct OpenMenu {
    pub(super) menu: Menu,
    /// The screen before it opened. The clipboard restores the pixels, and this restores which command drew each.
    beneath: Arc<Canvas>,
}

impl Unit {
    pub(super) fn send_menu_choice(&mut self) {
        self.machine.menu_choice = self.close_menu();
        self.machine.send(&[self.machine.menu_choice.map_or(0, |chosen| (chosen + 1) as u8)]);
    }

    /// `first` is the macro for the first item.
    pub(super) fn call_menu_choice(&mut self, first: u8) {
        self.machine.menu_choice = self.close_menu();
        if let Some(chosen) = self.machine.menu_choice {
            self.machine.call_macro(Slot::Macro(MacroKind::Normal, first.wrapping_add(chosen as u8)));
        }
    }

    pub(super) fn draw_menu(&mut self, command: &Command, rotated: bool) {
        self.close_menu();
        let [x, y, item] = command.args_at(0).map(i32::from);
        let layout = KitMenu::new(self.style(&self.machine.library, Element::Text), (x, y), rotated, command.tail);
        let lines = || (0..).zip(TextStyle::lines(command.tail));
        let items = lines().map(|(row, line)| (readable(self.machine.model.family, line), layout.item(row)));
        let mut menu = Menu::new(layout.area(0), items);

        let beneath = Arc::new(self.machine.display.canvas.clone());
        self.machine.display.copy(menu.area);
        self.machine.display.canvas.framed_fill(menu.area, false, Pattern::WHITE);
        for (row, line) in lines() {
            let (flow, at) = layout.text_anchor(row);
            self.write(flow, at, line, Ink::PLAIN);
        }
        menu.choose(Some(item.max(1) as usize - 1), &mut self.machine.display.canvas);
        self.ram.menu = Some(OpenMenu { menu, beneath });
    }

    /// Gives the index of the chosen item, if a menu was open.
    pub(super) fn close_menu(&mut self) -> Option<usize> {
        let OpenMenu { menu, beneath } = self.ram.menu.take()?;
        self.machine.display.paste_back();
        self.machine.display.canvas.restore_origins(&beneath, menu.area);
        menu.chosen
    }
}
