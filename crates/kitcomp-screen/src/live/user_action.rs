//! What a user can do on the page.

use kitcomp_device::MacroKind;
use kitcomp_sim::Step;

/// The names of macro kinds in URLs.
pub(super) fn macro_kinds() -> impl Iterator<Item = (&'static str, MacroKind)> {
    let numbered = [
        ("macro", MacroKind::Normal),
        ("touch", MacroKind::Touch),
        ("port", MacroKind::Port),
        ("menu", MacroKind::Menu),
    ];
    numbered.into_iter().chain(Step::RESTART_CAUSES)
}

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
            ["run", kind, number] => Self::Run(macro_kinds().find(|(name, _)| *name == kind)?.1, byte(number)?),
            ["line", text] => Self::Line(percent_encoding::percent_decode_str(text).decode_utf8().ok()?.into_owned()),
            ["restart"] => Self::Restart,
            _ => return None,
        })
    }
}
