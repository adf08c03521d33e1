use crate::fonts::FontSet;
use crate::step::Step;

/// What one command becomes.
#[derive(Default)]
pub(super) struct Lowered {
    pub(super) steps: Vec<Step>,
    pub(super) doubt: Option<Doubt>,
}

/// A way in which the steps may fall short of the command.
pub(super) struct Doubt {
    pub(super) when: When,
    pub(super) message: String,
    pub(super) help: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum When {
    Always,
    Font(FontSet),
    TerminalFont(FontSet),
    CursorShown,
}

impl Lowered {
    pub(super) fn to(steps: impl IntoIterator<Item = Step>) -> Self {
        Self { steps: steps.into_iter().collect(), doubt: None }
    }

    pub(super) fn left_out(message: impl Into<String>, help: &'static str) -> Self {
        Self::default().doubting(When::Always, message, help)
    }

    pub(super) fn doubting(self, when: When, message: impl Into<String>, help: &'static str) -> Self {
        match when {
            When::Font(FontSet::NONE) | When::TerminalFont(FontSet::NONE) => self,
            _ => Self { doubt: Some(Doubt { when, message: message.into(), help }), ..self },
        }
    }
}
