use kitcomp_device::{Family, Rect};

/// A touch area that a finger can reach.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Key {
    pub area: Rect,
    /// A pixel of it that no other area covers: its middle, if that is free.
    pub at: (i32, i32),
    pub kind: KeyKind,
    /// The code for pressing it, or switching it on. 0 is none.
    pub down: u8,
    /// The code for letting it go, switching it off, or cancelling its menu. A KIT's keys have none.
    pub up: u8,
    /// With a space between its lines.
    pub label: String,
    /// On a KIT, the first touch field that presses it.
    pub field: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyKind {
    Key,
    Switch { on: bool },
    Menu,
    Bar { number: u8 },
    Drawing,
    Free,
}

pub(crate) fn middle(area: Rect) -> (i32, i32) {
    ((area.left + area.right) / 2, (area.top + area.bottom) / 2)
}

/// A label or a menu's item, for people to read.
pub(crate) fn readable(family: Family, text: &[u8]) -> String {
    let character = |&code: &u8| if code == b'|' { ' ' } else { family.decode_char(code).unwrap_or('?') };
    text.iter().map(character).collect::<String>().trim().to_owned()
}
