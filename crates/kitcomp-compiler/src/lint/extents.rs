//! What runs off the screen.

use kitcomp_device::edip::{Anchor, EdipOp, Face, TouchOp};
use kitcomp_device::{Align, Attribute, Direction, Element, Family, Meaning, Op, Rect, TextFlow, TextStyle, Zoom};
use kitcomp_eeprom::Slot;

use super::state::State;
use super::subject::{Site, Subject};
use super::texts;
use crate::{Code, Diagnostic};

pub(super) fn off_screen(subject: &Subject, site: &Site, state: &State) -> Option<Diagnostic> {
    let screen = state.screen?;
    stray_coordinate(subject, site, screen).or_else(|| {
        let (what, area) = extent(subject, site, state).filter(|&(_, area)| !screen.covers(area))?;
        let style = |font, Zoom { x, y }| format!("in {} at zoom {x}x{y}", subject.name(Slot::Font(font)));
        let what = match what {
            Drawn::Cursor => "cursor".to_owned(),
            Drawn::Picture => "picture".to_owned(),
            Drawn::Text(font, zoom) => format!("text, {},", style(font, zoom)),
            Drawn::Menu(font, zoom) => format!("menu, {},", style(font, zoom)),
        };
        let help = format!("the screen is {screen}; move it or make it smaller");
        Some(
            Code::OffScreen
                .at(site.location, format!("the {what} covers {area}, and so runs off the screen"))
                .help(help),
        )
    })
}

fn stray_coordinate(subject: &Subject, site: &Site, screen: Rect) -> Option<Diagnostic> {
    let (params, args) = (site.command.spec.params, site.command.args);
    let index = params.iter().zip(args).position(|(param, &value)| match param.meaning {
        Meaning::X => i32::from(value) > screen.right,
        Meaning::Y => i32::from(value) > screen.bottom,
        _ => false,
    })?;
    let (last, line, constant) = if params[index].meaning == Meaning::X {
        (screen.right, "column", "XMAX")
    } else {
        (screen.bottom, "row", "YMAX")
    };
    let message = format!("`{}` is {}, which is off the screen", params[index].name, args[index]);
    let help = format!("the last {line} is {last}, or `{constant}`");
    Some(Code::OffScreen.at(subject.operand(site, index), message).help(help))
}

enum Drawn {
    Cursor,
    Picture,
    Text(u8, Zoom),
    Menu(u8, Zoom),
}

fn extent(subject: &Subject, site: &Site, state: &State) -> Option<(Drawn, Rect)> {
    let [x, y] = site.command.args_at(0).map(i32::from);
    match site.command.spec.op {
        Op::Picture | Op::StoredPicture => {
            let (width, height) = picture_size(subject, site, state.smallest(subject.model).zoom(Element::Picture))?;
            let anchor = Anchor::new((x, y), state.angle(Element::Picture)?);
            Some((Drawn::Picture, anchor.area(Rect::sized(0, 0, width, height))))
        }
        // Whether a key's picture is zoomed or turned is not published.
        Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Picture))) if state.angle(Element::Picture) == Some(0) => {
            let (width, height) = picture_size(subject, site, Zoom::NONE)?;
            Some((Drawn::Picture, Rect::sized(x, y, width, height)))
        }
        // The eDIP's terminal has one size, so the table has its ranges.
        Op::MoveCursor if subject.model.family != Family::Edip => {
            let font = subject.font(state.font(Element::Terminal)?)?;
            let (width, height) = (font.max_width() as i32, font.height() as i32);
            Some((Drawn::Cursor, Rect::sized((x - 1) * width, (y - 1) * height, width, height)))
        }
        Op::Text(flow) => text_extent(subject, site, state, flow),
        Op::Menu { rotated: false } => text_extent(subject, site, state, TextFlow::Across(Align::Start)),
        Op::Menu { rotated: true } => text_extent(subject, site, state, TextFlow::Turned(Align::Start)),
        Op::DirectedText if state.knows(Element::Text, Attribute::Direction) => {
            text_extent(subject, site, state, TextFlow::Towards(state.smallest(subject.model).direction()))
        }
        Op::Character => text_extent(subject, site, state, TextFlow::Towards(Direction::Right)),
        _ => None,
    }
}

/// The width and height of the picture that a command holds or names.
pub(super) fn picture_size(subject: &Subject, site: &Site, zoom: Zoom) -> Option<(i32, i32)> {
    let (width, height) = match site.command {
        command if command.spec.op == Op::Picture => (command.tail[0].into(), command.tail[1].into()),
        command => {
            let picture = subject.macros.program.picture(command.args[2])?;
            (picture.width() as i32, picture.height() as i32)
        }
    };
    Some((width * i32::from(zoom.x), height * i32::from(zoom.y)))
}

fn text_extent(subject: &Subject, site: &Site, state: &State, flow: TextFlow) -> Option<(Drawn, Rect)> {
    let (text, [x, y]) = (texts::of(&site.command).pop()?, site.command.args_at(0).map(i32::from));
    let (number, lettering) = (state.font(text.element)?, state.smallest(subject.model).lettering(text.element));
    let font = subject.font(number)?;
    let area = match (flow, subject.model.family) {
        (_, Family::Edip) if !state.knows(text.element, Attribute::Angle) => return None,
        (TextFlow::Across(align), Family::Edip) => {
            let style = lettering.style(font);
            if matches!(site.command.spec.op, Op::Menu { .. }) {
                return Some((Drawn::Menu(number, lettering.zoom), style.menu((x, y), text.bytes).area));
            }
            style.place(align, (x, y), text.bytes).into_iter().map(|cell| cell.area).reduce(Rect::union)?
        }
        _ => {
            let cells = TextStyle { font, zoom: lettering.zoom }.place(flow, (x, y), text.bytes);
            cells.into_iter().map(|(_, cell)| cell).reduce(Rect::union)?
        }
    };
    Some((Drawn::Text(number, lettering.zoom), area))
}
