//! What the checks know of a unit at a command.

use kitcomp_device::edip::EdipOp;
use kitcomp_device::{Attribute, Command, Element, Family, Model, Op, Rect, Settings};

use super::survey::Survey;

/// `None` is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) settings: Settings<Option<u8>>,
    /// A bit for each bar that is defined.
    pub(super) bars: Option<u64>,
    pub(super) screen: Option<Rect>,
}

impl State {
    pub(super) fn power_on(model: &Model) -> Self {
        let settings = Self::default().settings.combine(Settings::power_on(model), |_, value| Some(value));
        Self { settings, bars: Some(0), screen: Some(model.screen()) }
    }

    /// The state in which a host may call a macro. The host is taken to turn nothing, and to resize nothing.
    pub(super) fn unknown(model: &Model, survey: &Survey) -> Self {
        let lasting = Self::power_on(model).lasting(survey);
        let mut unknown = Self { screen: lasting.screen, ..Self::default() };
        let angles = [Element::Text, Element::Menu, Element::Label, Element::Picture].map(|it| (it, Attribute::Angle));
        let fixed_font = (model.family == Family::Edip).then_some((Element::Terminal, Attribute::Font));
        angles.into_iter().chain(fixed_font).for_each(|it| unknown.settings[it] = lasting.settings[it]);
        unknown
    }

    /// What is still known of this state after any of the program's macros have run.
    pub(super) fn lasting(mut self, survey: &Survey) -> Self {
        for (setting, value) in survey.settings.iter().flat_map(changes) {
            self.settings[setting] = agreed(self.settings[setting], value);
        }
        Self { bars: None, screen: self.screen.filter(|_| !survey.resizes), ..self }
    }

    /// What holds in both states.
    pub(super) fn common(self, other: Self) -> Self {
        let settings = self.settings.combine(other.settings, agreed);
        Self { settings, bars: agreed(self.bars, other.bars), screen: agreed(self.screen, other.screen) }
    }

    pub(super) fn font(&self, element: Element) -> Option<u8> {
        self.settings[(element, Attribute::Font)]
    }

    /// In quarter turns.
    pub(super) fn angle(&self, element: Element) -> Option<u8> {
        self.settings[(element, Attribute::Angle)]
    }

    /// The settings, where unknown as at power-on. Those give the smallest text, so what is too large is so in any.
    pub(super) fn smallest(&self, model: &Model) -> Settings {
        self.settings.combine(Settings::power_on(model), Option::unwrap_or)
    }

    pub(super) fn knows(&self, element: Element, attribute: Attribute) -> bool {
        self.settings[(element, attribute)].is_some()
    }

    pub(super) fn apply(&mut self, command: &Command) {
        changes(command).for_each(|(setting, value)| self.settings[setting] = value);
        let [a, b] = command.args_at(0);
        match command.spec.op {
            Op::DefineBar(_) => self.bars = self.bars.map(|bars| bars | 1 << a),
            Op::Edip(EdipOp::DeleteBar) => self.bars = self.bars.map(|bars| bars & !(1 << a)),
            Op::Resize => self.screen = Some(Rect::sized(0, 0, if a == 0 { 256 } else { a.into() }, b.into())),
            _ => {}
        }
    }
}

/// What an eDIP makes of a font, zoom or angle outside the printed range is not known.
fn changes<'a>(command: &Command<'a>) -> impl Iterator<Item = ((Element, Attribute), Option<u8>)> + use<'a> {
    let is_known = command.spec.op.lettering().is_none() || command.is_certain();
    let changes = command.changes().filter(|&((_, attribute), _)| bears_on_layout(attribute));
    changes.map(move |(setting, value)| (setting, (is_known || setting.1 == Attribute::Spacing).then_some(value)))
}

/// No check depends on the other attributes, and following them would only multiply the states.
fn bears_on_layout(attribute: Attribute) -> bool {
    !matches!(attribute, Attribute::Mode | Attribute::Pattern | Attribute::Flash)
}

fn agreed<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<T> {
    if one == other { one } else { None }
}

/// Whether a command can change the state, so that nothing is known after a faulty one.
pub(crate) fn steers(op: Op) -> bool {
    op.sets().is_some_and(|(_, attributes)| attributes.iter().copied().any(bears_on_layout))
        || matches!(op, Op::TextModeTowards(_) | Op::DefineBar(_) | Op::Resize | Op::Call(_) | Op::MenuCall)
}
