//! What a user can do on the page.

use kitcomp_device::MacroKind;

/// The names of macro kinds in URLs.
pub(super) const KINDS: [(&str, MacroKind); 8] = [
    ("macro", MacroKind::Normal),
    ("touch", MacroKind::Touch),
    ("port", MacroKind::Port),
    ("menu", MacroKind::Menu),
    ("power-on", MacroKind::PowerOn),
    ("reset", MacroKind::Reset),
    ("watchdog", MacroKind::Watchdog),
    ("brown-out", MacroKind::BrownOut),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum UserAction {
    /// A finger on a KIT's touch field.
    Press(u8),
    Down(i32, i32),
    Move(i32, i32),
    Release,
    Inputs(u8),
    Run(MacroKind, u8),
    /// A line of source, or the number or name of a macro.
    Line(String),
    Restart,
}

impl UserAction {
    /// Reads a URL's path, such as `/down/20/115`.
    pub(super) fn parse(path: &str) -> Option<Self> {
        let byte = |text: &str| text.parse::<u8>().ok();
        Some(match path.split('/').skip(1).collect::<Vec<_>>()[..] {
            ["press", field] => Self::Press(byte(field)?),
            ["down", x, y] => Self::Down(byte(x)?.into(), byte(y)?.into()),
            ["move", x, y] => Self::Move(byte(x)?.into(), byte(y)?.into()),
            ["release"] => Self::Release,
            ["inputs", levels] => Self::Inputs(byte(levels)?),
            ["run", kind, number] => Self::Run(KINDS.iter().find(|(name, _)| *name == kind)?.1, byte(number)?),
            ["line", text] => Self::Line(percent_encoding::percent_decode_str(text).decode_utf8().ok()?.into_owned()),
            ["restart"] => Self::Restart,
            _ => return None,
        })
    }
}
