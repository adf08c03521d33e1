use crate::fonts::FontSet;
use crate::registers::Register;
use crate::step::Step;

/// What one command becomes.
#[derive(Default)]
pub(super) struct Lowered {
    pub(super) steps: Vec<Step>,
    pub(super) limitation: Option<Limitation>,
}

/// A way in which the steps may fall short of the command.
pub(super) struct Limitation {
    pub(super) when: When,
    pub(super) message: String,
    pub(super) help: &'static str,
}

/// A bit for each value that a register may hold.
pub(super) type Values = u32;

/// When a limitation applies.
#[derive(Clone, Copy)]
pub(super) enum When {
    Always,
    Holding(Register, Values),
}

impl When {
    pub(super) fn font_in(register: Register, fonts: FontSet) -> Self {
        Self::Holding(register, fonts.numbers().map(|number| 1 << number).sum())
    }
}

impl Lowered {
    pub(super) fn to(steps: impl IntoIterator<Item = Step>) -> Self {
        Self { steps: steps.into_iter().collect(), limitation: None }
    }

    pub(super) fn left_out(message: impl Into<String>, help: &'static str) -> Self {
        Self::default().limited(When::Always, message, help)
    }

    pub(super) fn limited(self, when: When, message: impl Into<String>, help: &'static str) -> Self {
        match when {
            When::Holding(_, 0) => self,
            _ => Self { limitation: Some(Limitation { when, message: message.into(), help }), ..self },
        }
    }
}
