use kitcomp_device::edip::{EdipOp, Lettering, Setting, Writing};
use kitcomp_device::{Command, Direction, Family, Model, Op, Rect, Zoom};

use super::survey::{Survey, is_setting};
use super::texts::Writer;

/// What is known of the settings for one kind of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Pen {
    pub(super) font: Option<u8>,
    zoom: Option<Zoom>,
    spacing: Option<u8>,
    pub(super) turned: Option<bool>,
}

impl Pen {
    /// The settings that give the smallest upright text. What is too large in these is so in any.
    pub(super) fn least(self) -> Lettering {
        let mut least = Lettering::POWER_ON;
        least.zoom = self.zoom.unwrap_or(least.zoom);
        least.spacing = self.spacing.unwrap_or(least.spacing);
        least
    }

    fn common(self, other: Self) -> Self {
        Self {
            font: agreed(self.font, other.font),
            zoom: agreed(self.zoom, other.zoom),
            spacing: agreed(self.spacing, other.spacing),
            turned: agreed(self.turned, other.turned),
        }
    }
}

/// What is known of a unit's settings. `None` is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// By `Writing`. Only the eDIP uses more than the first.
    pens: [Pen; 3],
    terminal_font: Option<u8>,
    /// The way that an IC6963 writes.
    pub(super) direction: Option<Direction>,
    pub(super) picture_zoom: Option<Zoom>,
    pub(super) picture_quarters: Option<u8>,
    /// A bit for each bar that is defined.
    pub(super) bars: Option<u64>,
    pub(super) screen: Option<Rect>,
}

impl State {
    /// The state in which a host may call a macro.
    pub(super) fn unknown(model: &Model, survey: &Survey) -> Self {
        Self {
            pens: survey.turns_text.map(|turns| Pen { turned: (!turns).then_some(false), ..Pen::default() }),
            terminal_font: model.power_on_font().filter(|_| model.family == Family::Edip),
            picture_quarters: (!survey.turns_pictures).then_some(0),
            screen: (!survey.resizes).then_some(model.screen()),
            ..Self::default()
        }
    }

    pub(super) fn power_on(model: &Model) -> Self {
        let (font, Lettering { zoom, spacing, turned, .. }) = (model.power_on_font(), Lettering::POWER_ON);
        Self {
            pens: [Pen { font, zoom: Some(zoom), spacing: Some(spacing), turned: Some(turned) }; 3],
            terminal_font: font,
            direction: Some(Direction::Right),
            picture_zoom: Some(Zoom::NONE),
            picture_quarters: Some(0),
            bars: Some(0),
            screen: Some(model.screen()),
        }
    }

    /// What is still known of this state after any of the program's macros have run.
    pub(super) fn lasting(self, survey: &Survey) -> Self {
        let start = Self { bars: None, screen: self.screen.filter(|_| !survey.resizes), ..self };
        survey.settings.iter().fold(start, |state, command| {
            let mut changed = state;
            changed.apply(command);
            state.common(changed)
        })
    }

    /// What holds in both states.
    pub(super) fn common(self, other: Self) -> Self {
        Self {
            pens: std::array::from_fn(|index| self.pens[index].common(other.pens[index])),
            terminal_font: agreed(self.terminal_font, other.terminal_font),
            direction: agreed(self.direction, other.direction),
            picture_zoom: agreed(self.picture_zoom, other.picture_zoom),
            picture_quarters: agreed(self.picture_quarters, other.picture_quarters),
            bars: agreed(self.bars, other.bars),
            screen: agreed(self.screen, other.screen),
        }
    }

    pub(super) fn pen(&self, writer: Writer) -> Pen {
        match writer {
            Writer::Pen(writing) => self.pens[writing as usize],
            Writer::Terminal => Pen { font: self.terminal_font, ..Pen::default() },
        }
    }

    pub(super) fn apply(&mut self, command: &Command) {
        let [a, b, c] = command.args_at(0);
        match command.spec.op {
            Op::Font => {
                let pen = &mut self.pens[Writing::Text as usize];
                (pen.font, pen.zoom) = (Some(a), Some(Zoom { x: b, y: c }));
            }
            Op::TerminalFont => self.terminal_font = Some(a),
            Op::TextModeTowards(direction) => self.direction = Some(direction),
            Op::PictureAngle => self.picture_quarters = Some(a),
            Op::Edip(EdipOp::PictureZoom) => self.picture_zoom = Some(Zoom { x: a, y: b }),
            Op::DefineBar(_) => self.bars = self.bars.map(|bars| bars | 1 << a),
            Op::Edip(EdipOp::DeleteBar) => self.bars = self.bars.map(|bars| bars & !(1 << a)),
            Op::Resize => self.screen = Some(Rect::sized(0, 0, if a == 0 { 256 } else { a.into() }, b.into())),
            op => {
                let Some((writing, setting)) = op.lettering() else { return };
                let (pen, sound) = (&mut self.pens[writing as usize], command.is_certain());
                match setting {
                    Setting::Font => pen.font = sound.then_some(a),
                    Setting::Zoom => pen.zoom = sound.then_some(Zoom { x: a, y: b }),
                    Setting::Spacing => pen.spacing = Some(a),
                    Setting::Angle => pen.turned = sound.then_some(a != 0),
                }
            }
        }
    }
}

fn agreed<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<T> {
    if one == other { one } else { None }
}

/// Whether a command has a say in the state, so that nothing is known after a faulty one.
pub(crate) fn steers(op: Op) -> bool {
    is_setting(op) || matches!(op, Op::DefineBar(_) | Op::Resize | Op::Call(_) | Op::MenuCall)
}
