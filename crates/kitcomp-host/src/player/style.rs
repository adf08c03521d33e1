//! Keeps the fonts and modes of a host's lines apart from those of the macros.
//!
//! A line's settings are sent only when a command needs them, and so are the macros' own afterwards. Values that come
//! back to back in one font then cost no change of font at all.

use crate::effect::{Effect, Style};

/// For each style, the last command that chose it.
pub(super) type Choices = [Vec<u8>; Style::ALL.len()];

#[derive(Default)]
pub(super) struct Styles {
    pub(super) wanted: Choices,
    on_unit: Choices,
}

impl Styles {
    pub(super) fn want(&mut self, style: Style, command: Vec<u8>) {
        self.wanted[style as usize] = command;
    }

    pub(super) fn note_sent(&mut self, style: Style) {
        self.on_unit[style as usize].clone_from(&self.wanted[style as usize]);
    }

    /// A choice that the unit must be sent before a command with this effect, or with `None` before a rest.
    pub(super) fn missing(&self, effect: Option<Effect>) -> Option<(Style, &[u8])> {
        let differs = |style: &Style| self.wanted[*style as usize] != self.on_unit[*style as usize];
        let mut styles = Style::ALL.into_iter().filter(differs);
        let style = styles.find(|&style| effect.is_none_or(|effect| effect.depends_on(style)))?;
        Some((style, &self.wanted[style as usize]))
    }
}
