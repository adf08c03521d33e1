//! The commands of page 15, which define touch areas and set how they answer.

use std::collections::VecDeque;
use std::sync::Arc;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::edip::{Face, KeyKind, Label, MAX_TOUCH_AREAS, MenuKey, TouchOp};
use kitcomp_device::{Attribute, Command, Element, Rect};

use super::EdipUnit;
use super::areas::{Areas, Inversion, Role, Switch, TouchArea, TouchMenu};
use super::drawing::{self, draw_cells, plain_words};
use super::frame::Frame;
use super::reply::Reply;
use crate::behaviour::Finger;
use crate::canvas::Mode;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BarReporting {
    Never,
    WhenLetGo,
    Always,
}

#[derive(Clone)]
pub(super) struct TouchPanel {
    pub(super) areas: Areas,
    pub(super) enabled: bool,
    pub(super) inverts: bool,
    pub(super) beeps: bool,
    pub(super) bar_reporting: BarReporting,
    group: u8,
    /// The area under the finger, and where the finger last was.
    pub(super) held: Option<(TouchArea, (i32, i32))>,
    /// What the finger did while a macro ran.
    pub(super) waiting: VecDeque<Finger>,
}

impl TouchPanel {
    pub(super) fn new() -> Self {
        Self {
            areas: Areas::default(),
            enabled: true,
            inverts: true,
            beeps: true,
            bar_reporting: BarReporting::WhenLetGo,
            group: 0,
            held: None,
            waiting: VecDeque::new(),
        }
    }

    /// Gives the rectangles of those that went. One that is held reports nothing more.
    pub(super) fn remove(&mut self, is_meant: impl Fn(&TouchArea) -> bool) -> Vec<Rect> {
        self.held.take_if(|(area, _)| is_meant(area));
        self.areas.0.extract_if(.., |area| is_meant(area)).map(|area| area.rect).collect()
    }

    pub(super) fn move_bar(&mut self, number: u8, rect: Rect) {
        self.areas.0.iter_mut().filter(|area| area.is_bar(number)).for_each(|area| area.rect = rect);
    }
}

impl EdipUnit {
    pub(super) fn touch_command(&mut self, op: TouchOp, command: &Command) {
        let ([first, second, third], rect) = (command.args_at(0), command.area_at(0));
        let (panel, canvas) = (&mut self.ram.touch, &mut self.machine.display.canvas);
        let author = canvas.author.clone();
        match op {
            TouchOp::Key(kind, face) => {
                let switch = Switch { group: panel.group, on: false, looks_on: false };
                let role = if kind == KeyKind::Switch { Role::Switch(switch) } else { Role::Key };
                self.define_key(command, face, role, Label::parse(command.tail));
            }
            TouchOp::MenuKey => {
                let (key, lettering) = (MenuKey::parse(command.tail), self.lettering(Element::Menu));
                let menu =
                    TouchMenu { opens: key.opens, items: key.items.to_vec(), first_code: command.args[6], lettering };
                self.define_key(command, Face::Framed, Role::Menu(Arc::new(menu)), key.label);
            }
            TouchOp::DrawingArea => {
                let width = command.args[4].max(1).into();
                self.add_area(command, TouchArea::new(rect, Role::Drawing { width }, author));
            }
            TouchOp::FreeArea => self.add_area(command, TouchArea::new(rect, Role::Free, author)),
            TouchOp::Bar => {
                if let Some(bar) = self.bar(first) {
                    self.add_area(command, TouchArea::new(bar.area, Role::Bar(first), author));
                }
            }
            TouchOp::RemoveByCode => self.remove_areas(second != 0, |area| first == 0 || area.has_code(first)),
            TouchOp::RemoveAt => {
                let found = panel.areas.index_at(first.into(), second.into()).map(|index| panel.areas.0[index].rect);
                self.remove_areas(third != 0, |area| Some(area.rect) == found);
            }

            // The machine keeps this with the other settings.
            TouchOp::Frame => {}
            TouchOp::RadioGroup => panel.group = first,
            TouchOp::SetSwitch => match panel.areas.switch_with_code(first) {
                Some(index) => panel.areas.set_switch(index, second != 0, true, canvas),
                None => self.machine.ignore(command, "no switch has that code"),
            },
            TouchOp::SendSwitch => {
                let switch = panel.areas.switch_with_code(first).and_then(|index| panel.areas.0[index].switch());
                self.reply(Reply::Switch, &[first, switch.is_some_and(|switch| switch.on).into()]);
            }
            TouchOp::SendGroup => {
                let is_on = |area: &&TouchArea| area.switch().is_some_and(|switch| switch.on && switch.group == first);
                let code = panel.areas.0.iter().find(is_on).map_or(0, |area| area.down);
                self.reply(Reply::Group, &[first, code]);
            }
            TouchOp::BarReporting => {
                panel.bar_reporting =
                    [BarReporting::Never, BarReporting::WhenLetGo, BarReporting::Always][usize::from(first)]
            }
            TouchOp::Enable => {
                panel.enabled = first != 0;
                panel.held.take_if(|_| first == 0);
            }
            TouchOp::Adjust => self.machine.ignore(command, "a simulated touch panel needs no adjustment"),
        }
    }

    pub(super) fn invert_key(&mut self, code: u8) {
        let keys = self.ram.touch.areas.0.iter().filter(|area| area.has_code(code));
        keys.for_each(|key| key.invert(&mut self.machine.display.canvas));
    }

    fn define_key(&mut self, command: &Command, face: Face, role: Role, label: Label) {
        let (library, canvas) = (&self.machine.library, &mut self.machine.display.canvas);
        let (rect, inversion, mode, [down, up]) = match face {
            Face::Framed => {
                let rect = command.area_at(0);
                let frame = Frame::new(self.machine.display.settings[(Element::Label, Attribute::Frame)], rect);
                frame.iter().for_each(|frame| frame.draw(canvas, Mode::Replace));
                let mode = if frame.is_some_and(|frame| frame.has_dark_face) { Mode::Clear } else { Mode::Set };
                (rect, frame.map_or(Inversion::Whole, Inversion::Face), mode, command.args_at(4))
            }
            Face::Picture => {
                let [x, y, number] = command.args_at(0);
                let Some(picture) = library.picture(number) else {
                    return self.machine.miss_picture(number);
                };
                let (width, height) = (picture.width(), picture.height());
                canvas.paste(picture, x.into(), y.into());
                let inversion = library.program.pressed_picture(number).map_or(Inversion::Whole, |pressed| {
                    Inversion::Button(Arc::new(Bitmap::from_fn(width, height, |x, y| {
                        picture.get(x, y) != pressed.get(x, y)
                    })))
                });
                (
                    Rect::sized(x.into(), y.into(), width as i32, height as i32),
                    inversion,
                    Mode::Invert,
                    command.args_at(3),
                )
            }
        };
        // A switch in a radio group has no up code.
        let up = if matches!(role, Role::Switch(Switch { group: 1.., .. })) { 0 } else { up };
        let style = drawing::style(library, self.machine.display.settings.lettering(Element::Label));
        draw_cells(canvas, &style, &label.place(&style, rect), mode.into());
        let (label, origin) = (Some(plain_words(label.text, style.font).into()), canvas.author.clone());
        self.add_area(command, TouchArea { rect, role, down, up, label, inversion, origin });
    }

    fn add_area(&mut self, command: &Command, area: TouchArea) {
        if !self.ram.touch.areas.add(area) {
            let text = format!("`{}` takes no touch: there are {MAX_TOUCH_AREAS} touch areas already", command.head());
            self.machine.journal.notice(text);
        }
    }

    fn remove_areas(&mut self, erase: bool, is_meant: impl Fn(&TouchArea) -> bool) {
        self.close_menu_of(&is_meant);
        for rect in self.ram.touch.remove(is_meant).into_iter().filter(|_| erase) {
            self.machine.display.canvas.clear(rect);
        }
    }
}
