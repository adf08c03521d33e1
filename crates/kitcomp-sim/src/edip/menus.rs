//! Menus: those that commands work, and those that a menu key opens.

use std::sync::Arc;

use kitcomp_device::edip::{self, Lettering};
use kitcomp_device::{Command, Direction, Element, MacroKind, Rect};

use super::EdipUnit;
use super::areas::{Role, TouchArea};
use super::drawing::{self, draw_cells, plain_words};
use super::reply::Reply;
use crate::behaviour::Finger;
use crate::canvas::{Canvas, Mode};
use crate::menu::Menu;
use crate::pattern::Pattern;

#[derive(Clone)]
pub(super) struct Menus {
    pub(super) open: Option<OpenMenu>,
    /// Otherwise the host is asked first.
    open_by_themselves: bool,
    /// The key whose menu is to open, and whether the host has been asked.
    wanted: Option<(TouchArea, bool)>,
}

#[derive(Clone)]
pub(super) struct OpenMenu {
    pub(super) menu: Menu,
    beneath: Arc<Canvas>,
    /// The key that opened it, if one did.
    key: Option<TouchArea>,
    /// Whether a finger has touched the menu since then.
    is_touched: bool,
}

impl Menus {
    pub(super) fn new() -> Self {
        Self { open: None, open_by_themselves: true, wanted: None }
    }

    /// For when the screen is wiped, so that no old background comes back.
    pub(super) fn forget_touch_menu(&mut self) {
        self.open.take_if(|open| open.key.is_some());
    }
}

impl EdipUnit {
    pub(super) fn open_by_command(&mut self, command: &Command) {
        let [x, y, item] = command.args_at(0);
        self.draw_menu(command.tail, self.lettering(Element::Menu), None, |_| (x.into(), y.into()));
        self.choose_item(Some(item.saturating_sub(1).into()));
    }

    /// Commands do not work a menu that a key has opened.
    pub(super) fn step_menu_bar(&mut self, by: isize) {
        let open = self.ram.menus.open.iter_mut().filter(|open| open.key.is_none());
        open.for_each(|open| open.menu.step(by, &mut self.machine.display.canvas));
    }

    /// Closes a menu that a command has opened, and gives the item under its bar, from 0.
    pub(super) fn take_choice(&mut self) -> Option<u8> {
        let open = self.ram.menus.open.as_ref().filter(|open| open.key.is_none());
        self.machine.menu_choice = open.and_then(|open| open.menu.chosen);
        self.machine.menu_choice.map(|item| item as u8).inspect(|_| self.close_menu())
    }

    /// 0 asks the host before a menu key's menu opens, 1 does not, and 2 is the host's answer.
    pub(super) fn set_menu_opening(&mut self, value: u8) {
        if value < 2 {
            self.ram.menus.open_by_themselves = value == 1;
        } else if let Some((key, _)) = self.ram.menus.wanted.take() {
            self.open_touch_menu(key);
        }
    }

    pub(super) fn choose_item(&mut self, item: Option<usize>) {
        self.ram.menus.open.iter_mut().for_each(|open| open.menu.choose(item, &mut self.machine.display.canvas));
    }

    /// The menu opens once the key's touch macro has run.
    pub(super) fn want_menu(&mut self, key: TouchArea) {
        self.ram.menus.wanted = Some((key, false));
    }

    pub(super) fn step_menu(&mut self) -> bool {
        let Some((key, _)) = self.ram.menus.wanted.take_if(|(_, asked)| !*asked) else { return false };
        if self.ram.menus.open_by_themselves {
            self.open_touch_menu(key);
        } else {
            self.ram.menus.wanted = Some((key, true));
            self.reply(Reply::MenuWanted, &[]);
        }
        true
    }

    /// The menu key whose menu is open.
    pub(super) fn open_menu_key(&self) -> Option<&TouchArea> {
        self.ram.menus.open.as_ref()?.key.as_ref()
    }

    pub(super) fn has_touch_menu(&self) -> bool {
        self.open_menu_key().is_some()
    }

    /// The bar follows the finger, and lifting it there chooses. A touch elsewhere cancels.
    pub(super) fn work_menu(&mut self, finger: Finger) {
        let Some(OpenMenu { menu, key: Some(key), is_touched, .. }) = &mut self.ram.menus.open else { return };
        let (Role::Menu(definition), cancelled) = (&key.role, key.up) else { return };
        self.machine.display.canvas.author = key.origin.clone();
        match (finger, menu.chosen) {
            (Finger::Down(x, y), _) if !menu.area.contains(x, y) => {
                self.close_menu();
                self.report_key(cancelled);
            }
            (Finger::Down(x, y) | Finger::Move(x, y), _) => {
                *is_touched |= matches!(finger, Finger::Down(..));
                if *is_touched || self.ram.touch.held.is_some() {
                    let item = menu.items.iter().position(|item| item.area.contains(x, y));
                    self.choose_item(item);
                }
            }
            (Finger::Up, None) => (*is_touched, self.ram.touch.held) = (false, None),
            (Finger::Up, Some(item)) => {
                let code = definition.first_code.wrapping_add(item as u8);
                (self.machine.menu_choice, self.ram.touch.held) = (Some(item), None);
                self.close_menu();
                if !self.start_touched_macro(MacroKind::Menu, code) {
                    self.reply(Reply::MenuItem, &[code]);
                }
            }
        }
    }

    /// A menu goes with its key.
    pub(super) fn close_menu_of(&mut self, is_meant: impl Fn(&TouchArea) -> bool) {
        self.ram.menus.wanted.take_if(|(key, _)| is_meant(key));
        if self.open_menu_key().is_some_and(is_meant) {
            self.close_menu();
        }
    }

    /// It opens beside its key, and is moved as far as it takes to be on the screen.
    fn open_touch_menu(&mut self, key: TouchArea) {
        let Role::Menu(definition) = key.role.clone() else { return };
        if definition.items.is_empty() {
            return;
        }
        let (screen, beside) = (self.machine.model.screen(), key.rect);
        self.machine.display.canvas.author = key.origin.clone();
        self.draw_menu(&definition.items, definition.lettering, Some(key), |size| {
            let (left, top) = match definition.opens {
                Direction::Down => (beside.left, beside.bottom + 1),
                Direction::Up => (beside.left, beside.top - size.height()),
                Direction::Right => (beside.right + 1, beside.top),
                Direction::Left => (beside.left - size.width(), beside.top),
            };
            let left = left.min(screen.width() - size.width()).max(0);
            let top = top.min(screen.height() - size.height()).max(0);
            (left - size.left, top - size.top)
        });
    }

    /// `corner` is given the menu's box as it would lie with its corner at 0,0.
    fn draw_menu(
        &mut self,
        items: &[u8],
        lettering: Lettering,
        key: Option<TouchArea>,
        corner: impl Fn(Rect) -> (i32, i32),
    ) {
        self.close_menu();
        let style = drawing::style(&self.machine.library, lettering);
        let layout = style.menu(corner(style.menu((0, 0), items).area), items);
        let labels = edip::lines(items).map(|line| plain_words(line, style.font));
        let menu = Menu { by_touch: key.is_some(), ..Menu::new(layout.area, labels.zip(layout.items)) };

        let canvas = &mut self.machine.display.canvas;
        let beneath = Arc::new(canvas.clone());
        canvas.framed_fill(menu.area, false, Pattern::WHITE);
        draw_cells(canvas, &style, &layout.cells, Mode::Set.into());
        self.ram.menus.open = Some(OpenMenu { menu, beneath, key, is_touched: false });
    }

    pub(super) fn close_menu(&mut self) {
        if let Some(OpenMenu { menu, beneath, .. }) = self.ram.menus.open.take() {
            self.machine.display.canvas.restore(&beneath, menu.area);
        }
    }
}
