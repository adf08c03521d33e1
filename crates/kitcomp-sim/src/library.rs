use std::collections::HashMap;

use kitcomp_bitmap::{Bitmap, EdipFont, Font};
use kitcomp_eeprom::{Content, Program, Slot};

/// The program that a unit runs, with its parts quick to find.
pub(crate) struct Library {
    pub(crate) program: Program,
    /// Whether an eDIP's EEPROM is as it came, with the factory's fonts in it.
    pub(crate) has_factory_fonts: bool,
    index: HashMap<Slot, usize>,
}

impl Library {
    pub(crate) fn new(program: Program) -> Self {
        // In reverse, so that the first of a button's two pictures stands for it.
        let index = program.items.iter().enumerate().rev().map(|(place, item)| (item.slot, place)).collect();
        Self { program, has_factory_fonts: false, index }
    }

    fn get(&self, slot: Slot) -> Option<&Content> {
        Some(&self.program.items[*self.index.get(&slot)?].content)
    }

    pub(crate) fn macro_bytes(&self, slot: Slot) -> Option<&[u8]> {
        if let Content::Macro(bytes) = self.get(slot)? { Some(bytes) } else { None }
    }

    pub(crate) fn picture(&self, number: u8) -> Option<&Bitmap> {
        if let Content::Picture(picture) = self.get(Slot::Picture(number))? { Some(picture) } else { None }
    }

    /// The program's own font, or else the one that the unit came with.
    pub(crate) fn font(&self, number: u8) -> Option<&Font> {
        match self.get(Slot::Font(number)) {
            Some(Content::Font(font)) => Some(font),
            _ if self.has_factory_fonts => self.program.model.factory_font(number).map(EdipFont::font),
            _ => self.program.model.rom_font(number),
        }
    }
}
