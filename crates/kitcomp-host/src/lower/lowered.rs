use crate::fonts::FontSet;
use crate::registers::{Register, cursor};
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

/// When a limitation applies: always, or only while one of these settings is in force.
#[derive(Clone, Copy)]
pub(super) enum When {
    Always,
    Font(FontSet),
    TerminalFont(FontSet),
    CursorShown,
}

/// A bit for each value that a register may hold.
pub(super) type Values = u32;

impl When {
    pub(super) fn condition(self) -> Option<(Register, Values)> {
        let values = |fonts: FontSet| fonts.numbers().map(|number| 1 << number).sum();
        match self {
            Self::Always => None,
            Self::Font(fonts) => Some((Register::Font, values(fonts))),
            Self::TerminalFont(fonts) => Some((Register::TerminalFont, values(fonts))),
            Self::CursorShown => Some((Register::Cursor, 1 << cursor::OWN)),
        }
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
            When::Font(FontSet::NONE) | When::TerminalFont(FontSet::NONE) => self,
            _ => Self { limitation: Some(Limitation { when, message: message.into(), help }), ..self },
        }
    }
}
