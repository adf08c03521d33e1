use std::ops::{Index, IndexMut};

/// A setting that a unit cannot be asked for, so that its host must remember it.
///
/// The C driver has the same, in this order, and leaves out those from `ZoomX` on where it draws no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    /// How many items the open menu has; 0 if none is open.
    Items,
    /// From 0.
    Chosen,
    /// One of [`keys`].
    Keys,
    PortMacros,
    InvertedInputs,
    /// A bit for each line whose changes run no port macro, as it is an output.
    Driven,
    Font,
    ZoomX,
    ZoomY,
    TextMode,
    TextPattern,
    GraphicsMode,
    TerminalFont,
    /// From 0, as is `Line`.
    Column,
    Line,
    /// One of [`cursor`].
    Cursor,
    FlashTenths,
    Flashing,
}

/// What a program can ask of the keys.
pub(crate) mod keys {
    pub(crate) const OFF: u8 = 0;
    pub(crate) const SEND_CODES: u8 = 1;
    pub(crate) const ONLY_MACROS: u8 = 2;
}

pub(crate) mod cursor {
    pub(crate) const OFF: u8 = 0;
    pub(crate) const OWN: u8 = 1;
    /// A flashing area stands for it, as the unit does not have the terminal's font.
    pub(crate) const IMITATED: u8 = 2;
}

/// How ink meets what is already there.
pub(crate) mod mode {
    pub(crate) const SET: u8 = 1;
    pub(crate) const CLEAR: u8 = 2;
    pub(crate) const INVERT: u8 = 3;
    pub(crate) const REPLACE: u8 = 4;
    pub(crate) const INVERSE_REPLACE: u8 = 5;
}

pub(crate) mod pattern {
    pub(crate) const WHITE: u8 = 0;
    pub(crate) const BLACK: u8 = 1;
}

#[derive(Clone, Default)]
pub(crate) struct Registers([u8; Register::Flashing as usize + 1]);

impl Index<Register> for Registers {
    type Output = u8;

    fn index(&self, register: Register) -> &u8 {
        &self.0[register as usize]
    }
}

impl IndexMut<Register> for Registers {
    fn index_mut(&mut self, register: Register) -> &mut u8 {
        &mut self.0[register as usize]
    }
}
