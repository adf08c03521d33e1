use kitcomp_device::{ESC, MacroKind};

use crate::edip::replies::{BAR, TOUCH};

/// What a running program tells its host, on any model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The code of a key that has no touch macro.
    Key(u8),
    /// A macro starts. This is known only where the host plays the macros.
    Macro(MacroKind, u8),
    /// The code of an eDIP's menu item that has no menu macro.
    Menu(u8),
    /// An eDIP's bar was set by touch, or was asked for its value.
    Bar { number: u8, value: u8 },
    /// An eDIP's free area was let go (`phase` 0), touched (1) or dragged over (2).
    Touch { phase: u8, x: u8, y: u8 },
    /// Whatever else the program sends.
    Sent(Vec<u8>),
}

impl Event {
    /// The event for a host that reads bare bytes. Keys and menu items are their codes alone, as a KIT sends them.
    pub fn bytes(&self) -> Vec<u8> {
        match *self {
            Self::Key(code) | Self::Menu(code) => vec![code],
            Self::Macro(..) => Vec::new(),
            Self::Bar { number, value } => vec![ESC, BAR, 2, number, value],
            Self::Touch { phase, x, y } => vec![ESC, TOUCH, 3, phase, x, y],
            Self::Sent(ref bytes) => bytes.clone(),
        }
    }
}
