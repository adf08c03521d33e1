use std::sync::Arc;

use kitcomp_device::{Align, Command, MacroKind, Op, TextFlow, TextStyle};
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
    /// The screen before it, which knows who drew the background that the clipboard holds.
    beneath: Arc<Canvas>,
}

impl Unit {
    pub(super) fn menu_command(&mut self, command: &Command) {
        let canvas = &mut self.machine.display.canvas;
        match (command.spec.op, &mut self.ram.menu) {
            (Op::Menu { rotated }, _) => self.draw_menu(command, rotated),
            (Op::MenuNext, Some(open)) => open.menu.step(1, canvas),
            (Op::MenuPrevious, Some(open)) => open.menu.step(-1, canvas),
            (Op::InvertMenu, Some(open)) => canvas.invert(open.menu.area),
            (Op::MenuSend, _) => {
                self.machine.menu_choice = self.close_menu();
                self.machine.send(&[self.machine.menu_choice.map_or(0, |chosen| (chosen + 1) as u8)]);
            }
            (Op::MenuCall, _) => {
                self.machine.menu_choice = self.close_menu();
                if let Some(chosen) = self.machine.menu_choice {
                    self.machine.call_macro(Slot::Macro(MacroKind::Normal, command.args[0].wrapping_add(chosen as u8)));
                }
            }
            _ => drop(self.close_menu()),
        }
    }

    fn draw_menu(&mut self, command: &Command, rotated: bool) {
        self.close_menu();
        let [x, y, item] = command.args_at(0).map(i32::from);
        let (style, lines) = (self.ram.text.style(&self.machine.library), || TextStyle::lines(command.tail));
        let labels = lines().map(|line| readable(self.machine.model.family, line)).collect();
        let mut menu = Menu::of_kit(labels, (style.block(command.tail).0, style.line_height()), (x, y), rotated);

        let beneath = Arc::new(self.machine.display.canvas.clone());
        self.machine.display.copy(menu.area);
        self.machine.display.canvas.framed_fill(menu.area, false, Pattern::WHITE);
        let flow = if rotated { TextFlow::Turned(Align::Start) } else { TextFlow::Across(Align::Start) };
        for (item, line) in menu.items.iter().zip(lines()) {
            self.write(flow, item.text_corner(rotated), line, Ink::PLAIN);
        }
        menu.choose(Some(item.max(1) as usize - 1), &mut self.machine.display.canvas);
        self.ram.menu = Some(OpenMenu { menu, beneath });
    }

    /// Gives the index of the chosen item, if a menu was open.
    fn close_menu(&mut self) -> Option<usize> {
        let OpenMenu { menu, beneath } = self.ram.menu.take()?;
        self.machine.display.paste_back();
        self.machine.display.canvas.restore_origins(&beneath, menu.area);
        menu.chosen
    }
}
