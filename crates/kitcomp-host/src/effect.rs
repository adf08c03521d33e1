//! What a player must know of a command, beyond its bytes.

use kitcomp_device::{Area, Decoded, Model, Op};

/// Settings that one command chooses together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Font,
    TextMode,
    GraphicsMode,
    TerminalFont,
}

impl Style {
    pub(crate) const ALL: [Self; 4] = [Self::Font, Self::TextMode, Self::GraphicsMode, Self::TerminalFont];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// It changes only what a redraw puts right again.
    Draws,
    /// The same, in the font and mode of texts.
    Letters,
    Chooses(Style),
    /// Nothing that was drawn before it shows any more.
    CoversScreen,
    /// A finger that rests on the panel may be on another key afterwards.
    ChangesKeys,
    WritesOutput {
        port: u8,
        value: u8,
    },
    /// It acts outside the unit, so a redraw must not repeat it.
    WritesBus,
    SetsAddress,
    /// It makes these lines outputs. A redraw repeats it only if they still are, or else some would switch.
    Drives(u8),
}

/// A bit for each of so many top lines.
pub(crate) fn driven_lines(count: u8) -> u8 {
    !u8::MAX.checked_shr(count.into()).unwrap_or(0)
}

impl Effect {
    pub(crate) fn of(model: &'static Model, command: &[u8]) -> Self {
        let Some((Decoded::Command(command), _)) = model.decode(command, 0) else { return Self::Draws };
        let [port, value] = command.args_at(0);
        match command.spec.op {
            Op::WritePort => Self::WritesOutput { port, value },
            Op::PortDirection => Self::Drives(driven_lines(port)),
            op => Self::of_op(op),
        }
    }

    /// The same for any command but one that writes or chooses outputs.
    pub(crate) fn of_op(op: Op) -> Self {
        match op {
            Op::Screen(Area::Clear | Area::Fill) => Self::CoversScreen,
            Op::TouchKey { .. } | Op::NumberTouchFields | Op::ClearTouchFields | Op::KeyReporting => Self::ChangesKeys,
            Op::Text(_) | Op::DirectedText | Op::Character | Op::DefineCharacter | Op::Menu { .. } => Self::Letters,
            Op::Font => Self::Chooses(Style::Font),
            Op::TextMode | Op::TextModeTowards(_) => Self::Chooses(Style::TextMode),
            Op::GraphicsMode => Self::Chooses(Style::GraphicsMode),
            Op::TerminalFont => Self::Chooses(Style::TerminalFont),
            Op::I2cWrite => Self::WritesBus,
            Op::SetAddress => Self::SetsAddress,
            _ => Self::Draws,
        }
    }

    /// Whether what the command draws may depend on a style.
    pub(crate) fn depends_on(self, style: Style) -> bool {
        matches!(
            (self, style),
            (Self::Letters | Self::ChangesKeys, _) | (Self::Draws, Style::GraphicsMode | Style::TerminalFont)
        )
    }
}
