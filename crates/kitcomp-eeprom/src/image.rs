use std::ops::RangeInclusive;

use kitcomp_device::Family;

use crate::{BuildError, Content, Program, ReadError, Slot, edip, kit};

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

/// Where an item lies.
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

    /// Lays a program out, for an EEPROM of the model's size unless `capacity` gives another.
    pub fn build(program: Program, capacity: Option<usize>) -> Result<Self, BuildError> {
        let capacity = program.model.eeprom.map(|size| capacity.unwrap_or(size.value).min(*Self::CAPACITIES.end()));
        let (used, placements) = match (program.model.family, capacity) {
            (Family::Kit, Some(capacity)) => kit::lay_out(&program, capacity)?,
            (Family::Edip, Some(capacity)) => edip::lay_out(&program, capacity)?,
            _ => concatenate(&program)?,
        };
        Ok(Self { program, used, capacity, placements })
    }

    /// Reads a `.eep` file or a bare image, of either family.
    pub fn read(file: &[u8]) -> Result<Self, ReadError> {
        if edip::is_stream(file) {
            return edip::read_stream(file);
        }
        match kit::read(file) {
            Err(ReadError::Foreign) => edip::read(file).map_err(|_| ReadError::Foreign),
            other => other,
        }
    }

    /// The bare image: a KIT's whole EEPROM, or the used bytes of another model.
    pub fn to_bin(&self) -> Vec<u8> {
        let mut bytes = self.used.clone();
        if let (Family::Kit, Some(capacity)) = (self.program.model.family, self.capacity) {
            bytes.resize(capacity, 0xFF);
        }
        bytes
    }

    /// The `.eep` file. Only the eDIP's is more than the bare image.
    pub fn to_eep(&self) -> Vec<u8> {
        match self.program.model.family {
            Family::Edip => edip::write_stream(&self.used, &self.program.title),
            Family::Kit | Family::Ic6963 => self.to_bin(),
        }
    }

    /// The used bytes that belong to no item: header, directory and checksum.
    pub fn overhead(&self) -> usize {
        let owned = self.placements.iter().filter(|place| place.shared_with.is_none());
        self.used.len().saturating_sub(owned.map(|place| place.len).sum())
    }
}

fn concatenate(program: &Program) -> Result<(Vec<u8>, Vec<Placement>), BuildError> {
    let (mut used, mut placements) = (Vec::new(), Vec::new());
    for item in program.stored_items() {
        let Content::Macro(bytes) = &item.content else {
            return Err(BuildError::Unstorable(item.slot));
        };
        placements.push(Placement { slot: item.slot, address: used.len(), len: bytes.len(), shared_with: None });
        used.extend(bytes);
    }
    Ok((used, placements))
}

/// A little-endian 16-bit number.
pub(crate) fn word_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

/// The reverse of [`word_at`]. Callers have checked that the image fits 16-bit addresses.
pub(crate) fn word(value: usize) -> [u8; 2] {
    (value as u16).to_le_bytes()
}
