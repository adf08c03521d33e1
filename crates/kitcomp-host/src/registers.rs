use std::ops::{Index, IndexMut};

pub(crate) use kitcomp_device::{mode, pattern};

/// A setting that a unit cannot be asked for, so that its host must remember it.
///
/// The C driver has the same, in this order, and leaves out those from `ZoomX` on where it draws no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

#[derive(Clone, Default, PartialEq, Eq, Hash)]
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
