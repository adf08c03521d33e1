use std::fmt;

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::{MacroKind, Model};

/// All that a source defines, before it is laid out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub model: &'static Model,
    /// What an eDIP shows while it is burned.
    pub title: Vec<u8>,
    /// In source order, each slot once. The exception is an eDIP's button, which has two pictures of one size in
    /// one slot: first the normal one, then the pressed one.
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub slot: Slot,
    pub content: Content,
}

/// The kind and number by which commands find an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    /// A kind that is not numbered has the number 0.
    Macro(MacroKind, u8),
    Font(u8),
    Picture(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// The bytes as they would go down the line.
    Macro(Vec<u8>),
    Font(Font),
    Picture(Bitmap),
}

impl Program {
    pub fn empty(model: &'static Model) -> Self {
        Self { model, title: Vec::new(), items: Vec::new() }
    }

    pub fn get(&self, slot: Slot) -> Option<&Content> {
        self.items.iter().find(|item| item.slot == slot).map(|item| &item.content)
    }

    pub fn macro_bytes(&self, kind: MacroKind, number: u8) -> Option<&[u8]> {
        match self.get(Slot::Macro(kind, number))? {
            Content::Macro(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The font that a number means: the program's own, or else the model's.
    pub fn font(&self, number: u8) -> Option<&Font> {
        match self.get(Slot::Font(number)) {
            Some(Content::Font(font)) => Some(font),
            _ => self.model.rom_font(number),
        }
    }

    pub fn picture(&self, number: u8) -> Option<&Bitmap> {
        match self.get(Slot::Picture(number))? {
            Content::Picture(bitmap) => Some(bitmap),
            _ => None,
        }
    }

    /// The second picture of a button, shown while it is pressed or on.
    pub fn pressed_picture(&self, number: u8) -> Option<&Bitmap> {
        match &self.items.iter().filter(|item| item.slot == Slot::Picture(number)).nth(1)?.content {
            Content::Picture(bitmap) => Some(bitmap),
            _ => None,
        }
    }

    /// The items with each slot once: all but the second pictures of buttons.
    pub fn first_items(&self) -> impl Iterator<Item = &Item> {
        self.items.chunk_by(|a, b| a.slot == b.slot).map(|same_slot| &same_slot[0])
    }

    /// The items that take room: all but empty macros.
    pub(crate) fn stored_items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| !matches!(&item.content, Content::Macro(bytes) if bytes.is_empty()))
    }
}

impl Slot {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Macro(kind, _) => kind.name(),
            Self::Font(_) => "font",
            Self::Picture(_) => "picture",
        }
    }

    pub fn number(self) -> Option<u8> {
        match self {
            Self::Macro(kind, number) => kind.is_numbered().then_some(number),
            Self::Font(number) | Self::Picture(number) => Some(number),
        }
    }

    /// The slot as one word for names of files and symbols, such as `touch_macro_13`.
    pub fn identifier(self) -> String {
        self.to_string().replace([' ', '-'], "_")
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            Some(number) => f.pad(&format!("{} {number}", self.kind())),
            None => f.pad(self.kind()),
        }
    }
}
