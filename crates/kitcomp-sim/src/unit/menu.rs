use kitcomp_device::{Align, Command, MacroKind, Op, Rect, TextFlow, TextStyle};

use super::Unit;
use super::text::Ink;
use crate::pattern::Pattern;

/// From the box's edge to its text, frame included: along the lines, and across them.
const MARGIN_ALONG: i32 = 3;
const MARGIN_ACROSS: i32 = 2;

pub(super) struct Menu {
    area: Rect,
    items: Vec<Rect>,
    /// From 0.
    chosen: usize,
}

impl Unit {
    pub(super) fn menu_command(&mut self, command: &Command) {
        match command.spec.op {
            Op::Menu { rotated } => self.open_menu(command, rotated),
            Op::MenuNext => self.choose_item(|chosen| chosen + 1),
            Op::MenuPrevious => self.choose_item(|chosen| chosen.saturating_sub(1)),
            Op::InvertMenu => self.ram.menu.iter().for_each(|menu| self.ram.canvas.invert(menu.area)),
            Op::MenuSend => {
                let number = self.close_menu().map_or(0, |chosen| chosen.wrapping_add(1));
                self.send(&[number]);
            }
            Op::MenuCall => {
                if let Some(chosen) = self.close_menu() {
                    self.call_macro(MacroKind::Normal, command.args[0].wrapping_add(chosen));
                }
            }
            _ => drop(self.close_menu()),
        }
    }

    fn open_menu(&mut self, command: &Command, rotated: bool) {
        self.close_menu();
        let [x, y, item] = command.args_at(0).map(i32::from);
        let style = self.ram.text.style(&self.program);
        let widths: Vec<i32> = TextStyle::lines(command.tail).map(|line| style.line_width(line)).collect();
        // A row above each line keeps capitals clear of the edge of an inverted item.
        let (length, pitch) = (widths.iter().max().unwrap_or(&0) + 2 * MARGIN_ALONG, style.line_height() + 1);
        // Measured from the menu's corner, along its lines and across them.
        let rect = |along, across, length, depth| match rotated {
            true => Rect::sized(x + 1 - across - depth, y + along, depth, length),
            false => Rect::sized(x + along, y + across, length, depth),
        };
        let area = rect(0, 0, length, pitch * widths.len() as i32 + 2 * MARGIN_ACROSS);
        let items: Vec<_> =
            (0..widths.len() as i32).map(|row| rect(2, MARGIN_ACROSS + row * pitch, length - 4, pitch)).collect();
        let chosen = (item.max(1) as usize).min(items.len()) - 1;

        self.ram.clipboard = Some(self.ram.canvas.copy(area));
        self.ram.canvas.framed_fill(area, false, Pattern::WHITE);

        let flow = if rotated { TextFlow::Turned(Align::Start) } else { TextFlow::Across(Align::Start) };
        for (row, line) in (0..).zip(TextStyle::lines(command.tail)) {
            let corner = rect(MARGIN_ALONG, MARGIN_ACROSS + row * pitch + 1, 1, 1);
            self.write(flow, (corner.left, corner.top), line, Ink::PLAIN);
        }
        self.ram.canvas.invert(items[chosen]);
        self.ram.menu = Some(Menu { area, items, chosen });
    }

    fn choose_item(&mut self, pick: impl Fn(usize) -> usize) {
        if let Some(menu) = &mut self.ram.menu {
            self.ram.canvas.invert(menu.items[menu.chosen]);
            menu.chosen = pick(menu.chosen).min(menu.items.len() - 1);
            self.ram.canvas.invert(menu.items[menu.chosen]);
        }
    }

    /// Gives the index of the chosen item, if a menu was open.
    fn close_menu(&mut self) -> Option<u8> {
        let menu = self.ram.menu.take()?;
        self.paste_back();
        Some(menu.chosen as u8)
    }
}
