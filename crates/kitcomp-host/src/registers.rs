use std::ops::{Index, IndexMut};

pub(crate) use kitcomp_device::{mode, pattern};

use crate::effect::Style;
use crate::numbered::numbered;

numbered! {
    /// A setting that a unit cannot be asked for, so that its host must remember it.
    ///
    /// The C driver leaves out those from `ZoomX` on where it draws no text, and those from `TerminalFont`
    /// on where it does not follow the terminal.
    enum Register {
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
}

impl Register {
    pub(crate) fn style(self) -> Option<Style> {
        match self {
            Self::Font | Self::ZoomX | Self::ZoomY => Some(Style::Font),
            Self::TextMode | Self::TextPattern => Some(Style::TextMode),
            Self::GraphicsMode => Some(Style::GraphicsMode),
            Self::TerminalFont => Some(Style::TerminalFont),
            _ => None,
        }
    }

    /// A redraw leaves out old macros, so it must not change how inputs are taken.
    pub(crate) fn is_about_inputs(self) -> bool {
        matches!(self, Self::PortMacros | Self::InvertedInputs | Self::Driven)
    }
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
pub(crate) struct Registers([u8; Register::ALL.len()]);

impl Registers {
    /// Takes over the values of the registers that are `wanted`.
    pub(crate) fn restore(&mut self, from: &Self, wanted: impl Fn(Register) -> bool) {
        for &register in Register::ALL.iter().filter(|&&register| wanted(register)) {
            self[register] = from[register];
        }
    }
}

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
