use kitcomp_device::{Command, Direction, Family, Model, Op, Zoom};

use super::references::Survey;

/// What is known of a unit's settings. `None` is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) font: Option<u8>,
    pub(super) zoom: Option<Zoom>,
    pub(super) terminal_font: Option<u8>,
    /// The way that an IC6963 or eDIP writes.
    pub(super) direction: Option<Direction>,
    /// A bit for each bar that is defined.
    pub(super) bars: Option<u64>,
    pub(super) screen: Option<(i32, i32)>,
}

impl State {
    /// The state in which a host may call a macro.
    pub(super) fn unknown(model: &Model, survey: &Survey) -> Self {
        Self {
            screen: (!survey.resizes).then_some((model.width.into(), model.height.into())),
            direction: (model.family == Family::Edip && !survey.turns_text).then_some(Direction::Right),
            ..Self::default()
        }
    }

    pub(super) fn power_on(model: &Model) -> Self {
        Self {
            font: model.power_on_font(),
            zoom: Some(Zoom::NONE),
            terminal_font: model.power_on_font(),
            direction: Some(Direction::Right),
            bars: Some(0),
            screen: Some((model.width.into(), model.height.into())),
        }
    }

    pub(super) fn apply(&mut self, command: &Command) {
        let [a, b, c] = command.args_at(0);
        match command.spec.op {
            Op::Font => (self.font, self.zoom) = (Some(a), Some(Zoom { x: b, y: c })),
            Op::FontOnly => self.font = Some(a),
            Op::ZoomOnly => self.zoom = Some(Zoom { x: a, y: b }),
            Op::TerminalFont => self.terminal_font = Some(a),
            Op::TextModeTowards(direction) => self.direction = Some(direction),
            // Where a turned eDIP text lands is not known here.
            Op::TextAngle => self.direction = (a == 0).then_some(Direction::Right),
            Op::DefineBar(_) => self.bars = self.bars.map(|bars| bars | 1 << a),
            Op::Resize => self.screen = Some((if a == 0 { 256 } else { a.into() }, b.into())),
            _ => {}
        }
    }
}

/// Whether a command has a say in the state, so that nothing is known after a faulty one.
pub(crate) fn steers(op: Op) -> bool {
    let sets_text = matches!(
        op,
        Op::Font | Op::FontOnly | Op::ZoomOnly | Op::TerminalFont | Op::TextModeTowards(_) | Op::TextAngle
    );
    sets_text || matches!(op, Op::DefineBar(_) | Op::Resize | Op::Call(_) | Op::MenuCall)
}
