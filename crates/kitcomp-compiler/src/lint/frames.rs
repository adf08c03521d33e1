//! An eDIP's frames.

use kitcomp_device::edip::{EdipOp, Face, LAST_FRAME, PLAIN_FRAME, SMALLEST_FRAME, TouchOp};
use kitcomp_device::{Attribute, Command, Element, Op};

use super::state::State;
use super::subject::Site;
use crate::{Code, Diagnostic};

/// The number of the frame that a command draws around its key, if it draws one and that is known.
pub(super) fn of_key(command: &Command, state: &State) -> Option<u8> {
    let is_framed =
        matches!(command.spec.op, Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Framed) | TouchOp::MenuKey)));
    state.settings[(Element::Label, Attribute::Frame)].filter(|_| is_framed)
}

pub(super) fn too_small(site: &Site, state: &State) -> Option<Diagnostic> {
    let (frame, without) = match site.command.spec.op {
        Op::Edip(EdipOp::Frame { .. }) => (*site.command.args.last()?, "draw a plain rectangle"),
        // Most small keys have the frame of power-on, which has no corners to lose.
        _ => (of_key(&site.command, state).filter(|&frame| frame != PLAIN_FRAME)?, "choose frame 0"),
    };
    let area = site.command.area_at(0);
    let (width, height) = (area.width(), area.height());
    ((1..=LAST_FRAME).contains(&frame) && width.min(height) < SMALLEST_FRAME).then(|| {
        let message = format!(
            "frame {frame} is {width}x{height} pixels here, and the datasheet asks for at least {SMALLEST_FRAME}x{SMALLEST_FRAME}"
        );
        Code::DoubtfulValue.at(site.location, message).help(format!("make it larger, or {without}"))
    })
}
