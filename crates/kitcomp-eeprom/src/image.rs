use std::ops::RangeInclusive;

use crate::{Program, Slot};

/// A program, laid out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub program: Program,
    /// The EEPROM's bytes from address 0, as far as they are used.
    pub used: Vec<u8>,
    /// `None` on the IC6963, whose "image" is its macros one after another.
    pub capacity: Option<usize>,
    /// By ascending address.
    pub placements: Vec<Placement>,
}

/// Where an item lies. The two pictures of a button lie in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub slot: Slot,
    pub address: usize,
    pub len: usize,
    /// The item whose bytes this one uses, if it has none of its own.
    pub shared_with: Option<Slot>,
}

impl Image {
    /// The EEPROM sizes that an image can be made for; addresses have 16 bits.
    pub const CAPACITIES: RangeInclusive<usize> = 256..=0x1_0000;

    /// The used bytes that belong to no item: header, directory and checksum.
    pub fn overhead(&self) -> usize {
        let owned = self.placements.iter().filter(|place| place.shared_with.is_none());
        self.used.len().saturating_sub(owned.map(|place| place.len).sum())
    }
}
